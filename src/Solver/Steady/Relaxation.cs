using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Roots;
using Flowsheet.Solver.Running;

namespace Flowsheet.Solver.Steady;

/// <summary>
/// Lets the plant run with its inputs held, ten times as long at each stage, until Newton's method finds a root close by.
/// So the state found is the one that the plant goes to, through whatever fills, trips or runs out on the way.
/// </summary>
internal sealed class Relaxation(Simulation simulation, RateProblem problem) : IRunObserver
{
    private const int MostStages = 18;

    /// <summary>An event that has happened more often than this is taken to recur for ever.</summary>
    private const int RecurringEvents = 10;

    /// <summary>
    /// A plant that has moved by less than this fraction in a whole stage is still, however near a root must be.
    /// </summary>
    private const double Still = 1e-4;

    /// <summary>A state has run away once it is this many times its nominal value.</summary>
    private const double Unbounded = 1e15;

    /// <summary>A relative change or excess under this is not worth naming in a message.</summary>
    private const double Unnoticed = 1e-6;

    /// <summary>Nor is a change under this fraction of the greatest.</summary>
    private const double MinorChange = 0.03;

    private readonly Workspace workspace = simulation.Workspace;
    private readonly Dictionary<string, int> events = [];

    /// <summary>Why the last run ended early, if it did.</summary>
    public Failure? Failure { get; private set; }

    /// <summary>It used all its steps, as a plant does that oscillates.</summary>
    public bool IsRestless { get; private set; }

    /// <summary>The states at the end of each stage.</summary>
    public List<double[]> Path { get; } = [];

    /// <summary>The events that came again and again.</summary>
    public List<string> Recurring => [.. events.Where(pair => pair.Value > RecurringEvents).Select(pair => pair.Key)];

    /// <summary>
    /// Yields at each stage that has a root within <paramref name="reach"/>, with the workspace at that root.
    /// </summary>
    public IEnumerable<double[]> Run(RunSettings file, double tolerance, double reach)
    {
        double span = Math.Max(file.End - file.Start, 1);
        var settings = new RunSettings(file.Start, file.Start + span, new RowTimes([]))
        {
            RelativeTolerance = tolerance,
            AbsoluteTolerance = 1e-3 * tolerance,
            Parameters = file.Parameters,
            Cancellation = file.Cancellation,
            MostSteps = StepBudget(tolerance),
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
            double[] reached = problem.Present();
            double[] inputs = [.. workspace.Inputs];
            Path.Add(reached);
            problem.Anchor();
            bool isStill = problem.DistanceFromRun(Path[^2], reached) <= Math.Max(reach, Still);
            double[]? root = PseudoTransient.Polish(problem, reached, span, reach, isStill);
            if (root is not null && problem.Place(root)) yield return root;
            workspace.Restore(inputs);
            if (problem.IsFarOff(reached, Unbounded)) break;
        }

        IsRestless = simulation.Work.Steps >= settings.MostSteps;
    }

    /// <summary>The states that moved most in the last stage, each with its change.</summary>
    public List<(Variable State, double Change)> Moving()
    {
        if (Path is not [.., var before, var after]) return [];

        double RelativeChange(int i) =>
            Math.Abs(after[i] - before[i]) / (Math.Abs(before[i]) + Math.Abs(after[i]) + problem.Nominals[i]);

        double[] moves = Arrays.Of(problem.Size, i => problem.Matrix.Pinned[i] ? 0 : RelativeChange(i));
        double least = Math.Max(MinorChange * moves.DefaultIfEmpty().Max(), Unnoticed);
        return
        [
            .. Enumerable.Range(0, moves.Length)
                .Where(i => moves[i] > least)
                .OrderByDescending(i => moves[i])
                .Select(i => (problem.Unknowns[i], after[i] - before[i])),
        ];
    }

    /// <summary>The states that ended beyond their bounds.</summary>
    public List<Variable> OutOfBounds()
    {
        double Excess(int i) => Math.Max(problem.Least[i] - Path[^1][i], Path[^1][i] - problem.Greatest[i]);
        return [.. problem.Unknowns.Where((_, i) => Excess(i) > Unnoticed * problem.Nominals[i])];
    }

    void IRunObserver.Event(double time, string name) => events[name] = events.GetValueOrDefault(name) + 1;

    void IRunObserver.Row(double time, ReadOnlySpan<double> outputs)
    {
    }

    void IRunObserver.Warning(double time, string text)
    {
    }

    /// <summary>
    /// A plant that oscillates uses all its steps, so a large one gets fewer. A tight run needs ten times as many.
    /// </summary>
    private int StepBudget(double tolerance)
    {
        int steps = Math.Clamp(5_000_000 / (problem.Size + 1), 3000, 30_000);
        return tolerance < 1e-7 ? 10 * steps : steps;
    }
}
