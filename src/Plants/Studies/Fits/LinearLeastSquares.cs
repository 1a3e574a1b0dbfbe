using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace Flowsheet.Studies.Fits;

/// <summary>The problem of least |J step + r|^2, reduced by QR to as many rows as there are unknowns.</summary>
internal sealed class LinearLeastSquares
{
    /// <summary>A singular value under this part of the greatest is within the error of the derivatives.</summary>
    private const double NegligibleSingularValue = 1e-9;

    // The damping is found by bisection on its logarithm, from this value up and to within this factor.
    private const double MinDamping = 1e-24;
    private const double DampingAccuracy = 1.01;

    private readonly Vector<double> residuals;

    public LinearLeastSquares(Matrix<double> jacobian, Vector<double> fullResiduals)
    {
        int count = jacobian.ColumnCount;
        var augmented = Matrix<double>.Build.Dense(Math.Max(jacobian.RowCount, count + 1), count + 1);
        augmented.SetSubMatrix(0, 0, jacobian.Append(fullResiduals.ToColumnMatrix()));

        // MathNet's QR takes a short column for a zero one, so each goes in at unit length.
        Vector<double> lengths = augmented.ColumnNorms(2);
        augmented.MapIndexedInplace((_, column, value) => lengths[column] > 0 ? value / lengths[column] : 0);
        Matrix<double> reduced = augmented.QR(QRMethod.Thin).R * Matrix<double>.Build.DenseOfDiagonalVector(lengths);
        R = reduced.SubMatrix(0, count, 0, count);
        residuals = reduced.Column(count, 0, count);
    }

    /// <summary>The triangular factor of the Jacobian: R'R = J'J.</summary>
    public Matrix<double> R { get; }

    /// <summary>How much a step is predicted to take off the sum of squares.</summary>
    public double Reduction(Vector<double> step)
    {
        Vector<double> change = R * step;
        return -change.DotProduct(change + 2 * residuals);
    }

    /// <summary>
    /// The Levenberg-Marquardt step of at most this length. An unknown that would leave its range stops at the end,
    /// and the rest are solved again.
    /// </summary>
    public Vector<double> Step(double radius, double[] low, double[] high)
    {
        Vector<double> gradient = R.TransposeThisAndMultiply(residuals);
        bool CanMoveDownhill(int i) => gradient[i] > 0 ? low[i] < 0 : high[i] > 0 && R.Column(i).L2Norm() > 0;

        Vector<double> step = Vector<double>.Build.Dense(low.Length);
        List<int> free = [.. Enumerable.Range(0, low.Length).Where(CanMoveDownhill)];
        while (free.Count > 0)
        {
            Matrix<double> freeColumns = Matrix<double>.Build.DenseOfColumnVectors(free.ConvertAll(R.Column));
            Vector<double> freeStep = DampedStep(freeColumns, residuals + R * step, radius);
            double Limit(int k) => freeStep[k] < 0 ? low[free[k]] : high[free[k]];
            double FractionAllowed(int k) => freeStep[k] == 0 ? double.PositiveInfinity : Limit(k) / freeStep[k];

            int firstStopped = Enumerable.Range(0, free.Count).MinBy(FractionAllowed);
            if (FractionAllowed(firstStopped) >= 1)
            {
                for (int k = 0; k < free.Count; k++) step[free[k]] = freeStep[k];
                break;
            }

            step[free[firstStopped]] = Limit(firstStopped);
            free.RemoveAt(firstStopped);
        }

        return step;
    }

    /// <summary>With the least damping that keeps it within the radius.</summary>
    private static Vector<double> DampedStep(Matrix<double> jacobian, Vector<double> residuals, double radius)
    {
        double size = jacobian.FrobeniusNorm();
        if (!(size > 0)) return Vector<double>.Build.Dense(jacobian.ColumnCount);

        Svd<double> svd = (jacobian / size).Svd();
        Vector<double> singular = svd.S;
        Vector<double> projected = svd.U.TransposeThisAndMultiply(residuals / size);
        Vector<double> StepWith(double damping) => Vector<double>.Build.Dense(singular.Count, i =>
        {
            bool isResolved = singular[i] > NegligibleSingularValue * singular[0];
            return isResolved ? -singular[i] * projected[i] / (singular[i] * singular[i] + damping) : 0;
        });

        double tooLittle = MinDamping;
        double enough = StepWith(0).L2Norm() <= radius ? 0 : Math.Max(projected.L2Norm() / radius, MinDamping);
        while (enough > DampingAccuracy * tooLittle)
        {
            double middle = Math.Sqrt(tooLittle) * Math.Sqrt(enough);
            if (StepWith(middle).L2Norm() > radius) tooLittle = middle;
            else enough = middle;
        }

        return svd.VT.TransposeThisAndMultiply(StepWith(enough));
    }
}
