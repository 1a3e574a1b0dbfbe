using Flowsheet.Cli.Parsing;
using Flowsheet.Cli.Reports;

namespace Flowsheet.Cli.Commands;

internal sealed class SteadyCommand : Command
{
    private const string Methods =
        "auto, newton, damped-newton, broyden, levenberg-marquardt, homotopy, pseudo-transient; "
        + "for one unknown also bisection, false-position, brent, substitution";

    private static readonly Option Method = new("--method", "NAME", Methods) { Property = nameof(SteadyOptions.Method) };
    private static readonly Option Trace =
        new("--trace", null, "show each iterate, starting with the guess")
        {
            Property = nameof(SteadyOptions.KeepIterates),
        };
    private static readonly Option All =
        new("--all", null, "search for every steady state") { Property = nameof(SteadyOptions.All) };
    private static readonly Option Vary =
        new(
            "--vary",
            "NAME",
            "follow the steady states as a parameter or UNIT.field changes, and locate folds and Hopf points")
        {
            Property = nameof(SteadyOptions.Vary),
        };

    private static readonly Option From =
        new("--from", "VALUE", "where --vary begins, such as \"290 K\"") { Property = nameof(SteadyOptions.From) };
    private static readonly Option To = new("--to", "VALUE", "where it ends") { Property = nameof(SteadyOptions.To) };

    public override string Name => "steady";

    public override string Summary => "find a steady state, and say whether it is stable";

    public override Option[] Options => [Option.Set, All, Method, Trace, Vary, From, To, .. Option.Results];

    public override string Example => "reactor.yaml --vary coolant --from \"290 K\" --to \"320 K\" --out results";

    public override ExitCode Execute(Invocation call)
    {
        Arguments arguments = call.Arguments;
        if (arguments.Has(Vary) != arguments.Has(From) || arguments.Has(Vary) != arguments.Has(To))
        {
            throw new UsageException(
                "--vary, --from and --to go together",
                "For example: --vary coolant --from \"290 K\" --to \"320 K\"");
        }

        Plant plant = call.LoadPlant();
        call.OpenFolder();
        var options = new SteadyOptions
        {
            Method = arguments.Text(Method) ?? "auto",
            KeepIterates = arguments.Has(Trace),
            All = arguments.Has(All),
            Vary = arguments.Text(Vary),
            From = arguments.Text(From),
            To = arguments.Text(To),
            Cancellation = call.Terminal.Cancellation,
        };
        return call.Interruptibly(plant, () => Present(call, plant, plant.Steady(options)));
    }

    private static ExitCode Present(Invocation call, Plant plant, SteadyResult result)
    {
        Outcome outcome = result.Problem is null ? Outcome.Done : Outcome.Failed;
        var report = new SteadyReport(plant, result);
        var files = new SteadyFiles(plant, result);

        if (!call.WantsJson) report.Summarise(call.Terminal);
        call.WriteJson(plant, outcome, result.Warnings, files.WriteJson);
        if (call.OpenFolder() is { } folder)
        {
            files.WriteTables(folder);
            call.WritePage(report.Page());
        }

        return call.Finish(outcome, result.Warnings, result.Problem);
    }
}
