using Flowsheet.Reading.Syntax;
using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Measures;
using static Flowsheet.Solver.Symbolic.Formula;

namespace Flowsheet.Binding;

// This part binds calls of functions.
internal sealed partial class Binder
{
    /// <summary>
    /// After so many arguments, a min or max that has come to depend on more than time is taken to stay so,
    /// which spares a long list a search for each.
    /// </summary>
    private const int ArgumentsSearched = 8;

    private static readonly string[] FunctionNames =
    [
        "sqrt", "exp", "ln", "log10", "abs", "sign", "min", "max", "clamp",
        "sin", "cos", "tan", "tanh", "floor", "mod", "if", "der",
    ];

    private static string[] ArgumentsOf(string function) => function switch
    {
        "if" => ["test", "a", "b"],
        "clamp" => ["x", "low", "high"],
        "mod" or "min" or "max" => ["a", "b"],
        _ => ["x"],
    };

    /// <summary>A new value that is reported and counted as the original is.</summary>
    private static Typed Like(Typed original, Expr value, Dimension? dimension) =>
        new(value, dimension) { Written = original.Written, Reckoning = original.Reckoning, Component = original.Component };

    private Typed Apply(Call call)
    {
        string name = call.Function;
        if (!FunctionNames.Contains(name)) return UnknownFunction(call);

        string[] wanted = ArgumentsOf(name);
        int count = call.Arguments.Count;
        bool takesMore = name is "min" or "max";
        if (count < wanted.Length || (count > wanted.Length && !takesMore))
        {
            return Fail(call.Offset, $"'{name}' takes {wanted.Length} argument{(wanted.Length == 1 ? "" : "s")}, but has {count}.",
                $"Write {name}({string.Join(", ", wanted)}).");
        }

        return name switch
        {
            "if" => Choose(call),
            "der" => Derivative(call.Arguments[0]),
            "mod" => Remainder(call),
            "min" or "max" or "clamp" => Extreme(call),
            "sqrt" => SquareRoot(Bind(call.Arguments[0])),
            "abs" => Magnitude(Bind(call.Arguments[0])),
            "sign" => Sign(Bind(call.Arguments[0]).Value),
            _ => OfPureNumber(name, call.Arguments[0]),
        };
    }

    private Typed UnknownFunction(Call call)
    {
        string name = call.Function;
        if (name == "log") return Fail(call.Offset, "'log' could mean either of two functions.", "Write ln or log10.");
        string advice = name switch
        {
            "pow" => "Write a power as x^y.",
            "step" or "heaviside" => "Write if(t > 10 s, 1, 0), or a signal: {steps: {...}}.",
            _ when Knows(name) => $"To multiply, write {name} * (...).",
            _ => $"The functions are {string.Join(", ", FunctionNames)}.",
        };
        scope.Unknown(start.Shifted(call.Offset), $"There is no function '{name}'.", name, FunctionNames, advice);
        return Typed.Faulty;
    }

    private static Typed Sign(Expr x) => new(Above(x, 0) - Above(0, x), Dimension.None);

    private Typed SquareRoot(Typed x) => new(ZeroAtUndershoot(x.Value, Sqrt(x.Value)), x.Dimension?.Pow(0.5));

    private Typed Magnitude(Typed argument)
    {
        Expr x = argument.Value;
        return Like(argument, DependsOnTimeAlone(x) ? If(Above(x, 0), x, -x) : Abs(x), argument.Dimension);
    }

    private Typed OfPureNumber(string function, Term argument)
    {
        Typed x = Bind(argument);
        RequirePure(x, argument.Offset, $"The argument of '{function}'");
        Op op = function switch
        {
            "exp" => Op.Exp,
            "sin" => Op.Sin,
            "cos" => Op.Cos,
            "tan" => Op.Tan,
            "tanh" => Op.Tanh,
            "floor" => Op.Whole,
            _ => Op.Log,
        };
        Expr value = Expr.Make(op, x.Value);
        return new Typed(function == "log10" ? value / Math.Log(10) : value, Pure);
    }

    private Typed Choose(Call call)
    {
        Expr test = AsTest(call.Arguments[0]);
        var (then, otherwise, dimension) =
            Agree(Bind(call.Arguments[1]), Bind(call.Arguments[2]), call.Arguments[2].Offset, "The two outcomes of 'if'");
        return Like(then, If(test, then.Value, otherwise.Value), dimension) with { IsTest = then.IsTest && otherwise.IsTest };
    }

    private Typed Derivative(Term argument)
    {
        // A rate of change is that of the true value, not of what an empty tank shows.
        bool wasShown = IsShown;
        IsShown = false;
        Typed x = Bind(argument);
        IsShown = wasShown;
        if (IsPlain) return Fail(argument.Offset, "der() cannot be used in this field.");

        bool keepsDimension = build.ChecksDimensions || x.Dimension is { IsNone: false };
        return new Typed(Der(x.Value), keepsDimension ? x.Dimension / Dimension.Time : null) { Component = x.Component };
    }

    private Typed Remainder(Call call)
    {
        var (x, period, dimension) = AgreeWithArgument(Bind(call.Arguments[0]), call, 1);
        Expr value = x.Value - period.Value * Expr.Make(Op.Whole, x.Value / period.Value);
        return Like(x.Dimension is null ? period : x, value, dimension);
    }

    /// <summary>min and max; and clamp(x, low, high), which is min(max(x, low), high).</summary>
    private Typed Extreme(Call call)
    {
        Typed result = Bind(call.Arguments[0]);
        bool mayBeOfTime = true;
        for (int i = 1; i < call.Arguments.Count; i++)
        {
            var (left, right, dimension) = AgreeWithArgument(result, call, i);
            Expr a = left.Value;
            Expr b = right.Value;
            bool takesGreater = call.Function == "max" || (call.Function == "clamp" && i == 1);
            bool isOfTime = mayBeOfTime && DependsOnTimeAlone(a - b);
            mayBeOfTime = isOfTime || i < ArgumentsSearched || (a - b).Number is not null;

            Expr value;
            if (isOfTime) value = If(takesGreater ? Above(a, b) : Above(b, a), a, b);
            else value = takesGreater ? Max(a, b) : Min(a, b);
            result = Like(left.Dimension is null ? right : left, value, dimension);
        }

        return result;
    }

    private (Typed Left, Typed Right, Dimension? Dimension) AgreeWithArgument(Typed soFar, Call call, int index) =>
        Agree(soFar, Bind(call.Arguments[index]), call.Arguments[index].Offset, $"The arguments of '{call.Function}'");

    /// <summary>
    /// A corner in a formula of time alone becomes a stop, so that a pulse built from corners is not stepped over.
    /// </summary>
    private bool DependsOnTimeAlone(Expr x)
    {
        if (x.Graph is not { } graph) return false;
        List<Role> roles = graph.LeavesOf(x.In(graph)).ConvertAll(leaf => build.Model.Variables[leaf].Role);
        return roles.Contains(Role.Time) && roles.TrueForAll(role => role is Role.Time or Role.Parameter or Role.Discrete);
    }
}
