using Flowsheet.Units.Measures;

namespace Flowsheet.Reading.Tables;

/// <summary>
/// The rows that head a table. Loggers and historians give tags, descriptions, units and more a row each.
/// </summary>
/// <param name="NameRow">The row by which columns are called in messages.</param>
/// <param name="UnitRow">Null if units have no row of their own.</param>
/// <param name="OtherRows">The rest. A column answers to its cell in any of them.</param>
internal sealed record HeaderBlock(int NameRow, int? UnitRow, IReadOnlyList<int> OtherRows)
{
    /// <summary>No export's header is taller, and a long preamble need not be searched.</summary>
    private const int MostRows = 16;

    public IEnumerable<int> Rows => UnitRow is { } units ? [NameRow, units, .. OtherRows] : [NameRow, .. OtherRows];

    /// <param name="grid">The file.</param>
    /// <param name="headings">The rows above the data that could belong to a header, from the top.</param>
    /// <param name="labelColumn">The first column of the data, where a row's label would stand.</param>
    /// <param name="keyColumn">The first column that could be time.</param>
    public static HeaderBlock Among(Grid grid, List<int> headings, int labelColumn, int keyColumn)
    {
        List<int> rows = [.. headings.TakeLast(MostRows)];
        var search = new Search(grid, rows, labelColumn, keyColumn);
        int names = search.IndexOfNames();
        int top = names;
        while (top > 0 && search.ContinuesUpward(rows[top - 1], rows[names])) top--;

        List<int> others = [.. rows.Skip(top).Where(row => row != rows[names])];
        int? units = search.BestUnitRow(others, rows[names]);
        others.RemoveAll(row => row == units);
        return new HeaderBlock(rows[names], units, others);
    }

    /// <summary>
    /// Whether the row has a heading such as "Date" or "x [h]", and is no setting such as "Date,2024-03-20".
    /// </summary>
    public static bool NamesTime(Grid grid, int row) =>
        grid.Find(row, IsHeadingOfTime) is not null && grid.Find(row, Cells.IsTimestamp) is null && !IsSetting(grid, row);

    private static bool IsSetting(Grid grid, int row) =>
        grid.Filled(row) == 2 && grid.Find(row, CellNumber.IsNumber) is not null;

    private static bool IsHeadingOfTime(ReadOnlySpan<char> cell)
    {
        if (cell.IsEmpty || CellNumber.IsNumber(cell)) return false;
        var (title, bracketed) = HeaderText.Split(HeaderText.Clean(cell));
        bool hasUnitOfTime = bracketed is not null && UnitOf(bracketed)?.Dimension == Dimension.Time;
        return hasUnitOfTime || Titles.IsTime(title);
    }

    private static Measure? UnitOf(string text) => Measure.TryParse(text, out Measure? unit, out _) ? unit : null;

    // Nobody gives a column the name m3/h.
    private static bool IsCompoundUnit(ReadOnlySpan<char> cell) => cell.ContainsAny('/', '°') && UnitOf(cell.ToString()) is not null;

    private sealed class Search(Grid grid, List<int> rows, int labelColumn, int keyColumn)
    {
        /// <summary>The lowest row that is not units, unless it only adds to a row of names above it.</summary>
        public int IndexOfNames()
        {
            int lowest = rows.Count - 1;
            if (lowest > 0 && IsUnitsUnder(rows[lowest - 1], rows[lowest])) lowest--;
            if (IsWholeHeader(rows[lowest])) return lowest;

            // What is narrower than the block, and all above that, is a preamble.
            int top = lowest;
            while (top > 0 && IsAsWide(rows[top - 1], rows[lowest])) top--;
            for (int i = top; i < lowest; i++)
                if (IsTitledTime(rows[i])) return i;

            bool isLabelled = Titles.IsRowLabel(Label(rows[lowest]));
            for (int i = top; i < lowest && isLabelled; i++)
                if (Titles.IsTag(Label(rows[i]))) return i;
            return lowest;
        }

        public bool ContinuesUpward(int row, int names)
        {
            string label = Label(row);
            bool namesTime = IsWholeHeader(names) ? IsTitledTime(row) : NamesTime(grid, row);
            bool belongs = label.Length == 0 || Titles.IsRowLabel(label) || namesTime;
            return belongs && IsAsWide(row, names);
        }

        /// <summary>The row that is labelled as units, or else the one that holds the most.</summary>
        public int? BestUnitRow(List<int> others, int names)
        {
            foreach (int row in others)
                if (Titles.IsUnit(Label(row)) && (row > names || UnitsIn(row) > 0)) return row;

            // Above the names, a letter such as A or C more likely marks a channel.
            List<int> withUnits = others.FindAll(row => row > names && UnitsIn(row) > 0);
            return withUnits.Count == 0 ? null : withUnits.MaxBy(UnitsIn);
        }

        private string Label(int row) => HeaderText.Clean(grid[row, labelColumn]);

        /// <summary>Whether it gives units as well as names, in brackets or as a title such as "hours".</summary>
        private bool IsWholeHeader(int row)
        {
            string key = HeaderText.Clean(grid[row, keyColumn]);
            bool HasUnit(ReadOnlySpan<char> cell) =>
                HeaderText.Split(cell.ToString()).Bracketed is { } text && UnitOf(text) is not null;

            return UnitOf(key)?.Dimension == Dimension.Time || grid.Find(row, HasUnit) is not null;
        }

        private bool IsTitledTime(int row) =>
            NamesTime(grid, row)
            && grid.Find(row, cell => Titles.IsTime(HeaderText.Split(HeaderText.Clean(cell)).Title)) is not null;

        private bool IsAsWide(int row, int other) => grid.Width(row) >= grid.Width(other);

        /// <summary>Names such as h and m are units too, so it takes more than holding some.</summary>
        private bool IsUnitsUnder(int above, int row)
        {
            if (Titles.IsUnit(Label(row))) return true;
            if (UnitsIn(row) == 0 || grid.Filled(above) < grid.Filled(row)) return false;
            if (IsUnitOrFormatOfTime(row)) return true;
            bool isAllUnits = UnitsIn(row) >= grid.Filled(row) - 1;
            if (!isAllUnits || grid[row, keyColumn].EndsWith(']')) return false;
            return NamesTime(grid, above) || grid.Find(row, IsCompoundUnit) is not null;
        }

        private bool IsUnitOrFormatOfTime(int row)
        {
            string cell = HeaderText.Unbracketed(HeaderText.Clean(grid[row, keyColumn]));
            return (UnitOf(cell) is { } unit && (unit.Dimension == Dimension.Time || unit.Dimension.IsNone))
                || cell.Contains("yy", StringComparison.OrdinalIgnoreCase)
                || cell.Contains(":mm", StringComparison.OrdinalIgnoreCase);
        }

        private int UnitsIn(int row)
        {
            int count = 0;
            for (int column = 0; column < grid.Width(row); column++)
            {
                ReadOnlySpan<char> cell = grid[row, column];
                // Min is a logger's word for how it sampled.
                if (column == keyColumn || cell is "" or "1" or "Min") continue;
                if (cell is ['[', .., ']'] || UnitOf(HeaderText.Unbracketed(cell.ToString())) is not null) count++;
            }

            return count;
        }
    }
}
