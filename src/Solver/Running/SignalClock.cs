using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Symbolic;

namespace Flowsheet.Solver.Running;

/// <summary>Keeps each signal's discrete variables at the piece that the run has reached.</summary>
internal sealed class SignalClock
{
    private readonly Workspace workspace;
    private readonly Track[] tracks;

    public SignalClock(Workspace workspace)
    {
        this.workspace = workspace;
        tracks = [.. workspace.System.Model.Signals.ConvertAll(signal => new Track(signal, workspace))];
    }

    /// <summary>The time of the next point of any signal.</summary>
    public double Next { get; private set; }

    /// <summary>The time that the signals show, which in a model for steady states stays at the start.</summary>
    private double SignalTime =>
        workspace.System.Model is { HoldsInputs: true, StartTime: { } start } ? workspace[start] : workspace.Time;

    /// <summary>Reads points that depend on parameters, and sets the signals for the present time.</summary>
    public Failure? Reset()
    {
        foreach (Track track in tracks)
        {
            track.Reset();
            if (track.IsInOrder) continue;
            Origin origin = track.Signal.Origin;
            return new Failure($"the times of {origin} are not in order", origin, BlamesInput: true);
        }

        Advance();
        return null;
    }

    public void Advance()
    {
        Next = double.PositiveInfinity;
        foreach (Track track in tracks)
        {
            if (Instants.HasReached(workspace.Time, track.Next)) track.Seek(SignalTime);
            Next = Math.Min(Next, track.Next);
        }
    }

    /// <summary>One signal, with its points as numbers.</summary>
    private sealed class Track
    {
        private readonly Workspace workspace;
        private readonly double[] times;
        private readonly double[] values;

        /// <summary>The times, the values and the period, if any of them depends on a parameter.</summary>
        private readonly Probe? formulas;

        private double period;

        public Track(Signal signal, Workspace workspace)
        {
            Signal = signal;
            this.workspace = workspace;
            times = Array.ConvertAll(signal.Times, NumberOrNaN);
            values = Array.ConvertAll(signal.Values, NumberOrNaN);
            period = NumberOrNaN(signal.Period);
            if (double.IsNaN(period) || Array.Exists(times, double.IsNaN) || Array.Exists(values, double.IsNaN))
            {
                Expr[] all = [.. signal.Times, .. signal.Values, signal.Period];
                formulas = workspace.Probe(workspace.System.Layout.Compile(all));
            }
        }

        public Signal Signal { get; }

        public double Next { get; private set; }

        /// <summary>Plain numbers were checked as they were read, but a parameter can upset the order.</summary>
        public bool IsInOrder { get; private set; } = true;

        public void Reset()
        {
            Next = double.NegativeInfinity;
            if (formulas is null) return;

            ReadOnlySpan<double> read = formulas.Read();
            read[..times.Length].CopyTo(times);
            read[times.Length..^1].CopyTo(values);
            period = read[^1];
            IsInOrder = period >= 0;
            for (int i = 1; i < times.Length; i++) IsInOrder &= times[i] >= times[i - 1];
        }

        public void Seek(double time)
        {
            var (shift, cycleEnd) = CycleAt(time);
            int passed = PointsPassed(time, shift);
            double nextPoint = passed < times.Length ? shift + times[passed] : double.PositiveInfinity;
            Next = workspace.System.Model.HoldsInputs ? double.PositiveInfinity : Math.Min(nextPoint, cycleEnd);

            int point = Math.Max(passed - 1, 0);
            workspace[Signal.Level] = values[point];
            if (Signal is not { Slope: { } slope, Since: { } since }) return;

            bool isBetweenPoints = passed > 0 && passed < times.Length;
            workspace[since] = shift + times[point];
            workspace[slope] = isBetweenPoints ? (values[passed] - values[point]) / (times[passed] - times[point]) : 0;
        }

        private static double NumberOrNaN(Expr formula) => formula.Number ?? double.NaN;

        /// <summary>
        /// How far the points are shifted in the present cycle, and when it ends. The cycles begin at time 0,
        /// or at the first point if the points do not fit in that cycle.
        /// </summary>
        private (double Shift, double End) CycleAt(double time)
        {
            if (!(period > 0)) return (0, double.PositiveInfinity);

            double firstCycle = times[0] < 0 || times[^1] > period ? times[0] : 0;
            double cycle = Math.Floor((time - firstCycle) / period);
            if (Instants.HasReached(time, firstCycle + (cycle + 1) * period)) cycle++;
            return (cycle * period, firstCycle + (cycle + 1) * period);
        }

        private int PointsPassed(double time, double shift)
        {
            int low = 0;
            int high = times.Length;
            while (low < high)
            {
                int middle = (low + high) / 2;
                if (Instants.HasReached(time, shift + times[middle])) low = middle + 1;
                else high = middle;
            }

            return low;
        }
    }
}
