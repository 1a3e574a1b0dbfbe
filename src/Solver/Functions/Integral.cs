using System.Runtime.CompilerServices;
using System.Text;
using Flowsheet.Solver.Symbolic;
using static Flowsheet.Solver.Symbolic.Formula;

namespace Flowsheet.Solver.Functions;

/// <summary>
/// The integral of an area from 0, such as a tank's volume at a level. Its arguments are the upper limit, then those of the body.
/// It and its inverse are good to about 1e-13 of their size, and NaN beyond where the area is negative or undefined.
/// </summary>
internal sealed class Integral : Function
{
    // Tanks of one shape share a function, and so a table.
    private static readonly ConditionalWeakTable<ExprGraph, Dictionary<string, Integral>> Known = [];

    private readonly Integrand integrand;
    private readonly List<Function>?[] partials;
    private InverseIntegral? inverse;

    private Integral(Integrand integrand)
        : base("integral") => (this.integrand, partials) = (integrand, new List<Function>?[integrand.Body.ArgumentCount]);

    /// <summary>The integral of the body from 0 to the upper limit. The variable is the leaf that it is taken over.</summary>
    public static Expr Of(Expr body, Expr variable, Expr upper)
    {
        if (body.Number is { } area) return area >= 0 ? area * upper : double.NaN;
        Integral integral = For(body, variable, out Expr[] arguments);
        if (integral.IsUniform) return If(Less(body, 0), double.NaN, body) * upper;
        return variable.Graph!.Call(integral, Arguments.Join(upper, arguments));
    }

    /// <summary>The least upper limit at which the integral reaches the value; 0 for a value of 0 or less.</summary>
    public static Expr Inverse(Expr body, Expr variable, Expr value)
    {
        if (body.Number is not null || For(body, variable, out Expr[] arguments) is not { IsUniform: false } integral)
            return Max(0, value) * If(Less(0, body), 1 / body, double.NaN);
        return variable.Graph!.Call(integral.inverse ??= new InverseIntegral(integral), Arguments.Join(value, arguments));
    }

    private bool IsUniform => integrand.Body.BoundNodes().Count == 0;

    public override IFunctionInstance Start(FunctionInstances others) => new Instance(integrand);

    // Leibniz's rule, with a term for each jump that the argument moves.
    public override Expr Partial(Expr call, Expr[] arguments, int index)
    {
        Body body = integrand.Body;
        if (index == 0) return body.At(call.Graph!, arguments[0], new ReadOnlySpan<Expr>(arguments, 1, body.ArgumentCount));
        if (partials[index - 1] is not { } terms)
        {
            partials[index - 1] = terms = JumpSum.TermsOf(body, index);
            if (body.Partial(index) is { Formula.Number: not 0 } smooth) terms.Add(new Integral(new Integrand(smooth, isArea: false)));
        }

        Expr sum = 0;
        foreach (Function term in terms) sum += call.Graph!.Call(term, arguments);
        return sum;
    }

    public override double Nominal(ReadOnlySpan<double> arguments) =>
        Arguments.SizeOr(1, integrand.TableFor(arguments[1..], share: false).Integral(arguments[0]));

    private static Integral For(Expr formula, Expr variable, out Expr[] arguments)
    {
        Body body = Body.Bind(formula, variable, out arguments);
        var made = new Integral(new Integrand(body, isArea: true));
        var key = new StringBuilder().Append(body.Formula.In(body.Graph));
        for (int node = 0; node < body.Graph.Count; node++)
        {
            if (body.Graph.OpOf(node) == Op.Call) return made;
            key.Append(';').Append((int)body.Graph.OpOf(node));
            for (int i = 0; i < 3; i++) key.Append(',').Append(body.Graph.Operand(node, i));
        }

        foreach (Expr argument in arguments) key.Append('|').Append(argument.In(variable.Graph!));
        Dictionary<string, Integral> known = Known.GetValue(variable.Graph!, _ => []);
        return known.TryAdd(key.ToString(), made) ? made : known[key.ToString()];
    }

    private sealed class Instance(Integrand integrand) : TableInstance(integrand), IFunctionInstance
    {
        public double Evaluate(ReadOnlySpan<double> arguments) => TableFor(arguments[1..]).Integral(arguments[0]);
    }

    private sealed class InverseInstance(Integrand integrand) : TableInstance(integrand), IFunctionInstance
    {
        public double Evaluate(ReadOnlySpan<double> arguments) => TableFor(arguments[1..]).Inverse(arguments[0]);
    }

    private sealed class InverseIntegral(Integral integral) : Function("inverse integral")
    {
        public override IFunctionInstance Start(FunctionInstances others) => new InverseInstance(integral.integrand);

        // Where the area is zero the slope is infinite. It is given as 0, so that an empty cone leaves the Jacobian finite.
        public override Expr Partial(Expr call, Expr[] arguments, int index)
        {
            Expr[] atLimit = Arguments.Join(call, arguments, skip: 1);
            Expr area = integral.Partial(call, atLimit, 0);
            Expr change = index == 0 ? 1 : -integral.Partial(call, atLimit, index);
            return If(And(Not(Less(arguments[0], 0)), Less(0, area)), change / area, 0);
        }

        public override double Nominal(ReadOnlySpan<double> arguments) =>
            Arguments.SizeOr(1, integral.integrand.TableFor(arguments[1..], share: false).Inverse(arguments[0]));
    }
}
