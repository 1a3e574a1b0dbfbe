namespace Flowsheet.Solver.Linear;

/// <summary>
/// Where the factors have entries, for one choice of pivots. Rows and columns are numbered by the step that eliminates
/// them. The pivots are not among the entries. Immutable.
/// </summary>
internal sealed class LuPlan
{
    // Up to these densities, a flat list of operations is quicker than loops over rows.
    private const long FlatMultiplicationsPerEntry = 3;
    private const long FlatEntriesPerRow = 14;

    public LuPlan(LuPattern pattern, int[] stepOfColumn)
    {
        int size = pattern.Size;
        StepOfColumn = stepOfColumn;
        Rows = new Row[size];
        EntrySteps = new int[pattern.RowStarts[size]];
        for (int entry = 0; entry < EntrySteps.Length; entry++)
            EntrySteps[entry] = stepOfColumn[pattern.Columns[entry]];
        Columns = FindFill(pattern);

        // Rows of a supernode have the same columns in U, beyond their own triangle.
        for (int step = size - 1; step >= 0; step--)
        {
            ref Row row = ref Rows[step];
            bool joins = row.End > row.Upper
                && Columns[row.Upper] == step + 1
                && SameColumns(row.Upper + 1, row.End, Rows[step + 1]);
            row.SupernodeEnd = joins ? Rows[step + 1].SupernodeEnd : step + 1;
        }

        if (Multiplications <= FlatMultiplicationsPerEntry * Columns.Length)
            Elimination = new FlatElimination(pattern, this);
        if (Columns.Length <= FlatEntriesPerRow * size) Substitution = new FlatSubstitution(pattern, this);
    }

    /// <summary>Null where rows are long enough to be quicker than a list.</summary>
    public FlatElimination? Elimination { get; }

    public FlatSubstitution? Substitution { get; }

    public int[] StepOfColumn { get; }

    /// <summary>The renumbered column of each entry of the matrix.</summary>
    public int[] EntrySteps { get; }

    public Row[] Rows { get; }

    /// <summary>The column of each entry of the factors, ascending within a row.</summary>
    public int[] Columns { get; }

    /// <summary>The multiplications in one factorisation.</summary>
    public long Multiplications { get; private set; }

    private bool SameColumns(int from, int to, in Row other) =>
        Columns.AsSpan(from, to - from).SequenceEqual(Columns.AsSpan(other.Upper, other.End - other.Upper));

    /// <summary>
    /// A row has the columns of every row of U that it reaches. Eisenstat and Liu's pruning keeps that search short.
    /// </summary>
    private int[] FindFill(LuPattern pattern)
    {
        var columns = new int[2 * EntrySteps.Length];
        int used = 0;

        // The columns of the row in hand, and for each column the last step that found it, counted from 1.
        var found = new int[pattern.Size];
        var seen = new int[pattern.Size];
        int count = 0;

        // For each row of U, where a search of it may stop.
        var searchEnd = new int[pattern.Size];
        for (int step = 0, block = 0; step < pattern.Size; step++)
        {
            if (step == pattern.BlockStarts[block + 1]) block++;
            int source = pattern.RowOfStep[step];
            count = 0;
            seen[step] = step + 1;
            for (int entry = pattern.RowStarts[source]; entry < pattern.RowStarts[source + 1]; entry++)
                Reach(EntrySteps[entry], step);

            int coupled = 0;
            int lower = 0;
            for (int next = 0; next < count; next++)
            {
                int above = found[next];
                bool isInEarlierBlock = above < pattern.BlockStarts[block];
                if (isInEarlierBlock) coupled++;
                if (isInEarlierBlock || above > step) continue;

                for (int entry = Rows[above].Upper, end = searchEnd[above]; entry < end; entry++)
                {
                    if (columns[entry] == step) searchEnd[above] = entry + 1;
                    Reach(columns[entry], step);
                }

                lower++;
                Multiplications += 1 + Rows[above].End - Rows[above].Upper;
            }

            Array.Sort(found, 0, count);
            if (used + count > columns.Length) Array.Resize(ref columns, 2 * (used + count));
            Array.Copy(found, 0, columns, used, count);
            Rows[step] = new Row
            {
                Start = used,
                Lower = used + coupled,
                Upper = used + coupled + lower,
                End = used + count,
                Source = source,
            };
            used += count;
            searchEnd[step] = used;
        }

        Array.Resize(ref columns, used);
        return columns;

        void Reach(int column, int step)
        {
            if (seen[column] == step + 1) return;
            seen[column] = step + 1;
            found[count++] = column;
        }
    }

    /// <summary>
    /// From Start, the entries that couple it to earlier blocks; from Lower, those of L; from Upper to End, those of U.
    /// </summary>
    internal struct Row
    {
        public int Start;
        public int Lower;
        public int Upper;
        public int End;

        /// <summary>Its number in the matrix.</summary>
        public int Source;

        /// <summary>The first step after its supernode.</summary>
        public int SupernodeEnd;
    }
}
