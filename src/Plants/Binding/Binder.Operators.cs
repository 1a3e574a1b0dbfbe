using Flowsheet.Reading.Syntax;
using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Measures;
using static System.FormattableString;
using static Flowsheet.Solver.Symbolic.Formula;

namespace Flowsheet.Binding;

internal sealed partial class Binder
{
    private static Typed Negated(Typed x) => new(-x.Value, x.Dimension) { Written = x.Written, Component = x.Component };

    private static Typed Scaled(Expr value, Dimension? dimension, Typed left, Typed right)
    {
        Typed? kept = left.Dimension == dimension ? left : right.Dimension == dimension ? right : null;
        return new Typed(value, dimension)
        {
            Written = kept?.Written is { Offset: 0 } unit ? unit : null,
            Reckoning = kept?.Reckoning is Reckoning.Offset or Reckoning.Scaled ? Reckoning.Scaled : Reckoning.Plain,
            Component = left.Component ?? right.Component,
        };
    }

    private Typed Fold(Chain chain)
    {
        Typed left = Bind(chain.First);
        foreach (var (op, operand, offset) in chain.Links)
        {
            Typed right = Bind(operand);
            left = op switch
            {
                Operator.Add or Operator.Subtract => Added(left, right, op == Operator.Add, offset),
                Operator.Multiply => Scaled(left.Value * right.Value, left.Dimension * right.Dimension, left, right),
                Operator.Divide => Scaled(left.Value / (SafeDivisor?.Invoke(right.Value) ?? right.Value), left.Dimension / right.Dimension, left, right),
                Operator.Power => Raised(left, right, offset),
                Operator.And => Test(And(AsTest(left, chain.First.Offset), AsTest(right, operand.Offset))),
                Operator.Or => Test(Or(AsTest(left, chain.First.Offset), AsTest(right, operand.Offset))),
                _ => Compared(op, left, right, offset),
            };
        }

        if (chain.Links[0].Operator is Operator.Multiply or Operator.Divide && left.Dimension is { IsNone: false }) DoubtDegrees(chain);
        return left;
    }

    /// <summary>"ua * 10 degC" most likely means a difference. Beside the gas constant it does not.</summary>
    private void DoubtDegrees(Chain product)
    {
        Quantity? degrees = null;
        for (int i = -1; i < product.Links.Count; i++)
        {
            Term factor = i < 0 ? product.First : product.Links[i].Operand;
            if (factor is Name { Text: "gas_constant" or "R" }) return;
            if (factor is Quantity { Unit.Offset: not 0 } quantity && quantity.Unit.Dimension == Dimension.Temperature) degrees = quantity;
        }

        if (degrees is not { Unit: { } unit }) return;
        string reading = Invariant($"{degrees.Number} {unit.Text} is a temperature, so it counts in this product as {unit.ToSi(degrees.Number):g6} K.");
        scope.Warning(start.Shifted(degrees.Offset), Invariant($"{reading} For a difference write {degrees.Number * unit.Factor:g6} K."));
    }

    private Typed Added(Typed left, Typed right, bool adds, int offset)
    {
        (left, right, Dimension? dimension) = Agree(left, right, offset, adds ? "The terms of this sum" : "The terms of this difference");
        // 20 degC + 5 degC * sin(...) is meant to swing by 5 K. Two scaled temperatures may be a weighted mean.
        bool both = left.IsAbsolute && right.IsAbsolute;
        bool swings = (left.IsAbsolute && right.Reckoning == Reckoning.Scaled) || (adds && right.IsAbsolute && left.Reckoning == Reckoning.Scaled);
        if (swings || (adds && both && (left.Reckoning == Reckoning.Offset || right.Reckoning == Reckoning.Offset)))
        {
            return dimension == Dimension.Pressure
                ? Fail(offset, "Two gauge pressures cannot be added.", "Write a change in pressure in bar or psi.")
                : Fail(offset, "Two temperatures cannot be added.", "Write a change in temperature in K, as in 20 degC + 5 K.");
        }

        bool keepsLeft = left.IsAbsolute || !adds;
        return new Typed(adds ? left.Value + right.Value : left.Value - right.Value, dimension)
        {
            Reckoning = (both, adds) switch
            {
                (true, true) => Reckoning.Plain,
                (true, false) => Reckoning.Difference,
                _ => (keepsLeft ? left : right).Reckoning is not Reckoning.Scaled and var kept ? kept : Reckoning.Plain,
            },
            Written = both ? null : right.IsAbsolute ? right.Written : left.Written,
            Component = left.Component == right.Component ? left.Component : null,
        };
    }

    private Typed Raised(Typed x, Typed exponent, int offset)
    {
        RequirePure(exponent, offset, "An exponent");
        if (x.IsFaulty || exponent.IsFaulty) return Typed.Faulty;
        double? power = build.Model.IsFixed(exponent.Value) ? build.Model.ValueAsWritten(exponent.Value) : null;
        if (power is { } given && !double.IsFinite(given)) return Fail(offset, "This exponent is not a finite number.", "Look for a division by zero.");
        if (power is null && x.Dimension is { IsNone: false } dimension && build.ChecksDimensions)
        {
            string message = $"Only a pure number can have a varying exponent, but this is {Typed.Described(dimension)}.";
            return Fail(offset, message, "Divide it by a reference value first.");
        }

        Expr value = Pow(x.Value, exponent.Value);
        return new Typed(power > 0 && !double.IsInteger(power.Value) ? Forgiving(x.Value, value) : value, x.Dimension?.Pow(power ?? 1));
    }

    /// <summary>A level or a concentration that runs out may undershoot zero by the tolerance; its root is then 0.</summary>
    private Expr Forgiving(Expr x, Expr root)
    {
        if (IsPlain || build.Model.IsFixed(x)) return root;
        return If(Less(0, x), root, SafeDivisor is not null ? 0 : If(Less(x, -1e-6 * build.Model.SizeOf(x)), double.NaN, 0));
    }

    private Typed Compared(Operator op, Typed left, Typed right, int offset)
    {
        (left, right, Dimension? dimension) = Agree(left, right, offset, "The sides of this comparison");
        Expr a = left.Compared ?? left.Value, b = right.Compared ?? right.Value;
        if (op == Operator.Equal && dimension is { IsNone: false } && !build.Model.IsFixed(a - b))
            scope.Warning(start.Shifted(offset), "A value that passes through another is equal to it for no time at all; use >= or <=.");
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
