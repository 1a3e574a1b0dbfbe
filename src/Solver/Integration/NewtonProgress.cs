namespace Flowsheet.Solver.Integration;

internal enum NewtonVerdict
{
    GoOn,
    Converged,
    TooSlow,
}

/// <summary>
/// Decides when the iteration of <see cref="Bdf"/> may stop. The residual of a stiff state overstates its error, so this
/// goes mostly by the rate of convergence, which is measured every few steps. Sizes are in units of the tolerance.
/// </summary>
internal sealed class NewtonProgress
{
    public const int MostIterations = 4;

    /// <summary>The error that an iteration may leave, unless failures have tightened it.</summary>
    private const double LoosestTolerance = 0.05;

    /// <summary>Nor do they tighten it past this relative change of a state.</summary>
    private const double TightestChange = 1e-10;

    // A failure tightens the tolerance at once, and some seventy good steps undo that.
    private const double Tightening = 4;
    private const double Loosening = 1.02;

    /// <summary>A relative change of a state that is round-off.</summary>
    private const double RoundOff = 1e-15;

    private const double SlowestRate = 0.9;

    /// <summary>A residual under this fraction of the last update shows convergence by itself.</summary>
    private const double SmallResidual = 0.05;

    /// <summary>
    /// With a fresh Jacobian, an update under this fraction of the tolerance is noise, and its rate means nothing.
    /// </summary>
    private const double NoiseUpdate = 1e-3;

    /// <summary>After this many steps on an estimated rate, a second iteration measures it.</summary>
    private const int MostUnmeasured = 8;

    private double relativeTolerance;

    /// <summary>What was left may be all that keeps a state off a narrow smooth zone, so failures tighten this.</summary>
    private double tolerance;

    /// <summary>The steps that the present Jacobian has served.</summary>
    private int age;

    /// <summary>The rate of convergence for each step of that age.</summary>
    private double ratePerStep;

    private int unmeasured;
    private double lastUpdate;

    /// <summary>The iterations after the first of each step, since the factors were made.</summary>
    public int ExtraIterations { get; private set; }

    public void Restart(double rtol)
    {
        relativeTolerance = rtol;
        tolerance = LoosestTolerance;
        ratePerStep = 1;
        unmeasured = 0;
    }

    public void NoteFreshFactors()
    {
        age = 0;
        ExtraIterations = 0;
    }

    public void NoteStep()
    {
        age++;
        tolerance = Math.Min(Loosening * tolerance, LoosestTolerance);
    }

    public void NoteFailure()
    {
        double tightest = Math.Min(TightestChange / relativeTolerance, LoosestTolerance);
        tolerance = Math.Max(tolerance / Tightening, tightest);
    }

    public NewtonVerdict Judge(int iteration, double update, double residual)
    {
        bool isMeasured = iteration > 0;
        double rate = isMeasured ? update / (lastUpdate + 1e-300) : ratePerStep * (age + 1);
        lastUpdate = update;
        if (isMeasured) NoteRate(rate);

        if (residual < Math.Min(SmallResidual * update, 2 * tolerance)) return NewtonVerdict.Converged;
        if (update * relativeTolerance < RoundOff) return NewtonVerdict.Converged;
        if (isMeasured && age == 0 && update < NoiseUpdate * tolerance) return NewtonVerdict.Converged;

        bool isTrusted = isMeasured || ++unmeasured < MostUnmeasured;
        double errorLeft = update * rate / (1 - rate);
        if (isTrusted && rate < SlowestRate && errorLeft < tolerance) return NewtonVerdict.Converged;
        return isMeasured && rate > SlowestRate ? NewtonVerdict.TooSlow : NewtonVerdict.GoOn;
    }

    /// <summary>One lucky iteration lowers the estimate only so far.</summary>
    private void NoteRate(double rate)
    {
        double lowest = 0.2 * Math.Min(ratePerStep, 0.1);
        ratePerStep = Math.Max(rate / (age + 1), lowest);
        unmeasured = 0;
        ExtraIterations++;
    }
}
