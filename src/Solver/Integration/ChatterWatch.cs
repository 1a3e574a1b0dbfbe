namespace Flowsheet.Solver.Integration;

/// <summary>
/// Where a square-root law meets zero, steps without iteration hop about it for ever, as far as the tolerance lets them.
/// The hops shrink with the step, so a run of ever shorter steps lands on the smoothed part, where long ones are stable.
/// Each time that this does not help, the next try waits longer.
/// </summary>
internal sealed class ChatterWatch
{
    private const int Interval = 3, ShortSteps = 14, Recovery = 8;

    private int _sinceLook, _wait = Interval, _signs, _busySteps;
    private double _stepWhenFound;

    public bool WantsLook => _signs > 0 || _sinceLook >= _wait;

    /// <summary>Whether it is about to cut the steps, is doing so, or has only just let them grow again.</summary>
    public bool IsBusy => _signs > 0 || _busySteps > 0;

    public void Reset() => (_sinceLook, _wait, _signs, _busySteps, _stepWhenFound) = (0, Interval, 0, 0, 0);

    public void Report(bool rough, double h)
    {
        (_sinceLook, _signs) = (0, rough ? _signs + 1 : 0);
        if (_signs < 2)
            return;
        (_signs, _busySteps, _stepWhenFound) = (0, ShortSteps + Recovery, h);
        _wait = Math.Min(4 * _wait, 1 << 20);
    }

    /// <summary>The step to take after an accepted one of h, given what error control proposes.</summary>
    public double Limit(double proposed, double h)
    {
        if (_busySteps == 0)
            _sinceLook++;
        if (h > 10 * _stepWhenFound)
            _wait = Interval;
        return _busySteps > 0 && _busySteps-- > Recovery ? Math.Min(proposed, 0.6 * h) : proposed;
    }
}
