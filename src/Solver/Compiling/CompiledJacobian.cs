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
    private const int Trailing = int.MaxValue / 2;

    private readonly (int From, int To, int Diagonal)[] loopRows;

    /// <summary>The caller must hold the lock on the graph.</summary>
    public CompiledJacobian(CompiledSystem system, int[] rows, int[] trailingRows, IReadOnlyList<Variable> columns, IReadOnlyList<Variable> trailingColumns)
    {
        Layout layout = system.Layout;
        var columnOf = new int[layout.Slots];
        Array.Fill(columnOf, -1);
        for (int i = 0; i < columns.Count; i++) columnOf[layout.SlotOf(columns[i])] = i;
        for (int i = 0; i < trailingColumns.Count; i++) columnOf[layout.SlotOf(trailingColumns[i])] = Trailing + i;

        bool onlyMoving = trailingColumns.All(variable => variable.Role == Role.Time);
        List<int> residuals = [];
        foreach (int index in layout.LoopsOf([.. rows, .. trailingRows]))
        {
            CompiledLoop loop = system.Loops[index];
            if (onlyMoving && !loop.IsMoving) continue;
            for (int i = 0; i < loop.Size; i++) columnOf[loop.FirstSlot + i] = columns.Count + residuals.Count + i;
            residuals.AddRange(loop.Residuals);
        }

        var jacobian = new SparseJacobian(
            layout.Reduced.Graph, [.. rows, .. residuals, .. trailingRows], variable => columnOf[layout.SlotOf(variable)], columns.Count + residuals.Count);
        foreach (int row in rows) jacobian.AddRow(row);
        for (int i = 0; i < residuals.Count; i++) jacobian.AddRow(residuals[i], ensured: columns.Count + i);
        jacobian.AddCutRows();
        foreach (int row in trailingRows) jacobian.AddRow(row);

        int auxiliaries = residuals.Count + jacobian.Cuts;
        int[] numbers = [.. jacobian.Columns];
        for (int i = 0; i < numbers.Length; i++)
            if (numbers[i] >= Trailing) numbers[i] += columns.Count + auxiliaries - Trailing;
        Pattern = new JacobianPattern(columns.Count, auxiliaries, [.. jacobian.RowStarts], numbers);
        Entries = layout.Compile([.. jacobian.Entries]);
        loopRows = new (int, int, int)[residuals.Count];
        for (int i = 0; i < loopRows.Length; i++)
        {
            int start = Pattern.RowStarts[rows.Length + i], end = Pattern.RowStarts[rows.Length + i + 1];
            int EntryFrom(int column) => Array.BinarySearch(numbers, start, end - start, column) is var found && found < 0 ? ~found : found;
            loopRows[i] = (EntryFrom(columns.Count), EntryFrom(columns.Count + auxiliaries), EntryFrom(columns.Count + i));
        }
    }

    public JacobianPattern Pattern { get; }

    public Formulas Entries { get; }

    /// <summary>Makes freshly evaluated entries usable. An entry with no value counts as 0.</summary>
    public void Condition(Span<double> entries)
    {
        foreach (ref double entry in entries[..Entries.Count])
            if (!double.IsFinite(entry)) entry = 0;
        // A head with no live link has an empty row, and the heads of a closed circuit are settled only up to a constant.
        foreach (var (from, to, diagonal) in loopRows) entries[diagonal] = entries[from..to].ContainsAnyExcept(0) ? entries[diagonal] * (1 + 4.5e-16) : 1;
    }
}
