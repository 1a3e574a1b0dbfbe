using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Running;

namespace Flowsheet.Solver.Roots;

/// <summary>
/// Lets the plant run with its inputs held, ten times as long at each stage, until Newton's method finds a root close by.
/// So the state found is the one that the plant goes to, through whatever fills, trips or runs out on the way.
/// </summary>
internal sealed class Relaxation(Simulation simulation, RateProblem problem) : IRunObserver
{
    private const int MostStages = 18;

    private readonly Workspace workspace = simulation.Workspace;
    private readonly Dictionary<string, int> events = [];

    /// <summary>Why the last run ended early, if it did.</summary>
    public Failure? Failure { get; private set; }

    /// <summary>It used all its steps, as a plant does that oscillates.</summary>
    public bool IsRestless { get; private set; }

    /// <summary>The states at the end of each stage.</summary>
    public List<double[]> Path { get; } = [];

    /// <summary>The events that came again and again.</summary>
    public List<string> Recurring => [.. events.Where(pair => pair.Value > 10).Select(pair => pair.Key)];

    /// <summary>Yields at each stage that has a root within <paramref name="reach"/>, with the workspace at that root.</summary>
    public IEnumerable<double[]> Run(RunSettings file, double tolerance, double reach)
    {
        double span = Math.Max(file.End - file.Start, 1);
        var settings = new RunSettings(file.Start, file.Start + span, new RowTimes([]))
        {
            RelativeTolerance = tolerance,
            AbsoluteTolerance = 1e-3 * tolerance,
            Parameters = file.Parameters,
            Cancellation = file.Cancellation,
            MostSteps = (tolerance < 1e-7 ? 10 : 1) * Math.Clamp(5_000_000 / (problem.Size + 1), 3000, 30_000),
        };
        events.Clear();
        Path.Clear();
        problem.Matrix.Reset();
        Failure = simulation.Begin(settings, this);
        Path.Add(problem.Present());
        for (int stage = 0; stage < MostStages && Failure is null; stage++, span *= 10)
        {
            simulation.Extend(file.Start + span);
            Failure = simulation.Finish(this);
            file.Cancellation.ThrowIfCancellationRequested();
            double[] reached = problem.Present(), inputs = [.. workspace.Inputs];
            Path.Add(reached);
            problem.Anchor();
            bool isStill = problem.DistanceFromRun(Path[^2], reached) <= Math.Max(reach, 1e-4);
            if (PseudoTransient.Polish(problem, reached, span, reach, isStill) is { } root && problem.Place(root)) yield return root;
            workspace.Restore(inputs);
            if (reached.Where((x, i) => !problem.Matrix.Pinned[i] && Math.Abs(x) > 1e15 * problem.Sizes[i]).Any()) break;
        }

        IsRestless = simulation.Work.Steps >= settings.MostSteps;
    }

    /// <summary>The states that moved most in the last stage, each with its change.</summary>
    public List<(Variable State, double Change)> Moving()
    {
        if (Path is not [.., var before, var after]) return [];
        double[] moves = Arrays.Of(problem.Size, i => problem.Matrix.Pinned[i] ? 0 : Math.Abs(after[i] - before[i]) / (Math.Abs(before[i]) + Math.Abs(after[i]) + problem.Sizes[i]));
        double most = moves.DefaultIfEmpty().Max();
        return [.. Enumerable.Range(0, moves.Length).Where(i => moves[i] > Math.Max(0.03 * most, 1e-6)).OrderByDescending(i => moves[i]).Select(i => (problem.Unknowns[i], after[i] - before[i]))];
    }

    /// <summary>The states that ended beyond their bounds.</summary>
    public List<Variable> OutOfBounds() =>
        [.. problem.Unknowns.Where((_, i) => Math.Max(problem.Least[i] - Path[^1][i], Path[^1][i] - problem.Greatest[i]) > 1e-6 * problem.Sizes[i])];

    void IRunObserver.Event(double time, string name) => events[name] = events.GetValueOrDefault(name) + 1;

    void IRunObserver.Row(double time, ReadOnlySpan<double> outputs)
    {
    }

    void IRunObserver.Warning(double time, string text)
    {
    }
}
