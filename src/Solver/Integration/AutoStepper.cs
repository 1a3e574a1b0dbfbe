using Flowsheet.Solver.Integration.Tables;

namespace Flowsheet.Solver.Integration;

/// <summary>
/// Chooses between rk45, rosenbrock and bdf as the run goes. Estimates of stiffness suggest a change; the counted cost
/// of a unit of time confirms it, and each change that has to be undone makes the next one wait longer.
/// </summary>
internal sealed class AutoStepper : IStepper
{
    /// <summary>From this many states on, the linear algebra that BDF saves outweighs its more numerous steps.</summary>
    private const int Large = 60;

    /// <summary>BDF needs about this many steps after a restart to reach its order and step.</summary>
    private const int RunUp = 40;

    /// <summary>The steps between two reviews.</summary>
    private const int Window = 6;

    private readonly IOdeSystem _system;
    private readonly WorkCount _work;
    private readonly RungeKutta _explicit;
    private IterationMatrix? _matrix;
    private Rosenbrock? _rosenbrock;
    private Bdf? _bdf;
    private Stepper _active;

    // The length of the run from the last restart, the steps since then, and a running mean of the steps between restarts.
    private double _span, _usualLeg;
    private int _legSteps;

    private double _windowTime, _windowCost, _rivalPrice;
    private int _windowSteps, _reviews, _patience, _stiffSigns;

    public AutoStepper(IOdeSystem system, WorkCount work)
    {
        (_system, _work) = (system, work);
        _active = _explicit = new RungeKutta("rk45", Tsitouras.Table, system, work);
        Reset();
    }

    public string Method => _active.Method;

    public bool IsMultistep => _active.IsMultistep;

    public double Time => _active.Time;

    public ReadOnlySpan<double> State => _active.State;

    public int WorstState => _active.WorstState;

    private IterationMatrix Matrix => _matrix ??= new IterationMatrix(_system, _work);

    private Rosenbrock Rosenbrock => _rosenbrock ??= new Rosenbrock(_system, _work, Matrix);

    private Bdf Bdf => _bdf ??= new Bdf(_system, _work, Matrix);

    public void Reset()
    {
        _explicit.Reset();
        _rosenbrock?.Reset();
        _bdf?.Reset();
        (_usualLeg, _legSteps, _patience, _rivalPrice) = (RunUp, 0, 1, 0);
        Activate(_explicit);
    }

    public void Restart(ReadOnlySpan<double> y, double span, bool stiff)
    {
        // In Rosenbrock steps, of which one does the work of about four of the others.
        if (_legSteps > 0)
            _usualLeg = (_usualLeg + Math.Min(_active == _rosenbrock ? _legSteps : _legSteps / 4.0, RunUp)) / 2;
        (_span, _legSteps) = (span, 0);
        _active.Restart(y, span, stiff);
        if (_system.States > 0 && (stiff || _active != _explicit))
            SwitchTo(ImplicitMethod());
    }

    public StepOutcome Step(double limit)
    {
        if (_windowSteps >= Window && (_active != _explicit || _active.LastStep > 0))
            Review(limit);
        StepOutcome outcome = _active.Step(limit);

        // Stiffness can set in too abruptly for an explicit method to take even one step.
        if (outcome != StepOutcome.Taken && _active != _rosenbrock && _system.States > 0)
        {
            SwitchTo(Rosenbrock);
            outcome = _active.Step(limit);
        }

        _windowTime += _active.LastStep;
        _windowSteps++;
        _legSteps++;
        return outcome;
    }

    public void Interpolate(double t, Span<double> y) => _active.Interpolate(t, y);

    public void AddTotals(double t, Span<double> totals) => _active.AddTotals(t, totals);

    private Stepper ImplicitMethod() => _system.States >= Large && _usualLeg >= RunUp / 2 ? Bdf : Rosenbrock;

    private void Review(double limit)
    {
        double price = (_active.Cost - _windowCost) / _windowTime, step = _windowTime / _windowSteps;
        (_windowCost, _windowTime, _windowSteps) = (_active.Cost, 0, 0);
        _reviews++;
        if (_active == _explicit)
            ReviewExplicit(price, step);
        else if (ExplicitLooksCheaper(price, step))
            TryRival(_explicit, price);
        else if (_active == _rosenbrock && _system.States >= Large && _legSteps > RunUp / 2 && _reviews > 2 && limit - Time > RunUp / 2 * step)
            SwitchTo(Bdf);
    }

    private void ReviewExplicit(double price, double step)
    {
        double stiffness = _explicit.Stiffness();
        _stiffSigns = stiffness > 0.7 * Tsitouras.StabilityLimit ? _stiffSigns + 2 : stiffness > 0.8 ? _stiffSigns + 1 : Math.Max(_stiffSigns - 1, 0);
        if (_stiffSigns >= 2 * _patience && _span - Time > RunUp * step)
            TryRival(ImplicitMethod(), price);
    }

    private bool ExplicitLooksCheaper(double price, double step)
    {
        if (_reviews < (_active == _bdf ? RunUp / Window : 1) + _patience)
            return false;
        double accurate = _active == _bdf ? 3 * step : step, stable = 0.8 * Tsitouras.StabilityLimit / Matrix.FastestDecay();
        double estimate = 8 * _explicit.EvaluationCost / Math.Min(accurate, stable);

        // The estimate is blind to stiffness that is off the diagonal, so for a while the price last paid counts too.
        return price > 1.2 * (_reviews < 16 * _patience ? Math.Max(estimate, _rivalPrice) : estimate);
    }

    private void TryRival(Stepper rival, double price)
    {
        if (rival == _explicit)
            _patience = _reviews < 32 * _patience ? Math.Min(2 * _patience, 1 << 20) : 1;
        _rivalPrice = price;
        SwitchTo(rival);
    }

    private void SwitchTo(Stepper next)
    {
        if (next == _active)
            return;
        next.TakeOver(_active, _active.Proposed * (_active == _explicit ? 2 : 1));
        Activate(next);
    }

    private void Activate(Stepper next) =>
        (_active, _windowCost, _windowTime, _windowSteps, _reviews, _stiffSigns) = (next, next.Cost, 0, 0, 0, 0);
}
