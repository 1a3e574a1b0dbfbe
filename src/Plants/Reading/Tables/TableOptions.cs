using System.Text;
using Flowsheet.Units.Measures;

namespace Flowsheet.Reading.Tables;

/// <summary>What the flowsheet says about a table, where the file itself does not.</summary>
internal sealed record TableOptions
{
    /// <summary>
    /// The key <c>columns</c>: units by column name. "time" names the column of times, whatever it is called.
    /// </summary>
    public IReadOnlyDictionary<string, Measure> Units { get; init; } = new Dictionary<string, Measure>();

    /// <summary>The key <c>time</c>: the columns that give it. Empty if they are to be found.</summary>
    public IReadOnlyList<string> TimeColumns { get; init; } = [];

    /// <summary>The key <c>where</c>: what a row must hold in these columns to count.</summary>
    public IReadOnlyDictionary<string, string> Where { get; init; } = new Dictionary<string, string>();

    public Marks Marks { get; init; } = new();

    public DateOrder? Dates { get; init; }

    public DecimalMarks Decimal { get; init; } = DecimalMarks.Either;

    public string? Sheet { get; init; }

    public Encoding? Encoding { get; init; }

    public bool BareNumbersAreSi { get; init; }

    /// <summary>
    /// The rows are not a signal, so any number may share a time, and times that are numbers may come in any order.
    /// </summary>
    public bool AreMeasurements { get; init; }

    /// <summary>
    /// The latest time of the run, in seconds. A run that goes as far as a table's Unix times takes them as they stand.
    /// </summary>
    public double RunReaches { get; init; }
}
