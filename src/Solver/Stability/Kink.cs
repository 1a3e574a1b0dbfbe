using System.Numerics;
using Flowsheet.Solver.Roots;

namespace Flowsheet.Solver.Stability;

/// <summary>
/// A steady state may lie exactly where a min() or max() changes sides, as in the equal layers of a settler. It then has
/// a Jacobian for each side, and a mode that grows on one may only carry the plant over to another. So the plant is upset,
/// to see whether it leaves.
/// </summary>
internal sealed class Kink(RateProblem problem, StabilityProbe probe)
{
    /// <summary>The relative change of the states that only picks a side of the kink.</summary>
    private const double Nudge = 1e-11;

    // The relative change whose fate is followed, and how far it must grow to have left.
    private const double Upset = 1e-7;
    private const double Escaped = 1e4 * Upset;

    /// <summary>It is followed for this many e-foldings of the growing mode.</summary>
    private const double Foldings = 30;

    /// <summary>The step, over the time scale of that mode.</summary>
    private const double StepFraction = 0.2;

    /// <summary>A side on which growth is under this fraction of what was found counts as calm.</summary>
    private const double Calm = 0.05;

    /// <summary>A relative change of a diagonal entry, over a nudge, that no smooth function has.</summary>
    private const double Jump = 1e-3;

    private const int MostSides = 40;
    private const int MostSteps = 20_000;

    // The pattern that last found a calm side. Along a branch it usually finds the next one too.
    private int pattern;

    /// <summary>
    /// Given a spectrum that grows, that of a calmer side if the growth is only apparent. The workspace is left on the
    /// side given.
    /// </summary>
    public Spectrum Reconsider(Spectrum spectrum)
    {
        double[] x = problem.Present();
        double[] inputs = [.. problem.Workspace.Inputs];
        Complex mode = spectrum.Values[0].Value;
        if (IsOnKink(x) && !Escapes(x, Upset, mode) && !Escapes(x, -Upset, mode))
        {
            for (int tries = 0; tries < MostSides; tries++, pattern++)
            {
                if (!MoveTo(Nudged(x, Nudge))) continue;
                Spectrum side = probe.Read();
                if (side.Growing == 0 || side.Values[0].Value.Real < Calm * mode.Real) return side;
            }
        }

        problem.Workspace.Restore(inputs);
        return spectrum;
    }

    private double[] Nudged(double[] x, double size)
    {
        var random = new Random(pattern);
        return problem.Clamped(Arrays.Of(x.Length, i => x[i] + size * (2 * random.NextDouble() - 1) * problem.Weight(x, i)));
    }

    private bool MoveTo(double[] x, double[]? f = null) => problem.Evaluate(x, f ?? new double[x.Length], settle: false);

    private bool IsOnKink(double[] x)
    {
        double[] DiagonalAt(double size)
        {
            MoveTo(Nudged(x, size));
            problem.Linearize();
            return Arrays.Of(x.Length, problem.Matrix.Diagonal);
        }

        double[] one = DiagonalAt(Nudge);
        double[] other = DiagonalAt(-Nudge);
        return one.Where((slope, i) => Math.Abs(slope - other[i]) > Jump * (Math.Abs(slope) + Math.Abs(other[i]))).Any();
    }

    /// <summary>
    /// Follows an upset for long enough that true growth would multiply it many times over. Growth too slow to follow
    /// counts as true.
    /// </summary>
    private bool Escapes(double[] x, double size, Complex mode)
    {
        // Implicit Euler would damp an oscillation that grows, so that gets the midpoint rule.
        double length = StepFraction / mode.Magnitude;
        double implicitness = mode.Imaginary == 0 ? 1 : 0.5;
        double steps = Foldings / (length * mode.Real);
        if (steps > MostSteps) return true;
        double[] at = Nudged(x, size);
        double[] f = new double[x.Length];
        for (int step = 0; step < steps; step++)
        {
            if (!MoveTo(at, f) || problem.Distance(x, at) > Escaped) return true;
            problem.Linearize();
            if (!problem.Matrix.Factor(1 / (implicitness * length))) return true;
            at = problem.Along(at, 1 / implicitness, problem.StepFor(f));
        }

        return false;
    }
}
