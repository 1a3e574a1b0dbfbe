using Flowsheet.Solver.Modeling;

namespace Flowsheet.Solver.Running;

/// <summary>Why a run cannot go on.</summary>
/// <param name="Reason">A clause in the user's names, with no full stop.</param>
/// <param name="Origin">What is most to blame.</param>
/// <param name="Advice">A sentence on what to try.</param>
/// <param name="BlamesInput">The file is wrong, whatever the solver might do.</param>
internal sealed record Failure(string Reason, Origin? Origin, string? Advice = null, bool BlamesInput = false);

/// <summary>Told what a run finds, as it goes. Times are in seconds and values in SI.</summary>
internal interface IRunObserver
{
    void Row(double time, ReadOnlySpan<double> outputs);

    void Event(double time, string name);

    void Warning(double time, string text);
}

/// <summary>Whether two times are one instant, but for the round-off of the sums and products that gave them.</summary>
internal static class Instants
{
    public static bool HasReached(double time, double target) => time >= target - 2e-15 * Math.Abs(time);
}
