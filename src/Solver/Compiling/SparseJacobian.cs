using Flowsheet.Solver.Symbolic;

namespace Flowsheet.Solver.Compiling;

/// <summary>Exact partial derivatives of many formulas, by forward accumulation of sparse gradients.</summary>
internal sealed class SparseJacobian
{
    /// <summary>A node that depends on more columns than this is cut, if cuts are allowed.</summary>
    private const int WidestGradient = 40;

    private readonly ExprGraph graph;

    // All gradients, end to end: the column and the partial derivative of each entry, and each node's slice of them.
    private readonly List<int> columns = [];
    private readonly List<int> partials = [];
    private readonly Dictionary<int, Slice> gradients = [];

    /// <summary>The row that defines each auxiliary unknown.</summary>
    private readonly List<Slice> cuts = [];

    // While one node's gradient is merged: its operands, what is left of their gradients, and the column reached.
    private readonly List<int> operands = [];
    private readonly List<Slice> cursors = [];
    private readonly Func<int, int> partialAtColumn;
    private int column;

    /// <param name="graph">Holds the formulas, and gains their derivatives.</param>
    /// <param name="roots">All formulas whose rows will be asked for.</param>
    /// <param name="columnOf">The column of a variable, or -1 for one that is held constant.</param>
    /// <param name="firstCut">
    /// If given, a node that depends on very many columns becomes an auxiliary unknown, with a column from
    /// this one on. A long chain of overflows or mixers then gives a sparse matrix, not a full triangle.
    /// </param>
    public SparseJacobian(ExprGraph graph, ReadOnlySpan<int> roots, Func<int, int> columnOf, int? firstCut = null)
    {
        this.graph = graph;
        partialAtColumn = PartialAtColumn;
        foreach (int node in graph.PostOrder(roots))
        {
            int start = columns.Count;
            if (graph.OpOf(node) != Op.Leaf) Accumulate(node);
            else if (columnOf(graph.LeafOf(node)) is >= 0 and var own) Append(own, ExprGraph.One);

            if (columns.Count - start > WidestGradient && firstCut is { } first)
            {
                // The gradient so far becomes the row of 0 = node - z, and the node's users see only z.
                int auxiliary = first + cuts.Count;
                Append(auxiliary, graph.Constant(-1));
                cuts.Add(new Slice(start, columns.Count));
                start = columns.Count;
                Append(auxiliary, ExprGraph.One);
            }

            if (columns.Count > start) gradients[node] = new Slice(start, columns.Count);
        }
    }

    public int Cuts => cuts.Count;

    /// <summary>The rows added so far, compressed.</summary>
    public List<int> RowStarts { get; } = [0];

    public List<int> Columns { get; } = [];

    /// <summary>The node of each entry.</summary>
    public List<int> Entries { get; } = [];

    /// <summary>
    /// Adds the gradient of one of the roots as the next row, with an entry in <paramref name="ensured"/> even if it is 0.
    /// </summary>
    public void AddRow(int root, int ensured = -1) => AddRow(gradients.GetValueOrDefault(root), ensured);

    /// <summary>Adds the row that defines each auxiliary unknown.</summary>
    public void AddCutRows()
    {
        foreach (Slice cut in cuts) AddRow(cut, -1);
    }

    private void AddRow(Slice gradient, int ensured)
    {
        int start = Columns.Count;
        for (int i = gradient.From; i < gradient.To; i++) Insert(start, columns[i], partials[i]);
        if (ensured >= 0 && Columns.IndexOf(ensured, start) < 0) Insert(start, ensured, ExprGraph.Zero);
        RowStarts.Add(Columns.Count);
    }

    private void Insert(int rowStart, int at, int entry)
    {
        int place = Columns.Count;
        while (place > rowStart && Columns[place - 1] > at) place--;
        Columns.Insert(place, at);
        Entries.Insert(place, entry);
    }

    private void Append(int at, int partial)
    {
        columns.Add(at);
        partials.Add(partial);
    }

    /// <summary>Merges the operands' gradients, which are sorted by column.</summary>
    private void Accumulate(int node)
    {
        Op op = graph.OpOf(node);
        if (op is Op.Less or Op.Floor or Op.Argument) return;
        operands.Clear();
        cursors.Clear();
        if (op == Op.Call)
        {
            operands.AddRange(graph.ArgumentsOf(node));
        }
        else
        {
            // The test of an 'if' has no derivative.
            int first = op == Op.Select ? 1 : 0;
            for (int i = first; i < op.Arity(); i++) operands.Add(graph.Operand(node, i));
        }

        foreach (int operand in operands) cursors.Add(gradients.GetValueOrDefault(operand));
        while (NextColumn())
        {
            int partial = Calculus.Chain(graph, node, partialAtColumn);
            if (partial != ExprGraph.Zero) Append(column, partial);
            for (int i = 0; i < cursors.Count; i++)
                if (IsAtColumn(cursors[i])) cursors[i] = cursors[i] with { From = cursors[i].From + 1 };
        }
    }

    /// <summary>Moves to the least column that any operand has left. False if there is none.</summary>
    private bool NextColumn()
    {
        bool found = false;
        foreach (Slice cursor in cursors)
        {
            if (cursor.From == cursor.To || (found && columns[cursor.From] >= column)) continue;
            column = columns[cursor.From];
            found = true;
        }

        return found;
    }

    private bool IsAtColumn(Slice cursor) => cursor.From < cursor.To && columns[cursor.From] == column;

    private int PartialAtColumn(int operand)
    {
        Slice cursor = cursors[operands.IndexOf(operand)];
        return IsAtColumn(cursor) ? partials[cursor.From] : ExprGraph.Zero;
    }

    private readonly record struct Slice(int From, int To);
}
