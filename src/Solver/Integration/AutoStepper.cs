using Flowsheet.Solver.Integration.Tables;

namespace Flowsheet.Solver.Integration;

/// <summary>
/// Chooses the method as the run goes. An estimate of stiffness nominates a challenger, which then has a trial, and stays
/// if its price is lower. A price is the counted cost of a unit of time, never the clock, so runs repeat exactly.
/// The thresholds here decide only how fast a run is: every method meets the same tolerance.
/// </summary>
internal sealed class AutoStepper : IStepper
{
    /// <summary>BDF needs about this many steps after a restart to reach its order and step.</summary>
    private const int RunUp = 40;

    /// <summary>The steps between two reviews.</summary>
    private const int Interval = 4;

    /// <summary>The first review comes early, since a very stiff plant shows itself at once.</summary>
    private const int FirstReview = 2;

    /// <summary>Below this many states, the linear algebra that BDF saves never pays for its more numerous steps.</summary>
    private const int LargeSystem = 100;

    /// <summary>
    /// BDF takes some six steps for one of Rosenbrock's, and gains only where a factorisation costs this many solves.
    /// </summary>
    private const int CostlyFactorisation = 12;

    /// <summary>
    /// With this many rejections for each step, Rosenbrock's one linearisation is failing it, as beside a kink or on a
    /// square root. BDF iterates, and may do far better.
    /// </summary>
    private const double ManyRejections = 0.3;

    // A trial ends early once the challenger is this much cheaper or dearer.
    private const double PlainlyCheaper = 3;
    private const double PlainlyDearer = 5;

    // A step over these fractions of rk45's stability limit is held back by stability, or by the error in the fast states.
    private const double AtStabilityEdge = 0.7;
    private const double NearStabilityEdge = 0.3;

    // The count of signs at which an explicit method gives way to a stiffer one, and the stabilised one back to rk45.
    private const int SurelyStiff = 5;
    private const int SurelyNotStiff = -4;

    /// <summary>With fewer steps left, no trial can repay its cost.</summary>
    private const double FewStepsLeft = 20;

    /// <summary>With more steps left, one sign of stiffness is enough for a trial.</summary>
    private const double VeryManyStepsLeft = 1e6;

    /// <summary>The estimate can miss stiffness. After so many explicit steps, with as many to come, states that hardly move earn a trial too.</summary>
    private const int LongTenure = 1000;

    /// <summary>Either explicit method has six stages, and its caller about two evaluations' worth of work.</summary>
    private const int EvaluationsOfExplicitStep = 8;

    /// <summary>An explicit method must promise to be this much cheaper to be tried against an implicit one.</summary>
    private const double PromisedGain = 1.2;

    /// <summary>The fraction of its stability limit at which an explicit method runs.</summary>
    private const double UsableStability = 0.8;

    private readonly IOdeSystem system;
    private readonly WorkCount work;
    private readonly Contender rk45;
    private readonly Contender stabilised;
    private readonly Contender rosenbrock;
    private readonly Contender bdf;
    private Contender chosen;
    private Stepper active;

    /// <summary>During a trial: who is challenged, and its price.</summary>
    private (Contender Method, double Price)? incumbent;

    // The whole run so far.
    private long steps;
    private double spent;
    private bool isOftenInterrupted;

    /// <summary>
    /// BDF has plainly beaten Rosenbrock on a small system. What caused that will come again, and would cost hundreds of
    /// steps to notice each time, so BDF stays the implicit method.
    /// </summary>
    private bool hasRosenbrockFailed;

    // The present leg.
    private long legSteps;
    private double span;
    private bool isKnownStiff;

    /// <summary>The active method since it took over.</summary>
    private Tenure tenure;

    public AutoStepper(IOdeSystem system, WorkCount work)
    {
        this.system = system;
        this.work = work;
        rk45 = new Contender(() => new RungeKutta("rk45", Tsitouras.Table, system, work));
        stabilised = new Contender(() => new RungeKutta("rk23-stabilised", Stabilised.Table, system, work));
        rosenbrock = new Contender(() => new Rosenbrock(system, work, Matrix));
        bdf = new Contender(() => new Bdf(system, work, Matrix));
        chosen = rk45;
        active = chosen.Stepper;
    }

    public string Method => active.Method;

    public bool IsMultistep => active.IsMultistep;

    public double Time => active.Time;

    public ReadOnlySpan<double> State => active.State;

    public int WorstState => active.WorstState;

    private IterationMatrix Matrix => field ??= new IterationMatrix(system, work);

    private bool IsExplicit => chosen == rk45 || chosen == stabilised;

    /// <summary>How many steps a price is taken over. A long run can afford to measure well.</summary>
    private int Memory => (int)Math.Clamp(steps / 32, Interval, 200);

    public void Reset()
    {
        rk45.Reset();
        stabilised.Reset();
        rosenbrock.Reset();
        bdf.Reset();
        steps = 0;
        spent = 0;
        legSteps = 0;
        isOftenInterrupted = false;
        hasRosenbrockFailed = false;
        Activate(rk45);
    }

    public void Restart(ReadOnlySpan<double> y, double span, bool stiff)
    {
        // Rosenbrock's steps are several times longer than the others'.
        if (legSteps > 0) isOftenInterrupted = legSteps < (chosen == rosenbrock ? RunUp / 2 : 2 * RunUp);
        this.span = span;
        legSteps = 0;
        isKnownStiff = stiff;
        active.Restart(y, span, stiff);

        // A trial that is under way must not hand a stiff leg back to an explicit method.
        if (stiff) incumbent = null;
        bool isUnsuitable = (stiff && IsExplicit) || (chosen == bdf && isOftenInterrupted && !hasRosenbrockFailed);
        if (isUnsuitable && system.States > 0) SwitchTo(LikelyImplicit(), active.Proposed);
    }

    public StepOutcome Step(double limit)
    {
        bool isReviewDue = tenure.SinceReview >= Interval || steps == FirstReview;
        if (isReviewDue && active.LastStep > 0 && !active.IsSettling) Review();

        double costBefore = active.Cost;
        long rejectedBefore = work.Rejected;
        StepOutcome outcome = active.Step(limit);

        // Stiffness can set in too abruptly for an explicit method to take even one step.
        if (outcome != StepOutcome.Taken && IsExplicit && system.States > 0)
        {
            SwitchTo(rosenbrock, 0);
            costBefore = active.Cost;
            outcome = active.Step(limit);
        }

        double cost = active.Cost - costBefore;
        tenure.AddStep(active.LastStep, cost, work.Rejected - rejectedBefore, Memory);
        spent += cost;
        steps++;
        legSteps++;
        return outcome;
    }

    public void Retract()
    {
        tenure.TakeBack(active.LastStep);
        active.Retract();
    }

    public void Shorten(double longest) => active.Shorten(longest);

    public void Interpolate(double t, Span<double> y) => active.Interpolate(t, y);

    public void ReadTotals(double t, Span<double> totals) => active.ReadTotals(t, totals);

    public void AddTotals(double t, Span<double> totals) => active.AddTotals(t, totals);

    private Contender LikelyImplicit()
    {
        bool suitsBdf = system.States >= LargeSystem
            && !isOftenInterrupted
            && Matrix.FactorCost > CostlyFactorisation * Matrix.SolveCost;
        return suitsBdf || hasRosenbrockFailed ? bdf : rosenbrock;
    }

    private void Review()
    {
        tenure.SinceReview = 0;
        double price = tenure.Price;
        double step = tenure.MeanStep;
        if (incumbent is var (method, itsPrice))
        {
            if (IsTrialDecided(itsPrice)) EndTrial(method, itsPrice);
            return;
        }

        Contender? challenger = IsExplicit ? ChallengerOfExplicit(price, step) : ChallengerOfImplicit(price, step);
        if (challenger is null || !challenger.MayTry(spent, price)) return;

        // A first step that stiffness has cut by many decades is no guide to an implicit one, which then finds its own.
        if (IsExplicit) step = steps == FirstReview ? 0 : 2 * step;
        Contender challenged = chosen;
        SwitchTo(challenger, step);
        incumbent = (challenged, price);
    }

    private bool IsTrialDecided(double incumbentPrice)
    {
        if (tenure.Price < incumbentPrice / PlainlyCheaper) return true;

        bool isStarting = tenure.Steps < (chosen == bdf ? RunUp : 0) + Interval;
        bool isStillGrowing = active.Proposed > 2 * tenure.MeanStep && tenure.Steps < RunUp;
        if (isStarting || isStillGrowing) return false;
        return tenure.Steps >= Memory || tenure.Price > PlainlyDearer * incumbentPrice;
    }

    private void EndTrial(Contender challenged, double itsPrice)
    {
        incumbent = null;
        if (tenure.Price < itsPrice)
        {
            bool isPlainWin = tenure.Price < itsPrice / PlainlyCheaper;
            hasRosenbrockFailed |= isPlainWin && chosen == bdf && challenged == rosenbrock && system.States < LargeSystem;
            chosen.Win();
            challenged.Lose(spent, tenure.Cost, itsPrice);
        }
        else
        {
            chosen.Lose(spent, tenure.Cost, tenure.Price);
            SwitchTo(challenged, challenged.Stepper.Proposed);
        }
    }

    private Contender? ChallengerOfExplicit(double price, double step)
    {
        var method = (RungeKutta)active;
        double stiffness = method.Stiffness() / Tsitouras.StabilityLimit;
        int signs = tenure.StiffSigns;
        if (stiffness > AtStabilityEdge) signs += 2;
        else if (stiffness > NearStabilityEdge || method.Creeps()) signs++;
        else signs = Math.Min(signs, 0) - 1;

        signs = tenure.StiffSigns = Math.Clamp(signs, chosen == rk45 ? 0 : SurelyNotStiff, SurelyStiff);
        if (signs == SurelyNotStiff) return rk45;

        double stepsLeft = (span - Time) / step;
        bool isWorthTrial = signs == SurelyStiff || (stiffness > NearStabilityEdge && stepsLeft > VeryManyStepsLeft);
        isWorthTrial |= tenure.Steps > LongTenure && stepsLeft > LongTenure && method.HardlyMoves();
        if (stepsLeft < FewStepsLeft || !isWorthTrial) return null;

        Contender likely = LikelyImplicit();
        if (likely.MayTry(spent, price)) return likely;
        return chosen == rk45 ? stabilised : rk45;
    }

    private Contender? ChallengerOfImplicit(double price, double step)
    {
        if (tenure.Steps < (chosen == bdf ? RunUp : 2 * Interval)) return null;

        // The step at which rk45 would be accurate, and the least at which an explicit method would pay.
        double accurateStep = chosen == bdf ? 4 * step : step;
        double payingStep = PromisedGain * EvaluationsOfExplicitStep * active.EvaluationCost / price;
        double fastestDecay = Matrix.FastestDecay() + double.Epsilon;

        // Stiffness that sets in at a kink, as a dry tank's does, need not show in the Jacobian at hand.
        bool WouldPay(double accurate, double stabilityLimit) =>
            !isKnownStiff && Math.Min(accurate, UsableStability * stabilityLimit / fastestDecay) > payingStep;

        if (WouldPay(accurateStep, Tsitouras.StabilityLimit) && rk45.MayTry(spent, price)) return rk45;
        if (steps < 2 * RunUp) return null;
        if (WouldPay(accurateStep / 2, Stabilised.StabilityLimit) && stabilised.MayTry(spent, price)) return stabilised;

        bool isLongRun = legSteps > 10 * RunUp && tenure.Steps > 5 * RunUp;
        if (!isLongRun || hasRosenbrockFailed) return null;
        if (chosen == bdf) return rosenbrock;
        return system.States >= LargeSystem || tenure.RejectionsPerStep > ManyRejections ? bdf : null;
    }

    private void SwitchTo(Contender next, double step)
    {
        next.Stepper.TakeOver(active, step);
        Activate(next);
    }

    private void Activate(Contender next)
    {
        chosen = next;
        active = next.Stepper;
        incumbent = null;
        tenure = default;
    }

    /// <summary>The record of a method since it took over. In its price and its mean step, older steps count less.</summary>
    private struct Tenure
    {
        public int Steps;
        public int SinceReview;

        /// <summary>Rises with each review that finds stiffness, and falls with each that finds none.</summary>
        public int StiffSigns;

        private double recentTime;
        private double recentCost;
        private double recentSteps;
        private double recentRejections;

        public readonly double Price => recentCost / recentTime;

        public readonly double MeanStep => recentTime / recentSteps;

        public readonly double Cost => Steps * recentCost / recentSteps;

        public readonly double RejectionsPerStep => recentRejections / recentSteps;

        public void AddStep(double length, double cost, long rejections, int memory)
        {
            double kept = 1 - 1.0 / memory;
            recentTime = kept * recentTime + length;
            recentCost = kept * recentCost + cost;
            recentSteps = kept * recentSteps + 1;
            recentRejections = kept * recentRejections + rejections;
            Steps++;
            SinceReview++;
        }

        /// <summary>The last step has cost what it did, but covered no time.</summary>
        public void TakeBack(double length)
        {
            recentTime -= length;
            recentSteps--;
        }
    }
}
