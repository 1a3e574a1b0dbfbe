using System.Numerics;
using Flowsheet.Solver.Roots;
using MathNet.Numerics.LinearAlgebra;

namespace Flowsheet.Solver.Stability;

/// <summary>
/// Looks for the rightmost eigenvalues of a large Jacobian by Arnoldi's method on (J - shift)⁻¹, with positive shifts a decade
/// apart. Each shift draws out the eigenvalues of about its size, and those that grow most of all. It is a search, not a proof.
/// </summary>
internal static class SparseSpectrum
{
    private const int BasisSize = 24;
    private const int MostRestarts = 8;
    private const int MostShifts = 8;

    /// <summary>The relative residual at which a Ritz value has converged.</summary>
    private const double Converged = 1e-7;

    /// <summary>A shift resolves eigenvalues up to this many times its size, and down to the inverse of that.</summary>
    private const double Range = 1e3;

    /// <summary>Two values this close, relative to their size, are one that two shifts have found.</summary>
    private const double Same = 1e-4;

    /// <summary>A remainder this small shows that the basis spans an invariant subspace.</summary>
    private const double Breakdown = 1e-12;

    /// <summary>The problem must have been linearised.</summary>
    public static Spectrum Of(RateProblem problem)
    {
        var (least, greatest) = problem.Matrix.Rates();
        List<Complex> found = [];
        double lowest = 1 / Range * least;
        double spacing = Math.Max(10, Math.Pow(greatest / lowest, 1.0 / MostShifts));
        for (double shift = lowest; shift < 2 * greatest; shift *= spacing)
        {
            if (!problem.Matrix.Factor(shift)) continue;
            double[]? start = Arrays.Of(problem.Size, i => problem.Matrix.Pinned[i] ? 0 : Math.Sin(1.0 + (double)i * i));
            for (int round = 0; round <= MostRestarts && start is not null; round++) start = Search(problem, shift, start, found);
            // What is left beyond a growing mode cannot change the verdict.
            if (found.Exists(value => value.Real > 0)) break;
        }

        return new Spectrum(found.ConvertAll(value => new Eigenvalue(value)), greatest);
    }

    /// <summary>Adds the values that converge. If one that may grow has not, returns its vector to start again from.</summary>
    private static double[]? Search(RateProblem problem, double shift, double[] start, List<Complex> found)
    {
        var (basis, hessenberg, rest) = Arnoldi(problem, shift, start);
        int size = hessenberg.RowCount;
        var evd = hessenberg.Evd(Symmetricity.Asymmetric);
        int doubtful = -1;
        double growth = 1;
        for (int k = 0; k < size; k++)
        {
            Complex ritz = evd.EigenValues[k];
            if (ritz.Magnitude < 1 / Range) continue;
            Complex value = shift * (1 - 1 / ritz);
            if (value.Magnitude < Converged * shift) value = 0;

            // A complex pair has the real and imaginary parts of its vector in two columns.
            int partner = k + Math.Sign(ritz.Imaginary);
            double last = double.Hypot(evd.EigenVectors[size - 1, k], evd.EigenVectors[size - 1, partner]);
            double length = double.Hypot(evd.EigenVectors.Column(k).L2Norm(), evd.EigenVectors.Column(partner).L2Norm());
            double error = rest * last / length / ritz.Magnitude;

            // Cayley's transform is over 1 in size just where the eigenvalue grows.
            double cayley = (2 * ritz - 1).Magnitude;
            double closeness = Same * value.Magnitude + 10 * Converged * shift;
            if (error < Converged && !found.Exists(known => (known - value).Magnitude <= closeness)) found.Add(value);
            if (error >= Converged && cayley > growth)
            {
                doubtful = k;
                growth = cayley;
            }
        }

        if (doubtful < 0) return null;
        var next = new double[problem.Size];
        for (int j = 0; j < size; j++) Arrays.Add(next, evd.EigenVectors[j, doubtful], basis[j]);
        return next;
    }

    /// <summary>Of -shift (J - shift)⁻¹, with the states measured against their sizes.</summary>
    private static (List<double[]> Basis, Matrix<double> Hessenberg, double Remainder) Arnoldi(
        RateProblem problem,
        double shift,
        double[] next)
    {
        List<double[]> basis = [];
        var hessenberg = Matrix<double>.Build.Dense(BasisSize, BasisSize);
        double norm = Math.Sqrt(Arrays.Dot(next, next));
        while (basis.Count < BasisSize && norm > Breakdown)
        {
            int k = basis.Count;
            if (k > 0) hessenberg[k, k - 1] = norm;
            for (int i = 0; i < next.Length; i++) next[i] /= norm;
            double[] amounts = Arrays.Of(next.Length, i => next[i] * problem.Nominals[i]);
            basis.Add(next);
            next = problem.Matrix.Solve(amounts, -shift);
            for (int i = 0; i < next.Length; i++) next[i] /= problem.Nominals[i];

            // Gram-Schmidt twice over, which keeps the basis orthogonal to round-off.
            for (int j = 0; j < 2 * basis.Count; j++)
            {
                double overlap = Arrays.Dot(next, basis[j % basis.Count]);
                Arrays.Add(next, -overlap, basis[j % basis.Count]);
                hessenberg[j % basis.Count, k] += overlap;
            }

            norm = Math.Sqrt(Arrays.Dot(next, next));
        }

        return (basis, hessenberg.SubMatrix(0, basis.Count, 0, basis.Count), norm);
    }
}
