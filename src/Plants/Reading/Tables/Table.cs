using Flowsheet.Solver;
using Flowsheet.Units.Measures;

namespace Flowsheet.Reading.Tables;

/// <summary>Values in SI, one a row, with NaN for a gap; at least one is a number. The unit is null if none is given.</summary>
internal sealed record TableColumn(double[] Values, Measure? Unit);

/// <summary>Columns against time. A column is parsed when first asked for, so one that nothing uses may hold anything.</summary>
internal sealed class Table(string path, double[] times, Headers headers, NumberColumns numbers)
{
    private readonly Dictionary<Header, TableColumn> parsed = [];

    /// <summary>Seconds, never decreasing; a repeat is a jump. Timestamps count from the first row.</summary>
    public double[] Times => times;

    /// <summary>The columns after time, named as an expression can write them.</summary>
    public IReadOnlyList<string> Columns => headers.Names;

    public bool Has(string name) => headers.Matching(name).Count > 0;

    public TableColumn? Column(string name, Diagnostics diagnostics, SourcePosition usedAt)
    {
        IReadOnlyList<Header> found = headers.Matching(name);
        if (found.Count == 0) diagnostics.Error(usedAt, $"'{path}' has no column '{name}'.", Suggest.Fix(name, Columns));
        else if (found.Count > 1)
            diagnostics.Error(found[1].At, $"Columns {found[0].Index + 1} and {found[1].Index + 1} are both called '{name}'.", "Rename one of them.");
        else return Parse(found[0], name, diagnostics);
        return null;
    }

    private TableColumn? Parse(Header header, string name, Diagnostics diagnostics)
    {
        // Asked for as Q_inlet, the brackets of "Q (inlet)" are part of the name and not a misspelt unit.
        if (header.UnitFault is not null && Headers.Key(name) == Headers.Key(header.Title))
        {
            diagnostics.Error(header.At, header.UnitFault, $"Correct the header, or give the unit beside 'file': columns: {{{header.Name}: UNIT}}");
            return null;
        }
        if (parsed.TryGetValue(header, out TableColumn? column)) return column;
        return numbers.Read(header, diagnostics) is { } values ? parsed[header] = new(values, header.Unit) : null;
    }
}
