using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Flowsheet.Solver.Stability;

/// <summary>
/// The values of s at which [A - s, B; C, D] loses rank, for any numbers of inputs and outputs. Orthogonal reductions strip off
/// the zeros at infinity (Emami-Naeini and Van Dooren), until D is square and invertible and the rest are those of A - B D⁻¹ C.
/// </summary>
internal static class InvariantZeros
{
    public const int MostStates = 300;
    public const int MostOutputs = 1000;

    /// <summary>A singular value of the scaled system that counts as 0.</summary>
    private const double Negligible = 1e-12;

    /// <summary>Likewise an entry, so that a zero at the origin is exactly there.</summary>
    private const double RoundOff = 1e-15;

    /// <summary>Per second, with the greatest real part first.</summary>
    public static List<Complex> Of(LinearModel model)
    {
        int n = model.States.Count;
        int m = model.Inputs;
        int p = model.Outputs;
        if (n == 0 || m == 0 || p == 0) return [];
        var (system, rate) = Scaled(model);
        for (int pass = 0; pass < 2; pass++)
        {
            if (Reduce(system, ref n) is not { } reduced) return [];
            system = reduced.Transpose();
        }

        Matrix<double> rest = system.SubMatrix(0, n, 0, n);
        if (system.RowCount - n is > 0 and var rank && system.ColumnCount - n == rank)
            rest -= system.SubMatrix(0, n, n, rank) * system.SubMatrix(n, rank, n, rank).Solve(system.SubMatrix(n, rank, 0, n));
        rest = rest.Map(entry => Math.Abs(entry) < RoundOff ? 0 : entry);
        return Spectrum.Of(rest.ToRowArrays()).Values.ConvertAll(zero => rate * zero.Value);
    }

    /// <summary>
    /// [A B; C D] with each state against its size, time against the fastest rate, and each input and output of size 1.
    /// </summary>
    private static (Matrix<double> System, double Rate) Scaled(LinearModel model)
    {
        int n = model.States.Count;
        var rows = model.A.Concat(model.C).Zip(model.B.Concat(model.D), (left, right) => (double[])[.. left, .. right]);
        var system = Matrix<double>.Build.DenseOfRowArrays(rows);
        double SizeOf(int index) => index < n ? model.States[index].Size : 1;
        system.MapIndexedInplace((row, column, entry) => entry * SizeOf(column) / SizeOf(row));
        double rate = system.SubMatrix(0, n, 0, n).InfinityNorm() is > 0 and var norm ? norm : 1;
        system.MapIndexedInplace((row, _, entry) => row < n ? entry / rate : entry);
        for (int column = n; column < system.ColumnCount; column++)
        {
            // An input is measured by what it does to the states, or if nothing, to the outputs.
            double size = system.Column(column, 0, n).L2Norm();
            if (size == 0) size = system.Column(column).L2Norm();
            if (size > 0) system.SetColumn(column, system.Column(column) / size);
        }

        for (int row = n; row < system.RowCount; row++)
            if (system.Row(row).L2Norm() is > 0 and var scale) system.SetRow(row, system.Row(row) / scale);
        return (system, rate);
    }

    /// <summary>A system with the same zeros whose D has full row rank; null if no state is left.</summary>
    private static Matrix<double>? Reduce(Matrix<double> system, ref int n)
    {
        for (int m = system.ColumnCount - n; system.RowCount - n is > 0 and var p;)
        {
            Matrix<double> outputs = system.SubMatrix(n, p, 0, n + m);
            int direct = 0;
            if (m > 0)
            {
                var ofD = outputs.SubMatrix(0, p, n, m).Svd();
                direct = ofD.S.Count(value => value > Negligible);
                outputs = ofD.U.TransposeThisAndMultiply(outputs);
            }

            if (direct == p) break;
            // The other outputs see only states. Holding them at 0 pins those states, whose own equations become outputs.
            var ofC = outputs.SubMatrix(direct, p - direct, 0, n).Svd();
            int pinned = ofC.S.Count(value => value > Negligible);
            int free = n - pinned;
            if (free == 0) return null;
            system = system.SubMatrix(0, n, 0, n + m);
            if (direct > 0) system = system.Stack(outputs.SubMatrix(0, direct, 0, n + m));
            if (pinned == 0) break;
            var turn = ofC.VT.SubMatrix(pinned, free, 0, n).Stack(ofC.VT.SubMatrix(0, pinned, 0, n));
            system.SetSubMatrix(0, 0, turn * system.SubMatrix(0, n, 0, n + m));
            Matrix<double> kept = system.SubMatrix(0, system.RowCount, 0, n).TransposeAndMultiply(turn.SubMatrix(0, free, 0, n));
            system = m > 0 ? kept.Append(system.SubMatrix(0, system.RowCount, n, m)) : kept;
            n = free;
        }

        return system;
    }
}
