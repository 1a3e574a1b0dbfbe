using System.Numerics;
using Flowsheet.Solver.Linear;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace Flowsheet.Solver.Stability;

/// <param name="Value">Per second.</param>
/// <param name="Unit">The unit whose states take most part in it; empty if that was not asked for.</param>
internal sealed record Eigenvalue(Complex Value, string Unit = "");

/// <summary>Eigenvalues, with the greatest real part first.</summary>
internal sealed class Spectrum(IEnumerable<Eigenvalue> values, double? fastest = null)
{
    /// <summary>A part of an eigenvalue that is under this fraction of its matrix is round-off.</summary>
    private const double RoundOff = 3e-14;

    private const int MostBalancingRounds = 100;

    /// <summary>A row is rescaled if that shrinks its norm and its column's to under this fraction.</summary>
    private const double WorthScaling = 0.95;

    public List<Eigenvalue> Values { get; } =
        [.. values.OrderByDescending(each => each.Value.Real).ThenByDescending(each => each.Value.Imaginary)];

    /// <summary>False if they are the few that a sparse search found, with an estimate of the fastest rate.</summary>
    public bool IsComplete => fastest is null;

    public int Growing => Values.Count(each => each.Value.Real > 0);

    /// <summary>The number of zeros: quantities that are conserved, or that nothing restores.</summary>
    public int Neutral => Values.Count(each => each.Value == 0);

    /// <summary>Nothing grows, and nothing oscillates for ever.</summary>
    public bool IsStable => Values.TrueForAll(each => each.Value.Real < 0 || each.Value == 0);

    /// <summary>
    /// The greatest real part over the least, in size and zeros aside; 1 if there are none, and NaN if a search found
    /// none.
    /// </summary>
    public double StiffnessRatio
    {
        get
        {
            List<double> rates = Values.ConvertAll(each => Math.Abs(each.Value.Real)).FindAll(rate => rate > 0);
            if (rates.Count == 0) return IsComplete ? 1 : double.NaN;
            return Math.Max(fastest ?? 0, rates.Max()) / rates.Min();
        }
    }

    public static Spectrum Of(double[][] a, IReadOnlyList<string>? units = null)
    {
        static Dictionary<int, double> Sparse(double[] row) =>
            row.Index().Where(entry => entry.Item != 0).ToDictionary(entry => entry.Index, entry => entry.Item);

        return OfSparse(Array.ConvertAll(a, Sparse), int.MaxValue, units)!;
    }

    /// <summary>
    /// Each irreducible block is solved by itself. That is quick, and exact for equal vessels in series, whose repeated
    /// eigenvalue round-off would otherwise scatter on a circle.
    /// Null if a block has more than <paramref name="largestBlock"/> rows.
    /// </summary>
    public static Spectrum? OfSparse(Dictionary<int, double>[] rows, int largestBlock, IReadOnlyList<string>? units = null)
    {
        List<int> starts = [0];
        List<int> columns = [];
        for (int row = 0; row < rows.Length; row++)
        {
            rows[row].TryAdd(row, 0);
            columns.AddRange(rows[row].Keys);
            starts.Add(columns.Count);
        }

        int[] blockOf = BlockForm.FindBlocks([.. starts], [.. columns], [.. Enumerable.Range(0, rows.Length)], out int count);
        var blocks = new List<int>[count];
        for (int row = 0; row < rows.Length; row++) (blocks[blockOf[row]] ??= []).Add(row);
        if (Array.Exists(blocks, block => block.Count > largestBlock)) return null;
        List<Eigenvalue> values = [.. blocks.SelectMany(block => OfBlock(rows, block, units))];

        // What a flow of round-off would take an age to change is not changing.
        double still = Math.Min(RoundOff, RoundOff * values.Select(each => each.Value.Magnitude).DefaultIfEmpty().Max());
        return new Spectrum(values.Select(each => each.Value.Magnitude < still ? each with { Value = 0 } : each));
    }

    private static List<Eigenvalue> OfBlock(Dictionary<int, double>[] rows, List<int> block, IReadOnlyList<string>? units)
    {
        if (block is [var only]) return [new Eigenvalue(rows[only][only], units?[only] ?? "")];

        int n = block.Count;
        double[] DenseRow(int row) => [.. block.ConvertAll(column => rows[row].GetValueOrDefault(column))];
        double[][] part = [.. block.ConvertAll(DenseRow)];
        Balance(part);
        var matrix = Matrix<double>.Build.DenseOfRowArrays(part);
        // MathNet's tests for small entries are partly absolute.
        double norm = matrix.InfinityNorm();
        Evd<double> evd = (matrix / norm).Evd(Symmetricity.Asymmetric);
        Matrix<double>? left = units is null ? null : evd.EigenVectors.Inverse();
        List<Eigenvalue> found = [];
        for (int k = 0; k < n; k++)
        {
            Complex value = evd.EigenValues[k];
            int partner = k + Math.Sign(value.Imaginary);

            // The participation of a state is the product of its entries in the right and the left eigenvector.
            double Participation(int i)
            {
                double rightSquare = Math.Pow(evd.EigenVectors[i, k], 2) + Math.Pow(evd.EigenVectors[i, partner], 2);
                double leftSquare = Math.Pow(left![k, i], 2) + Math.Pow(left[partner, i], 2);
                return Math.Sqrt(rightSquare * leftSquare);
            }

            string unit = units is null
                ? ""
                : Enumerable.Range(0, n).GroupBy(i => units[block[i]]).MaxBy(members => members.Sum(Participation))!.Key;
            found.Add(new Eigenvalue(norm * new Complex(WithoutRoundOff(value.Real), WithoutRoundOff(value.Imaginary)), unit));
        }

        return found;
    }

    private static double WithoutRoundOff(double part) => Math.Abs(part) <= RoundOff ? 0 : part;

    /// <summary>
    /// Scales the states by powers of 2 until each row is about as large as its column (Parlett and Reinsch).
    /// </summary>
    private static void Balance(double[][] a)
    {
        for (int round = 0, changes = 1; round < MostBalancingRounds && changes > 0; round++)
        {
            changes = 0;
            for (int i = 0; i < a.Length; i++)
            {
                double row = 0;
                double column = 0;
                for (int j = 0; j < a.Length; j++)
                {
                    if (j == i) continue;
                    row += Math.Abs(a[i][j]);
                    column += Math.Abs(a[j][i]);
                }

                double factor = Math.Pow(2, Math.Round(0.5 * Math.Log2(row / column)));
                if (!(column * factor + row / factor < WorthScaling * (row + column))) continue;
                changes++;
                for (int j = 0; j < a.Length; j++)
                {
                    if (j == i) continue;
                    a[i][j] /= factor;
                    a[j][i] *= factor;
                }
            }
        }
    }
}
