namespace Flowsheet.Solver.Roots;

/// <summary>Looks for roots by Newton's method, plain and deflated, from starts spread within the bounds. The starts are the same each time.</summary>
internal sealed class RootSearch(RootProblem problem)
{
    public const int MostRoots = 200;

    /// <summary>Starts lie within these numbers of e-foldings of a known point, in turn.</summary>
    private static readonly double[] Spreads = [0.1, 0.4, 1.5, 4, 10];

    private readonly Random random = new(3);

    public List<double[]> Roots { get; } = [];

    /// <summary>Where something is conserved: the part of a change of x that alters what is held. Starts and roots must keep it.</summary>
    public Func<double[], double[]>? NeutralPart { get; init; }

    /// <summary>The number of starts that a problem of this size is given.</summary>
    public int Effort => Math.Clamp(8000 / Math.Max(problem.Size, 1), 10, 1000);

    /// <summary>Yields each new root that the plant could stay at, with the workspace there. Known roots, if any, are added to <see cref="Roots"/> first.</summary>
    public IEnumerable<double[]> Find(double[] guess, int starts)
    {
        for (int count = 0; count < starts && problem.Size > 0 && Roots.Count < MostRoots; count++)
        {
            double[] start = count == 0 ? guess : Kept(Start(count, guess));
            for (int deflate = 0; deflate < (Roots.Count > 0 ? 2 : 1); deflate++)
            {
                Iteration found = Newton.Solve(problem, new Iteration(start), deflate == 0 ? Damping.Natural : Damping.None, deflate == 0 ? 100 : 30, deflate == 0 ? null : Roots);
                if (found.Fault is not null || IsKnown(found.X) || !IsIsolated(found.X) || !problem.Place(found.X)) continue;
                Roots.Add(found.X);
                yield return found.X;
            }
        }
    }

    private bool IsKnown(double[] root)
    {
        double[] kept = NeutralPart is null ? root : Arrays.Sum(root, -1, NeutralPart(Arrays.Sum(root, -1, Roots[0])));
        return Roots.Exists(known => IsSame(known, kept));
    }

    /// <summary>A double root is found only to the square root of round-off.</summary>
    private bool IsSame(double[] a, double[] b)
    {
        for (int i = 0; i < a.Length; i++)
            if (Math.Abs(a[i] - b[i]) > 1e-6 * Math.Abs(a[i]) + 1e-9 * problem.Sizes[i]) return false;
        return true;
    }

    /// <summary>Of a line of steady states, only the one that holds what the plant started with counts.</summary>
    private bool IsIsolated(double[] root)
    {
        if (NeutralPart is not null) return NeutralPart(Arrays.Sum(root, -1, Roots[0])) is var lost && Arrays.Dot(lost, lost, problem.Sizes) < 1e-12;
        return problem is not RateProblem rates || !rates.IsNeutral();
    }

    private double[] Start(int count, double[] guess)
    {
        double[] Known() => random.Next(Roots.Count + 1) is var index && index < Roots.Count ? Roots[index] : guess;
        double[] centre = Known();
        double spread = Spreads[count % Spreads.Length];
        if (count % 7 == 0) return Arrays.Sum(centre, random.NextDouble(), Arrays.Sum(Known(), -1, centre));
        return problem.Clamped(Arrays.Of(problem.Size, i =>
        {
            double least = problem.Least[i], greatest = problem.Greatest[i], size = problem.Sizes[i], draw = random.NextDouble(), factor = Math.Exp(spread * (2 * draw - 1));
            if (problem.Matrix.Pinned[i]) return centre[i];
            if (double.IsFinite(greatest - least) && count % 3 != 0) return least + draw * (greatest - least);
            if (double.IsFinite(least) && count % 2 == 0) return least + factor * (centre[i] - least > 1e-9 * size ? centre[i] - least : size * random.NextDouble());
            if (count % 4 == 1) return (double.IsFinite(least) ? least : 0) + factor * size * (double.IsFinite(least) ? random.NextDouble() : 2 * random.Next(2) - 1);
            return centre[i] + (factor - 1 / factor) * (Math.Abs(centre[i]) + 0.1 * size);
        }));
    }

    /// <summary>Moves a start to where it holds what the first root does, and then toward that root until it is within the bounds.</summary>
    private double[] Kept(double[] start)
    {
        if (NeutralPart is null) return start;
        double[] home = Roots[0], away = Arrays.Sum(start, -1, home);
        Arrays.Add(away, -1, NeutralPart(away));
        double reach = 1;
        for (int i = 0; i < away.Length; i++)
            if (Math.Abs(away[i]) > 1e-9 * problem.Sizes[i]) reach = Math.Min(reach, 0.98 * ((away[i] < 0 ? problem.Least[i] : problem.Greatest[i]) - home[i]) / away[i]);
        return problem.Clamped(Arrays.Sum(home, reach, away));
    }
}
