using System.Runtime.CompilerServices;

namespace Flowsheet.Solver.Linear;

internal static class Jit
{
    /// <summary>
    /// For a scalar loop that must be fast from its first call. In a published build ReadyToRun has seen to that, and forcing
    /// the JIT would only add a millisecond for each method to every start. Loops over wide vectors are never precompiled.
    /// </summary>
#if PRECOMPILED
    public const MethodImplOptions InnerLoop = 0;
#else
    public const MethodImplOptions InnerLoop = MethodImplOptions.AggressiveOptimization;
#endif
}
