namespace Flowsheet;

/// <summary>How a file is read.</summary>
public sealed class LoadOptions
{
    /// <summary>
    /// Values in place of the file's, written as the file would write them. A key is a parameter, <c>UNIT.field</c> or
    /// <c>simulation.field</c>.
    /// </summary>
    public IDictionary<string, string> Set { get; } = new OrderedDictionary<string, string>();

    /// <summary>
    /// What messages call <see cref="Set"/>, where they would name a file. The tool gives the name of its option.
    /// </summary>
    public string SetLabel { get; init; } = nameof(Set);

    /// <summary>Unit types written in C#, which the file may then use by their names.</summary>
    public IList<Units.UnitType> Types { get; } = [];
}
