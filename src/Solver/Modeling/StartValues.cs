using Flowsheet.Solver.Symbolic;

namespace Flowsheet.Solver.Modeling;

/// <summary>
/// The value of a formula at the start, before anything is solved: with the file's parameters, the given initial values,
/// and each other unknown at its first guess.
/// </summary>
internal sealed class StartValues : BottomUp
{
    private readonly EquationSystem system;
    private readonly Expr start;
    private readonly Dictionary<int, double> known = [];
    private readonly Dictionary<Variable, Expr> ofSignals = [];
    private readonly FunctionInstances functions = new();

    public StartValues(EquationSystem system, Expr start)
        : base(system.Graph)
    {
        this.system = system;
        this.start = start;
        foreach (Signal signal in system.Signals)
        {
            ofSignals[signal.Level] = ValueOf(signal, system.ValueAsWritten(start));
            if (signal.Slope is { } slope) ofSignals[slope] = 0;
        }
    }

    public double Of(Expr formula)
    {
        if (formula.Number is { } number) return number;
        Walk(formula.In(Graph));
        return known[formula.In(Graph)];
    }

    protected override bool IsFinished(int node) => known.ContainsKey(node);

    protected override int Meaning(int leaf)
    {
        Variable variable = system.Variables[Graph.LeafOf(leaf)];
        Expr meaning = ofSignals.TryGetValue(variable, out Expr ofSignal) ? ofSignal : variable.Role switch
        {
            Role.Time => start,
            Role.Parameter => variable.Nominal,
            Role.Alias or Role.Size => variable.Definition ?? 0,
            _ => variable == system.StartTime ? start : variable.Start,
        };
        return meaning.In(Graph);
    }

    protected override void FinishLeaf(int leaf, int meaning) => known[leaf] = known[meaning];

    protected override void BreakCycle(int leaf) => known[leaf] = 0;

    protected override void Finish(int node)
    {
        Op op = Graph.OpOf(node);
        double Operand(int index) => index < op.Arity() ? known[Graph.Operand(node, index)] : 0;
        known[node] = op switch
        {
            Op.Constant => Graph.ValueOf(node),
            Op.Call => functions[Graph.FunctionOf(node)].Evaluate(Array.ConvertAll(Graph.ArgumentsOf(node), argument => known[argument])),
            _ => op.Apply(Operand(0), Operand(1), Operand(2)),
        };
    }

    private Expr ValueOf(Signal signal, double time)
    {
        double[] times = Array.ConvertAll(signal.Times, system.ValueAsWritten);
        if (system.ValueAsWritten(signal.Period) is > 0 and var period)
        {
            double origin = times[0] < 0 || times[^1] > period ? times[0] : 0;
            time -= period * Math.Floor((time - origin) / period);
        }

        int last = Array.FindLastIndex(times, point => point <= time);
        if (last < 0) return signal.Values[0];
        if (signal.Slope is null || last == times.Length - 1) return signal.Values[last];
        double fraction = (time - times[last]) / (times[last + 1] - times[last]);
        return signal.Values[last] + fraction * (signal.Values[last + 1] - signal.Values[last]);
    }
}
