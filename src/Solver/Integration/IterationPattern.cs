using System.Runtime.CompilerServices;
using Flowsheet.Solver.Linear;

namespace Flowsheet.Solver.Integration;

/// <summary>How a Jacobian's entries fall into the iteration matrix and the time column. Immutable.</summary>
internal sealed class IterationPattern
{
    // Every run and method of one plant shares the analysis.
    private static readonly ConditionalWeakTable<JacobianPattern, IterationPattern> Known = [];

    private IterationPattern(JacobianPattern jacobian)
    {
        int size = jacobian.States + jacobian.Auxiliaries;
        int mostEntries = jacobian.RowStarts[size] + jacobian.States;
        var rowStarts = new int[size + 1];
        var columns = new List<int>(mostEntries);
        var sources = new List<int>(mostEntries);
        List<int> timeRows = [];
        Diagonal = new int[jacobian.States];
        for (int row = 0; row < size; row++)
        {
            for (int entry = jacobian.RowStarts[row]; entry < jacobian.RowStarts[row + 1]; entry++)
            {
                bool isTime = jacobian.Columns[entry] == size;
                if (isTime) timeRows.Add(row);
                else Add(jacobian.Columns[entry], entry);
            }

            if (row < jacobian.States)
            {
                int diagonal = columns.IndexOf(row, rowStarts[row]);
                Diagonal[row] = diagonal >= 0 ? diagonal : columns.Count;
                if (diagonal < 0) Add(row, jacobian.Columns.Length);
            }

            rowStarts[row + 1] = columns.Count;
        }

        Sources = [.. sources];
        TimeRows = [.. timeRows];
        Lu = LuPattern.Analyse(size, rowStarts, [.. columns]);

        void Add(int column, int source)
        {
            columns.Add(column);
            sources.Add(source);
        }
    }

    public LuPattern Lu { get; }

    /// <summary>The Jacobian's entry for each entry of the matrix; one past its last for a diagonal that it lacks.</summary>
    public int[] Sources { get; }

    /// <summary>The entry of the matrix on each state's diagonal.</summary>
    public int[] Diagonal { get; }

    /// <summary>The rows of f and g that depend on time, which is their last entry.</summary>
    public int[] TimeRows { get; }

    public static IterationPattern Of(JacobianPattern jacobian) =>
        Known.GetValue(jacobian, static pattern => new IterationPattern(pattern));
}
