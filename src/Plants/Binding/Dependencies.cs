using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;
using Flowsheet.Reading;
using Flowsheet.Solver;

namespace Flowsheet.Binding;

/// <summary>
/// A value is worked out when it is first used, so that the file's order does not matter. That nests as deep as the
/// longest chain of values that use one another; this bounds the chain, and finds the stack for it.
/// </summary>
internal sealed class Dependencies(Diagnostics diagnostics)
{
    // Together these hold the longest chain that is allowed, and bound the memory that a file can claim.
    private const int StackBytes = 16 << 20;
    private const int MostStacks = 12;

    private int length;
    private int stacks;

    public static bool HasRoom => RuntimeHelpers.TryEnsureSufficientExecutionStack();

    /// <exception cref="FlowsheetException">The chain is too long.</exception>
    public void Enter(SourcePosition at)
    {
        if (++length > Limits.Dependencies) Refuse(at);
    }

    public void Leave() => length--;

    /// <summary>Goes on in a new thread, and waits for it.</summary>
    public T OnFreshStack<T>(SourcePosition at, Func<T> work)
    {
        if (++stacks > MostStacks) Refuse(at);
        T result = default!;
        Exception? fault = null;
        void Work()
        {
            try
            {
                result = work();
            }
            catch (Exception thrown)
            {
                fault = thrown;
            }
        }

        var thread = new Thread(Work, StackBytes);
        thread.Start();
        thread.Join();
        stacks--;
        // The trace of a refusal is of no use, and copying one so long takes seconds.
        if (fault is FlowsheetException) diagnostics.ThrowIfErrors();
        if (fault is not null) ExceptionDispatchInfo.Throw(fault);
        return result;
    }

    private void Refuse(SourcePosition at)
    {
        diagnostics.Error(at, $"Values wait for one another here in a chain over the limit of {Limits.Dependencies:N0}.",
            "Write each after those that it uses.");
        diagnostics.ThrowIfErrors();
    }
}
