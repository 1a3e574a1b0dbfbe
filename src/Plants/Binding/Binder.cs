using Flowsheet.Reading.Syntax;
using Flowsheet.Solver;
using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Building;
using Flowsheet.Units.Measures;
using static Flowsheet.Solver.Symbolic.Formula;

namespace Flowsheet.Binding;

/// <summary>Turns the syntax of one text into a formula, and checks its dimensions.</summary>
/// <param name="scope">Where its names are looked up.</param>
/// <param name="start">The place of the text's first character.</param>
internal sealed partial class Binder(Scope scope, SourcePosition start)
{
    private readonly Build build = scope.Build;

    public LocalNames? Locals { get; init; }

    /// <summary>Offered in place of a misspelt name.</summary>
    public IEnumerable<string> LocalChoices { get; init; } = [];

    /// <summary>The unit whose field this is.</summary>
    public string? Reader { get; init; }

    /// <summary>It is an output, so an empty tank shows what enters it.</summary>
    public bool IsShown { get; set; }

    /// <summary>For a reaction's rate: makes a divisor safe where nothing is present. Roots of a negative trace then count as 0.</summary>
    public Func<Expr, Expr>? SafeDivisor { get; init; }

    /// <summary>The formula becomes a function of its local variable, and so must hold nothing but plain arithmetic.</summary>
    public bool IsPlain { get; init; }

    public Typed Bind(Term term) => term switch
    {
        Quantity quantity => Bind(quantity),
        Name name => Look(name),
        Call call => Apply(call),
        Prefix { Operator: Operator.Not } not => Test(Not(AsTest(not.Operand))),
        Prefix minus => Negated(Bind(minus.Operand)),
        Chain chain => Bind(chain),
        _ => Typed.Faulty,
    };

    public Expr AsTest(Term term) => AsTest(Bind(term), term.Offset);

    /// <summary>Brings two values to one dimension, or reports that they differ.</summary>
    public (Typed Left, Typed Right, Dimension? Dimension) Agree(Typed left, Typed right, int offset, string place)
    {
        if (left.Dimension is not { } a || right.Dimension is not { } b || a == b) return (left, right, left.Dimension ?? right.Dimension);
        if (left.Recounted(b) is { } recounted) return (recounted, right, b);
        if (right.Recounted(a) is { } converted) return (left, converted, a);
        if (build.ChecksDimensions)
        {
            string? fix = a.IsNone || b.IsNone ? $"A number needs its unit, such as {(a.IsNone ? b : a).Example}." : null;
            Fail(offset, $"{place} differ in dimension: one is {Typed.Described(a)}, the other {Typed.Described(b)}.", fix);
        }

        return (left, right, null);
    }

    private static Typed Test(Expr test) => new(test, Dimension.None) { IsTest = true };

    private static Typed Negated(Typed x) => new(-x.Value, x.Dimension) { Written = x.Written, Component = x.Component };

    private Typed Fail(int offset, string message, string? fix = null)
    {
        scope.Error(start.Shifted(offset), message, fix);
        return Typed.Faulty;
    }

    private Typed Bind(Quantity quantity) => quantity.Unit is { } unit
        ? new Typed(unit.ToSi(quantity.Number), unit.Dimension) { Written = unit, Reckoning = unit.Offset != 0 ? Reckoning.Offset : Reckoning.Plain }
        : new Typed(quantity.Number, quantity.Number != 0 && build.ChecksDimensions ? Dimension.None : null);

    private Typed Bind(Chain chain)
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

        return left;
    }

    private static Typed Scaled(Expr value, Dimension? dimension, Typed left, Typed right)
    {
        Typed? kept = left.Dimension == dimension ? left : right.Dimension == dimension ? right : null;
        return new Typed(value, dimension) { Written = kept?.Written is { Offset: 0 } unit ? unit : null, Component = left.Component ?? right.Component };
    }

    private Typed Added(Typed left, Typed right, bool adds, int offset)
    {
        (left, right, Dimension? dimension) = Agree(left, right, offset, adds ? "The terms of this sum" : "The terms of this difference");
        static bool IsAbsolute(Typed x) => x.Reckoning is Reckoning.Absolute or Reckoning.Offset;
        bool both = IsAbsolute(left) && IsAbsolute(right);
        if (adds && both && (left.Reckoning == Reckoning.Offset || right.Reckoning == Reckoning.Offset))
        {
            return dimension == Dimension.Pressure
                ? Fail(offset, "Two gauge pressures cannot be added.", "Write a rise in pressure in bar or psi.")
                : Fail(offset, "Two temperatures cannot be added.", "Write a rise in temperature in K, as in 20 degC + 5 K.");
        }

        Reckoning reckoning = both ? (adds ? Reckoning.Plain : Reckoning.Difference) : IsAbsolute(left) || !adds ? left.Reckoning : right.Reckoning;
        Expr value = adds ? left.Value + right.Value : left.Value - right.Value;
        return new Typed(value, dimension) { Reckoning = reckoning, Written = both ? null : left.Written, Component = left.Component == right.Component ? left.Component : null };
    }

    private Typed Raised(Typed x, Typed exponent, int offset)
    {
        RequirePure(exponent, offset, "An exponent");
        double? power = build.Model.IsFixed(exponent.Value) ? build.Model.Nominal(exponent.Value) : null;
        if (power is null && x.Dimension is { IsNone: false } dimension && build.ChecksDimensions)
            return Fail(offset, $"Only a pure number can have a varying exponent, but this is {Typed.Described(dimension)}.", "Divide it by a reference value first.");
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
        Expr a = left.Value, b = right.Value;
        if (op == Operator.Equal && dimension is { IsNone: false } && !build.Model.IsFixed(a - b))
            scope.Report(diagnostics => diagnostics.Warning(start.Shifted(offset), "A value that passes through another is equal to it for no time at all; use >= or <=."));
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

    private Expr AsTest(Typed x, int offset)
    {
        if (x.IsTest) return x.Value;
        if (x.Dimension is { IsNone: false } dimension) Fail(offset, $"This is {Typed.Described(dimension)}, where a condition is due.", "Compare it with something, using < or >.");
        return Above(Abs(x.Value), 0);
    }

    private void RequirePure(Typed x, int offset, string what)
    {
        if (build.ChecksDimensions && x.Dimension is { IsNone: false } dimension)
            Fail(offset, $"{what} must be a pure number, but this is {Typed.Described(dimension)}.", $"Divide it by a reference value, such as 1 {dimension}.");
    }
}
