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
    private int faultCount;

    public LocalNames? Locals { get; init; }

    /// <summary>Offered in place of a misspelt name.</summary>
    public IEnumerable<string> LocalChoices { get; init; } = [];

    /// <summary>The unit whose field this is.</summary>
    public string? Reader { get; init; }

    /// <summary>It is an output, so an empty tank shows what enters it.</summary>
    public bool IsShown { get; set; }

    /// <summary>
    /// For a reaction's rate: makes a divisor safe where nothing is present. Roots of a negative trace then count as 0.
    /// </summary>
    public Func<Expr, Expr>? SafeDivisor { get; init; }

    /// <summary>
    /// The formula becomes a function of its local variable, and so must hold nothing but plain arithmetic.
    /// </summary>
    public bool IsPlain { get; init; }

    /// <summary>
    /// The dimension of a pure number; or null, which agrees with any, where dimensions are not checked.
    /// </summary>
    private Dimension? Pure => build.ChecksDimensions ? Dimension.None : null;

    /// <summary>Whatever has a faulty part is faulty, so that one slip gives one message.</summary>
    public Typed Bind(Term term)
    {
        if (!Dependencies.HasRoom) return OnFreshStack(Bind, term);
        int faultsBefore = faultCount;
        Typed value = term switch
        {
            Quantity quantity => Literal(quantity),
            Name name => Look(name),
            Call call => Apply(call),
            Prefix { Operator: Operator.Not } not => Test(Not(AsTest(not.Operand))),
            Prefix minus => Negated(Bind(minus.Operand)),
            _ => Fold((Operation)term),
        };
        if (value.IsFaulty) faultCount++;
        return faultCount > faultsBefore ? Typed.Faulty : value;
    }

    public Typed BindTest(Term term) => Test(AsTest(term));

    /// <summary>Brings two values to one dimension, or reports that they differ.</summary>
    /// <param name="left">One value.</param>
    /// <param name="right">The other.</param>
    /// <param name="offset">Where a fault is placed.</param>
    /// <param name="both">What a message calls the two, such as "The terms of this sum".</param>
    public (Typed Left, Typed Right, Dimension? Dimension) Agree(Typed left, Typed right, int offset, string both)
    {
        if (left.Dimension is not { } a) return (left, right, right.Dimension);
        if (right.Dimension is not { } b || a == b) return (left, right, a);
        if (left.Recounted(b) is { } leftAsRight) return (leftAsRight, right, b);
        if (right.Recounted(a) is { } rightAsLeft) return (left, rightAsLeft, a);
        if (build.ChecksDimensions)
        {
            Fail(offset, $"{both} differ in dimension: one is {Typed.Described(a)}, the other {Typed.Described(b)}.",
                FixForDimensions(a, b));
        }

        return (left, right, null);
    }

    private static string FixForDimensions(Dimension a, Dimension b)
    {
        if (a / b == Dimension.Time || b / a == Dimension.Time)
            return "They differ by a time. For a model in pure numbers, write 'check_dimensions: false'.";
        if (a.IsNone || b.IsNone) return $"A number needs its unit, such as {(a.IsNone ? b : a).Example}.";
        return $"They differ by a factor in {a / b}.";
    }

    private static Typed Test(Expr test) => new(test, Dimension.None) { IsTest = true };

    private T OnFreshStack<T>(Func<Term, T> work, Term term) => build.Dependencies.OnFreshStack(start, () => work(term));

    private Typed Fail(int offset, string message, string? fix = null)
    {
        faultCount++;
        scope.Error(start.Shifted(offset), message, fix);
        return Typed.Faulty;
    }

    private Typed Literal(Quantity quantity)
    {
        if (quantity.Unit is not { } unit) return new Typed(quantity.Number, quantity.Number == 0 ? null : Pure);
        return new Typed(unit.ToSi(quantity.Number), unit.Dimension)
        {
            Written = unit,
            Reckoning = unit.Offset != 0 ? Reckoning.Offset : Reckoning.Plain,
        };
    }

    private Expr AsTest(Term term) => AsTest(Bind(term), term.Offset);

    private Expr AsTest(Typed x, int offset)
    {
        if (x.IsTest) return x.Value;
        if (x.Dimension is { IsNone: false } dimension)
        {
            Fail(offset, $"This is {Typed.Described(dimension)}, where a condition is due.",
                "Compare it with something, using < or >.");
        }

        return Above(Abs(x.Value), 0);
    }

    private void RequirePure(Typed x, int offset, string what)
    {
        if (!build.ChecksDimensions || x.Dimension is not { IsNone: false } dimension) return;
        Fail(offset, $"{what} must be a pure number, but this is {Typed.Described(dimension)}.",
            $"Divide it by a reference value, such as 1 {dimension}.");
    }
}
