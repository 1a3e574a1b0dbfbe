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
    private const int Vectors = 24, MostRestarts = 8, MostShifts = 8;
    private const double Converged = 1e-7;

    /// <summary>The problem must have been linearised.</summary>
    public static Spectrum Of(RateProblem problem)
    {
        var (least, greatest) = problem.Matrix.Rates();
        List<Complex> found = [];
        double lowest = 1e-3 * least, spacing = Math.Max(10, Math.Pow(greatest / lowest, 1.0 / MostShifts));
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
        var (doubtful, growth) = (-1, 0.0);
        for (int k = 0; k < size; k++)
        {
            Complex ritz = evd.EigenValues[k], value = shift * (1 - 1 / ritz);
            int partner = k + Math.Sign(ritz.Imaginary);
            double last = double.Hypot(evd.EigenVectors[size - 1, k], evd.EigenVectors[size - 1, partner]);
            double error = rest * last / double.Hypot(evd.EigenVectors.Column(k).L2Norm(), evd.EigenVectors.Column(partner).L2Norm()) / ritz.Magnitude;
            if (ritz.Magnitude < 1e-3) continue;
            if (value.Magnitude < Converged * shift) value = 0;
            if (error < Converged && !found.Exists(known => (known - value).Magnitude <= 1e-4 * value.Magnitude + 10 * Converged * shift)) found.Add(value);
            else if (error >= Converged && (2 * ritz - 1).Magnitude > Math.Max(1, growth)) (doubtful, growth) = (k, (2 * ritz - 1).Magnitude);
        }

        if (doubtful < 0) return null;
        var next = new double[problem.Size];
        for (int j = 0; j < size; j++) Arrays.Add(next, evd.EigenVectors[j, doubtful], basis[j]);
        return next;
    }

    /// <summary>Of -shift (J - shift)⁻¹, with the states measured against their sizes.</summary>
    private static (List<double[]> Basis, Matrix<double> Hessenberg, double Remainder) Arnoldi(RateProblem problem, double shift, double[] next)
    {
        List<double[]> basis = [];
        var hessenberg = Matrix<double>.Build.Dense(Vectors, Vectors);
        double norm = Math.Sqrt(Arrays.Dot(next, next));
        while (basis.Count < Vectors && norm > 1e-12)
        {
            int k = basis.Count;
            if (k > 0) hessenberg[k, k - 1] = norm;
            var amounts = new double[next.Length];
            for (int i = 0; i < next.Length; i++) amounts[i] = (next[i] /= norm) * problem.Sizes[i];
            basis.Add(next);
            next = problem.Matrix.Solve(amounts, -shift);
            for (int i = 0; i < next.Length; i++) next[i] /= problem.Sizes[i];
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
