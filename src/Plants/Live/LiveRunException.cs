namespace Flowsheet;

/// <summary>A <see cref="LiveRun"/> cannot go on, or has no value to give. The message says when, where and why.</summary>
public sealed class LiveRunException : Exception
{
    internal LiveRunException(string problem)
        : base(problem)
    {
    }
}
