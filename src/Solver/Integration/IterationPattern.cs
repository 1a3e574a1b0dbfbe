using System.Runtime.CompilerServices;
using Flowsheet.Solver.Linear;

namespace Flowsheet.Solver.Integration;

/// <summary>How a Jacobian's entries fall into the iteration matrix, the time column and the rows of the totals. Immutable.</summary>
internal sealed class IterationPattern
{
    // Every run and method of one plant shares the analysis.
    private static readonly ConditionalWeakTable<JacobianPattern, IterationPattern> Known = [];

    private IterationPattern(JacobianPattern jacobian)
    {
        int size = jacobian.States + jacobian.Auxiliaries, used = 0, timed = 0;
        int[] starts = new int[size + 1], columns = new int[jacobian.RowStarts[size] + jacobian.States], sources = new int[columns.Length];
        int[] timeRows = new int[size];
        Diagonal = new int[jacobian.States];
        for (int row = 0; row < size; row++)
        {
            int diagonal = -1;
            for (int entry = jacobian.RowStarts[row]; entry < jacobian.RowStarts[row + 1]; entry++)
            {
                int column = jacobian.Columns[entry];
                if (column == row)
                    diagonal = used;
                if (column == size)
                    timeRows[timed++] = row;
                else
                    (columns[used], sources[used++]) = (column, entry);
            }

            if (row < jacobian.States && diagonal < 0)
                (columns[diagonal = used], sources[used++]) = (row, jacobian.Columns.Length);
            if (row < jacobian.States)
                Diagonal[row] = diagonal;
            starts[row + 1] = used;
        }

        Sources = sources.AsSpan(0, used).ToArray();
        TimeRows = timeRows.AsSpan(0, timed).ToArray();
        Lu = LuPattern.Analyse(size, starts, columns.AsSpan(0, used).ToArray());
    }

    public LuPattern Lu { get; }

    /// <summary>The Jacobian's entry for each entry of the matrix; one past its last for a diagonal that it lacks.</summary>
    public int[] Sources { get; }

    /// <summary>The entry of the matrix on each state's diagonal.</summary>
    public int[] Diagonal { get; }

    /// <summary>The rows of f and g that depend on time, which is their last entry.</summary>
    public int[] TimeRows { get; }

    public static IterationPattern Of(JacobianPattern jacobian) => Known.GetValue(jacobian, static pattern => new IterationPattern(pattern));
}
