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
    /// <summary>Raises a loop's diagonal by a few units of round-off, so that a cut-off section is not exactly singular.</summary>
    public const double Stiffening = 1 + 8e-16;

    private const int Trailing = int.MaxValue / 2;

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
        LoopDiagonal = new int[residuals.Count];
        for (int i = 0; i < residuals.Count; i++)
        {
            int start = jacobian.Columns.Count;
            jacobian.AddRow(residuals[i], ensured: columns.Count + i);
            LoopDiagonal[i] = jacobian.Columns.IndexOf(columns.Count + i, start);
        }

        jacobian.AddCutRows();
        foreach (int row in trailingRows) jacobian.AddRow(row);

        int auxiliaries = residuals.Count + jacobian.Cuts;
        int[] numbers = [.. jacobian.Columns];
        for (int i = 0; i < numbers.Length; i++)
            if (numbers[i] >= Trailing) numbers[i] += columns.Count + auxiliaries - Trailing;
        Pattern = new JacobianPattern(columns.Count, auxiliaries, [.. jacobian.RowStarts], numbers);
        Entries = layout.Compile([.. jacobian.Entries]);
    }

    public JacobianPattern Pattern { get; }

    public Formulas Entries { get; }

    /// <summary>The entries to which <see cref="Stiffening"/> applies.</summary>
    public int[] LoopDiagonal { get; }

    /// <summary>Makes freshly evaluated entries usable. An infinite slope, as of a root at zero, counts as none.</summary>
    public void Condition(Span<double> entries)
    {
        foreach (ref double entry in entries[..Entries.Count])
            if (!double.IsFinite(entry)) entry = 0;
        foreach (int diagonal in LoopDiagonal) entries[diagonal] *= Stiffening;
    }
}
