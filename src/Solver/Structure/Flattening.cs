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

    /// <summary>For each test met so far, the leaf of its mode.</summary>
    private readonly Dictionary<int, int> modes = [];

    public Flattening(EquationSystem system, Magnitudes magnitudes)
        : base(system.Graph)
    {
        this.system = system;
        this.magnitudes = magnitudes;
        timeDerivative = new Tangent(Graph, leaf => system.Variables[Graph.LeafOf(leaf)] switch
        {
            { Role: Role.Time } => ExprGraph.One,
            { Role: Role.Unknown } variable => RateOf(variable).Value.In(Graph),
            _ => ExprGraph.Zero,
        });
    }

    /// <summary>Whose formulas are being flattened: new modes are named after it.</summary>
    public Origin Owner { get; set; } = new("", "plant", default);

    /// <summary>
    /// Once the structure is settled there can be no new modes, and a new test is evaluated afresh each time.
    /// </summary>
    public bool IsClosed { get; set; }

    /// <summary>The outcome of a test as a plain formula, evaluated afresh at each point.</summary>
    public static Expr WithoutEvent(ModeKind kind, Expr guard) => kind switch
    {
        ModeKind.Above => Formula.Less(0, guard),
        ModeKind.AtLeast => Formula.Not(Formula.Less(guard, 0)),
        _ => Expr.Make(Op.Floor, guard),
    };

    public Expr Apply(Expr formula) => formula.Graph is null ? formula : Graph[Rewrite(formula.In(Graph))];

    public Expr TimeDerivative(Expr flat) => Graph[timeDerivative.Of(flat.In(Graph))];

    public Variable RateOf(Variable variable)
    {
        if (variable.Rate is null)
        {
            variable.Rate = system.Add(Role.Unknown, variable.Origin);
            variable.Rate.RateOf = variable;
            variable.Rate.Nominal = variable.Nominal;
        }

        return variable.Rate;
    }

    protected override int Meaning(int leaf) => system.Variables[Graph.LeafOf(leaf)] switch
    {
        { Role: Role.Alias, Definition: { } definition } => definition.In(Graph),
        { Role: Role.Alias } alias => throw new InvalidOperationException($"{alias.Name} has no definition."),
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
        alias.Role = Role.Unknown;
        alias.Definition = null;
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
        ModeKind kind = op switch
        {
            Op.Above => ModeKind.Above,
            Op.AtLeast => ModeKind.AtLeast,
            _ => ModeKind.Whole,
        };
        if (IsClosed) return WithoutEvent(kind, Graph[a]).In(Graph);

        bool isComparison = kind != ModeKind.Whole;
        Origin origin = Owner with { What = $"test{system.Modes.Count + 1}" };
        Variable held = system.Add(Role.Discrete, origin, nonNegative: isComparison);
        system.Modes.Add(new Mode(held, kind, Graph[a]) { IsComparison = isComparison });
        modes[rebuilt] = held.Value.In(Graph);
        return modes[rebuilt];
    }
}
