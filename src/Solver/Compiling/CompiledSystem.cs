using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Structure;
using Flowsheet.Solver.Symbolic;

namespace Flowsheet.Solver.Compiling;

/// <summary>Where each kind of value lies among <see cref="CompiledSystem.Monitors"/>.</summary>
internal sealed record MonitorRanges(
    Range Outputs,
    Range Watches,
    Range Divisors,
    Range Guards,
    Range Totals,
    Range Scales,
    Range Invariants,
    Range Limits);

/// <summary>A reduced system with all its kernels. Any number of runs may share it, on any threads.</summary>
internal sealed class CompiledSystem
{
    private readonly int[] totalNodes;
    private readonly int[] invariantNodes;
    private CompiledJacobian? jacobian;
    private Conditions? projection;

    public CompiledSystem(ReducedSystem reduced)
    {
        Reduced = reduced;
        EquationSystem model = reduced.Model;
        int[] rates = reduced.Resolve(reduced.States.ConvertAll(state => state.Rate!.Value));
        (totalNodes, TotalPlaces) = Distinct(reduced.Resolve(model.Totals));
        int[] outputs = reduced.Resolve(model.Outputs.ConvertAll(output => output.Value));

        List<HiddenState> waves = Pacing.ForWaves(reduced, [.. rates, .. totalNodes], [.. outputs, .. ReadBetweenSteps()]);
        List<HiddenState> hidden = [.. waves, .. Pacing.ForConstrainedAmounts(reduced)];
        States = [.. reduced.States, .. hidden.ConvertAll(state => state.Variable)];
        RateNodes = [.. rates, .. hidden.ConvertAll(state => state.Rate)];

        Layout = new Layout(reduced, States);
        Loops = [.. reduced.Loops.ConvertAll(loop => new CompiledLoop(Layout, loop))];
        LoopSettings = Layout.Compile([.. Loops.SelectMany(loop => loop.Settings())]);
        Rates = Layout.Compile([.. RateNodes, .. totalNodes]);
        Switches = new CompiledSwitches(Layout);
        Start = new CompiledStart(Layout, States);
        Parameters = model.Variables.FindAll(variable => variable.Role == Role.Parameter);
        OutputNominals = Array.ConvertAll(outputs, reduced.SizeOrOne);
        TotalNominals = Array.ConvertAll(totalNodes, reduced.SizeOrOne);
        Jumps = Layout.Compile(model.Jumps);
        DelayInputs = Layout.Compile(model.Delays.ConvertAll(delay => delay.Input));

        // What error control needs.
        List<Watch> watches = model.Watches.FindAll(watch => IsMoving(reduced.Resolve(watch.Difference)));
        int[] watched = reduced.Resolve(watches.ConvertAll(watch => watch.Difference));
        int[] divisors = Array.FindAll(reduced.Resolve(model.Divisors), IsMoving);
        int[] scales = reduced.Resolve(States.ConvertAll(state => state.Detail?.ErrorScale ?? state.Nominal));
        int[] resolutions = reduced.Resolve(States.ConvertAll(state => state.Detail?.Resolution ?? 0));
        int[] watchFloors = reduced.Resolve(watches.ConvertAll(watch => watch.Floor));
        MovingScales = [.. Enumerable.Range(0, States.Count).Where(state => IsMoving(scales[state]))];
        invariantNodes = reduced.Resolve(reduced.Invariants.ConvertAll(equation => equation.Residual));
        InvariantNominals = Array.ConvertAll(invariantNodes, reduced.SizeOrOne);
        ErrorControlled = Layout.Compile([.. outputs, .. watched]);
        Tolerances = Layout.Compile([.. scales, .. resolutions, .. watchFloors]);

        int[] limits = reduced.Resolve(model.Limits.ConvertAll(limit => limit.Excess));
        List<Variable> amounts = States.FindAll(state => state.Detail?.AmountUnit is not null);
        Limits = Layout.Compile(limits);
        AmountNominals = Layout.Compile(amounts.ConvertAll(state => state.Nominal));

        List<int> monitors = [];
        Range Monitor(int[] nodes)
        {
            monitors.AddRange(nodes);
            return (monitors.Count - nodes.Length)..monitors.Count;
        }

        Ranges = new MonitorRanges(
            Outputs: Monitor(outputs),
            Watches: Monitor(watched),
            Divisors: Monitor(divisors),
            Guards: Monitor(Switches.MovingNodes),
            Totals: Monitor(totalNodes),
            Scales: Monitor(Array.ConvertAll(MovingScales, state => scales[state])),
            Invariants: Monitor(invariantNodes),
            Limits: Monitor(limits));
        Monitors = Layout.Compile([.. monitors]);

        bool curvesUnseen = States.Count == 0 && monitors.Exists(node => IsMoving(node) && !IsAffine(node));
        NeedsShortSteps = waves.Count > 0 || curvesUnseen;
        HasCurvedConstraint = !Array.TrueForAll(invariantNodes, IsKeptExactly)
            || reduced.Dropped.Exists(state => IsMoving(reduced.Resolve(state.Value)));
    }

    public ReducedSystem Reduced { get; }

    public EquationSystem Model => Reduced.Model;

    public Layout Layout { get; }

    /// <summary>The reduced system's states, then the hidden ones of <see cref="Pacing"/>.</summary>
    public List<Variable> States { get; }

    public List<Variable> Parameters { get; }

    public int[] RateNodes { get; }

    /// <summary>The rates of the states, then of the distinct totals.</summary>
    public Formulas Rates { get; }

    public int Totals => totalNodes.Length;

    /// <summary>The place of each of the model's totals among the distinct ones; -1 if it is always 0.</summary>
    public int[] TotalPlaces { get; }

    public CompiledLoop[] Loops { get; }

    public Formulas LoopSettings { get; }

    public CompiledSwitches Switches { get; }

    public CompiledStart Start { get; }

    /// <summary>All that is followed through a step.</summary>
    public Formulas Monitors { get; }

    public MonitorRanges Ranges { get; }

    /// <summary>The outputs and watches, as at the head of the monitors.</summary>
    public Formulas ErrorControlled { get; }

    /// <summary>The error scale of each state, the resolution of each, and the floor of each watch.</summary>
    public Formulas Tolerances { get; }

    /// <summary>The states whose error scale is among the monitors.</summary>
    public int[] MovingScales { get; }

    /// <summary>The nominal value of each output.</summary>
    public double[] OutputNominals { get; }

    /// <summary>The nominal rate of each of the distinct totals.</summary>
    public double[] TotalNominals { get; }

    public double[] InvariantNominals { get; }

    /// <summary>The excess over each of the model's limits.</summary>
    public Formulas Limits { get; }

    /// <summary>The nominal value of each state that is an amount.</summary>
    public Formulas AmountNominals { get; }

    public Formulas Jumps { get; }

    public Formulas DelayInputs { get; }

    /// <summary>Something varies in time that the states' error may not show.</summary>
    public bool NeedsShortSteps { get; }

    /// <summary>A constraint holds only to the tolerance, not to round-off.</summary>
    public bool HasCurvedConstraint { get; }

    /// <summary>Of the rates and totals by the states and time.</summary>
    public CompiledJacobian Jacobian
    {
        get
        {
            lock (Reduced.Graph)
            {
                if (jacobian is not null) return jacobian;
                Reduced.Tidy();
                jacobian = new CompiledJacobian(this, RateNodes, totalNodes, States, [Model.Time]);
                Reduced.Tidy();
                return jacobian;
            }
        }
    }

    public BalanceMatrix Balances
    {
        get
        {
            lock (Reduced.Graph) return field ??= new BalanceMatrix(Reduced.Graph, RateNodes, totalNodes);
        }
    }

    /// <summary>The invariants, as conditions on the states.</summary>
    public Conditions Projection
    {
        get
        {
            IEnumerable<Variable> ItselfIfState(Variable variable) =>
                Layout.SlotOf(variable) < States.Count ? [variable] : [];

            lock (Reduced.Graph) return projection ??= Conditions.Of(Layout, invariantNodes, ItselfIfState);
        }
    }

    /// <summary>The different nodes other than 0, and the place of each given node among them, or -1.</summary>
    private static (int[] Nodes, int[] Places) Distinct(int[] nodes)
    {
        var placeOf = new Dictionary<int, int>();
        var places = new int[nodes.Length];
        for (int i = 0; i < nodes.Length; i++)
        {
            if (nodes[i] != ExprGraph.Zero) placeOf.TryAdd(nodes[i], placeOf.Count);
            places[i] = placeOf.GetValueOrDefault(nodes[i], -1);
        }

        return ([.. placeOf.Keys], places);
    }

    /// <summary>Beside the outputs, what is read from the interpolated solution, though no rate may depend on it.</summary>
    private int[] ReadBetweenSteps() => Reduced.Resolve([
        .. Model.Modes.ConvertAll(mode => mode.Guard),
        .. Model.Delays.ConvertAll(delay => delay.Input),
        .. Reduced.Loops.SelectMany(loop => loop.Residuals)]);

    private bool IsMoving(int node) => Layout.DependenceOf(node) != Dependence.None;

    /// <summary>Whether it is a straight line in the states and time, which have the first slots.</summary>
    private bool IsAffine(int node) =>
        Linearity.IsAffine(Reduced.Graph, [node], variable => Layout.SlotOf(variable) <= States.Count)
        && !Array.Exists(Layout.LoopsOf([node]), loop => Loops[loop].IsMoving);

    /// <summary>Every method keeps a linear invariant of the states alone to round-off.</summary>
    private bool IsKeptExactly(int invariant) =>
        IsAffine(invariant) && !Layout.DependenceOf(invariant).HasFlag(Dependence.Time);
}
