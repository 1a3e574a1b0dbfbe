namespace Flowsheet.Units;

/// <summary>A kind of unit. It does not compute: it declares its fields and writes its equations.</summary>
/// <param name="name">What the user writes after <c>type:</c>.</param>
/// <param name="summary">One sentence.</param>
public abstract class UnitType(string name, string summary)
{
    public string Name { get; } = name;

    public string Summary { get; } = summary;

    public abstract IReadOnlyList<Field> Fields { get; }

    /// <summary>Called once for each unit of this type, when the flowsheet is read.</summary>
    public abstract void Write(Unit unit);
}
