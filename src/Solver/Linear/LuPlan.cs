namespace Flowsheet.Solver.Linear;

/// <summary>
/// Where the factors have entries, for one choice of pivots. Rows and columns are numbered by the step that eliminates
/// them. The pivots are not among the entries. Immutable.
/// </summary>
internal sealed class LuPlan
{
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
            bool joins = row.End > row.Upper && Columns[row.Upper] == step + 1 && SameColumns(row.Upper + 1, row.End, Rows[step + 1]);
            row.SupernodeEnd = joins ? Rows[step + 1].SupernodeEnd : step + 1;
        }

        if (Multiplications <= 3L * Columns.Length)
            Elimination = new FlatElimination(pattern, this);
        if (Columns.Length <= 14L * size)
            Substitution = new FlatSubstitution(pattern, this);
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

    /// <summary>A row has the columns of every row of U that it reaches. Eisenstat and Liu's pruning keeps that search short.</summary>
    private int[] FindFill(LuPattern pattern)
    {
        int[] columns = new int[2 * EntrySteps.Length], found = new int[pattern.Size], seen = new int[pattern.Size], searchEnd = new int[pattern.Size];
        int used = 0;
        for (int step = 0, block = 0; step < pattern.Size; step++)
        {
            if (step == pattern.BlockStarts[block + 1])
                block++;
            int first = pattern.BlockStarts[block], source = pattern.RowOfStep[step], count = 0, coupled = 0, lower = 0;
            seen[step] = step + 1;
            for (int next = -1; next < count; next++)
            {
                int above = next < 0 ? -1 : found[next];
                if (next >= 0 && above < first)
                    coupled++;
                if (next >= 0 && (above < first || above > step))
                    continue;
                ReadOnlySpan<int> reached = next < 0
                    ? EntrySteps.AsSpan()[pattern.RowStarts[source]..pattern.RowStarts[source + 1]]
                    : columns.AsSpan()[Rows[above].Upper..searchEnd[above]];
                for (int i = 0; i < reached.Length; i++)
                {
                    int column = reached[i];
                    if (column == step && next >= 0)
                        searchEnd[above] = Rows[above].Upper + i + 1;
                    if (seen[column] != step + 1)
                        (seen[column], found[count++]) = (step + 1, column);
                }

                if (next < 0)
                    continue;
                lower++;
                Multiplications += 1 + Rows[above].End - Rows[above].Upper;
            }

            Array.Sort(found, 0, count);
            if (used + count > columns.Length)
                Array.Resize(ref columns, 2 * (used + count));
            Array.Copy(found, 0, columns, used, count);
            Rows[step] = new Row { Start = used, Lower = used + coupled, Upper = used + coupled + lower, End = used + count, Source = source };
            searchEnd[step] = used += count;
        }

        Array.Resize(ref columns, used);
        return columns;
    }

    /// <summary>From Start, the entries that couple it to earlier blocks; from Lower, those of L; from Upper to End, those of U.</summary>
    internal struct Row
    {
        public int Start, Lower, Upper, End;

        /// <summary>Its number in the matrix.</summary>
        public int Source;

        /// <summary>The first step after its supernode.</summary>
        public int SupernodeEnd;
    }
}
