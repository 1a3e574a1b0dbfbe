using Flowsheet.Reading.Syntax;
using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Measures;
using static System.FormattableString;
using static Flowsheet.Solver.Symbolic.Formula;

namespace Flowsheet.Binding;

// This part binds operators, and sees that temperatures and gauge pressures are not added as if they were differences.
internal sealed partial class Binder
{
    /// <summary>
    /// How far below zero a value may lie by the solver's error alone, as a fraction of its nominal size.
    /// It is the default relative tolerance.
    /// </summary>
    public const double Undershoot = 1e-6;

    private static Typed Negated(Typed x) => new(-x.Value, x.Dimension) { Written = x.Written, Component = x.Component };

    /// <summary>
    /// A product or quotient. A factor that is only scaled by a pure number passes on how it was written.
    /// </summary>
    private static Typed Product(Expr value, Dimension? dimension, Typed left, Typed right)
    {
        Typed? scaled = null;
        if (left.Dimension == dimension) scaled = left;
        else if (right.Dimension == dimension) scaled = right;
        return new Typed(value, dimension)
        {
            Written = scaled?.Written is { Offset: 0 } unit ? unit : null,
            Reckoning = scaled?.Reckoning is Reckoning.Offset or Reckoning.Scaled ? Reckoning.Scaled : Reckoning.Plain,
            Component = left.Component ?? right.Component,
        };
    }

    /// <summary>
    /// 20 degC + 5 degC * sin(x) is meant to swing by 5 K. But two scaled temperatures may be a weighted mean.
    /// </summary>
    private static bool TakesPointForChange(Typed left, Typed right, bool adds)
    {
        if (left.IsAbsolute && right.Reckoning == Reckoning.Scaled) return true;
        if (!adds || !right.IsAbsolute) return false;
        if (left.Reckoning == Reckoning.Scaled) return true;
        return left.IsAbsolute && (left.Reckoning == Reckoning.Offset || right.Reckoning == Reckoning.Offset);
    }

    private static Reckoning ReckoningOfSum(Typed left, Typed right, bool adds)
    {
        if (left.IsAbsolute && right.IsAbsolute) return adds ? Reckoning.Plain : Reckoning.Difference;
        Reckoning kept = left.IsAbsolute || !adds ? left.Reckoning : right.Reckoning;
        return kept == Reckoning.Scaled ? Reckoning.Plain : kept;
    }

    private Typed Fold(Operation operation)
    {
        Typed left = Bind(operation.First);
        int leftOffset = operation.First.Offset;
        foreach (var (op, operand, offset) in operation.Rest)
        {
            Typed right = Bind(operand);
            left = op switch
            {
                Operator.Add => Sum(left, right, adds: true, offset),
                Operator.Subtract => Sum(left, right, adds: false, offset),
                Operator.Multiply => Product(left.Value * right.Value, left.Dimension * right.Dimension, left, right),
                Operator.Divide => Product(left.Value / Divisor(right.Value), left.Dimension / right.Dimension, left, right),
                Operator.Power => Power(left, right, offset),
                Operator.And => Test(And(AsTest(left, leftOffset), AsTest(right, operand.Offset))),
                Operator.Or => Test(Or(AsTest(left, leftOffset), AsTest(right, operand.Offset))),
                _ => Comparison(op, left, right, offset),
            };
        }

        bool isProduct = operation.Rest[0].Operator is Operator.Multiply or Operator.Divide;
        if (isProduct && left.Dimension is { IsNone: false }) WarnOfDegreesAsFactor(operation);
        return left;
    }

    private Expr Divisor(Expr value) => SafeDivisor?.Invoke(value) ?? value;

    /// <summary>"ua * 10 degC" most likely means a difference. Beside the gas constant it does not.</summary>
    private void WarnOfDegreesAsFactor(Operation product)
    {
        Quantity? degrees = null;
        for (int i = 0; i <= product.Rest.Count; i++)
        {
            Term factor = i == 0 ? product.First : product.Rest[i - 1].Operand;
            if (factor is Name { Text: "gas_constant" or "R" }) return;
            if (factor is Quantity { Unit.Offset: not 0 } quantity && quantity.Unit.Dimension == Dimension.Temperature)
                degrees = quantity;
        }

        if (degrees is not { Number: var number, Unit: { } unit }) return;
        scope.Warning(start.Shifted(degrees.Offset),
            Invariant($"{number} {unit.Text} is a temperature, so it counts in this product as {unit.ToSi(number):g6} K. ")
            + Invariant($"For a difference write {number * unit.Factor:g6} K."));
    }

    private Typed Sum(Typed first, Typed second, bool adds, int offset)
    {
        var (left, right, dimension) =
            Agree(first, second, offset, adds ? "The terms of this sum" : "The terms of this difference");
        if (TakesPointForChange(left, right, adds))
        {
            return dimension == Dimension.Pressure
                ? Fail(offset, "Two gauge pressures cannot be added.", "Write a change in pressure in bar or psi.")
                : Fail(offset, "Two temperatures cannot be added.", "Write a change in temperature in K, as in 20 degC + 5 K.");
        }

        Measure? written = left.Written;
        if (right.IsAbsolute) written = left.IsAbsolute ? null : right.Written;
        return new Typed(adds ? left.Value + right.Value : left.Value - right.Value, dimension)
        {
            Reckoning = ReckoningOfSum(left, right, adds),
            Written = written,
            Component = left.Component == right.Component ? left.Component : null,
        };
    }

    private Typed Power(Typed x, Typed exponent, int offset)
    {
        RequirePure(exponent, offset, "An exponent");
        if (x.IsFaulty || exponent.IsFaulty) return Typed.Faulty;
        if (!build.Model.IsFixed(exponent.Value))
        {
            if (!build.ChecksDimensions || x.Dimension is not { IsNone: false } dimension)
                return new Typed(Pow(x.Value, exponent.Value), x.Dimension);
            return Fail(offset, $"Only a pure number can have a varying exponent, but this is {Typed.Described(dimension)}.",
                "Divide it by a reference value first.");
        }

        double power = build.Model.ValueAsWritten(exponent.Value);
        if (!double.IsFinite(power))
            return Fail(offset, "This exponent is not a finite number.", "Look for a division by zero.");
        Expr value = Pow(x.Value, exponent.Value);
        bool isRoot = power > 0 && !double.IsInteger(power);
        return new Typed(isRoot ? ZeroAtUndershoot(x.Value, value) : value, x.Dimension?.Pow(power));
    }

    /// <summary>
    /// A level or a concentration that runs out may undershoot zero by the tolerance; its root is then 0.
    /// </summary>
    private Expr ZeroAtUndershoot(Expr x, Expr root)
    {
        if (IsPlain || build.Model.IsFixed(x)) return root;
        Expr isPositive = Less(0, x);
        bool isRate = SafeDivisor is not null;
        if (isRate) return If(isPositive, root, 0);
        Expr isTrulyNegative = Less(x, -Undershoot * build.Model.SizeOf(x));
        return If(isPositive, root, If(isTrulyNegative, double.NaN, 0));
    }

    private Typed Comparison(Operator op, Typed first, Typed second, int offset)
    {
        var (left, right, dimension) = Agree(first, second, offset, "The sides of this comparison");
        Expr a = left.Compared ?? left.Value;
        Expr b = right.Compared ?? right.Value;
        if (op == Operator.Equal && dimension is { IsNone: false } && !build.Model.IsFixed(a - b))
        {
            scope.Warning(start.Shifted(offset),
                "A value that passes through another is equal to it for no time at all; use >= or <=.");
        }

        return Test(op switch
        {
            Operator.Less => Above(b, a),
            Operator.Greater => Above(a, b),
            Operator.AtMost => AtLeast(b, a),
            Operator.AtLeast => AtLeast(a, b),
            Operator.Equal => And(AtLeast(a, b), AtLeast(b, a)),
            _ => Or(Above(a, b), Above(b, a)),
        });
    }
}
