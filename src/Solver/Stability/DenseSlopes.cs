using Flowsheet.Solver.Integration;
using Flowsheet.Solver.Linear;

namespace Flowsheet.Solver.Stability;

/// <summary>The rows of a sparse Jacobian as dense ones, with its auxiliary unknowns eliminated.</summary>
internal sealed class DenseSlopes
{
    private readonly JacobianPattern pattern;
    private readonly double[] entries;
    private readonly double[][] auxiliaries;
    private readonly int leading;
    private readonly int width;

    /// <param name="pattern">Where the entries lie.</param>
    /// <param name="entries">Their values.</param>
    /// <param name="leading">The number of rows before those of the auxiliaries.</param>
    /// <param name="trailingColumns">The number of columns after theirs.</param>
    public DenseSlopes(JacobianPattern pattern, double[] entries, int leading, int trailingColumns)
    {
        (this.pattern, this.entries, this.leading, width) = (pattern, entries, leading, pattern.States + trailingColumns);
        auxiliaries = new double[pattern.Auxiliaries][];
        if (auxiliaries.Length == 0) return;
        List<int> starts = [0], columns = [];
        List<double> block = [];
        for (int row = 0; row < auxiliaries.Length; row++)
        {
            auxiliaries[row] = new double[width];
            for (int entry = pattern.RowStarts[leading + row]; entry < pattern.RowStarts[leading + row + 1]; entry++)
            {
                if (AuxiliaryOf(entry) < 0)
                {
                    auxiliaries[row][ColumnOf(entry)] = -entries[entry];
                    continue;
                }

                columns.Add(AuxiliaryOf(entry));
                block.Add(entries[entry]);
            }

            starts.Add(columns.Count);
        }

        ILinearSolver lu = LuPattern.Analyse(auxiliaries.Length, [.. starts], [.. columns]).Start();
        IsSingular = !lu.Factor([.. block]);
        for (int column = 0; column < width; column++)
        {
            double[] right = Array.ConvertAll(auxiliaries, row => IsSingular ? 0 : row[column]);
            if (!IsSingular) lu.Solve(right);
            for (int row = 0; row < right.Length; row++) auxiliaries[row][column] = right[row];
        }
    }

    /// <summary>The auxiliaries have no slopes here, and were taken as constant.</summary>
    public bool IsSingular { get; }

    /// <summary>Adds factor * b. What cancels to round-off becomes exactly 0, so that a zero eigenvalue or a missing coupling stays one.</summary>
    public static void Add(double[] to, double factor, double[] b)
    {
        if (factor == 0) return;
        for (int i = 0; i < b.Length; i++)
        {
            double term = factor * b[i], sum = to[i] + term;
            to[i] = Math.Abs(sum) <= 4e-15 * Math.Abs(term) ? 0 : sum;
        }
    }

    /// <summary>Rows and columns are counted without the auxiliaries.</summary>
    public double[] Row(int index)
    {
        int row = index < leading ? index : index + auxiliaries.Length;
        var dense = new double[width];
        for (int entry = pattern.RowStarts[row]; entry < pattern.RowStarts[row + 1]; entry++)
            if (AuxiliaryOf(entry) < 0) dense[ColumnOf(entry)] = entries[entry];
        for (int entry = pattern.RowStarts[row]; entry < pattern.RowStarts[row + 1]; entry++)
            if (AuxiliaryOf(entry) is >= 0 and var auxiliary) Add(dense, entries[entry], auxiliaries[auxiliary]);
        return dense;
    }

    private int AuxiliaryOf(int entry) => pattern.Columns[entry] - pattern.States is >= 0 and var index && index < auxiliaries.Length ? index : -1;

    private int ColumnOf(int entry) => pattern.Columns[entry] is var column && column < pattern.States ? column : column - auxiliaries.Length;
}
