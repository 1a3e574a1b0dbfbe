using Flowsheet.Solver.Integration;
using Flowsheet.Solver.Linear;

namespace Flowsheet.Solver.Roots;

/// <summary>The rows of a sparse Jacobian as dense ones, with its auxiliary unknowns eliminated.</summary>
internal sealed class DenseJacobian
{
    /// <summary>A sum under this fraction of one of its terms is their round-off.</summary>
    private const double Cancelled = 4e-15;

    private readonly JacobianPattern pattern;
    private readonly double[] entries;

    /// <summary>The derivatives of each auxiliary unknown by the other columns.</summary>
    private readonly double[][] auxiliaries;
    private readonly int leading;
    private readonly int width;

    /// <param name="pattern">Where the entries lie.</param>
    /// <param name="entries">Their values.</param>
    /// <param name="leading">The number of rows before those of the auxiliaries.</param>
    /// <param name="trailingColumns">The number of columns after theirs.</param>
    public DenseJacobian(JacobianPattern pattern, double[] entries, int leading, int trailingColumns)
    {
        this.pattern = pattern;
        this.entries = entries;
        this.leading = leading;
        width = pattern.States + trailingColumns;
        auxiliaries = new double[pattern.Auxiliaries][];
        if (auxiliaries.Length == 0) return;
        List<int> starts = [0];
        List<int> columns = [];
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

    /// <summary>The auxiliaries have no derivatives here, and were taken as constant.</summary>
    public bool IsSingular { get; }

    /// <summary>
    /// Adds factor * b. What cancels to round-off becomes exactly 0, so that a zero eigenvalue or a missing coupling
    /// stays one.
    /// </summary>
    public static void Add(double[] to, double factor, double[] b)
    {
        if (factor == 0) return;
        for (int i = 0; i < b.Length; i++)
        {
            double term = factor * b[i];
            double sum = to[i] + term;
            to[i] = Math.Abs(sum) <= Cancelled * Math.Abs(term) ? 0 : sum;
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

    /// <summary>-1 if the entry is in another column.</summary>
    private int AuxiliaryOf(int entry)
    {
        int index = pattern.Columns[entry] - pattern.States;
        return index >= 0 && index < auxiliaries.Length ? index : -1;
    }

    private int ColumnOf(int entry)
    {
        int column = pattern.Columns[entry];
        return column < pattern.States ? column : column - auxiliaries.Length;
    }
}
