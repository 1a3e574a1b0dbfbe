namespace Flowsheet.Solver.Symbolic;

/// <summary>A formula in a plant's variables, in SI. Write it with the usual operators and with <see cref="Formula"/>.</summary>
public readonly struct Expr
{
    private readonly int node;
    private readonly double number;

    internal Expr(ExprGraph graph, int node)
    {
        if (graph.IsConstant(node)) number = graph.ValueOf(node);
        else (Graph, this.node) = (graph, node);
    }

    private Expr(double number) => this.number = number;

    /// <summary>Null for a plain number, which belongs to no graph.</summary>
    internal ExprGraph? Graph { get; }

    internal double? Number => Graph is null ? number : null;

    public static implicit operator Expr(double number) => new(number);

    public static Expr operator +(Expr a, Expr b) => Make(Op.Add, a, b);

    public static Expr operator -(Expr a, Expr b) => Make(Op.Subtract, a, b);

    public static Expr operator *(Expr a, Expr b) => Make(Op.Multiply, a, b);

    public static Expr operator /(Expr a, Expr b) => Make(Op.Divide, a, b);

    public static Expr operator -(Expr a) => Make(Op.Negate, a);

    internal static Expr Make(Op op, Expr a, Expr b = default, Expr c = default) =>
        (a.Graph ?? b.Graph ?? c.Graph) is { } graph
            ? graph[graph.Make(op, a.In(graph), b.In(graph), c.In(graph))]
            : op.Apply(a.number, b.number, c.number);

    /// <summary>The number of this formula's node.</summary>
    internal int In(ExprGraph graph) => Graph is not null ? node : number == 0 ? ExprGraph.Zero : graph.Constant(number);
}
