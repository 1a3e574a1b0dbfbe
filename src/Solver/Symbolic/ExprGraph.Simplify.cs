namespace Flowsheet.Solver.Symbolic;

// Nodes are simplified as they are made, by local rules only.
internal sealed partial class ExprGraph
{
    public int Make(Op op, int a, int b = Zero, int c = Zero)
    {
        if (op != Op.Argument && IsConstant(a) && IsConstant(b) && IsConstant(c))
            return Constant(op.Apply(ValueOf(a), ValueOf(b), ValueOf(c)));
        if (op is Op.Add or Op.Multiply or Op.Min or Op.Max && IsConstant(b)) (a, b) = (b, a);
        int simpler = Simplify(op, a, b, c);
        return simpler >= 0 ? simpler : Intern(op, a, b, c, NeverNegative(op, a, b, c));
    }

    private int Simplify(Op op, int a, int b, int c) => op switch
    {
        Op.Add when a == Zero => b,
        Op.Add when OpOf(b) == Op.Negate => Make(Op.Subtract, a, A(b)),
        Op.Add when OpOf(a) == Op.Negate => Make(Op.Subtract, b, A(a)),
        Op.Add when IsConstant(a) && OpOf(b) == Op.Add && IsConstant(A(b)) => Make(Op.Add, Make(Op.Add, a, A(b)), B(b)),
        Op.Subtract when a == b => Zero,
        Op.Subtract when a == Zero => Make(Op.Negate, b),
        Op.Subtract when IsConstant(b) => Make(Op.Add, Make(Op.Negate, b), a),
        Op.Subtract when OpOf(b) == Op.Negate => Make(Op.Add, a, A(b)),
        Op.Multiply => SimplifyProduct(a, b),
        Op.Divide when a == Zero => Zero,
        Op.Divide when IsConstant(b) && double.IsNormal(1 / ValueOf(b)) => Make(Op.Multiply, Make(Op.Divide, One, b), a),
        Op.Negate when OpOf(a) == Op.Negate => A(a),
        Op.Power when IsConstant(b) => SimplifyPower(a, ValueOf(b)),
        Op.Abs when IsNonNegative(a) => a,
        Op.Min or Op.Max when a == b => a,
        Op.Max when IsConstant(a) && ValueOf(a) <= 0 && IsNonNegative(b) => b,
        Op.Min when IsConstant(a) && ValueOf(a) <= 0 && IsNonNegative(b) => a,
        Op.Less when a == b || (IsNonNegative(a) && IsConstant(b) && ValueOf(b) <= 0) => Zero,
        Op.Less or Op.AtLeast when IsSurelyTrue(op, a, b) => One,
        Op.Select when IsConstant(a) => a == Zero ? c : b,
        Op.Select when b == c => b,
        _ => -1,
    };

    private bool IsSurelyTrue(Op op, int a, int b) =>
        op == Op.AtLeast ? IsNonNegative(a) : IsConstant(a) && ValueOf(a) < 0 && IsNonNegative(b);

    private int SimplifyProduct(int a, int b)
    {
        if (OpOf(b) == Op.Negate) return Make(Op.Negate, Make(Op.Multiply, a, A(b)));
        if (OpOf(a) == Op.Negate) return Make(Op.Negate, Make(Op.Multiply, A(a), b));
        if (!IsConstant(a)) return -1;
        if (a == Zero) return Zero;
        if (a == One) return b;
        if (ValueOf(a) == -1) return Make(Op.Negate, b);
        return OpOf(b) == Op.Multiply && IsConstant(A(b)) ? Make(Op.Multiply, Make(Op.Multiply, a, A(b)), B(b)) : -1;
    }

    private int SimplifyPower(int x, double exponent) => exponent switch
    {
        0 => One,
        1 => x,
        0.5 => Make(Op.Sqrt, x),
        1.5 => Make(Op.Multiply, x, Make(Op.Sqrt, x)),
        2 => Make(Op.Multiply, x, x),
        3 => Make(Op.Multiply, x, SimplifyPower(x, 2)),
        4 => SimplifyPower(SimplifyPower(x, 2), 2),
        -0.5 or -1 or -2 or -3 => Make(Op.Divide, One, SimplifyPower(x, -exponent)),
        _ => -1,
    };

    private bool NeverNegative(Op op, int a, int b, int c) => op switch
    {
        Op.Sqrt or Op.Exp or Op.Abs or Op.Less or Op.Above or Op.AtLeast => true,
        Op.Cbrt or Op.Power or Op.SignedRoot or Op.Floor or Op.Whole => IsNonNegative(a),
        Op.Multiply when a == b => true,
        Op.Add or Op.Multiply or Op.Divide or Op.Min => IsNonNegative(a) && IsNonNegative(b),
        Op.Max => IsNonNegative(a) || IsNonNegative(b),
        Op.Select => IsNonNegative(b) && IsNonNegative(c),
        _ => false,
    };
}
