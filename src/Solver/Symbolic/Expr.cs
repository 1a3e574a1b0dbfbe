namespace Flowsheet.Solver.Symbolic;

/// <summary>
/// A formula in a plant's variables, in SI. Write it with the usual operators and with <see cref="Formula"/>.
/// </summary>
public readonly struct Expr
{
    // A node's number, or the bits of a plain number. A large model holds millions of these.
    private readonly long bits;

    internal Expr(ExprGraph graph, int node)
    {
        bool isPlain = graph.IsConstant(node);
        Graph = isPlain ? null : graph;
        bits = isPlain ? BitConverter.DoubleToInt64Bits(graph.ValueOf(node)) : node;
    }

    private Expr(double number) => bits = BitConverter.DoubleToInt64Bits(number);

    /// <summary>Null for a plain number, which belongs to no graph.</summary>
    internal ExprGraph? Graph { get; }

    internal double? Number => Graph is null ? Plain : null;

    private double Plain => BitConverter.Int64BitsToDouble(bits);

    public static implicit operator Expr(double number) => new(number);

    public static Expr operator +(Expr a, Expr b) => Make(Op.Add, a, b);

    public static Expr operator -(Expr a, Expr b) => Make(Op.Subtract, a, b);

    public static Expr operator *(Expr a, Expr b) => Make(Op.Multiply, a, b);

    public static Expr operator /(Expr a, Expr b) => Make(Op.Divide, a, b);

    public static Expr operator -(Expr a) => Make(Op.Negate, a);

    internal static Expr Make(Op op, Expr a, Expr b = default, Expr c = default) =>
        (a.Graph ?? b.Graph ?? c.Graph) is { } graph
            ? graph[graph.Make(op, a.In(graph), b.In(graph), c.In(graph))]
            : op.Apply(a.Plain, b.Plain, c.Plain);

    /// <summary>The number of this formula's node.</summary>
    internal int In(ExprGraph graph)
    {
        if (Graph is not null) return (int)bits;
        return bits == 0 ? ExprGraph.Zero : graph.Constant(Plain);
    }
}
