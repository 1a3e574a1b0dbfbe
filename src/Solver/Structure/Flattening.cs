using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Symbolic;

namespace Flowsheet.Solver.Structure;

/// <summary>
/// The first pass: aliases give way to their definitions, der() of a formula to rates of variables,
/// and each held test to a discrete variable with a guard.
/// </summary>
internal sealed class Flattening : Rewriter
{
    private readonly EquationSystem system;
    private readonly Magnitudes magnitudes;
    private readonly Tangent timeDerivative;
    private readonly Dictionary<int, int> modes = [];

    public Flattening(EquationSystem system, Magnitudes magnitudes)
        : base(system.Graph)
    {
        (this.system, this.magnitudes) = (system, magnitudes);
        timeDerivative = new Tangent(Graph, leaf => system.Variables[Graph.LeafOf(leaf)] switch
        {
            { Role: Role.Time } => ExprGraph.One,
            { Role: Role.Unknown } variable => RateOf(variable).Value.In(Graph),
            _ => ExprGraph.Zero,
        });
    }

    /// <summary>Whose formulas are being flattened: new modes are named after it.</summary>
    public Origin Owner { get; set; } = new("", "plant", default);

    /// <summary>Once the structure is settled there can be no new modes, and a new test is evaluated afresh each time.</summary>
    public bool IsClosed { get; set; }

    public Expr Apply(Expr formula) => formula.Graph is null ? formula : Graph[Rewrite(formula.In(Graph))];

    public Expr TimeDerivative(Expr flat) => Graph[timeDerivative.Of(flat.In(Graph))];

    public Variable RateOf(Variable variable)
    {
        if (variable.Rate is null)
        {
            variable.Rate = system.Add(Role.Unknown, variable.Origin);
            (variable.Rate.RateOf, variable.Rate.Nominal) = (variable, variable.Nominal);
        }

        return variable.Rate;
    }

    protected override int Meaning(int leaf) => system.Variables[Graph.LeafOf(leaf)] switch
    {
        { Role: Role.Alias } alias => (alias.Definition ?? throw new InvalidOperationException($"{alias.Name} has no definition.")).In(Graph),
        { Role: Role.Time } when system.HoldsInputs => system.StartTime!.Value.In(Graph),
        { Role: Role.Size } => Graph.Constant(magnitudes.SizeOf(leaf)),
        _ => -1,
    };

    /// <summary>An alias that is defined by itself becomes an unknown, and its definition an equation.</summary>
    protected override void BreakCycle(int leaf)
    {
        Variable alias = system.Variables[Graph.LeafOf(leaf)];
        Expr definition = alias.Definition!.Value;
        alias.Nominal = magnitudes.SizeOf(leaf) is > 0 and var size ? size : 1;
        (alias.Role, alias.Definition) = (Role.Unknown, null);
        system.Equate(alias.Value, definition, alias.Origin);
        SetResult(leaf, leaf);
    }

    protected override void FinishLeaf(int leaf, int meaning)
    {
        if (!IsFinished(leaf)) base.FinishLeaf(leaf, meaning);
    }

    protected override int Rebuild(int node, int a, int b, int c)
    {
        if (Graph.OpOf(node) == Op.Rate) return timeDerivative.Of(a);
        int rebuilt = Graph.Remake(node, a, b, c);
        Op op = Graph.OpOf(rebuilt);
        if (op is not (Op.Above or Op.AtLeast or Op.Whole)) return rebuilt;
        if (modes.TryGetValue(rebuilt, out int mode)) return mode;
        if (IsClosed)
        {
            Expr x = Graph[a];
            return (op == Op.Whole ? Expr.Make(Op.Floor, x) : op == Op.Above ? Formula.Less(0, x) : Formula.Not(Formula.Less(x, 0))).In(Graph);
        }

        Variable held = system.Add(Role.Discrete, Owner with { What = $"test{system.Modes.Count + 1}" }, op != Op.Whole);
        ModeKind kind = op == Op.Above ? ModeKind.Above : op == Op.AtLeast ? ModeKind.AtLeast : ModeKind.Whole;
        system.Modes.Add(new Mode(held, kind, Graph[a]) { IsComparison = op != Op.Whole });
        return modes[rebuilt] = held.Value.In(Graph);
    }
}
