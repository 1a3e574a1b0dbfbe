using Flowsheet.Solver;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;
using static System.FormattableString;

namespace Flowsheet.Studies.Fits;

/// <summary>
/// Standard errors and correlations from s^2 (J'J)^-1, with s^2 the sum of squares over the degrees of freedom,
/// and what the data cannot settle.
/// </summary>
internal sealed class Uncertainty
{
    // With columns of unit length, a singular value under this is zero to within the error of the derivatives.
    private const double Singular = 1e-6;
    private const double SingularByDifferences = 2e-5;

    // So is an effect under this fraction of the data's size.
    private const double NoEffect = 1e-7;
    private const double NoEffectByDifferences = 3e-6;

    /// <summary>
    /// An unknown takes part in a direction that the data do not see if its component there is over this.
    /// </summary>
    private const double MinComponent = 1e-3;

    /// <summary>Beyond this correlation, only a combination of two unknowns is well known.</summary>
    private const double MaxCorrelation = 0.999;

    private readonly string[] names;
    private readonly Svd<double> svd;
    private readonly int rank;

    // The unknowns that have no effect on what was measured, and those whose effect the others can undo.
    private readonly int[] ineffective;
    private readonly int[] confounded;

    public Uncertainty(Objective objective, Descent fit)
    {
        names = [.. objective.Unknowns.Select(unknown => unknown.Name)];
        int[] all = [.. Enumerable.Range(0, names.Length)];
        bool byDifferences = objective.WhyDifferences is not null;
        Matrix<double> jacobian = new LinearLeastSquares(fit.Jacobian, fit.Best.Residuals).R;
        Vector<double> effects = jacobian.ColumnNorms(2);

        double minEffect = (byDifferences ? NoEffectByDifferences : NoEffect) * objective.Size(fit.Best);
        ineffective = Array.FindAll(all, i => effects[i] * fit.Reach[i] <= minEffect);
        svd = jacobian.MapIndexed((_, column, value) => ineffective.Contains(column) ? 0 : value / effects[column]).Svd();
        rank = svd.S.Count(value => value > (byDifferences ? SingularByDifferences : Singular));
        confounded = [.. all.Except(ineffective).Where(IsInNullSpace)];

        DegreesOfFreedom = fit.Jacobian.RowCount - rank;
        ResidualDeviation = DegreesOfFreedom > 0 ? Math.Sqrt(fit.Best.SumOfSquares / DegreesOfFreedom) : double.NaN;

        double[] deviations = Array.ConvertAll(all, i => Math.Sqrt(ScaledCovariance(i, i)));
        double CorrelationOf(int i, int j) =>
            i == j ? 1 : Math.Clamp(ScaledCovariance(i, j) / (deviations[i] * deviations[j]), -1, 1);
        StandardErrors = Array.ConvertAll(all, i => ResidualDeviation * deviations[i] / effects[i]);
        Correlation = Array.ConvertAll(all, i => Array.ConvertAll(all, j => CorrelationOf(i, j)));
    }

    public bool IsIdentifiable => ineffective.Length == 0 && confounded.Length == 0;

    public int DegreesOfFreedom { get; }

    public double ResidualDeviation { get; }

    /// <summary>In SI; NaN for one that the data do not determine.</summary>
    public double[] StandardErrors { get; }

    public double[][] Correlation { get; }

    public IEnumerable<string> Warnings()
    {
        if (ineffective.Length > 0)
        {
            string have = ineffective.Length == 1 ? "it has" : "they have";
            yield return $"The data cannot determine {List(ineffective)}: "
                + $"near the estimate, {have} no effect on what was measured. "
                + "Measure an output that responds, or start from another value.";
        }

        if (confounded.Length > 0)
        {
            yield return $"The data cannot tell {List(confounded)} apart: other values of them fit just as well. "
                + "Fix one of them, or measure another output.";
        }

        if (DegreesOfFreedom == 0)
            yield return "There are as many parameters as measurements, so nothing is left to estimate standard errors from.";

        for (int i = 0; i < names.Length; i++)
        {
            for (int j = i + 1; j < names.Length; j++)
            {
                if (!(Math.Abs(Correlation[i][j]) > MaxCorrelation)) continue;
                yield return $"The data can hardly tell {names[i]} and {names[j]} apart: "
                    + Invariant($"their correlation is {Correlation[i][j]:0.#######}. ")
                    + "Only a combination of them is well known.";
            }
        }
    }

    private bool IsInNullSpace(int unknown) =>
        Enumerable.Range(rank, names.Length - rank).Any(direction => Math.Abs(svd.VT[direction, unknown]) > MinComponent);

    /// <summary>
    /// An entry of the pseudo-inverse of J'J, for columns of unit length; NaN where the data do not determine it.
    /// </summary>
    private double ScaledCovariance(int i, int j)
    {
        bool IsDetermined(int unknown) => !ineffective.Contains(unknown) && !confounded.Contains(unknown);
        if (!IsDetermined(i) || !IsDetermined(j)) return double.NaN;
        return Enumerable.Range(0, rank).Sum(k => svd.VT[k, i] * svd.VT[k, j] / (svd.S[k] * svd.S[k]));
    }

    private string List(int[] unknowns) => Wording.List(Array.ConvertAll(unknowns, i => names[i]));
}
