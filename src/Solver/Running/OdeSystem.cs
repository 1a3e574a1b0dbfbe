using Flowsheet.Solver.Compiling;
using Flowsheet.Solver.Integration;

namespace Flowsheet.Solver.Running;

/// <summary>
/// A workspace as the methods see it, with time counted from the start of the leg.
/// It also decides how much error is acceptable.
/// </summary>
internal sealed class OdeSystem : IOdeSystem
{
    /// <summary>
    /// An output may ask this much more of the states than their own tolerance does, in case it is only noise.
    /// </summary>
    private const double MostTightening = 1e5;

    /// <summary>No output tightens the states' relative tolerance past this, which is close to round-off.</summary>
    private const double TightestTolerance = 1e-13;

    /// <summary>The relative error allowed in a watched difference. It is enough to keep its sign.</summary>
    private const double WatchedError = 0.05;

    /// <summary>The fraction of its value that a divisor may lose in one step.</summary>
    private const double LargestLoss = 0.8;

    /// <summary>Bounds how hard one such loss cuts the step.</summary>
    private const double LargestLossError = 1e5;

    /// <summary>
    /// An output's peak counts as at least this fraction of its nominal value, so that one at 0 has a tolerance.
    /// </summary>
    private const double LeastPeak = 1e-4;

    /// <summary>An error under this fraction of a state's resolution is not passed on to the outputs.</summary>
    private const double UnresolvedError = 0.1;

    /// <summary>Keeps the reciprocal of an absolute tolerance finite.</summary>
    private const double LeastTolerance = 1e-290;

    // How long after a restart the Jacobian is taken: a fraction of the run, but more than the round-off of time.
    private const double MomentOfRun = 1e-9;
    private const double MomentOfTime = 1e-14;

    private readonly Workspace workspace;
    private readonly CompiledSystem system;
    private readonly StepSamples samples;
    private readonly RunningTotals totals;
    private readonly Probe rates;
    private readonly Probe tolerances;
    private readonly Probe controlled;
    private readonly double[] absoluteTolerances;
    private readonly double[] resolutions;
    private readonly double[] watchFloors;

    /// <summary>The greatest size that each output has reached, up to its nominal value.</summary>
    private readonly double[] peaks;

    // The end of the step less its error estimate, and the outputs and watches there.
    private readonly double[] embeddedStates;
    private readonly double[] embeddedValues;

    private CompiledJacobian? jacobian;
    private BalanceMatrix? balances;
    private Probe? jacobianEntries;
    private double absoluteFraction;
    private double duration;
    private double tightening;

    public OdeSystem(Workspace workspace, StepSamples samples, RunningTotals totals)
    {
        this.workspace = workspace;
        this.samples = samples;
        this.totals = totals;
        system = workspace.System;
        rates = workspace.Probe(system.Rates);
        tolerances = workspace.Probe(system.Tolerances);
        controlled = workspace.Probe(system.ErrorControlled);
        absoluteTolerances = new double[States];
        resolutions = new double[States];
        peaks = new double[system.OutputNominals.Length];
        watchFloors = new double[controlled.Count - peaks.Length];
        embeddedStates = new double[States];
        embeddedValues = new double[controlled.Count];
    }

    public int States => system.States.Count;

    public int Totals => system.Totals;

    public JacobianPattern Pattern => Jacobian.Pattern;

    public double RelativeTolerance { get; private set; }

    public ReadOnlySpan<double> AbsoluteTolerance => absoluteTolerances;

    private CompiledJacobian Jacobian => jacobian ??= system.Jacobian;

    /// <summary>Sets the tolerances for a run from the present point.</summary>
    /// <param name="relative">rtol.</param>
    /// <param name="absolute">atol, as a fraction of each state's error scale.</param>
    /// <param name="span">The length of the run.</param>
    public void Reset(double relative, double absolute, double span)
    {
        RelativeTolerance = relative;
        absoluteFraction = absolute;
        duration = span;
        tightening = Math.Clamp(relative / TightestTolerance, 1, MostTightening);

        ReadOnlySpan<double> values = tolerances.Read();
        values.Slice(States, States).CopyTo(resolutions);
        values[(2 * States)..].CopyTo(watchFloors);
        for (int i = 0; i < States; i++)
        {
            // The integral of a wave of size 1 is at most the length of the run.
            bool integratesWave = i >= system.Reduced.States.Count && system.States[i].Detail!.ErrorScale is null;
            SetScale(i, integratesWave ? span : values[i]);
        }

        for (int i = 0; i < peaks.Length; i++) peaks[i] = LeastPeak * system.OutputNominals[i];
    }

    /// <summary>Follows the scales that move, given the monitors at a point of the solution.</summary>
    public void Rescale(ReadOnlySpan<double> monitors)
    {
        ReadOnlySpan<double> scales = monitors[system.Ranges.Scales];
        for (int i = 0; i < scales.Length; i++) SetScale(system.MovingScales[i], scales[i]);

        // An output that stays far under its nominal value is measured against the size that it has reached.
        for (int i = 0; i < peaks.Length; i++)
        {
            double size = Math.Abs(monitors[i]);
            if (size > peaks[i]) peaks[i] = Math.Min(size, system.OutputNominals[i]);
        }
    }

    public void WeighTotals(Span<double> weights) => totals.Weigh(weights);

    public bool Rates(double t, ReadOnlySpan<double> y, Span<double> rates)
    {
        samples.MoveTo(t, y);
        return this.rates.TryRead(rates);
    }

    public bool Linearize(double t, ReadOnlySpan<double> y, Span<double> entries)
    {
        // At a restart it is taken a moment later, so that a flow that starts from zero there has its direction.
        double time = samples.LegStart + t;
        double moment = t == 0 ? Math.Max(MomentOfTime * Math.Abs(time), MomentOfRun * duration) : 0;
        samples.MoveTo(t + moment, y);

        jacobianEntries ??= workspace.Probe(Jacobian.Entries);
        bool isSolved = jacobianEntries.TryRead(entries);
        Jacobian.Condition(entries);
        return isSolved;
    }

    public bool ImplyChanges(ReadOnlySpan<double> totals, Span<double> changes) =>
        (balances ??= system.Balances).Imply(totals, changes);

    public double StepError(double t, ReadOnlySpan<double> y, ReadOnlySpan<double> error, double stateError)
    {
        ReadOnlySpan<double> monitors = samples.TakeEnd(t, y);
        double worst = Math.Max(stateError, LossError(monitors));
        if (stateError == 0) return worst;
        return Math.Max(worst, Math.Min(OutputError(t, y, error, monitors), tightening * stateError));
    }

    /// <summary>The greatest fraction that any divisor has lost from the start of the step to these monitors.</summary>
    public double Loss(ReadOnlySpan<double> monitors)
    {
        ReadOnlySpan<double> before = samples.First[system.Ranges.Divisors];
        ReadOnlySpan<double> after = monitors[system.Ranges.Divisors];
        double loss = 0;
        for (int i = 0; i < after.Length; i++)
        {
            double lost = before[i] - after[i];
            if (before[i] > 0 && lost > loss * before[i]) loss = lost / before[i];
        }

        return loss;
    }

    /// <summary>A loss goes as the step, and step control expects an error that goes as its fifth power.</summary>
    private double LossError(ReadOnlySpan<double> monitors)
    {
        double loss = Loss(monitors) / LargestLoss;
        return Math.Min(loss * loss * loss * loss * loss, LargestLossError);
    }

    /// <summary>How far the states' error moves any output or watch, in units of its own tolerance.</summary>
    private double OutputError(double t, ReadOnlySpan<double> y, ReadOnlySpan<double> error, ReadOnlySpan<double> monitors)
    {
        for (int i = 0; i < embeddedStates.Length; i++)
            embeddedStates[i] = Math.Abs(error[i]) > UnresolvedError * resolutions[i] ? y[i] - error[i] : y[i];
        samples.MoveTo(t, embeddedStates);
        if (!controlled.TryRead(embeddedValues)) return 0;

        double worst = 0;
        for (int i = 0; i < embeddedValues.Length; i++)
        {
            double size = Math.Abs(monitors[i]);
            double difference = Math.Abs(monitors[i] - embeddedValues[i]);
            double allowed = i < peaks.Length
                ? RelativeTolerance * size + absoluteFraction * peaks[i]
                : WatchedError * size + watchFloors[i - peaks.Length];
            if (difference > worst * allowed) worst = difference / allowed;
        }

        return worst;
    }

    private void SetScale(int state, double scale)
    {
        double tolerance = absoluteFraction * Math.Abs(scale) + resolutions[state];
        absoluteTolerances[state] = tolerance > LeastTolerance ? tolerance : LeastTolerance;
    }
}
