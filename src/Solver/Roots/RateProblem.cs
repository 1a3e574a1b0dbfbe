using Flowsheet.Solver.Compiling;
using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Running;
using Flowsheet.Solver.Structure;
using Flowsheet.Solver.Symbolic;

namespace Flowsheet.Solver.Roots;

/// <summary>The rates of the reduced system as equations for its states. Running totals are pinned.</summary>
internal sealed class RateProblem : RootProblem
{
    // Shifts, as fractions of the slowest rate on the diagonal: one that only keeps J regular, the first and the least
    // that are tried where something is conserved, the greatest that does not slow the steps, and one next to nothing.
    private const double RegularisingShift = 1e-5;
    private const double FirstShift = 1e-4;
    private const double LeastShift = 1e-11;
    private const double HarmlessShift = 0.01;
    private const double FaintShift = 1e-13;

    /// <summary>A smaller fraction of the fastest rate is lost in its round-off once it has been squared.</summary>
    private const double LeastShiftOfFastest = 1e-7;

    // Squares of relative changes: what inverse iteration leaves of a change that decays, and of a projection made twice.
    private const double DecayedSquare = 1e-14;
    private const double ProjectedSquare = 1e-12;

    /// <summary>The traces in an empty vessel may be off by this many times their resolution.</summary>
    private const double UnresolvedTraces = 3e3;

    /// <summary>Less than this is no scale at all.</summary>
    private const double LeastFloor = 1e-250;

    private readonly Switchboard switches;
    private readonly CompiledSystem system;
    private readonly CompiledJacobian jacobian;
    private readonly Probe rates;
    private readonly Probe jacobianEntries;
    private readonly Probe tolerances;
    private readonly Probe tests;
    private readonly double[] values;
    private readonly double[] anchoredModes;
    private double[] anchoredTests = [];
    private double[] resolutions = [];

    public RateProblem(Workspace workspace, Switchboard switches)
        : base(workspace, workspace.System.States)
    {
        this.switches = switches;
        system = workspace.System;
        lock (system.Reduced.Graph)
        {
            for (int i = 0; i < Size; i++) ResidualNominals[i] = system.Reduced.SizeOrOne(system.RateNodes[i]);
            int[]? restoring = Restoring();
            jacobian = restoring is null
                ? system.Jacobian
                : new CompiledJacobian(system, restoring, [], system.States, [system.Model.Time]);
            rates = workspace.Probe(restoring is null ? system.Rates : system.Layout.Compile(restoring));
        }

        jacobianEntries = workspace.Probe(jacobian.Entries);
        tolerances = workspace.Probe(system.Tolerances);
        tests = workspace.Probe(system.Switches.Tests);
        values = new double[rates.Count];
        anchoredModes = new double[system.Switches.Modes.Length];
        Matrix = new ShiftedMatrix(jacobian.Pattern);
        for (int i = 0; i < Size; i++) Matrix.Pinned[i] = Unknowns[i].Detail is { IsTotal: true };
    }

    public override ShiftedMatrix Matrix { get; }

    /// <summary>Whether the modes at the last point differ from those of <see cref="Anchor"/>.</summary>
    public bool HasSwitched
    {
        get
        {
            for (int i = 0; i < anchoredModes.Length; i++)
                if (Workspace.Inputs[system.Switches.ModeSlots[i]] != anchoredModes[i]) return true;
            return false;
        }
    }

    /// <summary>
    /// Each constraint among the states, with the test under which it holds. The caller must hold the lock on the
    /// graph.
    /// </summary>
    public static List<(int While, int Residual)> Constraints(ReducedSystem reduced) =>
    [
        .. reduced.Invariants.ConvertAll(equation => (ExprGraph.One, reduced.Resolve(equation.Residual))),
        .. reduced.Model.Ceilings.ConvertAll(ceiling =>
            (reduced.Resolve(ceiling.While), reduced.Resolve(ceiling.Residual))),
    ];

    public override double[] Present() => Workspace.State.ToArray();

    public override void Anchor()
    {
        base.Anchor();
        for (int i = 0; i < anchoredModes.Length; i++) anchoredModes[i] = Workspace.Inputs[system.Switches.ModeSlots[i]];
        anchoredTests = tests.Read().ToArray();
        resolutions = tolerances.Read().Slice(Size, Size).ToArray();
        ReadFloors();
    }

    public override void Linearize()
    {
        jacobianEntries.TryRead(Matrix.Entries);
        jacobian.Condition(Matrix.Entries);
        ReadFloors();
    }

    /// <summary>A saturated controller or a shut valve can make J singular on the way to a root that is not.</summary>
    public override bool Factor() => base.Factor() || Matrix.Factor(RegularisingShift * Matrix.Rates().Least, RoundOff);

    /// <summary>
    /// A shift chosen where a vessel was empty, and so very fast and seemingly closed, would stall the steps once it
    /// fills.
    /// </summary>
    public override double ShiftHere()
    {
        if (Shift == 0) return 0;
        var (least, greatest) = Matrix.Rates();
        if (Shift <= HarmlessShift * least) return Shift;
        return IsNeutral() ? Math.Min(Shift, Math.Max(FirstShift * least, LeastShiftOfFastest * greatest)) : 0;
    }

    public override bool Place(double[] x) => Place(x, [], []);

    /// <summary>
    /// The modes are settled from these outcomes, which choose among the roots of a loop that has a test in it.
    /// </summary>
    public bool Place(double[] x, List<Variable> modes, double[] outcomes)
    {
        Workspace.MoveTo(Workspace.Time, x);
        RestoreModes();
        for (int i = 0; i < modes.Count; i++)
            if (Workspace[modes[i]] != outcomes[i]) Workspace[modes[i]] = outcomes[i];
        if (switches.SettleModes() is not null || !Evaluate(x, new double[Size], settle: false)) return false;
        if (!Array.TrueForAll(Workspace.Loops, loop => loop.Solve())) return false;

        ReadOnlySpan<double> now = tests.Read();
        for (int i = 0; i < system.Switches.Rules.Length; i++)
        {
            Rule rule = system.Switches.Rules[i];
            bool wouldAct = rule.Failure is not null || (rule.Sets.Count > 0 && anchoredTests[i] == 0);
            if (now[i] != 0 && wouldAct) return false;
        }

        return true;
    }

    /// <summary>
    /// The largest relative change from a point of a run, beyond the traces in an empty vessel that the run does not
    /// resolve.
    /// </summary>
    public double DistanceFromRun(double[] from, double[] to) =>
        Length(Arrays.Of(Size, i => Math.Max(0, Math.Abs(to[i] - from[i]) - UnresolvedTraces * resolutions[i])), from);

    /// <summary>Whether J, at the last point linearised, is singular: some change of the states would stay as it is.</summary>
    public bool IsNeutral()
    {
        double shift = FaintShift * Matrix.Rates().Least;
        if (!Matrix.Factor(shift, FaintShift)) return true;

        // Inverse iteration: all that decays is gone after a few rounds.
        double ShiftOfRow(int i) => Math.Max(shift, FaintShift * Math.Abs(Matrix.Diagonal(i)));
        double[] change = Scattered();
        for (int round = 0; round < 4; round++) change = Matrix.Solve(Arrays.Of(Size, i => change[i] * ShiftOfRow(i)), -1);
        return Arrays.Dot(change, change, Nominals) > DecayedSquare;
    }

    /// <summary>
    /// Sets <see cref="RootProblem.Shift"/> well under the slowest rate that is not zero, at the last point linearised.
    /// </summary>
    public void ChooseShift()
    {
        Shift = 0;
        if (!IsNeutral()) return;
        double least = Matrix.Rates().Least;
        for (Shift = FirstShift * least; Shift > LeastShift * least; Shift *= 0.01)
        {
            if (!Matrix.Factor(Shift)) continue;
            double[] once = Matrix.NeutralPart(Scattered(), Shift);
            double[] change = Arrays.Sum(Matrix.NeutralPart(once, Shift), -1, once);
            if (Arrays.Dot(change, change, Nominals) < ProjectedSquare) return;
        }
    }

    /// <summary>A change of the states with no pattern, the same each time.</summary>
    public double[] Scattered()
    {
        var random = new Random(2);
        return Arrays.Of(Size, i => Matrix.Pinned[i] ? 0 : (0.5 + random.NextDouble()) * Nominals[i]);
    }

    protected override bool Residuals(double[] x, double[] f, bool settle)
    {
        Workspace.MoveTo(Workspace.Time, x);
        if (settle) RestoreModes();
        if ((settle && switches.SettleModes() is not null) || !rates.TryRead(values)) return false;
        for (int i = 0; i < Size; i++) f[i] = Matrix.Pinned[i] ? 0 : values[i];
        return true;
    }

    private void RestoreModes()
    {
        if (!HasSwitched) return;
        for (int i = 0; i < anchoredModes.Length; i++) Workspace.Inputs[system.Switches.ModeSlots[i]] = anchoredModes[i];
        Workspace.HeldChanged();
    }

    private void ReadFloors()
    {
        ReadOnlySpan<double> scales = tolerances.Read();
        for (int i = 0; i < Size; i++)
        {
            double floor = Small * Math.Abs(scales[i]) + scales[Size + i];
            Floors[i] = floor > LeastFloor ? floor : Small * Nominals[i];
        }
    }

    /// <summary>
    /// The rates keep a constraint at whatever value it has, so their roots are not isolated. A pull down its gradient
    /// (Baumgarte's stabilisation) leaves just the roots that meet it. Null if there are no constraints.
    /// </summary>
    private int[]? Restoring()
    {
        ExprGraph graph = system.Reduced.Graph;
        var constraints = Constraints(system.Reduced);
        if (constraints.Count == 0) return null;
        int[] rows = [.. system.RateNodes];
        foreach (var (active, residual) in constraints)
        {
            double size = system.Reduced.SizeOrOne(residual);
            foreach (int variable in graph.LeavesOf(residual))
            {
                if (system.Layout.SlotOf(variable) is not (>= 0 and var i) || i >= Size) continue;
                Expr gradient = Calculus.Partial(graph[residual], Unknowns[i].Value);
                Expr pull = ResidualNominals[i] * Nominals[i] / (size * size) * gradient * graph[residual];
                rows[i] = (graph[rows[i]] - Formula.If(graph[active], pull, 0)).In(graph);
            }
        }

        return rows;
    }
}
