using Flowsheet.Units.Measures;

namespace Flowsheet.Units;

public enum FieldRange
{
    Any,
    Positive,
    NonNegative,

    /// <summary>From 0 to 1.</summary>
    Fraction,
}

internal enum FieldKind
{
    /// <summary>An expression. With members, it may be a group instead.</summary>
    Number,

    /// <summary>A whole number.</summary>
    Count,

    /// <summary>One of its words.</summary>
    Choice,
    Flag,

    /// <summary>A condition.</summary>
    Test,
    Text,

    /// <summary>Its members by name, or else one of its words.</summary>
    Group,

    /// <summary>Names of the user's choice, each with an item.</summary>
    Map,

    /// <summary>A map from one quantity to another.</summary>
    Points,

    /// <summary>A list of items.</summary>
    List,

    /// <summary>A part with a shape of its own, which its reader checks.</summary>
    Free,
}

/// <summary>A key of the file, declared once. Reading, messages, the schema and the unit reference all come from this.</summary>
public sealed class Field
{
    /// <summary>A quantity, which the user may write as any expression.</summary>
    /// <param name="name">The key.</param>
    /// <param name="unit">Any unit of the right dimension, such as "m^3/s"; empty for a pure number.</param>
    /// <param name="help">One line, as a noun phrase.</param>
    public Field(string name, string unit, string help)
        : this(name, FieldKind.Number, help) => Unit = unit;

    internal Field(string name, FieldKind kind, string help)
    {
        Name = name;
        Kind = kind;
        Help = help;
    }

    public string Name { get; }

    public string Help { get; }

    /// <summary>As the user would write it. Without one, reading the field where it is not given is an error.</summary>
    public string? Default { get; init; }

    public FieldRange Range { get; init; }

    /// <summary>Whether it may change in a run: with time, with a variable, by a signal or an event, or by being <c>free</c>.</summary>
    public bool Varies { get; init; }

    internal FieldKind Kind { get; }

    /// <summary>The unit itself keeps a varying value in range, as a valve does its opening.</summary>
    internal bool IsClamped { get; init; }

    /// <summary>Null where the dimension depends on other fields. For points, that of the values.</summary>
    internal string? Unit { get; init; }

    /// <summary>For points, the unit of the keys.</summary>
    internal string? KeyUnit { get; init; }

    internal IReadOnlyList<string> Words { get; init; } = [];

    internal IReadOnlyList<Field> Members { get; init; } = [];

    internal Field? Item { get; init; }

    internal Dimension? Dimension => Unit is null ? null : Unit.Length == 0 ? Measures.Dimension.None : Measure.Parse(Unit).Dimension;

    internal static Field Group(string name, string help, params Field[] members) => new(name, FieldKind.Group, help) { Members = members };

    internal static Field Map(string name, string help, Field item) => new(name, FieldKind.Map, help) { Item = item };

    internal static Field List(string name, string help) => new(name, FieldKind.List, help) { Item = new Field("", FieldKind.Text, "") };

    /// <summary>The first word is the default.</summary>
    internal static Field Choice(string name, string help, params string[] words) =>
        new(name, FieldKind.Choice, help) { Words = words, Default = words[0] };
}
