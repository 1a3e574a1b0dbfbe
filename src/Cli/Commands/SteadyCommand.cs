using Flowsheet.Analysis;
using Flowsheet.Cli.Parsing;
using Flowsheet.Cli.Reports;
using Flowsheet.Solver.Roots;

namespace Flowsheet.Cli.Commands;

internal sealed class SteadyCommand : Command
{
    private static readonly Option Method = new("--method", "NAME",
        "auto, newton, damped-newton, broyden, levenberg-marquardt, homotopy, pseudo-transient; for one unknown also bisection, false-position, brent, substitution");
    private static readonly Option Trace = new("--trace", null, "show each iterate, starting with the guess");
    private static readonly Option All = new("--all", null, "search for every steady state");
    private static readonly Option Vary = new("--vary", "NAME", "follow the steady states as a parameter or UNIT.field changes, and locate folds and Hopf points");
    private static readonly Option From = new("--from", "VALUE", "where --vary begins, such as \"290 K\"");
    private static readonly Option To = new("--to", "VALUE", "where it ends");

    public override string Name => "steady";

    public override string Summary => "find a steady state, and say whether it is stable";

    public override Option[] Options => [Option.Set, All, Method, Trace, Vary, From, To, .. Option.Results];

    public override string Example => "reactor.yaml --vary coolant --from \"290 K\" --to \"320 K\" --out results";

    public override ExitCode Execute(Invocation call)
    {
        Arguments arguments = call.Arguments;
        string method = ReadMethod(arguments);
        var plant = call.LoadPlant();
        var folder = call.Folder;
        return Analyses.Interruptibly(call, plant, cancellation =>
        {
            SteadyResult result = arguments.Text(Vary) is { } name ? Follow(call, plant, name.Trim(), cancellation)
                : arguments.Has(All) ? new SteadyAnalysis(plant.Model, cancellation).FindAll()
                : new SteadyAnalysis(plant.Model, cancellation).Solve(method, arguments.Has(Trace));
            var report = new SteadyReport(plant, result, method);
            if (!call.WantsJson) report.Summarise(call.Terminal);
            call.WriteJson(plant, result.Problem is null ? "done" : "failed", result.Warnings, new SteadyFiles(plant, result, method).WriteJson);
            if (folder is not null)
            {
                new SteadyFiles(plant, result, method).WriteTables(folder);
                report.Page().Write(call);
            }

            return call.Finish(result.Problem is null ? ExitCode.Done : ExitCode.SolverFailed, result.Warnings, result.Problem);
        });
    }

    /// <summary>Also checks that the options go together.</summary>
    private static string ReadMethod(Arguments arguments)
    {
        string method = arguments.Text(Method)?.Trim().ToLowerInvariant().Replace('_', '-') ?? RootMethods.Default;
        if (!RootMethods.Names.Contains(method))
        {
            string fix = Suggestion.Nearest(method, RootMethods.Names) is { } near ? $"Did you mean '{near}'?" : $"Use one of {string.Join(", ", RootMethods.Names)}.";
            throw new UsageException($"'steady' has no method '{arguments.Text(Method)}'", fix);
        }

        if (arguments.Has(Vary) != arguments.Has(From) || arguments.Has(Vary) != arguments.Has(To))
            throw new UsageException("--vary, --from and --to go together", "For example: --vary coolant --from \"290 K\" --to \"320 K\"");
        if (arguments.Has(All) && arguments.Has(Vary)) throw new UsageException("--all and --vary do not go together", "--vary searches for other branches by itself.");
        if ((arguments.Has(All) || arguments.Has(Vary)) && (method != RootMethods.Default || arguments.Has(Trace)))
            throw new UsageException("--method and --trace are for finding one steady state", $"Leave them out, or leave out {(arguments.Has(All) ? All : Vary).Name}.");
        return method;
    }

    private static SteadyResult Follow(Invocation call, Plant plant, string name, CancellationToken cancellation)
    {
        // Each end is read as --set would read it, so its dimension and range are checked.
        Assembly.PlantModel At(Option end)
        {
            var options = call.LoadOptions();
            options.Set[name] = call.Arguments.Text(end)!;
            return Analyses.WithInputs(Plant.Parse(plant.SourceText, options, plant.Path), [name], Vary);
        }

        var (first, last) = (At(From), At(To));
        var (from, to) = (first.TunableNamed(name)!, last.TunableNamed(name)!);
        var range = (From: from.Variable.Nominal.Number!.Value, To: to.Variable.Nominal.Number!.Value);
        if (from.Unit.Dimension != to.Unit.Dimension && range.From != 0 && range.To != 0) throw new UsageException("--from and --to differ in dimension", "Write both with a unit.");
        if (range.From == range.To) throw new UsageException("--from and --to are the same", "Give the two ends of a range.");
        // Usual sizes are taken from the greater end, since the other may be 0.
        var unit = range.From == 0 && from.Unit.Dimension.IsNone ? to.Unit : from.Unit;
        return new BranchTracer(Math.Abs(range.From) > Math.Abs(range.To) ? first : last, name, unit, range, cancellation).Trace();
    }
}
