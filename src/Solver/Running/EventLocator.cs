using Flowsheet.Solver.Compiling;
using Flowsheet.Solver.Modeling;

namespace Flowsheet.Solver.Running;

/// <summary>Finds the first instant in a step at which a guard no longer agrees with its mode, even if it agrees again by the end.</summary>
internal sealed class EventLocator
{
    private readonly Workspace workspace;
    private readonly StepSamples samples;
    private readonly CompiledSwitches switches;
    private readonly Probe guards;
    private readonly Bound[] bounds;
    private readonly int offset;
    private double[] before;
    private double[] after;
    private double[] trial;

    public EventLocator(Workspace workspace, StepSamples samples)
    {
        (this.workspace, this.samples, switches) = (workspace, samples, workspace.System.Switches);
        guards = workspace.Probe(switches.MovingGuards);
        offset = workspace.System.Ranges.Guards.Start.Value;
        bounds = new Bound[guards.Count + Array.FindAll(switches.Moving, mode => switches.Modes[mode].Kind == ModeKind.Whole).Length];
        (before, after, trial) = (new double[guards.Count], new double[guards.Count], new double[guards.Count]);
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
                bounds[next++] = new Bound(guard, 1, held, Strict: false);
                bounds[next++] = new Bound(guard, -1, held + 1, Strict: true);
            }
            else bounds[next++] = new Bound(guard, held != 0 ? 1 : -1, 0, Strict: held != 0 == (kind == ModeKind.Above));
        }
    }

    /// <summary>A time just past the first crossing, or null.</summary>
    public double? Find()
    {
        double crossed = double.PositiveInfinity;
        ReadOnlySpan<double> first = samples[0], second = samples[1], third = samples[samples.Count - 2], last = samples.Last;
        foreach (Bound bound in bounds)
        {
            int index = offset + bound.Guard;
            double a = bound.Margin(first[index]), b = bound.Margin(second[index]), c = bound.Margin(third[index]), d = bound.Margin(last[index]);
            // A margin that is large beside its own variation cannot reach zero between the samples.
            if (a > 2 * (Math.Abs(b - a) + Math.Abs(c - b) + Math.Abs(d - c))) continue;
            for (int sample = 1; sample < samples.Count; sample++)
                if (bound.IsBroken(samples[sample][index])) crossed = Math.Min(crossed, samples.TimeOf(sample));
            if (samples.Dip(index, bound.Sign) is var (time, value) && time < crossed && bound.Margin(value) < Math.Min(Math.Min(a, b), Math.Min(c, d))
                && Read(time, trial))
                crossed = time;
        }

        return double.IsFinite(crossed) ? Narrow(crossed) : null;
    }

    /// <summary>Reads the guards at a time, and says whether any has crossed.</summary>
    private bool Read(double time, double[] values)
    {
        samples.MoveTo(time);
        guards.TryRead(values);
        foreach (Bound bound in bounds)
            if (bound.IsBroken(values[bound.Guard])) return true;
        return false;
    }

    /// <summary>False position on whichever guard crosses first, with the Illinois rule, down to the round-off of time.</summary>
    private double Narrow(double high)
    {
        int clear = 0;
        while (samples.TimeOf(clear + 1) < high) clear++;
        double low = samples.TimeOf(clear), lowWeight = 1, highWeight = 1;
        samples[clear].AsSpan(offset, guards.Count).CopyTo(before);
        Read(high, after);
        for (int iteration = 0, side = 0; iteration < 200 && high - low > Math.Max(1e-15 * high, 1e-30 * samples.To); iteration++)
        {
            double fraction = 1;
            foreach (Bound bound in bounds)
            {
                if (!bound.IsBroken(after[bound.Guard])) continue;
                double inside = lowWeight * bound.Margin(before[bound.Guard]), outside = highWeight * bound.Margin(after[bound.Guard]);
                fraction = Math.Min(fraction, inside / (inside - outside));
            }

            double edge = 4e-16 * high, time = Math.Clamp(low + fraction * (high - low), low + edge, Math.Max(high - edge, low + edge));
            if (double.IsNaN(time) || (iteration > 8 && iteration % 2 == 0)) time = 0.5 * (low + high);
            if (Read(time, trial)) (high, after, trial, highWeight, lowWeight, side) = (time, trial, after, 1, side > 0 ? lowWeight / 2 : lowWeight, 1);
            else (low, before, trial, lowWeight, highWeight, side) = (time, trial, before, 1, side < 0 ? highWeight / 2 : highWeight, -1);
        }

        return high;
    }

    /// <summary>A guard must stay on one side of a level; if strict, it may not touch it.</summary>
    private readonly record struct Bound(int Guard, double Sign, double Level, bool Strict)
    {
        public double Margin(double value) => Sign * (value - Level);

        public bool IsBroken(double value) => Strict ? Margin(value) <= 0 : Margin(value) < 0;
    }
}
