using Flowsheet.Solver.Integration;
using Flowsheet.Solver.Modeling;

namespace Flowsheet.Solver.Compiling;

/// <summary>
/// The Jacobian of some formulas by some variables, with the tears of loops as auxiliary unknowns.
/// Rows are the leading formulas, the auxiliaries' equations, and the trailing formulas; columns are the
/// leading variables, the auxiliaries, and the trailing variables.
/// </summary>
internal sealed class CompiledJacobian
{
    /// <summary>Trailing columns are numbered from here until the number of auxiliaries is known.</summary>
    private const int Trailing = int.MaxValue / 2;

    /// <summary>Two units in the last place: enough to keep rows that add up to zero from being singular.</summary>
    private const double DiagonalNudge = 4.5e-16;

    private readonly LoopRow[] loopRows;

    /// <summary>The caller must hold the lock on the graph.</summary>
    public CompiledJacobian(
        CompiledSystem system,
        int[] rows,
        int[] trailingRows,
        IReadOnlyList<Variable> columns,
        IReadOnlyList<Variable> trailingColumns)
    {
        Layout layout = system.Layout;
        int[] columnOf = NumberColumns(layout, columns, trailingColumns);
        bool onlyMoving = trailingColumns.All(variable => variable.Role == Role.Time);
        List<CompiledLoop> loopOfTear = [];
        List<int> residuals = AddTears(system, [.. rows, .. trailingRows], onlyMoving, columnOf, columns.Count, loopOfTear);

        var jacobian = new SparseJacobian(
            layout.Reduced.Graph,
            [.. rows, .. residuals, .. trailingRows],
            variable => columnOf[layout.SlotOf(variable)],
            columns.Count + residuals.Count);
        foreach (int row in rows) jacobian.AddRow(row);
        for (int i = 0; i < residuals.Count; i++) jacobian.AddRow(residuals[i], ensured: columns.Count + i);
        jacobian.AddCutRows();
        foreach (int row in trailingRows) jacobian.AddRow(row);

        int auxiliaries = residuals.Count + jacobian.Cuts;
        int[] entryColumns = [.. jacobian.Columns];
        RenumberTrailing(entryColumns, columns.Count + auxiliaries);
        Pattern = new JacobianPattern(columns.Count, auxiliaries, [.. jacobian.RowStarts], entryColumns);
        Entries = layout.Compile([.. jacobian.Entries]);

        loopRows = new LoopRow[residuals.Count];
        for (int i = 0; i < loopRows.Length; i++)
        {
            int row = rows.Length + i;
            loopRows[i] = new LoopRow(
                From: FirstEntryFrom(row, columns.Count, entryColumns),
                To: FirstEntryFrom(row, columns.Count + auxiliaries, entryColumns),
                Diagonal: FirstEntryFrom(row, columns.Count + i, entryColumns),
                IsOfPlainNetwork: loopOfTear[i].Source.Potentials == loopOfTear[i].Size);
        }
    }

    public JacobianPattern Pattern { get; }

    public Formulas Entries { get; }

    /// <summary>Makes freshly evaluated entries usable. An entry with no value counts as 0.</summary>
    public void Condition(Span<double> entries)
    {
        foreach (ref double entry in entries[..Entries.Count])
            if (!double.IsFinite(entry)) entry = 0;

        foreach (LoopRow row in loopRows) entries[row.Diagonal] = RegularDiagonal(row, entries);
    }

    /// <summary>
    /// A potential with no live link has an empty row, and those of a closed circuit are settled only up to a constant.
    /// One whose flows follow only its neighbours may have an empty column. Its row must still hold, or matter would leak.
    /// </summary>
    private static double RegularDiagonal(LoopRow row, ReadOnlySpan<double> entries)
    {
        double diagonal = entries[row.Diagonal];
        if (diagonal != 0) return diagonal * (1 + DiagonalNudge);

        double others = 0;
        foreach (double entry in entries[row.From..row.To]) others += Math.Abs(entry);
        if (others == 0) return 1;
        return row.IsOfPlainNetwork ? DiagonalNudge * others : 0;
    }

    /// <summary>The column of each slot, or -1 if it has none.</summary>
    private static int[] NumberColumns(Layout layout, IReadOnlyList<Variable> leading, IReadOnlyList<Variable> trailing)
    {
        var columnOf = new int[layout.Slots];
        Array.Fill(columnOf, -1);
        for (int i = 0; i < leading.Count; i++) columnOf[layout.SlotOf(leading[i])] = i;
        for (int i = 0; i < trailing.Count; i++) columnOf[layout.SlotOf(trailing[i])] = Trailing + i;
        return columnOf;
    }

    /// <summary>Gives a column to each tear that the rows depend on, and returns the tears' residuals.</summary>
    private static List<int> AddTears(
        CompiledSystem system, int[] rows, bool onlyMoving, int[] columnOf, int firstColumn, List<CompiledLoop> loopOfTear)
    {
        List<int> residuals = [];
        foreach (int index in system.Layout.LoopsOf(rows))
        {
            CompiledLoop loop = system.Loops[index];
            if (onlyMoving && !loop.IsMoving) continue;
            for (int i = 0; i < loop.Size; i++) columnOf[loop.FirstSlot + i] = firstColumn + residuals.Count + i;
            residuals.AddRange(loop.Residuals);
            loopOfTear.AddRange(Enumerable.Repeat(loop, loop.Size));
        }

        return residuals;
    }

    private static void RenumberTrailing(int[] entryColumns, int firstTrailingColumn)
    {
        for (int i = 0; i < entryColumns.Length; i++)
            if (entryColumns[i] >= Trailing) entryColumns[i] += firstTrailingColumn - Trailing;
    }

    /// <summary>The place of a row's first entry in this column or a later one.</summary>
    private int FirstEntryFrom(int row, int column, int[] entryColumns)
    {
        int start = Pattern.RowStarts[row];
        int end = Pattern.RowStarts[row + 1];
        int found = Array.BinarySearch(entryColumns, start, end - start, column);
        return found < 0 ? ~found : found;
    }

    /// <summary>Where a tear's equation has its entries by the auxiliaries, and its entry by the tear itself.</summary>
    /// <remarks>A plain network has no unknowns but its potentials.</remarks>
    private readonly record struct LoopRow(int From, int To, int Diagonal, bool IsOfPlainNetwork);
}
