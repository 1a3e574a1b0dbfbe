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

    /// <summary>Reads points that depend on parameters, and sets the signals for the present time.</summary>
    public Failure? Reset()
    {
        foreach (Track track in tracks)
        {
            if (!track.Reset()) return new Failure($"the times of {track.Signal.Origin} are not in order", track.Signal.Origin, BlamesInput: true);
        }

        Advance();
        return null;
    }

    public void Advance()
    {
        Next = double.PositiveInfinity;
        foreach (Track track in tracks)
        {
            if (Instants.HasReached(workspace.Time, track.Next)) track.Seek(workspace.System.Model is { HoldsInputs: true, StartTime: { } start } ? workspace[start] : workspace.Time);
            Next = Math.Min(Next, track.Next);
        }
    }

    private sealed class Track
    {
        private readonly Workspace workspace;
        private readonly Probe? points;
        private readonly double[] times;
        private readonly double[] values;
        private double period;

        public Track(Signal signal, Workspace workspace)
        {
            (Signal, this.workspace) = (signal, workspace);
            (times, values, period) = (Numbers(signal.Times), Numbers(signal.Values), signal.Period.Number ?? double.NaN);
            if (double.IsNaN(period) || Array.Exists(times, double.IsNaN) || Array.Exists(values, double.IsNaN))
                points = workspace.Probe(workspace.System.Layout.Compile([.. signal.Times, .. signal.Values, signal.Period]));
        }

        public Signal Signal { get; }

        public double Next { get; private set; }

        public bool Reset()
        {
            Next = double.NegativeInfinity;
            if (points is null) return true;
            ReadOnlySpan<double> read = points.Read();
            read[..times.Length].CopyTo(times);
            read[times.Length..^1].CopyTo(values);
            period = read[^1];
            for (int i = 1; i < times.Length; i++)
                if (!(times[i] >= times[i - 1])) return false;
            return period >= 0;
        }

        /// <summary>A repeating signal's cycles begin at time 0, or at its first point if its points do not fit in that cycle.</summary>
        public void Seek(double time)
        {
            double shift = 0, cycleEnd = double.PositiveInfinity;
            if (period > 0)
            {
                double origin = times[0] < 0 || times[^1] > period ? times[0] : 0, cycle = Math.Floor((time - origin) / period);
                if (Instants.HasReached(time, origin + (cycle + 1) * period)) cycle++;
                (shift, cycleEnd) = (cycle * period, origin + (cycle + 1) * period);
            }

            int passed = 0;
            for (int beyond = times.Length; passed < beyond;)
            {
                int middle = (passed + beyond) / 2;
                if (Instants.HasReached(time, shift + times[middle])) passed = middle + 1;
                else beyond = middle;
            }

            Next = workspace.System.Model.HoldsInputs ? double.PositiveInfinity : Math.Min(passed < times.Length ? shift + times[passed] : double.PositiveInfinity, cycleEnd);
            int point = Math.Max(passed - 1, 0);
            workspace[Signal.Level] = values[point];
            if (Signal is not { Slope: { } slope, Since: { } since }) return;
            workspace[since] = shift + times[point];
            workspace[slope] = passed > 0 && passed < times.Length ? (values[passed] - values[point]) / (times[passed] - times[point]) : 0;
        }

        private static double[] Numbers(Expr[] formulas) => Array.ConvertAll(formulas, formula => formula.Number ?? double.NaN);
    }
}
