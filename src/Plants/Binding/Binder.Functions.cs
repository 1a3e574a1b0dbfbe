using Flowsheet.Reading.Syntax;
using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Measures;
using static Flowsheet.Solver.Symbolic.Formula;

namespace Flowsheet.Binding;

internal sealed partial class Binder
{
    private static readonly string[] FunctionNames =
        ["sqrt", "exp", "ln", "log10", "abs", "sign", "min", "max", "clamp", "sin", "cos", "tan", "tanh", "floor", "mod", "if", "der"];

    private Typed Apply(Call call)
    {
        string name = call.Function;
        if (name == "log") return Fail(call.Offset, "'log' could mean either of two functions.", "Write ln or log10.");
        if (Array.IndexOf(FunctionNames, name) < 0)
        {
            string advice = name switch
            {
                "pow" => "Write a power as x^y.",
                "step" or "heaviside" => "Write if(t > 10 s, 1, 0), or a signal: {steps: {...}}.",
                _ => Knows(name) ? $"To multiply, write {name} * (...)." : $"The functions are {string.Join(", ", FunctionNames)}.",
            };
            scope.Unknown(start.Shifted(call.Offset), $"There is no function '{name}'.", name, FunctionNames, advice);
            return Typed.Faulty;
        }

        int count = call.Arguments.Count, wanted = name switch { "if" or "clamp" => 3, "mod" => 2, "min" or "max" => Math.Max(count, 2), _ => 1 };
        if (count != wanted)
        {
            string arguments = name switch { "if" => "test, a, b", "clamp" => "x, low, high", "mod" or "min" or "max" => "a, b", _ => "x" };
            return Fail(call.Offset, $"'{name}' takes {wanted} argument{(wanted == 1 ? "" : "s")}, but has {count}.", $"Write {name}({arguments}).");
        }

        return name switch
        {
            "if" => Choose(call),
            "der" => Derivative(call.Arguments[0]),
            _ when count > 1 => Combine(call),
            _ => Apply(name, Bind(call.Arguments[0]), call.Arguments[0].Offset),
        };
    }

    private Typed Apply(string name, Typed argument, int offset)
    {
        Expr x = argument.Value;
        switch (name)
        {
            case "sqrt": return new Typed(Forgiving(x, Sqrt(x)), argument.Dimension?.Pow(0.5));
            case "abs": return Like(argument, IsOfTime(x) ? If(Above(x, 0), x, -x) : Abs(x), argument.Dimension);
            case "sign": return new Typed(Above(x, 0) - Above(0, x), Dimension.None);
        }

        RequirePure(argument, offset, $"The argument of '{name}'");
        Op op = name switch { "exp" => Op.Exp, "sin" => Op.Sin, "cos" => Op.Cos, "tan" => Op.Tan, "tanh" => Op.Tanh, "floor" => Op.Whole, _ => Op.Log };
        return new Typed(Expr.Make(op, x) / (name == "log10" ? Math.Log(10) : 1), build.ChecksDimensions ? Dimension.None : null);
    }

    private Typed Choose(Call call)
    {
        Expr test = AsTest(call.Arguments[0]);
        var (then, otherwise, dimension) = Agree(Bind(call.Arguments[1]), Bind(call.Arguments[2]), call.Arguments[2].Offset, "The two outcomes of 'if'");
        return Like(then, If(test, then.Value, otherwise.Value), dimension) with { IsTest = then.IsTest && otherwise.IsTest };
    }

    private Typed Derivative(Term argument)
    {
        bool wasShown = IsShown;
        IsShown = false;
        Typed x = Bind(argument);
        IsShown = wasShown;
        if (IsPlain) return Fail(argument.Offset, "der() cannot be used in this field.");
        Dimension? dimension = build.ChecksDimensions || x.Dimension is { IsNone: false } ? x.Dimension / Dimension.Time : null;
        return new Typed(Der(x.Value), dimension) { Component = x.Component };
    }

    private Typed Combine(Call call)
    {
        Typed result = Bind(call.Arguments[0]);
        // Once it depends on more than time it stays so, which spares a long list of arguments a search each.
        bool mayBeOfTime = true;
        for (int i = 1; i < call.Arguments.Count; i++)
        {
            var (a, b, dimension) = Agree(result, Bind(call.Arguments[i]), call.Arguments[i].Offset, $"The arguments of '{call.Function}'");
            bool greater = call.Function == "max" || (call.Function == "clamp" && i == 1);
            bool isOfTime = mayBeOfTime && IsOfTime(a.Value - b.Value);
            mayBeOfTime = isOfTime || i < 8 || (a.Value - b.Value).Number is not null;
            Expr value = call.Function == "mod" ? a.Value - b.Value * Expr.Make(Op.Whole, a.Value / b.Value)
                : isOfTime ? If(greater ? Above(a.Value, b.Value) : Above(b.Value, a.Value), a.Value, b.Value)
                : greater ? Max(a.Value, b.Value) : Min(a.Value, b.Value);
            result = Like(a.Dimension is null ? b : a, value, dimension);
        }

        return result;
    }

    private static Typed Like(Typed model, Expr value, Dimension? dimension) =>
        new(value, dimension) { Written = model.Written, Reckoning = model.Reckoning, Component = model.Component };

    /// <summary>A corner in a formula of time alone becomes a stop, so that a pulse built from corners is not stepped over.</summary>
    private bool IsOfTime(Expr x)
    {
        if (x.Graph is not { } graph) return false;
        List<Role> roles = graph.LeavesOf(x.In(graph)).ConvertAll(leaf => build.Model.Variables[leaf].Role);
        return roles.Contains(Role.Time) && roles.TrueForAll(role => role is Role.Time or Role.Parameter or Role.Discrete);
    }
}
