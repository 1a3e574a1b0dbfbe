using Flowsheet.Solver.Integration.Tables;

namespace Flowsheet.Solver.Integration;

/// <summary>
/// Chooses the method as the run goes. An estimate of stiffness nominates a challenger, which then has a trial, and stays if
/// its price is lower. A price is the counted cost of a unit of time, never the clock, so runs repeat exactly.
/// </summary>
internal sealed class AutoStepper : IStepper
{
    /// <summary>BDF needs about this many steps after a restart to reach its order and step.</summary>
    private const int RunUp = 40;

    /// <summary>The steps between two reviews.</summary>
    private const int Interval = 4;

    /// <summary>Below this many states, the linear algebra that BDF saves never pays for its more numerous steps.</summary>
    private const int Large = 100;

    private readonly IOdeSystem _system;
    private readonly WorkCount _work;
    private readonly Contender _explicit, _stabilised, _rosenbrock, _bdf;
    private IterationMatrix? _matrix;
    private Contender _chosen;
    private Stepper _active;

    // During a trial: who is challenged, and its price.
    private Contender? _incumbent;
    private double _incumbentPrice;

    // How far the run goes from the last restart, its steps in all and since then, and its cost.
    private double _span, _spent;
    private long _steps, _legSteps;
    private bool _oftenInterrupted, _knownStiff;

    // The recent steps of the active method, of which older ones count less.
    private double _recentTime, _recentCost, _recentSteps;
    private int _tenure, _sinceReview, _stiffSigns;

    public AutoStepper(IOdeSystem system, WorkCount work)
    {
        (_system, _work) = (system, work);
        _chosen = _explicit = new Contender(() => new RungeKutta("rk45", Tsitouras.Table, system, work));
        _stabilised = new Contender(() => new RungeKutta("rk23-stabilised", Stabilised.Table, system, work));
        _rosenbrock = new Contender(() => new Rosenbrock(system, work, Matrix));
        _bdf = new Contender(() => new Bdf(system, work, Matrix));
        _active = _chosen.Stepper;
    }

    public string Method => _active.Method;

    public bool IsMultistep => _active.IsMultistep;

    public double Time => _active.Time;

    public ReadOnlySpan<double> State => _active.State;

    public int WorstState => _active.WorstState;

    private IterationMatrix Matrix => _matrix ??= new IterationMatrix(_system, _work);

    private bool IsExplicit => _chosen == _explicit || _chosen == _stabilised;

    /// <summary>How many steps a price is taken over. A long run can afford to measure well.</summary>
    private int Memory => (int)Math.Clamp(_steps / 32, Interval, 200);

    public void Reset()
    {
        _explicit.Reset();
        _stabilised.Reset();
        _rosenbrock.Reset();
        _bdf.Reset();
        (_spent, _steps, _legSteps, _oftenInterrupted) = (0, 0, 0, false);
        Activate(_explicit);
    }

    public void Restart(ReadOnlySpan<double> y, double span, bool stiff)
    {
        if (_legSteps > 0)
            _oftenInterrupted = _legSteps < (_chosen == _rosenbrock ? RunUp / 2 : 2 * RunUp);
        (_span, _legSteps, _knownStiff) = (span, 0, stiff);
        _active.Restart(y, span, stiff);
        if (_system.States > 0 && ((stiff && IsExplicit) || (_chosen == _bdf && _oftenInterrupted)))
            SwitchTo(LikelyImplicit(), _active.Proposed);
    }

    public StepOutcome Step(double limit)
    {
        if ((_sinceReview >= Interval || _steps == 2) && _active.LastStep > 0)
            Review();
        double before = _active.Cost;
        StepOutcome outcome = _active.Step(limit);

        // Stiffness can set in too abruptly for an explicit method to take even one step.
        if (outcome != StepOutcome.Taken && IsExplicit && _system.States > 0)
        {
            SwitchTo(_rosenbrock, 0);
            before = _active.Cost;
            outcome = _active.Step(limit);
        }

        double cost = _active.Cost - before, kept = 1 - (1.0 / Memory);
        (_recentTime, _recentCost, _recentSteps) = ((kept * _recentTime) + _active.LastStep, (kept * _recentCost) + cost, (kept * _recentSteps) + 1);
        (_spent, _steps, _legSteps, _tenure, _sinceReview) = (_spent + cost, _steps + 1, _legSteps + 1, _tenure + 1, _sinceReview + 1);
        return outcome;
    }

    public void Interpolate(double t, Span<double> y) => _active.Interpolate(t, y);

    public void AddTotals(double t, Span<double> totals) => _active.AddTotals(t, totals);

    /// <summary>BDF takes some six steps for one of Rosenbrock's, and gains only where factorisations are most of the work.</summary>
    private Contender LikelyImplicit() =>
        _system.States >= Large && !_oftenInterrupted && Matrix.FactorCost > 12 * Matrix.SolveCost ? _bdf : _rosenbrock;

    private void Review()
    {
        if (_active.IsSettling)
            return;
        _sinceReview = 0;
        double price = _recentCost / _recentTime, step = _recentTime / _recentSteps;
        if (_incumbent is { } incumbent)
        {
            Decide(incumbent, price, step);
            return;
        }

        Contender? challenger = IsExplicit ? ChallengerOfExplicit(price, step) : ChallengerOfImplicit(price, step);
        if (challenger is null || !challenger.MayTry(_spent, price))
            return;

        // A step that stiffness has cut by many decades is no guide to an implicit one.
        Contender challenged = _chosen;
        SwitchTo(challenger, !IsExplicit ? step : _steps == 2 ? 0 : 2 * step);
        (_incumbent, _incumbentPrice) = (challenged, price);
    }

    private void Decide(Contender incumbent, double price, double step)
    {
        bool settling = _tenure < (_chosen == _bdf ? RunUp : 0) + Interval || (_active.Proposed > 2 * step && _tenure < RunUp);
        bool plain = price < _incumbentPrice / 3 || (price > 5 * _incumbentPrice && !settling);
        if (!plain && (settling || _tenure < Memory))
            return;
        double cost = _tenure * _recentCost / _recentSteps;
        _incumbent = null;
        if (price < _incumbentPrice)
        {
            _chosen.Win();
            incumbent.Lose(_spent, cost, _incumbentPrice);
            return;
        }

        _chosen.Lose(_spent, cost, price);
        SwitchTo(incumbent, incumbent.Stepper.Proposed);
    }

    private Contender? ChallengerOfExplicit(double price, double step)
    {
        var method = (RungeKutta)_active;
        double stiffness = method.Stiffness() / Tsitouras.StabilityLimit, stepsLeft = (_span - Time) / step;

        // Short of the edge of stability, the error in the fast states can hold the step back too.
        _stiffSigns = stiffness > 0.7 ? _stiffSigns + 2 : stiffness > 0.3 || method.Creeps() ? _stiffSigns + 1 : Math.Min(_stiffSigns, 0) - 1;
        _stiffSigns = Math.Clamp(_stiffSigns, _chosen == _explicit ? 0 : -4, 5);
        if (_stiffSigns == -4)
            return _explicit;
        if (stepsLeft < 20 || (_stiffSigns < 5 && !(stiffness > 0.3 && stepsLeft > 1e6)))
            return null;
        Contender likely = LikelyImplicit();
        return likely.MayTry(_spent, price) ? likely : _chosen == _explicit ? _stabilised : _explicit;
    }

    private Contender? ChallengerOfImplicit(double price, double step)
    {
        if (_tenure < (_chosen == _bdf ? RunUp : 2 * Interval))
            return null;

        // Either explicit method has six stages, and its caller about two evaluations' worth of work.
        double accurate = _chosen == _bdf ? 4 * step : step, fastest = Matrix.FastestDecay() + double.Epsilon;
        double shortest = 1.2 * 8 * _active.EvaluationCost / price;

        // Stiffness that sets in at a kink, as a dry tank's does, need not show in the Jacobian at hand.
        if (_knownStiff)
            shortest = double.PositiveInfinity;
        if (Math.Min(accurate, 0.8 * Tsitouras.StabilityLimit / fastest) > shortest && _explicit.MayTry(_spent, price))
            return _explicit;
        if (_steps < 2 * RunUp)
            return null;
        if (Math.Min(accurate / 2, 0.8 * Stabilised.StabilityLimit / fastest) > shortest && _stabilised.MayTry(_spent, price))
            return _stabilised;
        bool longRun = _system.States >= Large && _legSteps > 10 * RunUp && _tenure > 5 * RunUp;
        return !longRun ? null : _chosen == _bdf ? _rosenbrock : _bdf;
    }

    private void SwitchTo(Contender next, double step)
    {
        next.Stepper.TakeOver(_active, step);
        Activate(next);
    }

    private void Activate(Contender next)
    {
        (_chosen, _active, _incumbent) = (next, next.Stepper, null);
        (_recentTime, _recentCost, _recentSteps, _tenure, _sinceReview, _stiffSigns) = (0, 0, 0, 0, 0, 0);
    }
}
