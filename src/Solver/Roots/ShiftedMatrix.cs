using Flowsheet.Solver.Integration;
using Flowsheet.Solver.Linear;

namespace Flowsheet.Solver.Roots;

/// <summary>
/// The sparse matrix J - shift M, with M diagonal, and the auxiliary unknowns of its pattern kept out of sight.
/// </summary>
internal sealed class ShiftedMatrix
{
    private readonly IterationPattern layout;
    private readonly ILinearSolver lu;
    private readonly double[] matrix;
    private readonly double[] right;
    private readonly int size;

    public ShiftedMatrix(JacobianPattern pattern)
    {
        Pattern = pattern;
        size = pattern.States;
        layout = IterationPattern.Of(pattern);
        lu = layout.Lu.Start();
        matrix = new double[layout.Sources.Length];
        right = new double[size + pattern.Auxiliaries];
        Entries = new double[pattern.Columns.Length + 1];
        Mass = Arrays.Of(size, _ => 1);
        Pinned = new bool[size];
    }

    public JacobianPattern Pattern { get; }

    /// <summary>Those of J, and a last one that stays 0.</summary>
    public double[] Entries { get; }

    /// <summary>The diagonal of M.</summary>
    public double[] Mass { get; }

    /// <summary>Unknowns that no step changes.</summary>
    public bool[] Pinned { get; }

    /// <summary>The places of a row's entries.</summary>
    public IEnumerable<int> EntriesOf(int row) =>
        Enumerable.Range(Pattern.RowStarts[row], Pattern.RowStarts[row + 1] - Pattern.RowStarts[row]);

    public double Diagonal(int row) => Entries[layout.Sources[layout.Diagonal[row]]];

    /// <summary>The least and the greatest rate on the diagonal, zeros aside; 1 if there is none.</summary>
    public (double Least, double Greatest) Rates()
    {
        double least = double.PositiveInfinity;
        double greatest = 0;
        for (int i = 0; i < size; i++)
        {
            double rate = Math.Abs(Diagonal(i));
            if (!(rate > 0)) continue;
            least = Math.Min(least, rate);
            greatest = Math.Max(greatest, rate);
        }

        return greatest > 0 ? (least, greatest) : (1, 1);
    }

    public void Reset() => lu.Reset();

    /// <param name="shift">A rate.</param>
    /// <param name="ofDiagonal">No row is shifted by less than this fraction of its own diagonal.</param>
    public bool Factor(double shift, double ofDiagonal = 0)
    {
        for (int i = 0; i < matrix.Length; i++) matrix[i] = Entries[layout.Sources[i]];
        for (int row = 0; row < size; row++)
        {
            if (Pinned[row]) matrix.AsSpan()[layout.Lu.RowStarts[row]..layout.Lu.RowStarts[row + 1]].Clear();
            double rowShift = Math.Max(shift, ofDiagonal * Math.Abs(Diagonal(row)));
            matrix[layout.Diagonal[row]] -= Pinned[row] ? 1 : rowShift * Mass[row];
        }

        return lu.Factor(matrix);
    }

    /// <summary>The part of a change that J would leave as it is, given the shift that it was last factored with.</summary>
    public double[] NeutralPart(double[] change, double shift)
    {
        for (int round = 0; round < 3; round++) change = Solve(change, -shift);
        return change;
    }

    /// <summary>factor * (J - shift M)⁻¹ b.</summary>
    public double[] Solve(double[] b, double factor)
    {
        Array.Clear(right);
        for (int i = 0; i < size; i++) right[i] = Pinned[i] ? 0 : factor * b[i];
        lu.Solve(right);
        return right.AsSpan(0, size).ToArray();
    }
}
