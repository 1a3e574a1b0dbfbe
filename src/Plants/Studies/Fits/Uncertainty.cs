using MathNet.Numerics.LinearAlgebra;
using static System.FormattableString;

namespace Flowsheet.Studies.Fits;

/// <summary>Standard errors and correlations from s^2 (J'J)^-1, with s^2 the sum of squares over the degrees of freedom, and what the data cannot settle.</summary>
internal sealed class Uncertainty
{
    /// <summary>With columns of unit length, a singular value under this is zero to within the error of the derivatives.</summary>
    private const double Singular = 1e-6, SingularByDifferences = 2e-5;
    private const double NoEffect = 1e-7, NoEffectByDifferences = 3e-6, Involved = 1e-3, Tangled = 0.999;

    private readonly string[] names;

    public Uncertainty(Objective objective, Descent fit)
    {
        int count = fit.Reach.Length;
        bool isExact = objective.WhyDifferences is null;
        names = [.. objective.Unknowns.Select(unknown => unknown.Knob.Name)];
        Matrix<double> slopes = new LinearFit(fit.Jacobian, fit.Best.Residuals).Slopes;
        Vector<double> lengths = slopes.ColumnNorms(2);
        Idle = [.. Enumerable.Range(0, count).Where(i => lengths[i] * fit.Reach[i] <= (isExact ? NoEffect : NoEffectByDifferences) * objective.Size(fit.Best))];
        var svd = slopes.MapIndexed((_, column, value) => Idle.Contains(column) ? 0 : value / lengths[column]).Svd();
        int rank = svd.S.Count(value => value > (isExact ? Singular : SingularByDifferences));
        Confounded = [.. Enumerable.Range(0, count).Except(Idle).Where(i => Enumerable.Range(rank, count - rank).Any(k => Math.Abs(svd.VT[k, i]) > Involved))];
        DegreesOfFreedom = fit.Jacobian.RowCount - rank;
        ResidualDeviation = DegreesOfFreedom > 0 ? Math.Sqrt(fit.Best.SumOfSquares / DegreesOfFreedom) : double.NaN;

        bool IsKnown(int i) => !Idle.Contains(i) && !Confounded.Contains(i);
        double Inverse(int i, int j) =>
            IsKnown(i) && IsKnown(j) ? Enumerable.Range(0, rank).Sum(k => svd.VT[k, i] * svd.VT[k, j] / (svd.S[k] * svd.S[k])) : double.NaN;
        double[] roots = [.. Enumerable.Range(0, count).Select(i => Math.Sqrt(Inverse(i, i)))];
        StandardErrors = [.. roots.Select((root, i) => ResidualDeviation * root / lengths[i])];
        Correlation = [.. roots.Select((root, i) => roots.Select((other, j) => i == j ? 1 : Math.Clamp(Inverse(i, j) / (root * other), -1, 1)).ToArray())];
    }

    /// <summary>The unknowns that have no effect on what was measured.</summary>
    public int[] Idle { get; }

    /// <summary>Those whose effect the others can undo.</summary>
    public int[] Confounded { get; }

    public int DegreesOfFreedom { get; }

    public double ResidualDeviation { get; }

    /// <summary>In SI; NaN for one that the data do not determine.</summary>
    public double[] StandardErrors { get; }

    public double[][] Correlation { get; }

    public IEnumerable<string> Warnings()
    {
        string Listed(int[] unknowns) => Solver.Wording.List(Array.ConvertAll(unknowns, i => names[i]));
        if (Idle.Length > 0)
        {
            yield return $"The data cannot determine {Listed(Idle)}: near the estimate, {(Idle.Length == 1 ? "it has" : "they have")} no effect on what was measured. "
                + "Measure an output that responds, or start from another value.";
        }

        if (Confounded.Length > 0)
            yield return $"The data cannot tell {Listed(Confounded)} apart: other values of them fit just as well. Fix one of them, or measure another output.";
        if (DegreesOfFreedom == 0) yield return "There are as many parameters as measurements, so nothing is left to estimate standard errors from.";
        for (int i = 0; i < names.Length; i++)
        {
            for (int j = i + 1; j < names.Length; j++)
            {
                if (!(Math.Abs(Correlation[i][j]) > Tangled)) continue;
                yield return Invariant($"The data can hardly tell {names[i]} and {names[j]} apart: their correlation is {Correlation[i][j]:0.#######}. ")
                    + "Only a combination of them is well known.";
            }
        }
    }
}
