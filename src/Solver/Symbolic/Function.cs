namespace Flowsheet.Solver.Symbolic;

/// <summary>A function that no formula gives, such as a root, an integral or a recorded history.</summary>
internal abstract class Function(string name)
{
    public string Name { get; } = name;

    /// <summary>The working copy of one run, which may keep caches.</summary>
    public abstract IFunctionInstance Start(FunctionInstances others);

    /// <summary>The partial derivative of <paramref name="call"/> by one of its arguments.</summary>
    public abstract Expr Partial(Expr call, Expr[] arguments, int index);

    /// <summary>The usual size of the result, given those of the arguments.</summary>
    public virtual double Nominal(ReadOnlySpan<double> arguments) => 1;
}

internal interface IFunctionInstance
{
    /// <summary>NaN where the function has no value.</summary>
    double Evaluate(ReadOnlySpan<double> arguments);
}

/// <summary>The working copies that the kernels of one run share.</summary>
internal sealed class FunctionInstances
{
    private readonly Dictionary<Function, IFunctionInstance> started = [];

    public IFunctionInstance this[Function function]
    {
        get
        {
            if (!started.TryGetValue(function, out var instance)) started[function] = instance = function.Start(this);
            return instance;
        }
    }
}
