using Flowsheet.Solver.Compiling;
using Flowsheet.Solver.Modeling;

namespace Flowsheet.Solver.Running;

/// <summary>
/// Finds the first instant in a step at which a guard no longer agrees with its mode, even if it agrees again by the end.
/// </summary>
internal sealed class EventLocator
{
    private const int MostIterations = 200;

    /// <summary>If false position has not finished by then, every other trial bisects.</summary>
    private const int PlainIterations = 8;

    /// <summary>The relative width at which a bracket is a few units in the last place of its time.</summary>
    private const double NarrowestBracket = 1e-15;

    /// <summary>The same for an event at the very start of a leg, where time is 0, as a fraction of the step's end.</summary>
    private const double NarrowestBracketAtZero = 1e-30;

    /// <summary>A trial stays this far inside the bracket, relative to its time, so that the bracket always shrinks.</summary>
    private const double LeastProgress = 4e-16;

    /// <summary>An event within this fraction of the run's time from the start of its leg has come at once.</summary>
    private const double AtOnce = 1e-14;

    private readonly Workspace workspace;
    private readonly StepSamples samples;
    private readonly CompiledSwitches switches;
    private readonly Probe guards;
    private readonly Bound[] bounds;

    /// <summary>The place of the first guard among the monitors.</summary>
    private readonly int firstGuard;

    // The guards at each end of the bracket, and at the time being tried.
    private double[] before;
    private double[] after;
    private double[] trial;

    /// <summary>How many events running have come at once.</summary>
    private int repeats;

    public EventLocator(Workspace workspace, StepSamples samples)
    {
        this.workspace = workspace;
        this.samples = samples;
        switches = workspace.System.Switches;
        guards = workspace.Probe(switches.MovingGuards);
        firstGuard = workspace.System.Ranges.Guards.Start.Value;
        int twoSided = Array.FindAll(switches.Moving, mode => switches.Modes[mode].Kind == ModeKind.Whole).Length;
        bounds = new Bound[guards.Count + twoSided];
        before = new double[guards.Count];
        after = new double[guards.Count];
        trial = new double[guards.Count];
    }

    private enum End
    {
        Neither,
        Low,
        High,
    }

    /// <summary>Notes the side on which each guard must stay, after the modes have been settled.</summary>
    public void Restart()
    {
        int next = 0;
        for (int guard = 0; guard < guards.Count; guard++)
        {
            int mode = switches.Moving[guard];
            double held = workspace.Inputs[switches.ModeSlots[mode]];
            ModeKind kind = switches.Modes[mode].Kind;
            if (kind == ModeKind.Whole)
            {
                bounds[next++] = new Bound(guard, Sign: 1, Level: held, IsStrict: false);
                bounds[next++] = new Bound(guard, Sign: -1, Level: held + 1, IsStrict: true);
            }
            else if (held != 0)
            {
                bounds[next++] = new Bound(guard, Sign: 1, Level: 0, IsStrict: kind == ModeKind.Above);
            }
            else
            {
                bounds[next++] = new Bound(guard, Sign: -1, Level: 0, IsStrict: kind == ModeKind.AtLeast);
            }
        }
    }

    /// <summary>A time just past the first crossing, or null.</summary>
    public double? Find()
    {
        double crossed = double.PositiveInfinity;
        ReadOnlySpan<double> first = samples.First;
        ReadOnlySpan<double> second = samples[1];
        ReadOnlySpan<double> lastButOne = samples[samples.Count - 2];
        ReadOnlySpan<double> last = samples.Last;
        foreach (Bound bound in bounds)
        {
            int monitor = firstGuard + bound.Guard;
            double a = bound.Margin(first[monitor]);
            double b = bound.Margin(second[monitor]);
            double c = bound.Margin(lastButOne[monitor]);
            double d = bound.Margin(last[monitor]);

            // A margin that is large beside its own variation cannot reach zero between the samples.
            double variation = Math.Abs(b - a) + Math.Abs(c - b) + Math.Abs(d - c);
            if (a > 2 * variation) continue;

            for (int sample = 1; sample < samples.Count; sample++)
                if (bound.IsBroken(samples[sample][monitor])) crossed = Math.Min(crossed, samples.TimeOf(sample));

            // The guard may also cross and come back between two samples.
            if (samples.TurningPoint(monitor, bound.Sign) is not var (time, value)) continue;
            bool isClosest = bound.Margin(value) < Math.Min(Math.Min(a, b), Math.Min(c, d));
            if (time < crossed && isClosest && HasCrossed(time, trial)) crossed = time;
        }

        return double.IsFinite(crossed) ? PastRoundOff(Narrow(crossed)) : null;
    }

    /// <summary>Forgets any earlier run.</summary>
    public void Reset() => repeats = 0;

    /// <summary>
    /// A guard that a loop gives can read as crossed here and as not crossed when the modes are settled, by the round-off
    /// of that loop. The same event then comes again at once, so each time it is placed further on.
    /// </summary>
    private double PastRoundOff(double crossing)
    {
        double atOnce = AtOnce * Math.Abs(samples.LegStart);
        repeats = crossing <= atOnce ? repeats + 1 : 0;
        return repeats > 1 ? Math.Min(crossing + (repeats - 1) * atOnce, samples.To) : crossing;
    }

    /// <summary>Reads the guards at a time, and says whether any has crossed.</summary>
    private bool HasCrossed(double time, double[] values)
    {
        samples.MoveTo(time);
        guards.TryRead(values);
        foreach (Bound bound in bounds)
            if (bound.IsBroken(values[bound.Guard])) return true;
        return false;
    }

    /// <summary>
    /// False position on whichever guard crosses first, down to the round-off of time. By the Illinois rule, an end
    /// that stays twice running has its weight halved.
    /// </summary>
    private double Narrow(double high)
    {
        int lastClear = 0;
        while (samples.TimeOf(lastClear + 1) < high) lastClear++;
        double low = samples.TimeOf(lastClear);
        samples[lastClear].AsSpan(firstGuard, guards.Count).CopyTo(before);
        HasCrossed(high, after);

        double lowWeight = 1;
        double highWeight = 1;
        End lastMoved = End.Neither;
        for (int iteration = 0; iteration < MostIterations && IsWide(low, high); iteration++)
        {
            double time = FalsePosition(low, high, lowWeight, highWeight);
            bool bisects = double.IsNaN(time) || (iteration > PlainIterations && iteration % 2 == 0);
            if (bisects) time = 0.5 * (low + high);

            if (HasCrossed(time, trial))
            {
                high = time;
                (after, trial) = (trial, after);
                highWeight = 1;
                if (lastMoved == End.High) lowWeight /= 2;
                lastMoved = End.High;
            }
            else
            {
                low = time;
                (before, trial) = (trial, before);
                lowWeight = 1;
                if (lastMoved == End.Low) highWeight /= 2;
                lastMoved = End.Low;
            }
        }

        return high;
    }

    private bool IsWide(double low, double high) =>
        high - low > Math.Max(NarrowestBracket * high, NarrowestBracketAtZero * samples.To);

    /// <summary>The earliest time at which a straight line through a guard's weighted margins is zero.</summary>
    private double FalsePosition(double low, double high, double lowWeight, double highWeight)
    {
        double fraction = 1;
        foreach (Bound bound in bounds)
        {
            if (!bound.IsBroken(after[bound.Guard])) continue;
            double inside = lowWeight * bound.Margin(before[bound.Guard]);
            double outside = highWeight * bound.Margin(after[bound.Guard]);
            fraction = Math.Min(fraction, inside / (inside - outside));
        }

        double edge = LeastProgress * high;
        return Math.Clamp(low + fraction * (high - low), low + edge, Math.Max(high - edge, low + edge));
    }

    /// <summary>A guard must stay on one side of a level; if strict, it may not touch it.</summary>
    private readonly record struct Bound(int Guard, double Sign, double Level, bool IsStrict)
    {
        public double Margin(double value) => Sign * (value - Level);

        public bool IsBroken(double value) => IsStrict ? Margin(value) <= 0 : Margin(value) < 0;
    }
}
