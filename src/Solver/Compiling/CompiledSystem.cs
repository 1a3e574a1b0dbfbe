using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Structure;
using Flowsheet.Solver.Symbolic;

namespace Flowsheet.Solver.Compiling;

/// <summary>Where each kind of value lies in a sample of the solution.</summary>
internal sealed record SampleRanges(Range Outputs, Range Watches, Range Divisors, Range Guards, Range Totals, Range Scales, Range Invariants, Range Limits);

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
        List<int> rates = [.. reduced.Resolve(reduced.States.ConvertAll(state => state.Rate!.Value))];
        (totalNodes, TotalPlaces) = Distinct(reduced.Resolve(model.Totals));
        int[] outputs = reduced.Resolve(model.Outputs.ConvertAll(output => output.Value));
        States = [.. reduced.States];
        foreach (var (state, rate) in Pacing.HiddenStates(reduced, [.. rates, .. totalNodes], [.. outputs, .. GuardsAndResiduals()]))
        {
            States.Add(state);
            rates.Add(rate);
        }

        bool hasWaves = States.Count > reduced.States.Count;
        foreach (Variable dropped in reduced.Dropped)
        {
            // A constraint gives such an amount exactly, but the flows that must account for it are integrated.
            int rate = reduced.Resolve(dropped.Rate!.Value);
            if (reduced.Graph.IsConstant(rate)) continue;
            Variable change = model.Add(Role.Unknown, dropped.Origin);
            change.Detail = new VariableDetail { MayBeState = true, IsTotal = true, ErrorScale = dropped.Nominal };
            States.Add(change);
            rates.Add(rate);
        }

        Layout = new Layout(reduced, States);
        Loops = [.. reduced.Loops.ConvertAll(loop => new CompiledLoop(Layout, loop))];
        LoopSettings = Layout.Compile([.. Loops.SelectMany(loop => loop.Settings())]);
        RateNodes = [.. rates];
        Rates = Layout.Compile([.. rates, .. totalNodes]);
        Switches = new CompiledSwitches(Layout);
        Start = new CompiledStart(Layout, States);
        Parameters = model.Variables.FindAll(variable => variable.Role == Role.Parameter);
        OutputSizes = Array.ConvertAll(outputs, reduced.SizeOrOne);
        Jumps = Layout.Compile(model.Jumps);
        DelayInputs = Layout.Compile(model.Delays.ConvertAll(delay => delay.Input));

        var watches = model.Watches.FindAll(watch => IsMoving(reduced.Resolve(watch.Difference)));
        int[] watched = reduced.Resolve(watches.ConvertAll(watch => watch.Difference));
        int[] divisors = Array.FindAll(reduced.Resolve(model.Divisors), IsMoving);
        int[] scales = reduced.Resolve(States.ConvertAll(state => state.Detail?.ErrorScale ?? state.Nominal));
        MovingScales = [.. Enumerable.Range(0, States.Count).Where(state => IsMoving(scales[state]))];
        invariantNodes = reduced.Resolve(reduced.Invariants.ConvertAll(equation => equation.Residual));
        InvariantSizes = Array.ConvertAll(invariantNodes, reduced.SizeOrOne);
        Judged = Layout.Compile([.. outputs, .. watched]);
        Tolerances = Layout.Compile([.. scales, .. reduced.Resolve([.. States.ConvertAll(state => state.Detail?.Resolution ?? 0), .. watches.ConvertAll(watch => watch.Floor)])]);

        int[] limits = reduced.Resolve(model.Limits.ConvertAll(limit => limit.Excess));
        Limits = Layout.Compile(limits);
        AmountSizes = Layout.Compile(States.FindAll(state => state.Detail?.AmountUnit is not null).ConvertAll(state => state.Nominal));

        List<int> sample = [];
        Range Next(int[] nodes)
        {
            sample.AddRange(nodes);
            return (sample.Count - nodes.Length)..sample.Count;
        }

        Ranges = new SampleRanges(
            Next(outputs), Next(watched), Next(divisors), Next(Switches.MovingNodes), Next(totalNodes),
            Next(Array.ConvertAll(MovingScales, state => scales[state])), Next(invariantNodes), Next(limits));
        Sample = Layout.Compile([.. sample]);
        NeedsShortSteps = hasWaves || (States.Count == 0 && sample.Exists(node => IsMoving(node) && !IsStraight(node)));
        HasCurvedConstraint = !Array.TrueForAll(invariantNodes, node => IsStraight(node) && !Layout.DependenceOf(node).HasFlag(Dependence.Time))
            || reduced.Dropped.Exists(state => IsMoving(reduced.Resolve(state.Value)));
    }

    public ReducedSystem Reduced { get; }

    public EquationSystem Model => Reduced.Model;

    public Layout Layout { get; }

    /// <summary>The reduced system's states, then hidden ones that only keep the steps short enough, as in <see cref="Pacing"/>.</summary>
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
    public Formulas Sample { get; }

    public SampleRanges Ranges { get; }

    /// <summary>The outputs and watches, as at the head of a sample.</summary>
    public Formulas Judged { get; }

    /// <summary>The error scale of each state, the resolution of each, and the floor of each watch.</summary>
    public Formulas Tolerances { get; }

    /// <summary>The states whose error scale is in the sample.</summary>
    public int[] MovingScales { get; }

    public double[] OutputSizes { get; }

    public double[] InvariantSizes { get; }

    /// <summary>The excess over each of the model's limits.</summary>
    public Formulas Limits { get; }

    /// <summary>The nominal size of each state that is an amount.</summary>
    public Formulas AmountSizes { get; }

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

    public Bookkeeping Bookkeeping
    {
        get
        {
            lock (Reduced.Graph) return field ??= new Bookkeeping(Reduced.Graph, RateNodes, totalNodes);
        }
    }

    /// <summary>The invariants, as conditions on the states.</summary>
    public Conditions Projection
    {
        get
        {
            lock (Reduced.Graph)
                return projection ??= Conditions.Of(Layout, invariantNodes, variable => Layout.SlotOf(variable) < States.Count ? [variable] : []);
        }
    }

    private static (int[] Nodes, int[] Places) Distinct(int[] nodes)
    {
        var places = new Dictionary<int, int>();
        int[] placeOf = Array.ConvertAll(nodes, node => node == ExprGraph.Zero ? -1 : places.TryAdd(node, places.Count) ? places.Count - 1 : places[node]);
        return ([.. places.Keys], placeOf);
    }

    private int[] GuardsAndResiduals() => Reduced.Resolve([
        .. Model.Modes.ConvertAll(mode => mode.Guard), .. Model.Delays.ConvertAll(delay => delay.Input), .. Reduced.Loops.SelectMany(loop => loop.Residuals)]);

    private bool IsMoving(int node) => Layout.DependenceOf(node) != Dependence.None;

    private bool IsStraight(int node) =>
        Linearity.IsAffine(Reduced.Graph, [node], variable => Layout.SlotOf(variable) <= States.Count)
        && !Array.Exists(Layout.LoopsOf([node]), loop => Loops[loop].IsMoving);
}
