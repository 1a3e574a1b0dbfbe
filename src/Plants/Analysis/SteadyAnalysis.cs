using Flowsheet.Assembly;
using Flowsheet.Running;
using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Roots;
using Flowsheet.Solver.Running;
using Flowsheet.Solver.Steady;

namespace Flowsheet.Analysis;

/// <summary>One search for the steady states of a plant, reported in the user's names and units.</summary>
internal sealed class SteadyAnalysis
{
    /// <summary>
    /// Outputs that differ by less than this, relatively, are the same to within the solver's tolerance.
    /// </summary>
    private const double SameOutput = 1e-9;

    /// <summary>An output near zero is compared on this fraction of its nominal size.</summary>
    private const double MinOutputScale = 1e-3;

    private readonly RunSettings settings;
    private readonly FrameReader frames;
    private readonly Probe frameValues;
    private readonly List<int> outputsOfTotals;
    private readonly Dictionary<string, int> outputPlaces = [];
    private readonly StandingWarnings standingWarnings;
    private readonly HashSet<string> warnedOf = [];

    /// <exception cref="FlowsheetException">The plant has no valid start.</exception>
    public SteadyAnalysis(PlantModel plant, CancellationToken cancellation)
    {
        Model = plant.Rest.Model;
        Solver = new SteadySolver(Model.System);
        settings = Model.Settings() with { Cancellation = cancellation };
        frames = new FrameReader(Model);
        frameValues = Solver.Workspace.Probe(frames.Formulas);
        standingWarnings = new StandingWarnings(Solver.Simulation);
        for (int i = 0; i < Model.Outputs.Count; i++) outputPlaces.TryAdd(Model.Outputs[i].Name, i);

        Warnings = [.. plant.Warnings];
        outputsOfTotals = OperatingPoint.OutputsOfTotals(Model);
        if (outputsOfTotals.Count > 0)
        {
            string names = OperatingPoint.ListOutputs(Model, outputsOfTotals);
            Warnings.Add($"A running total has no steady value, so none is given for {names}.");
        }

        Result = new SteadyResult { States = States, Warnings = Warnings };
    }

    /// <summary>The plant with its inputs held as at the start.</summary>
    public PlantModel Model { get; }

    public SteadySolver Solver { get; }

    public List<SteadyState> States { get; } = [];

    public List<string> Warnings { get; }

    /// <summary>It shows <see cref="States"/> and <see cref="Warnings"/> as they are added to.</summary>
    public SteadyResult Result { get; }

    /// <param name="method">One of <see cref="RootMethods.Names"/>.</param>
    /// <param name="keepsIterates">Whether to report the points on the way.</param>
    /// <exception cref="FlowsheetException">The method does not suit the plant.</exception>
    public SteadyResult FindOne(string method, bool keepsIterates)
    {
        if (method == RootMethods.Default) Settle(keepsIterates);
        else Iterate(method, keepsIterates);
        return Result;
    }

    public SteadyResult FindAll()
    {
        Failure? failure = Solver.Settle(settings);
        if (failure is null) States.Add(PresentState(Solver.IsReached));
        else MoveToStart();

        RootSearch search = Solver.StartSearch(isAtRoot: failure is null);
        Result.Starts = search.Effort;

        // The search leaves the workspace at each root as it finds it.
        foreach (double[] _ in search.Find(Solver.Searched.Guess(), search.Effort))
            States.Add(PresentState(isReached: false));

        if (search.Roots.Count >= RootSearch.MostRoots)
            Warnings.Add($"The search stopped at {RootSearch.MostRoots} steady states. Narrow it with 'min' and 'max'.");
        if (States.Count == 0) Result.Problem = Model.DescribeOrThrow(failure!);
        States.Sort(CompareOutputs);
        return Result;
    }

    /// <summary>
    /// The state at which the workspace is. What a run would warn of there is added to the warnings, once.
    /// </summary>
    public SteadyState PresentState(bool? isReached = null)
    {
        foreach (string warning in standingWarnings.Read())
        {
            if (warnedOf.Add(warning)) Warnings.Add($"At steady state, {warning}.");
        }

        DiagramFrame frame = frames.Read(settings.Start, frameValues.Read(), undefined: outputsOfTotals);
        StabilityReport stability = OperatingPoint.Stability(Model, Solver.Judge());
        return new SteadyState(frame, stability, outputPlaces) { IsReached = isReached };
    }

    /// <summary>Finds the state that the plant settles to, or else any that can be found.</summary>
    private void Settle(bool keepsIterates)
    {
        double[]? guess = null;
        if (keepsIterates && Solver.Begin(settings) is null)
            guess = (Solver.Written ?? (RootProblem)Solver.Rates).Guess();
        if (Solver.Settle(settings) is { } failure)
        {
            Result.Problem = Model.DescribeOrThrow(failure);
            return;
        }

        States.Add(PresentState(Solver.IsReached));
        if (States[0].IsReached == false)
        {
            string slowly = States[0].Stability.IsStable ? ", or does so only very slowly" : "";
            Warnings.Add($"Left to itself, the plant does not settle to this state from its initial values{slowly}.");
        }

        if (guess is null) return;
        if (Solver.Written is { } written) ReportIterates(written, [guess, written.Present()]);
        else ReportIterates(Solver.Rates, [.. Solver.Path, Solver.Rates.Present()]);
    }

    private void Iterate(string method, bool keepsIterates)
    {
        MoveToStart();
        RootProblem problem = ProblemForNamedMethod();
        MethodLimits.Check(Model, method, problem);
        int sign = MethodLimits.SubstitutionSign(Model, method, problem);

        bool isOnStates = problem == Solver.Rates;
        double[] guess = problem.Clamped(problem.Guess());
        if (isOnStates) Solver.Conservation();
        Iteration found = problem.Size == 0
            ? new Iteration(guess)
            : RootMethods.Solve(method, problem, new Iteration(guess, keepsIterates), sign);
        if (found.Fault is null && isOnStates) Solver.KeepHoldings(found, guess);

        if (keepsIterates) ReportIterates(problem, found.Trace);
        Result.Iterations = found.Count;
        if ((found.Fault ?? WhyNotSteady(problem, found.X)) is { } fault)
            Result.Problem =
                $"'{method}' found no steady state: {fault}. Give a closer guess, or use the default method, 'auto'.";
        else
            States.Add(PresentState());
    }

    /// <summary>
    /// The user's equations as written, unless they conserve something, which only the states can keep.
    /// </summary>
    private RootProblem ProblemForNamedMethod()
    {
        if (Solver.Written is not { } written) return Solver.Rates;
        return Solver.Searched == written || Solver.Conservation() is null ? written : Solver.Rates;
    }

    /// <summary>Null if it is a steady state. The workspace is then there.</summary>
    private static string? WhyNotSteady(RootProblem problem, double[] root)
    {
        if ((problem as WrittenProblem)?.FadedAt(root) is not null)
            return "it ended where a residual fades to zero, which is no root";
        if (!problem.Place(root))
            return "the plant could not stay at the root that it found, since a switch or an event would act";
        return null;
    }

    private int CompareOutputs(SteadyState a, SteadyState b)
    {
        for (int i = 0; i < a.Outputs.Count; i++)
        {
            double scale = Math.Abs(a.Outputs[i]) + MinOutputScale * Model.NominalOutput(i);
            if (Math.Abs(a.Outputs[i] - b.Outputs[i]) > SameOutput * scale) return a.Outputs[i].CompareTo(b.Outputs[i]);
        }

        return 0;
    }

    private void MoveToStart()
    {
        if (Solver.Begin(settings) is { } failure) throw Model.Fault(failure);
    }

    /// <summary>
    /// As the user's variables if the problem is as written; or else as levels, concentrations and the like.
    /// </summary>
    private void ReportIterates(RootProblem problem, List<double[]> points)
    {
        bool isAsWritten = problem is WrittenProblem;
        bool IsShown(int i) => isAsWritten ? WrittenProblem.IsUsers(problem.Unknowns[i]) : !problem.Matrix.Pinned[i];
        int[] shown = [.. Enumerable.Range(0, problem.Size).Where(IsShown)];
        List<Variable> variables = [.. shown.Select(i => problem.Unknowns[i])];

        Result.IterateNames = NamesOf(variables);
        Result.Iterates = isAsWritten
            ? points.ConvertAll(point => Array.ConvertAll(shown, i => point[i]))
            : ReadingsAt(points, variables);
    }

    /// <summary>The user's own variables go by their bare names if they are all of one unit.</summary>
    private static List<string> NamesOf(List<Variable> variables)
    {
        bool IsOwnOfFirstUnit(Variable variable) =>
            WrittenProblem.IsUsers(variable) && variable.Origin.Unit == variables[0].Origin.Unit;
        if (variables.TrueForAll(IsOwnOfFirstUnit)) return variables.ConvertAll(variable => variable.Origin.What);

        return variables.ConvertAll(variable =>
            variable.Detail?.Reading is { } reading ? $"{variable.Origin.Unit}.{reading.Name}" : variable.Name);
    }

    private List<double[]> ReadingsAt(List<double[]> points, List<Variable> states)
    {
        var formulas = states.ConvertAll(state => state.Detail?.Reading?.Value ?? state.Value);
        Probe readings = Solver.Workspace.Probe(Model.System.Layout.Compile(formulas));
        return points.ConvertAll(point =>
        {
            Solver.Workspace.MoveTo(Solver.Workspace.Time, point);
            return readings.Read().ToArray();
        });
    }
}
