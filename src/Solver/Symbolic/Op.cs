namespace Flowsheet.Solver.Symbolic;

/// <summary>What a node computes from its operands A, B and C. Truth is 1 and falsehood 0.</summary>
/// <remarks>The members are in order of their number of operands, which <see cref="Ops.Arity"/> relies on.</remarks>
internal enum Op : byte
{
    Constant,
    Leaf,

    Negate,
    Sqrt,
    Cbrt,
    Exp,
    Log,
    Sin,
    Cos,
    Tan,
    Tanh,
    Abs,
    Floor,

    /// <summary>A <see cref="Function"/> of the <see cref="Argument"/> list A.</summary>
    Call,

    /// <summary>dA/dt. Index reduction replaces it, so no kernel meets it; nor the next three.</summary>
    Rate,

    /// <summary>A &gt; 0, held through a step and changed at a located event.</summary>
    Above,

    /// <summary>A &gt;= 0, held likewise.</summary>
    AtLeast,

    /// <summary>floor(A), held likewise.</summary>
    Whole,

    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Min,
    Max,

    /// <summary>sign(A) sqrt|A|, joined across |A| &lt; B by a cubic so that its slope stays finite.</summary>
    SignedRoot,

    /// <summary>A &lt; B. Unlike <see cref="Above"/>, it is evaluated afresh at every point, with no event.</summary>
    Less,

    /// <summary>A list cell: the value A, then the cell B, or any other node to end the list. It has no value.</summary>
    Argument,

    /// <summary>B if A is not 0, else C. The branch not taken may be NaN.</summary>
    Select,
}

internal static class Ops
{
    public static int Arity(this Op op) => op switch
    {
        < Op.Negate => 0,
        < Op.Add => 1,
        < Op.Select => 2,
        _ => 3,
    };

    /// <summary>The meaning of each arithmetic operation.</summary>
    public static double Apply(this Op op, double a, double b, double c) => op switch
    {
        Op.Add => a + b,
        Op.Subtract => a - b,
        Op.Multiply => a * b,
        Op.Divide => a / b,
        Op.Negate => -a,
        Op.Sqrt => Math.Sqrt(a),
        Op.Cbrt => Math.Cbrt(a),
        Op.Exp => Math.Exp(a),
        Op.Log => Math.Log(a),
        Op.Sin => Math.Sin(a),
        Op.Cos => Math.Cos(a),
        Op.Tan => Math.Tan(a),
        Op.Tanh => Math.Tanh(a),
        Op.Abs => Math.Abs(a),
        Op.Floor or Op.Whole => Math.Floor(a),
        Op.Rate => 0,
        Op.Above => a > 0 ? 1 : 0,
        Op.AtLeast => a >= 0 ? 1 : 0,
        Op.Power => Math.Pow(a, b),
        Op.Min => Math.Min(a, b),
        Op.Max => Math.Max(a, b),
        Op.SignedRoot => SignedRoot(a, b),
        Op.Less => a < b ? 1 : 0,
        Op.Select => a != 0 ? b : c,
        _ => double.NaN,
    };

    public static double SignedRoot(double x, double width)
    {
        if (Math.Abs(x) >= width) return Math.CopySign(Math.Sqrt(Math.Abs(x)), x);
        double u = x / width;
        return Math.Sqrt(width) * u * (1.25 - 0.25 * u * u);
    }
}
