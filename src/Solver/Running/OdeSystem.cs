using Flowsheet.Solver.Compiling;
using Flowsheet.Solver.Integration;

namespace Flowsheet.Solver.Running;

/// <summary>A workspace as the methods see it, with time counted from the last restart. It also decides how much error is acceptable.</summary>
internal sealed class OdeSystem : IOdeSystem
{
    /// <summary>An output may ask this much more of the states than their own tolerance does, and no more, in case it is only noise.</summary>
    private const double MostTightening = 1e5;
    private const double WatchedError = 0.05;
    private const double LargestLoss = 0.8;

    private readonly Workspace workspace;
    private readonly CompiledSystem system;
    private readonly Probe rates;
    private readonly Probe tolerances;
    private readonly Probe judged;
    private readonly StepSamples samples;
    private readonly double[] absolute;
    private readonly double[] resolutions;
    private readonly double[] floors;
    private readonly double[] peaks;
    private readonly double[] lesser;
    private readonly double[] lesserValues;
    private CompiledJacobian? jacobian;
    private Bookkeeping? bookkeeping;
    private Probe? slopes;
    private double fraction;
    private double duration;
    private double tightening;

    public OdeSystem(Workspace workspace, StepSamples samples)
    {
        (this.workspace, this.samples, system) = (workspace, samples, workspace.System);
        (rates, tolerances, judged) = (workspace.Probe(system.Rates), workspace.Probe(system.Tolerances), workspace.Probe(system.Judged));
        (absolute, resolutions, lesser) = (new double[States], new double[States], new double[States]);
        (peaks, lesserValues) = (new double[system.OutputSizes.Length], new double[judged.Count]);
        floors = new double[judged.Count - peaks.Length];
    }

    public int States => system.States.Count;

    public int Totals => system.Totals;

    public JacobianPattern Pattern => Jacobian.Pattern;

    public double RelativeTolerance { get; private set; }

    public ReadOnlySpan<double> AbsoluteTolerance => absolute;

    private CompiledJacobian Jacobian => jacobian ??= system.Jacobian;

    /// <summary>Sets the tolerances for a run from the present point. The absolute one is a fraction of each state's usual size.</summary>
    public void Reset(double relative, double absoluteFraction, double span)
    {
        (RelativeTolerance, fraction, duration) = (relative, absoluteFraction, span);
        tightening = Math.Clamp(relative / 1e-13, 1, MostTightening);
        ReadOnlySpan<double> values = tolerances.Read();
        values.Slice(States, States).CopyTo(resolutions);
        values[(2 * States)..].CopyTo(floors);
        for (int i = 0; i < States; i++) SetScale(i, i < system.Reduced.States.Count || system.States[i].Detail!.ErrorScale is not null ? values[i] : span);
        for (int i = 0; i < peaks.Length; i++) peaks[i] = 1e-4 * system.OutputSizes[i];
    }

    /// <summary>Follows the scales that move, given a sample of the solution.</summary>
    public void Rescale(ReadOnlySpan<double> sample)
    {
        ReadOnlySpan<double> scales = sample[system.Ranges.Scales];
        for (int i = 0; i < scales.Length; i++) SetScale(system.MovingScales[i], scales[i]);
        // An output that stays far under its usual size is measured against the size that it has reached.
        for (int i = 0; i < peaks.Length; i++)
            if (Math.Abs(sample[i]) > peaks[i]) peaks[i] = Math.Min(Math.Abs(sample[i]), system.OutputSizes[i]);
    }

    public bool Rates(double t, ReadOnlySpan<double> y, Span<double> rates)
    {
        workspace.MoveTo(samples.Origin + t, y);
        return this.rates.TryRead(rates);
    }

    public bool Linearize(double t, ReadOnlySpan<double> y, Span<double> entries)
    {
        // Just after the instant, so that a flow that starts from zero here has its direction.
        double time = samples.Origin + t;
        workspace.MoveTo(time + (t == 0 ? Math.Max(1e-14 * Math.Abs(time), 1e-9 * duration) : 0), y);
        bool solved = (slopes ??= workspace.Probe(Jacobian.Entries)).TryRead(entries);
        Jacobian.Condition(entries);
        return solved;
    }

    public bool ImplyChanges(ReadOnlySpan<double> totals, Span<double> changes) => (bookkeeping ??= system.Bookkeeping).Imply(totals, changes);

    public double Judge(double t, ReadOnlySpan<double> y, ReadOnlySpan<double> error, double stateError)
    {
        ReadOnlySpan<double> end = samples.TakeEnd(t, y);
        double loss = Loss(end) / LargestLoss, worst = Math.Max(stateError, Math.Min(loss * loss * loss * loss * loss, 1e5));
        if (stateError == 0) return worst;

        for (int i = 0; i < lesser.Length; i++) lesser[i] = Math.Abs(error[i]) > 0.1 * resolutions[i] ? y[i] - error[i] : y[i];
        workspace.MoveTo(samples.Origin + t, lesser);
        if (!judged.TryRead(lesserValues)) return worst;
        double excess = 0;
        for (int i = 0; i < lesserValues.Length; i++)
        {
            double size = Math.Abs(end[i]), difference = Math.Abs(end[i] - lesserValues[i]);
            double allowed = i < peaks.Length ? RelativeTolerance * size + fraction * peaks[i] : WatchedError * size + floors[i - peaks.Length];
            if (difference > excess * allowed) excess = difference / allowed;
        }

        return Math.Max(worst, Math.Min(excess, tightening * stateError));
    }

    /// <summary>The greatest fraction that any divisor has lost from the start of the step to this sample.</summary>
    public double Loss(ReadOnlySpan<double> sample)
    {
        ReadOnlySpan<double> before = samples.First[system.Ranges.Divisors], after = sample[system.Ranges.Divisors];
        double loss = 0;
        for (int i = 0; i < after.Length; i++)
            if (before[i] > 0 && before[i] - after[i] > loss * before[i]) loss = (before[i] - after[i]) / before[i];
        return loss;
    }

    private void SetScale(int state, double scale) => absolute[state] = fraction * Math.Abs(scale) + resolutions[state] is > 1e-290 and var value ? value : 1e-290;
}
