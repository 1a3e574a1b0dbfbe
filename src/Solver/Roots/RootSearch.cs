namespace Flowsheet.Solver.Roots;

/// <summary>
/// Looks for roots by Newton's method, plain and deflated, from starts spread within the bounds.
/// The starts are the same each time.
/// </summary>
internal sealed class RootSearch(RootProblem problem)
{
    public const int MostRoots = 200;

    // A start that has not converged by then is not worth more. Deflation finds a root quickly or not at all.
    private const int MostPlainSteps = 100;
    private const int MostDeflatedSteps = 30;

    /// <summary>A double root is found only to about the square root of round-off, so roots this close are one.</summary>
    private const double SameRoot = 1e-6;

    /// <summary>A fraction of an unknown's nominal value that counts as nothing.</summary>
    private const double Nothing = 1e-9;

    /// <summary>A start goes this much of the way to a bound, where slopes may be infinite.</summary>
    private const double ShortOfBound = 0.98;

    /// <summary>Starts lie within these numbers of e-foldings of a known point, in turn.</summary>
    private static readonly double[] Spreads = [0.1, 0.4, 1.5, 4, 10];

    private readonly Random random = new(3);

    public List<double[]> Roots { get; } = [];

    /// <summary>
    /// Where something is conserved: the part of a change of x that alters what is held. Starts and roots must keep it.
    /// </summary>
    public Func<double[], double[]>? NeutralPart { get; init; }

    /// <summary>The number of starts that a problem of this size is given.</summary>
    public int Effort => Math.Clamp(8000 / Math.Max(problem.Size, 1), 10, 1000);

    /// <summary>
    /// Yields each new root that the plant could stay at, with the workspace there.
    /// Known roots, if any, are added to <see cref="Roots"/> first.
    /// </summary>
    public IEnumerable<double[]> Find(double[] guess, int starts)
    {
        for (int count = 0; count < starts && problem.Size > 0 && Roots.Count < MostRoots; count++)
        {
            double[] start = count == 0 ? guess : Conserving(Start(count, guess));
            if (TryAdd(Newton.Solve(problem, new Iteration(start), Damping.Natural, MostPlainSteps))) yield return Roots[^1];
            if (Roots.Count == 0) continue;
            if (TryAdd(Newton.Solve(problem, new Iteration(start), Damping.None, MostDeflatedSteps, Roots))) yield return Roots[^1];
        }
    }

    private bool TryAdd(Iteration found)
    {
        if (found.Fault is not null || IsKnown(found.X) || !IsIsolated(found.X) || !problem.Place(found.X)) return false;
        Roots.Add(found.X);
        return true;
    }

    private bool IsKnown(double[] root)
    {
        if (NeutralPart is not null) root = Arrays.Difference(root, NeutralPart(Arrays.Difference(root, Roots[0])));
        return Roots.Exists(known => IsSame(known, root));
    }

    private bool IsSame(double[] a, double[] b)
    {
        for (int i = 0; i < a.Length; i++)
            if (Math.Abs(a[i] - b[i]) > SameRoot * Math.Abs(a[i]) + Nothing * problem.Nominals[i]) return false;
        return true;
    }

    /// <summary>Of a line of steady states, only the one that holds what the plant started with counts.</summary>
    private bool IsIsolated(double[] root)
    {
        if (NeutralPart is null) return problem is not RateProblem rates || !rates.IsNeutral();
        double[] lost = NeutralPart(Arrays.Difference(root, Roots[0]));
        return Arrays.Dot(lost, lost, problem.Nominals) < SameRoot * SameRoot;
    }

    /// <summary>The kinds of start take turns, with periods that differ so that every mix of them comes up.</summary>
    private double[] Start(int count, double[] guess)
    {
        double[] centre = KnownPoint(guess);
        bool liesBetweenKnown = count % 7 == 0;
        if (liesBetweenKnown) return Arrays.Sum(centre, random.NextDouble(), Arrays.Difference(KnownPoint(guess), centre));
        return problem.Clamped(Arrays.Of(problem.Size, i => StartOfUnknown(i, centre[i], count)));
    }

    private double[] KnownPoint(double[] guess)
    {
        int index = random.Next(Roots.Count + 1);
        return index < Roots.Count ? Roots[index] : guess;
    }

    private double StartOfUnknown(int i, double centre, int count)
    {
        double least = problem.Least[i];
        double range = problem.Greatest[i] - least;
        double nominal = problem.Nominals[i];
        double draw = random.NextDouble();
        double factor = Math.Exp(Spreads[count % Spreads.Length] * (2 * draw - 1));
        if (problem.Matrix.Pinned[i]) return centre;

        bool spansBounds = double.IsFinite(range) && count % 3 != 0;
        if (spansBounds) return least + draw * range;

        bool scalesFromBound = double.IsFinite(least) && count % 2 == 0;
        if (scalesFromBound)
        {
            double height = centre - least > Nothing * nominal ? centre - least : nominal * random.NextDouble();
            return least + factor * height;
        }

        bool scalesNominal = count % 4 == 1;
        if (!scalesNominal) return centre + (factor - 1 / factor) * (Math.Abs(centre) + 0.1 * nominal);
        return double.IsFinite(least)
            ? least + factor * nominal * random.NextDouble()
            : factor * nominal * (2 * random.Next(2) - 1);
    }

    /// <summary>
    /// Moves a start to where it holds what the first root does, and then toward that root until it is within the bounds.
    /// </summary>
    private double[] Conserving(double[] start)
    {
        if (NeutralPart is null) return start;
        double[] home = Roots[0];
        double[] away = Arrays.Difference(start, home);
        Arrays.Add(away, -1, NeutralPart(away));

        double reach = 1;
        for (int i = 0; i < away.Length; i++)
        {
            if (!(Math.Abs(away[i]) > Nothing * problem.Nominals[i])) continue;
            double bound = away[i] < 0 ? problem.Least[i] : problem.Greatest[i];
            reach = Math.Min(reach, ShortOfBound * (bound - home[i]) / away[i]);
        }

        return problem.Clamped(Arrays.Sum(home, reach, away));
    }
}
