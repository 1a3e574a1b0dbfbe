namespace Flowsheet.Solver.Integration;

/// <summary>
/// Where a square-root law meets zero, steps without iteration hop about it for ever, as far as the tolerance lets them.
/// The hops shrink with the step, so a run of ever shorter steps lands on the smoothed part, where long ones are stable.
/// Each time that this does not help, the next try waits longer.
/// </summary>
internal sealed class ChatterWatch
{
    private const int Interval = 8, ShortSteps = 14;

    private int _sinceLook, _wait = Interval, _signs, _shortStepsLeft;
    private double _stepWhenFound;

    public bool WantsLook => _sinceLook >= _wait;

    public void Reset() => (_sinceLook, _wait, _signs, _shortStepsLeft, _stepWhenFound) = (0, Interval, 0, 0, 0);

    public void Report(bool rough, double h)
    {
        (_sinceLook, _signs) = (0, rough ? _signs + 1 : 0);
        if (_signs < 2)
            return;
        (_signs, _shortStepsLeft, _stepWhenFound) = (0, ShortSteps, h);
        _wait = Math.Min(4 * _wait, 1 << 20);
    }

    /// <summary>The step to take after an accepted one of h, given what error control proposes.</summary>
    public double Limit(double proposed, double h)
    {
        _sinceLook++;
        if (h > 10 * _stepWhenFound)
            _wait = Interval;
        if (_shortStepsLeft == 0)
            return proposed;
        _shortStepsLeft--;
        return Math.Min(proposed, 0.6 * h);
    }
}
