using Flowsheet.Assembly;
using Flowsheet.Binding;
using Flowsheet.Solver.Roots;
using Flowsheet.Solver.Running;
using Flowsheet.Solver.Stability;
using Flowsheet.Units.Measures;

namespace Flowsheet.Analysis;

/// <summary>Follows the steady states over a range of one parameter, from those at its ends and any others found within it.</summary>
internal sealed class BranchTracer
{
    private const int Samples = 16, ScanPoints = 50, Halvings = 27, FewStates = 30;

    private readonly SteadyAnalysis analysis;
    private readonly SteadySolver solver;
    private readonly Tuner tuner;
    private readonly Measure unit;
    private readonly Branch branch;
    private readonly Continuation curve;
    private readonly CancellationToken cancellation;
    private readonly List<List<CurvePoint>> curves = [];
    private readonly double from;
    private readonly double to;
    private Failure? failure;

    /// <param name="plant">Compiled with the parameter as its one tunable.</param>
    /// <param name="name">The parameter.</param>
    /// <param name="unit">What to report it in.</param>
    /// <param name="range">In SI.</param>
    /// <param name="cancellation">Ends the work with an exception.</param>
    public BranchTracer(PlantModel plant, string name, Measure unit, (double From, double To) range, CancellationToken cancellation)
    {
        analysis = new SteadyAnalysis(plant, cancellation);
        (solver, (from, to), this.unit, this.cancellation) = (analysis.Solver, range, unit, cancellation);
        Tunable tunable = analysis.Model.TunableNamed(name)!;
        tuner = new Tuner(solver.Workspace, solver.Simulation.Starter.Signals, tunable.Variable);
        branch = new Branch(name, unit.Text);
        curve = new Continuation(solver.Searched, Evaluate, Math.Min(from, to), Math.Max(from, to));
    }

    public SteadyResult Trace()
    {
        SteadyResult result = analysis.Result;
        if (SettleAt(from)) result.States.Add(analysis.Here() with { IsReached = solver.IsReached });

        // What a closed plant holds is set by its initial values, so where they move, each point needs a start of its own.
        if (solver.Searched.Size == 0 || (tuner.MovesStart && result.States.Count > 0 && solver.Conservation() is not null)) Scan();
        else
        {
            Explore(from, result.States.Count > 0);
            Explore(to, SettleAt(to));
            for (int i = 1; i < Samples; i++)
            {
                double p = from + (to - from) * (i + 0.03) / Samples;
                if (solver.Searched.Size <= FewStates || !curves.Exists(points => Crossings(points, p).Any())) Explore(p, SettleAt(p));
            }
        }

        // A state from which no curve could be followed is often the very end of another.
        branch.Pieces.RemoveAll(piece => piece is [var lone] && branch.Pieces.Exists(other => other.Count > 1 && other.Exists(point => point.Parameter == lone.Parameter)));
        branch.Folds.Sort((a, b) => a.Parameter.CompareTo(b.Parameter));
        branch.Hopf.Sort((a, b) => a.Parameter.CompareTo(b.Parameter));
        result.Branch = branch;
        if (branch.Pieces.Count == 0) result.Problem = SteadyAnalysis.Describe(analysis.Model, failure ?? new Failure("no branch of steady states could be followed", null));
        else if (failure is not null) result.Warnings.Add($"In part of the range of {branch.Name}, {failure.Reason}.");
        return result;
    }

    private static IEnumerable<(CurvePoint A, CurvePoint B)> Crossings(List<CurvePoint> points, double p) =>
        points.Zip(points.Count > 1 ? points.Skip(1) : points).Where(pair => (pair.First.P - p) * (pair.Second.P - p) <= 0);

    private bool Evaluate(double[] x, double p, double[] f, bool settle)
    {
        tuner.Set(p);
        return solver.Searched.Evaluate(x, f, settle);
    }

    private bool SettleAt(double p)
    {
        Failure? found = solver.Settle(analysis.Model.Settings([p]) with { Cancellation = cancellation });
        if (!curves.Exists(points => Crossings(points, p).Any())) failure ??= found;
        return found is null;
    }

    private void Scan()
    {
        branch.Pieces.Add([]);
        for (int i = 0; i <= ScanPoints; i++)
        {
            double p = i == ScanPoints ? to : from + (to - from) * i / ScanPoints;
            if (SettleAt(p)) branch.Pieces[^1].Add(PointHere(p));
            else branch.Pieces.Add([]);
        }

        branch.Pieces.RemoveAll(piece => piece.Count == 0);
    }

    /// <summary>Follows a curve through each steady state at p that lies on none so far.</summary>
    private void Explore(double p, bool isSettled)
    {
        if (!isSettled) return;
        RootSearch search = solver.StartSearch(isAtRoot: true);
        List<(double[] X, double[] Inputs)> seeds = [(search.Roots[0], [.. solver.Workspace.Inputs])];
        foreach (double[] root in search.Find(search.Roots[0], solver.Searched.Size <= FewStates ? search.Effort / 10 : 0)) seeds.Add((root, [.. solver.Workspace.Inputs]));
        foreach (var (x, inputs) in seeds)
        {
            if (curves.Exists(points => Crossings(points, p).Any(pair => LiesOn(pair.A, pair.B, x, p)))) continue;
            int onward = Math.Sign(to - from);
            List<Stop> ahead = Follow(x, p, inputs, onward);
            bool isLoop = ahead.Count > 20 && Continuation.Separation(ahead[^1].At, ahead[0].At) < 0.02;
            List<Stop> stops = isLoop ? [.. ahead, ahead[0]] : [.. Follow(x, p, inputs, -onward).Skip(1).Reverse(), .. ahead];
            if (stops.Count == 0) continue;
            curves.Add(stops.ConvertAll(stop => stop.At));
            branch.Pieces.Add(stops.ConvertAll(stop => stop.Point));
        }
    }

    /// <summary>By its distance from the chord, which near a fold is far less than that at the same p.</summary>
    private static bool LiesOn(CurvePoint a, CurvePoint b, double[] x, double p)
    {
        CurvePoint point = a with { X = x, P = p };
        double chord = Continuation.Separation(a, b);
        return Continuation.Separation(a, point) + Continuation.Separation(point, b) <= 1.02 * chord + 1e-6;
    }

    private List<Stop> Follow(double[] x, double p, double[] inputs, int direction)
    {
        solver.Workspace.Restore(inputs);
        solver.Searched.Anchor();
        if (solver.Searched == solver.Rates) solver.Conservation();
        if (curve.Begin(x, p, direction) is not { } first || Visit(first) is not { } last) return [];
        List<Stop> stops = [last];
        foreach (var (point, step) in curve.Follow(first))
        {
            if (Visit(point) is not { } next) break;
            if (step > 0) Locate(last.At, (0, last), (step, next), Halvings, MayFold(last, next));
            else if (last.At.Dp * point.Dp < 0) Note(branch.Folds, last.Point);
            tuner.Set(point.P);
            solver.Searched.Place(point.X);
            solver.Searched.Anchor();
            stops.Add(last = next);
        }

        return stops;
    }

    /// <summary>At a fold a real eigenvalue changes sign. A curve that turns without that is passing through a pitchfork.</summary>
    private bool MayFold(Stop a, Stop b) => solver.Searched != solver.Rates || !a.Spectrum.IsComplete || (a.Spectrum.Growing + b.Spectrum.Growing) % 2 == 1;

    /// <summary>Halves the arc between two points wherever the curve turns or the number of growing modes changes.</summary>
    private void Locate(CurvePoint origin, (double Arc, Stop Stop) a, (double Arc, Stop Stop) b, int halvings, bool mayFold)
    {
        bool turns = a.Stop.At.Dp * b.Stop.At.Dp < 0;
        int more = b.Stop.Spectrum.Growing - a.Stop.Spectrum.Growing;
        if (!turns && Math.Abs(more) < 2) return;
        double arc = 0.5 * (a.Arc + b.Arc);
        if (halvings > 0 && curve.Step(origin, arc) is { } point && Visit(point) is { } middle)
        {
            Locate(origin, a, (arc, middle), halvings - 1, mayFold);
            Locate(origin, (arc, middle), b, halvings - 1, mayFold);
            return;
        }

        if (turns && mayFold) Note(branch.Folds, a.Stop.Point);
        Spectrum growing = (more > 0 ? b : a).Stop.Spectrum;
        if (Math.Abs(more) >= 2 && growing.Values[growing.Growing - 1].Value is var crossing && crossing.Real < 1e-3 * Math.Abs(crossing.Imaginary)) Note(branch.Hopf, a.Stop.Point);
    }

    private static void Note(List<BranchPoint> marks, BranchPoint point)
    {
        if (!marks.Exists(mark => Math.Abs(mark.Parameter - point.Parameter) <= 1e-8 * Math.Abs(point.Parameter))) marks.Add(point);
    }

    private Stop? Visit(CurvePoint point)
    {
        tuner.Set(point.P);
        return solver.Searched.Place(point.X) ? new Stop(point, PointHere(point.P), solver.Judge()) : null;
    }

    private BranchPoint PointHere(double p)
    {
        SteadyState state = analysis.Here();
        return new BranchPoint(unit.FromSi(p), state.Outputs, state.Spectrum.IsStable);
    }

    private sealed record Stop(CurvePoint At, BranchPoint Point, Spectrum Spectrum);
}
