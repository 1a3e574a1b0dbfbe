using Flowsheet.Assembly;
using Flowsheet.Running;
using Flowsheet.Solver;
using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Roots;
using Flowsheet.Solver.Running;

namespace Flowsheet.Analysis;

/// <summary>The steady states of one plant, in the user's names and units.</summary>
internal sealed class SteadyAnalysis
{
    private readonly RunSettings settings;
    private readonly Probe frame;
    private readonly List<int> totals;
    private readonly StandingWarnings warnings;
    private readonly HashSet<string> said = [];

    /// <exception cref="FlowsheetException">The plant has no valid start.</exception>
    public SteadyAnalysis(PlantModel plant, CancellationToken cancellation)
    {
        Model = plant.Rest.Model;
        Solver = new SteadySolver(Model.System);
        settings = Model.Settings() with { Cancellation = cancellation };
        frame = Solver.Workspace.Probe(Runner.FrameFormulas(Model));
        totals = OutputsOfTotals(Model);
        warnings = new StandingWarnings(Solver.Simulation);
        Result.Warnings.AddRange(plant.Warnings);
        if (totals.Count > 0) Result.Warnings.Add($"A running total has no steady value, so none is given for {Wording.List(totals.ConvertAll(i => Model.Outputs[i].Name))}.");
    }

    public PlantModel Model { get; }

    public SteadySolver Solver { get; }

    public SteadyResult Result { get; } = new();

    /// <summary>The outputs that read a running total.</summary>
    public static List<int> OutputsOfTotals(PlantModel model)
    {
        var system = model.System;
        if (!system.Reduced.States.Exists(state => state.Detail is { IsTotal: true })) return [];
        lock (system.Reduced.Graph)
        {
            return [.. Enumerable.Range(0, model.Outputs.Count).Where(i =>
                system.Reduced.Graph.LeavesOf(system.Reduced.Resolve(system.Model.Outputs[i].Value)).Exists(leaf => system.Model.Variables[leaf].Detail is { IsTotal: true }))];
        }
    }

    /// <summary>"FILE:LINE:COLUMN: Why. Advice."</summary>
    public static string Describe(PlantModel model, Failure failure) => failure.BlamesInput
        ? throw model.Fault(failure)
        : $"{(failure.Origin is { At.Line: > 0 } origin ? $"{origin.At}: " : "")}{Wording.Capital(failure.Reason)}. {failure.Advice}".TrimEnd();

    /// <summary>The state that the plant settles to, or else any that can be found.</summary>
    public SteadyResult Settle(bool keepsTrace = false)
    {
        double[]? guess = keepsTrace && Solver.Begin(settings) is null ? (Solver.Written ?? (RootProblem)Solver.Rates).Guess() : null;
        if (Solver.Settle(settings) is { } failure) Result.Problem = Describe(Model, failure);
        else Result.States.Add(Here() with { IsReached = Solver.IsReached });
        if (guess is not null && Result.Problem is null)
            Result.Trace = Solver.Written is { } written ? TraceOf(written, [guess, written.Present()]) : TraceOf(Solver.Rates, [.. Solver.Path, Solver.Rates.Present()]);
        if (Result.States is [{ IsReached: false }]) Result.Warnings.Add("Left to itself, the plant does not settle to this state from its initial values.");
        return Result;
    }

    public SteadyResult FindAll()
    {
        Failure? failure = Solver.Settle(settings);
        if (failure is null) Result.States.Add(Here() with { IsReached = Solver.IsReached });
        else Begin();
        RootSearch search = Solver.StartSearch(isAtRoot: failure is null);
        Result.Starts = search.Effort;
        foreach (double[] _ in search.Find(Solver.Searched.Guess(), search.Effort)) Result.States.Add(Here() with { IsReached = false });
        if (search.Roots.Count >= RootSearch.MostRoots) Result.Warnings.Add($"The search stopped at {RootSearch.MostRoots} steady states. Narrow it with 'min' and 'max'.");
        if (Result.States.Count == 0) Result.Problem = Describe(Model, failure!);
        Result.States.Sort(ByOutputs);
        return Result;
    }

    /// <param name="method">One of <see cref="RootMethods.Names"/>.</param>
    /// <param name="keepsTrace">Whether to keep the iterates.</param>
    /// <exception cref="FlowsheetException">The method does not suit the plant.</exception>
    public SteadyResult Solve(string method, bool keepsTrace)
    {
        if (method == RootMethods.Default) return Settle(keepsTrace);
        Begin();
        RootProblem problem = Solver.Written is { } written && (Solver.Searched == written || Solver.Conservation() is null) ? written : Solver.Rates;
        int sign = MethodFit.Check(Model, method, problem);
        double[] guess = problem.Clamped(problem.Guess());
        if (problem == Solver.Rates) Solver.Conservation();
        Iteration found = problem.Size == 0 ? new Iteration(guess) : RootMethods.Solve(method, problem, new Iteration(guess, keepsTrace), sign);
        if (found.Fault is null && problem == Solver.Rates) Solver.KeepHoldings(found, guess);
        if (keepsTrace) Result.Trace = TraceOf(problem, found.Trace);
        if (found.Fault is null && (problem as WrittenProblem)?.FadedAt(found.X) is not null) found.Fail("it ended where a residual fades to zero, which is no root");
        if (found.Fault is null && !problem.Place(found.X)) found.Fail("the plant could not stay at the root that it found, since a switch or an event would act");
        Result.Iterations = found.Count;
        if (found.Fault is null) Result.States.Add(Here());
        else Result.Problem = $"'{method}' found no steady state: {found.Fault}. Give a closer guess, or leave --method out.";
        return Result;
    }

    /// <summary>The state at which the workspace is. What a run would warn of there is added to the result, once.</summary>
    public SteadyState Here()
    {
        foreach (string warning in warnings.Read())
            if (said.Add(warning)) Result.Warnings.Add($"At steady state, {warning}.");
        ReadOnlySpan<double> values = frame.Read();
        int units = Model.Units.Count, streams = Model.Streams.Count;
        double[] outputs = values[(units + streams)..].ToArray();
        for (int i = 0; i < outputs.Length; i++) outputs[i] = Model.Outputs[i].Unit.FromSi(outputs[i]);
        foreach (int total in totals) outputs[total] = double.NaN;
        return new SteadyState(new Frame(Model.Simulation.TimeUnit.FromSi(settings.Start), values[..units].ToArray(), values.Slice(units, streams).ToArray(), outputs), Solver.Judge());
    }

    /// <summary>Outputs that differ only by the tolerance leave the order to the next.</summary>
    private int ByOutputs(SteadyState a, SteadyState b)
    {
        for (int i = 0; i < a.Outputs.Length; i++)
        {
            double size = Math.Abs(a.Outputs[i]) + 1e-3 * Model.System.OutputSizes[i] / Model.Outputs[i].Unit.Factor;
            if (Math.Abs(a.Outputs[i] - b.Outputs[i]) > 1e-9 * size) return a.Outputs[i].CompareTo(b.Outputs[i]);
        }

        return 0;
    }

    private void Begin()
    {
        if (Solver.Begin(settings) is { } fault) throw Model.Fault(fault);
    }

    /// <summary>The user's variables as written, by their own names if they are all of one unit; or else the plant's readings.</summary>
    private Trace TraceOf(RootProblem problem, List<double[]> points)
    {
        bool isWritten = problem is WrittenProblem;
        List<int> shown = [.. Enumerable.Range(0, problem.Size).Where(i => isWritten ? WrittenProblem.IsUsers(problem.Unknowns[i]) : !problem.Matrix.Pinned[i])];
        List<Variable> variables = shown.ConvertAll(i => problem.Unknowns[i]);
        bool areShort = variables.TrueForAll(variable => WrittenProblem.IsUsers(variable) && variable.Origin.Unit == variables[0].Origin.Unit);
        List<string> names = variables.ConvertAll(variable => areShort ? variable.Origin.What : variable.Detail?.Reading is { } reading ? $"{variable.Origin.Unit}.{reading.Name}" : variable.Name);
        if (isWritten) return new Trace(names, points.ConvertAll(x => shown.ConvertAll(i => x[i]).ToArray()));
        Probe readings = Solver.Workspace.Probe(Model.System.Layout.Compile(variables.ConvertAll(variable => variable.Detail?.Reading?.Value ?? variable.Value)));
        return new Trace(names, points.ConvertAll(x =>
        {
            Solver.Workspace.MoveTo(Solver.Workspace.Time, x);
            return readings.Read().ToArray();
        }));
    }
}
