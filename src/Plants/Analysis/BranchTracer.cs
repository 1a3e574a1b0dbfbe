using Flowsheet.Assembly;
using Flowsheet.Running;
using Flowsheet.Solver.Roots;
using Flowsheet.Solver.Running;
using Flowsheet.Solver.Stability;
using Flowsheet.Solver.Steady;
using Flowsheet.Units.Measures;

namespace Flowsheet.Analysis;

/// <summary>
/// Follows the steady states over a range of one parameter p, from those at its ends and any others found within it.
/// </summary>
internal sealed class BranchTracer
{
    /// <summary>Other curves are searched for between this many equal parts of the range.</summary>
    private const int SearchIntervals = 16;

    /// <summary>Moves those values of p off round numbers, at which a plant is often degenerate.</summary>
    private const double SearchOffset = 0.03;

    /// <summary>Above this many unknowns a search for several roots at one p costs too much.</summary>
    private const int MaxUnknownsSearched = 30;

    /// <summary>Where no curve can be followed, states are found one by one at the ends of this many intervals.</summary>
    private const int ScanIntervals = 50;

    /// <summary>Locates a fold or a Hopf point to 1e-8 of a step.</summary>
    private const int Bisections = 27;

    /// <summary>Two marks whose p differs by less than this, relatively, are one.</summary>
    private const double SameMark = 1e-8;

    /// <summary>
    /// A pair of eigenvalues is on the imaginary axis if its real part is under this fraction of its frequency.
    /// </summary>
    private const double OnImaginaryAxis = 1e-3;

    // A curve is closed if it comes back this near to its first point, in scaled distance, after this many points.
    private const double ClosedCurveGap = 0.02;
    private const int MinPointsOnClosedCurve = 20;

    // A point lies on a step of a curve if the way through it is at most this much longer than the chord.
    private const double RelativeDetour = 1.02;
    private const double AbsoluteDetour = 1e-6;

    private readonly SteadyAnalysis analysis;
    private readonly SteadySolver solver;
    private readonly Tuner tuner;
    private readonly Continuation continuation;
    private readonly string name;
    private readonly Measure unit;
    private readonly double from;
    private readonly double to;
    private readonly CancellationToken cancellation;

    // The curves so far: in the solver's terms, and as they are reported.
    private readonly List<List<CurvePoint>> followed = [];
    private readonly List<List<BranchPoint>> curves = [];
    private readonly List<BranchPoint> folds = [];
    private readonly List<BranchPoint> hopfPoints = [];
    private Failure? firstFailure;

    /// <param name="plant">Compiled with the parameter as its one tunable.</param>
    /// <param name="name">The parameter.</param>
    /// <param name="unit">What to report it in.</param>
    /// <param name="range">In SI.</param>
    /// <param name="cancellation">Ends the work with an exception.</param>
    public BranchTracer(
        PlantModel plant,
        string name,
        Measure unit,
        (double From, double To) range,
        CancellationToken cancellation)
    {
        this.name = name;
        this.unit = unit;
        this.cancellation = cancellation;
        (from, to) = range;

        analysis = new SteadyAnalysis(plant, cancellation);
        solver = analysis.Solver;
        tuner = new Tuner(
            solver.Workspace,
            solver.Simulation.Starter.Signals,
            analysis.Model.TunableNamed(name)!.Variable);
        continuation = new Continuation(solver.Searched, Evaluate, Math.Min(from, to), Math.Max(from, to));
    }

    private bool IsSmall => solver.Searched.Size <= MaxUnknownsSearched;

    public SteadyResult Trace()
    {
        bool startsSteady = SettleAt(from);
        if (startsSteady) analysis.States.Add(analysis.PresentState(solver.IsReached));

        if (NeedsScan(startsSteady)) Scan();
        else FollowAllCurves(startsSteady);
        return Report();
    }

    /// <summary>
    /// What a closed plant holds is set by its initial values, so where p moves those, each point needs a start of its
    /// own.
    /// </summary>
    private bool NeedsScan(bool startsSteady) =>
        solver.Searched.Size == 0 || (tuner.MovesStart && startsSteady && solver.Conservation() is not null);

    private void Scan()
    {
        curves.Add([]);
        for (int i = 0; i <= ScanIntervals; i++)
        {
            double p = i == ScanIntervals ? to : from + (to - from) * i / ScanIntervals;
            if (SettleAt(p)) curves[^1].Add(PresentPoint(p));
            else curves.Add([]);
        }

        curves.RemoveAll(curve => curve.Count == 0);
    }

    private void FollowAllCurves(bool startsSteady)
    {
        if (startsSteady) FollowNewCurvesAt(from);
        if (SettleAt(to)) FollowNewCurvesAt(to);
        for (int i = 1; i < SearchIntervals; i++)
        {
            double p = from + (to - from) * (i + SearchOffset) / SearchIntervals;
            bool isWorthSearching = IsSmall || !StepsAcross(p).Any();
            if (isWorthSearching && SettleAt(p)) FollowNewCurvesAt(p);
        }
    }

    private SteadyResult Report()
    {
        curves.RemoveAll(IsEndOfAnotherCurve);
        folds.Sort((a, b) => a.Parameter.CompareTo(b.Parameter));
        hopfPoints.Sort((a, b) => a.Parameter.CompareTo(b.Parameter));

        SteadyResult result = analysis.Result;
        result.Branch = new SteadyBranch
        {
            Name = name,
            Unit = unit.Text,
            Curves = curves,
            Folds = folds,
            HopfPoints = hopfPoints,
        };
        if (curves.Count == 0)
        {
            Failure failure = firstFailure ?? new Failure("no branch of steady states could be followed", null);
            result.Problem = analysis.Model.DescribeOrThrow(failure);
        }
        else if (firstFailure is not null)
        {
            analysis.Warnings.Add($"In part of the range of {name}, {firstFailure.Reason}.");
        }

        return result;
    }

    /// <summary>A state from which no curve could be followed is often the very end of another.</summary>
    private bool IsEndOfAnotherCurve(List<BranchPoint> curve) =>
        curve is [var lone]
            && curves.Exists(other => other.Count > 1 && other.Exists(point => point.Parameter == lone.Parameter));

    private IEnumerable<(CurvePoint Start, CurvePoint End)> StepsAcross(double p) => followed
        .SelectMany(points => points.Zip(points.Count > 1 ? points.Skip(1) : points))
        .Where(step => (step.First.P - p) * (step.Second.P - p) <= 0);

    private bool Evaluate(double[] x, double p, double[] residuals, bool settle)
    {
        tuner.Set(p);
        return solver.Searched.Evaluate(x, residuals, settle);
    }

    private bool SettleAt(double p)
    {
        Failure? failure = solver.Settle(analysis.Model.Settings([p]) with { Cancellation = cancellation });
        if (!StepsAcross(p).Any()) firstFailure ??= failure;
        return failure is null;
    }

    /// <summary>
    /// With the workspace steady at p, follows a curve through each steady state there that lies on none so far.
    /// </summary>
    private void FollowNewCurvesAt(double p)
    {
        RootSearch search = solver.StartSearch(isAtRoot: true);
        List<(double[] X, double[] Inputs)> roots = [(search.Roots[0], [.. solver.Workspace.Inputs])];

        // The effort of one full search is shared among the values of p.
        int starts = IsSmall ? search.Effort / 10 : 0;
        foreach (double[] root in search.Find(search.Roots[0], starts)) roots.Add((root, [.. solver.Workspace.Inputs]));

        foreach (var (x, inputs) in roots)
        {
            if (StepsAcross(p).Any(step => LiesOn(step.Start, step.End, x, p))) continue;
            List<Visit> visits = FollowBothWays(x, p, inputs);
            if (visits.Count == 0) continue;
            followed.Add(visits.ConvertAll(visit => visit.At));
            curves.Add(visits.ConvertAll(visit => visit.Point));
        }
    }

    /// <summary>By its distance from the chord, which near a fold is far less than that at the same p.</summary>
    private static bool LiesOn(CurvePoint start, CurvePoint end, double[] x, double p)
    {
        CurvePoint point = start with { X = x, P = p };
        double throughPoint = Continuation.Separation(start, point) + Continuation.Separation(point, end);
        return throughPoint <= RelativeDetour * Continuation.Separation(start, end) + AbsoluteDetour;
    }

    private List<Visit> FollowBothWays(double[] x, double p, double[] inputs)
    {
        int onward = Math.Sign(to - from);
        List<Visit> ahead = Follow(x, p, inputs, onward);
        bool isClosed = ahead.Count > MinPointsOnClosedCurve
            && Continuation.Separation(ahead[^1].At, ahead[0].At) < ClosedCurveGap;
        if (isClosed) return [.. ahead, ahead[0]];

        List<Visit> behind = Follow(x, p, inputs, -onward);
        return [.. behind.Skip(1).Reverse(), .. ahead];
    }

    private List<Visit> Follow(double[] x, double p, double[] inputs, int direction)
    {
        solver.Workspace.Restore(inputs);
        solver.Searched.Anchor();
        if (solver.Searched == solver.Rates) solver.Conservation();
        if (continuation.Begin(x, p, direction) is not { } first || VisitAt(first) is not { } last) return [];

        List<Visit> visits = [last];
        foreach (var (point, arcLength) in continuation.Follow(first))
        {
            if (VisitAt(point) is not { } next) break;

            // A step of no length passes a corner, where there is nothing to bisect.
            if (arcLength > 0) Bisect(last.At, (0, last), (arcLength, next), Bisections, MayFold(last, next));
            else if (Turns(last, next)) Mark(folds, last.Point);

            tuner.Set(point.P);
            solver.Searched.Place(point.X);
            solver.Searched.Anchor();
            visits.Add(next);
            last = next;
        }

        return visits;
    }

    private static bool Turns(Visit a, Visit b) => a.At.Dp * b.At.Dp < 0;

    /// <summary>
    /// At a fold a real eigenvalue changes sign. A curve that turns without that is passing through a pitchfork.
    /// </summary>
    private bool MayFold(Visit a, Visit b)
    {
        bool eigenvaluesTell = solver.Searched == solver.Rates && a.Spectrum.IsComplete;
        return !eigenvaluesTell || (a.Spectrum.Growing + b.Spectrum.Growing) % 2 == 1;
    }

    /// <summary>
    /// Halves the arc between two points wherever the curve turns or a pair of modes starts or stops growing.
    /// </summary>
    private void Bisect(
        CurvePoint origin,
        (double Arc, Visit Visit) a,
        (double Arc, Visit Visit) b,
        int bisections,
        bool mayFold)
    {
        bool turns = Turns(a.Visit, b.Visit);
        int moreGrowing = b.Visit.Spectrum.Growing - a.Visit.Spectrum.Growing;
        bool pairCrosses = Math.Abs(moreGrowing) >= 2;
        if (!turns && !pairCrosses) return;

        double arc = 0.5 * (a.Arc + b.Arc);
        if (bisections > 0 && continuation.Step(origin, arc) is { } point && VisitAt(point) is { } middle)
        {
            Bisect(origin, a, (arc, middle), bisections - 1, mayFold);
            Bisect(origin, (arc, middle), b, bisections - 1, mayFold);
            return;
        }

        if (turns && mayFold) Mark(folds, a.Visit.Point);
        Visit lessStable = moreGrowing > 0 ? b.Visit : a.Visit;
        if (pairCrosses && HasJustCrossed(lessStable.Spectrum)) Mark(hopfPoints, a.Visit.Point);
    }

    private static bool HasJustCrossed(Spectrum spectrum)
    {
        var slowestGrowing = spectrum.Values[spectrum.Growing - 1].Value;
        return slowestGrowing.Real < OnImaginaryAxis * Math.Abs(slowestGrowing.Imaginary);
    }

    private static void Mark(List<BranchPoint> marks, BranchPoint point)
    {
        bool isKnown = marks.Exists(
            mark => Math.Abs(mark.Parameter - point.Parameter) <= SameMark * Math.Abs(point.Parameter));
        if (!isKnown) marks.Add(point);
    }

    /// <summary>Null if the plant cannot stay there.</summary>
    private Visit? VisitAt(CurvePoint point)
    {
        tuner.Set(point.P);
        return solver.Searched.Place(point.X) ? new Visit(point, PresentPoint(point.P), solver.Judge()) : null;
    }

    private BranchPoint PresentPoint(double p)
    {
        SteadyState state = analysis.PresentState();
        return new BranchPoint
        {
            Parameter = unit.FromSi(p),
            Outputs = state.Outputs,
            IsStable = state.Stability.IsStable,
        };
    }

    /// <summary>A point of a curve, with what was found there.</summary>
    private sealed record Visit(CurvePoint At, BranchPoint Point, Spectrum Spectrum);
}
