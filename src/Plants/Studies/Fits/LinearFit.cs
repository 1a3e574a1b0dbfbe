using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace Flowsheet.Studies.Fits;

/// <summary>The linear model |J step + r|^2, reduced by QR to as many rows as there are unknowns.</summary>
internal sealed class LinearFit
{
    /// <summary>A singular value under this part of the greatest is within the error of the derivatives.</summary>
    private const double Negligible = 1e-9;

    private readonly Vector<double> residuals;

    public LinearFit(Matrix<double> jacobian, Vector<double> fullResiduals)
    {
        int count = jacobian.ColumnCount;
        var both = Matrix<double>.Build.Dense(Math.Max(jacobian.RowCount, count + 1), count + 1);
        both.SetSubMatrix(0, 0, jacobian.Append(fullResiduals.ToColumnMatrix()));
        // MathNet's QR takes a short column for a zero one, so each goes in at unit length.
        Vector<double> lengths = both.ColumnNorms(2);
        both.MapIndexedInplace((_, column, value) => lengths[column] > 0 ? value / lengths[column] : 0);
        Matrix<double> reduced = both.QR(QRMethod.Thin).R * Matrix<double>.Build.DenseOfDiagonalVector(lengths);
        (Slopes, residuals) = (reduced.SubMatrix(0, count, 0, count), reduced.Column(count, 0, count));
    }

    /// <summary>R, for which R'R = J'J.</summary>
    public Matrix<double> Slopes { get; }

    /// <summary>How much a step should take off the sum of squares.</summary>
    public double Gain(Vector<double> step)
    {
        Vector<double> change = Slopes * step;
        return -change.DotProduct(change + 2 * residuals);
    }

    /// <summary>The Levenberg-Marquardt step of at most this length. An unknown that would leave its range stops at the end, and the rest are solved again.</summary>
    public Vector<double> Step(double radius, double[] low, double[] high)
    {
        Vector<double> step = Vector<double>.Build.Dense(low.Length), gradient = Slopes.TransposeThisAndMultiply(residuals);
        List<int> free = [.. Enumerable.Range(0, low.Length).Where(i => gradient[i] > 0 ? low[i] < 0 : high[i] > 0 && Slopes.Column(i).L2Norm() > 0)];
        while (free.Count > 0)
        {
            Vector<double> part = Damped(Matrix<double>.Build.DenseOfColumnVectors(free.ConvertAll(Slopes.Column)), residuals + Slopes * step, radius);
            double Room(int k) => part[k] == 0 ? double.PositiveInfinity : (part[k] < 0 ? low[free[k]] : high[free[k]]) / part[k];
            int first = Enumerable.Range(0, free.Count).MinBy(Room);
            if (Room(first) >= 1)
            {
                for (int k = 0; k < free.Count; k++) step[free[k]] = part[k];
                break;
            }

            step[free[first]] = part[first] < 0 ? low[free[first]] : high[free[first]];
            free.RemoveAt(first);
        }

        return step;
    }

    private static Vector<double> Damped(Matrix<double> slopes, Vector<double> residuals, double radius)
    {
        double size = slopes.FrobeniusNorm();
        if (!(size > 0)) return Vector<double>.Build.Dense(slopes.ColumnCount);
        Svd<double> svd = (slopes / size).Svd();
        Vector<double> along = svd.U.TransposeThisAndMultiply(residuals / size), singular = svd.S;
        Vector<double> With(double damping) =>
            Vector<double>.Build.Dense(singular.Count, i =>
                singular[i] > Negligible * singular[0] ? -singular[i] * along[i] / (singular[i] * singular[i] + damping) : 0);

        double least = 1e-24, greatest = Math.Max(along.L2Norm() / radius, least);
        if (With(0).L2Norm() <= radius) greatest = 0;
        while (greatest > 1.01 * least)
        {
            double middle = Math.Sqrt(least) * Math.Sqrt(greatest);
            if (With(middle).L2Norm() > radius) least = middle;
            else greatest = middle;
        }

        return svd.VT.TransposeThisAndMultiply(With(greatest));
    }
}
