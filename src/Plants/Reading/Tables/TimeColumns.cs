namespace Flowsheet.Reading.Tables;

/// <summary>The columns that together give the time of each row.</summary>
/// <param name="Main">Timestamps, dates, years or a number of some unit of time.</param>
internal sealed record TimeColumns(Header Main)
{
    /// <summary>The time of day, where the main column has only the day.</summary>
    public Header? Clock { get; init; }

    /// <summary>AM or PM.</summary>
    public Header? HalfOfDay { get; init; }

    public Header? Zone { get; init; }

    /// <summary>Numbers that add to the main column, such as months or hours.</summary>
    public IReadOnlyDictionary<TimePart, Header> Parts { get; init; } = new Dictionary<TimePart, Header>();

    /// <summary>Whether they may be a note, and not the times of the values to their right.</summary>
    public bool IsDoubtful { get; init; }

    /// <summary>From left to right.</summary>
    public IEnumerable<Header> All =>
        new[] { Main, Clock, HalfOfDay, Zone }.OfType<Header>().Concat(Parts.Values).Distinct().OrderBy(header => header.Index);

    public string Label => string.Join(" + ", All.Select(header => header.Title.Length > 0 ? header.Title : header.Label));
}

/// <summary>The times of a table's rows, oldest first.</summary>
/// <param name="Columns">Where they were read.</param>
/// <param name="Rows">The row of the file for each.</param>
/// <param name="Times">In seconds: from the first if there is a <paramref name="Start"/>, and otherwise as written.</param>
/// <param name="Start">When the first row was, if the times are timestamps.</param>
internal sealed record TimeAxis(TimeColumns Columns, int[] Rows, double[] Times, Moment? Start)
{
    private double From => (Start?.Local ?? 0) + Times[0];

    private double To => (Start?.Local ?? 0) + Times[^1];

    public bool Overlaps(TimeAxis other) => From <= other.To && other.From <= To;
}
