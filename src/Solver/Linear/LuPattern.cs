namespace Flowsheet.Solver.Linear;

/// <summary>
/// All that can be known of a matrix's LU factors from where its entries are: its block triangular form and an order
/// that keeps fill low. Immutable. Dense matrices need no other path: they are one supernode, which gets dense kernels.
/// </summary>
internal sealed class LuPattern
{
    private LuPattern(int size, int[] rowStarts, int[] columns)
    {
        Size = size;
        RowStarts = rowStarts;
        Columns = columns;
        if (BlockForm.MatchColumns(size, rowStarts, columns) is not { } rowOfColumn) return;

        int[] blockOfRow = BlockForm.FindBlocks(rowStarts, columns, rowOfColumn, out int blocks);
        BlockStarts = new int[blocks + 1];
        foreach (int block in blockOfRow) BlockStarts[block + 1]++;
        for (int block = 0; block < blocks; block++) BlockStarts[block + 1] += BlockStarts[block];

        int[] next = (int[])BlockStarts.Clone();
        int[] stepOfRow = new int[size];
        int[] stepOfColumn = new int[size];
        RowOfStep = new int[size];
        foreach (int row in OrderWithinBlocks(rowOfColumn, blockOfRow))
        {
            stepOfRow[row] = next[blockOfRow[row]]++;
            RowOfStep[stepOfRow[row]] = row;
        }

        for (int column = 0; column < size; column++) stepOfColumn[column] = stepOfRow[rowOfColumn[column]];
        Preferred = new LuPlan(this, stepOfColumn);
    }

    public int Size { get; }

    public int[] RowStarts { get; }

    public int[] Columns { get; }

    /// <summary>The row that each step of the elimination takes. Pivoting exchanges only columns.</summary>
    public int[] RowOfStep { get; } = [];

    /// <summary>The first step of each diagonal block, and then the size. A block depends only on earlier ones.</summary>
    public int[] BlockStarts { get; } = [];

    /// <summary>The plan that pivots on the diagonal, or null if the matrix is singular whatever its entries.</summary>
    public LuPlan? Preferred { get; }

    /// <summary>
    /// Analyses compressed rows, in which no column may appear twice in a row. The arrays are kept and must not change.
    /// </summary>
    public static LuPattern Analyse(int size, int[] rowStarts, int[] columns) => new(size, rowStarts, columns);

    public ILinearSolver Start() => new SparseLu(this);

    /// <summary>Orders the graph of A + A', without the entries that lie outside the diagonal blocks.</summary>
    private int[] OrderWithinBlocks(int[] rowOfColumn, int[] blockOfRow)
    {
        int[] starts = new int[Size + 1];
        int[] counts = new int[Size];
        int[] neighbours = [];

        // The first pass counts the neighbours of each row, and the second lists them.
        for (int pass = 0; pass < 2; pass++)
        {
            for (int row = 0; row < Size; row++)
            {
                for (int entry = RowStarts[row]; entry < RowStarts[row + 1]; entry++)
                {
                    int other = rowOfColumn[Columns[entry]];
                    if (other == row || blockOfRow[other] != blockOfRow[row]) continue;
                    int here = starts[row] + counts[row]++;
                    int there = starts[other] + counts[other]++;
                    if (pass == 1)
                    {
                        neighbours[here] = other;
                        neighbours[there] = row;
                    }
                }
            }

            if (pass == 1) break;
            for (int row = 0; row < Size; row++) starts[row + 1] = starts[row] + counts[row];
            neighbours = new int[starts[Size]];
            Array.Clear(counts);
        }

        return Postorder(MinimumDegree.Order(starts, (int[])neighbours.Clone()), starts, neighbours);
    }

    /// <summary>
    /// An order with the same fill in which each subtree of the elimination tree (Liu) is one run, so that supernodes
    /// form.
    /// </summary>
    private int[] Postorder(int[] order, int[] starts, int[] neighbours)
    {
        int[] stepOf = new int[Size];
        int[] parent = new int[Size];
        int[] ancestor = new int[Size];
        int[] subtree = new int[Size];
        int[] end = new int[Size + 1];
        for (int step = 0; step < Size; step++) stepOf[order[step]] = step;
        for (int step = 0; step < Size; step++)
        {
            parent[step] = ancestor[step] = Size;
            subtree[step] = 1;
            foreach (int neighbour in neighbours.AsSpan()[starts[order[step]]..starts[order[step] + 1]])
            {
                for (int below = stepOf[neighbour], next; below < step; below = next)
                {
                    next = ancestor[below];
                    ancestor[below] = step;
                    if (next == Size)
                    {
                        parent[below] = step;
                        subtree[step] = subtree[step] + subtree[below];
                    }
                }
            }
        }

        int[] postorder = new int[Size];
        end[Size] = Size;
        for (int step = Size - 1; step >= 0; step--)
        {
            end[step] = end[parent[step]] - 1;
            postorder[end[step]] = order[step];
            end[parent[step]] -= subtree[step];
        }

        return postorder;
    }
}
