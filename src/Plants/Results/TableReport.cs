namespace Flowsheet;

/// <summary>How one table was read.</summary>
public sealed class TableReport
{
    internal TableReport()
    {
    }

    /// <summary>Its key under <c>tables</c>, or "fit" for the measurements.</summary>
    public string Name { get; internal init; } = "";

    public string File { get; internal init; } = "";

    /// <summary>The date and time at t = 0, as text; null if its times are numbers.</summary>
    public string? Origin { get; internal init; }

    /// <summary>Sentences on what was decided, such as which rows were left out.</summary>
    public IReadOnlyList<string> Notes { get; internal init; } = [];

    /// <summary>Those that the flowsheet uses.</summary>
    public IReadOnlyList<TableColumnReport> Columns { get; internal init; } = [];
}

/// <summary>One column of a table. Times are on the run's clock, in <see cref="Plant.TimeUnit"/>.</summary>
public sealed class TableColumnReport
{
    internal TableColumnReport()
    {
    }

    public string Name { get; internal init; } = "";

    /// <summary>Empty for a pure number.</summary>
    public string Unit { get; internal init; } = "";

    /// <summary>The titles of the columns that give its times.</summary>
    public string TimeColumn { get; internal init; } = "";

    /// <summary>The time of its first value.</summary>
    public double From { get; internal init; }

    /// <summary>The time of its last value.</summary>
    public double To { get; internal init; }

    /// <summary>How many rows have a value.</summary>
    public int Values { get; internal init; }

    /// <summary>How many rows have none.</summary>
    public int Gaps { get; internal init; }

    /// <summary>The longest time between two values.</summary>
    public double LongestInterval { get; internal init; }
}
