using Flowsheet.Solver.Symbolic;

namespace Flowsheet.Solver.Kernels;

/// <summary>
/// Rough costs in nanoseconds, to choose between the ways to run a kernel. They never affect a result.
/// Calls and transcendental functions cost the same every way, and count as plain operations.
/// </summary>
internal static class Timing
{
    public const double TapeStep = 1.5, Instruction = 4, Gather = 0.35, Run = 1.5, StartingToEmit = 15e6;

    public static double Lane(Op op) => op switch
    {
        Op.Divide => 0.35,
        Op.Sqrt or Op.SignedRoot => 0.6,
        _ => 0.1,
    };

    public static double Emitted(Schedule schedule)
    {
        double time = 0;
        foreach (Step step in schedule.Fast)
        {
            time += step.Op switch
            {
                Op.Divide => 1.2,
                Op.Sqrt or Op.SignedRoot => 2.5,
                Op.Select or Op.Min or Op.Max => 0.6,
                _ => 0.12,
            };
        }

        // Long code outgrows the instruction cache, and crowds the solver's data out of the next one.
        return time * (1 + schedule.Fast.Length / 20_000.0);
    }

    // The first term is for the JIT to compile the loops.
    public static double Vectorising(int steps) => 5e6 + 100.0 * steps;

    public static double Emitting(int steps) => 2e5 + 8000.0 * steps;
}
