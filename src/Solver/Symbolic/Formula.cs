namespace Flowsheet.Solver.Symbolic;

/// <summary>The functions that equations are written with; meant for <c>using static</c>.</summary>
public static class Formula
{
    /// <summary>The rate of change, dx/dt.</summary>
    public static Expr Der(Expr x) => Expr.Make(Op.Rate, x);

    public static Expr Sqrt(Expr x) => Expr.Make(Op.Sqrt, x);

    public static Expr Exp(Expr x) => Expr.Make(Op.Exp, x);

    public static Expr Ln(Expr x) => Expr.Make(Op.Log, x);

    public static Expr Pow(Expr x, Expr exponent) => Expr.Make(Op.Power, x, exponent);

    public static Expr Abs(Expr x) => Expr.Make(Op.Abs, x);

    public static Expr Min(Expr a, Expr b) => Expr.Make(Op.Min, a, b);

    public static Expr Max(Expr a, Expr b) => Expr.Make(Op.Max, a, b);

    public static Expr Clamp(Expr x, Expr low, Expr high) => Min(Max(x, low), high);

    /// <summary>
    /// The test a &gt; b, as an event: its outcome is held through each step, and the solver stops at the instant it
    /// changes. So a formula may jump there.
    /// </summary>
    public static Expr Above(Expr a, Expr b) => Expr.Make(Op.Above, a - b);

    public static Expr If(Expr test, Expr then, Expr otherwise) => Expr.Make(Op.Select, test, then, otherwise);

    public static Expr Sum(IEnumerable<Expr> terms)
    {
        Expr sum = 0;
        foreach (Expr term in terms) sum += term;
        return sum;
    }

    /// <summary>A query that yields formulas would have to be compiled at every start of the program; this need not.</summary>
    internal static Expr Sum<T>(IEnumerable<T> items, Func<T, Expr> term)
    {
        Expr sum = 0;
        foreach (T item in items) sum += term(item);
        return sum;
    }

    /// <summary>The test a &gt;= b, as an event like <see cref="Above"/>.</summary>
    internal static Expr AtLeast(Expr a, Expr b) => Expr.Make(Op.AtLeast, a - b);

    /// <summary>
    /// The test a &lt; b with no event. It is not <see cref="Above"/> turned round: it is evaluated afresh at every point,
    /// and the solver steps over its change without knowing. Use it only where the formula is continuous across the test,
    /// or the test is of constants. Use Above where anything jumps, and in the test of a rule.
    /// </summary>
    internal static Expr Less(Expr a, Expr b) => Expr.Make(Op.Less, a, b);

    internal static Expr Not(Expr test) => 1 - test;

    internal static Expr And(Expr a, Expr b) => a * b;

    internal static Expr Or(Expr a, Expr b) => Max(a, b);

    internal static Expr Cbrt(Expr x) => Expr.Make(Op.Cbrt, x);

    /// <summary>sign(x) sqrt|x|, smoothed within <paramref name="width"/> of zero.</summary>
    internal static Expr SignedRoot(Expr x, Expr width) => Expr.Make(Op.SignedRoot, x, width);
}
