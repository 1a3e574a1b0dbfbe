using Flowsheet.Solver;
using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Measures;

namespace Flowsheet.Units.Building;

/// <summary>Resolves names that mean something only within one formula, such as a tank's level in its area.</summary>
internal delegate Readout? LocalNames(string name);

/// <summary>A dimension that a field may be written in, and what to multiply it by.</summary>
internal readonly record struct Conversion(Dimension From, Expr Factor);

/// <summary>
/// What the user wrote for one field, if anything. Reading checks dimension and range; a fault is reported
/// and a harmless value returned, so that a unit's equations need no error handling and all errors come at once.
/// </summary>
internal abstract class Setting
{
    /// <summary>The field's name, the user's key in a map, or the text of an item in a list.</summary>
    public abstract string Key { get; }

    /// <summary>The place of the value, or of the nearest thing around it that is given.</summary>
    public abstract SourcePosition At { get; }

    public abstract bool IsGiven { get; }

    public abstract bool IsGroup { get; }

    /// <summary>The entries of a map or the items of a list.</summary>
    public abstract IReadOnlyList<Setting> Entries { get; }

    /// <summary>
    /// The dimension as written; null for a bare zero. If it names other units' variables, ask only once they are all
    /// written.
    /// </summary>
    public abstract Dimension? Dimension { get; }

    /// <summary>Whether the value is the same throughout a run.</summary>
    public abstract bool IsFixed { get; }

    /// <summary>The size in SI of the unit that a plain quantity is written in, or else 1.</summary>
    public abstract double UnitSize { get; }

    public abstract Setting this[Field member] { get; }

    /// <summary>The key, checked for use as a name in expressions.</summary>
    public abstract string Name();

    /// <summary>Whether the value is this keyword.</summary>
    public abstract bool Is(string word);

    /// <summary>In the field's own dimension, or in any if it has none.</summary>
    public abstract Expr Value();

    /// <summary>In a dimension that is known only once all units are written.</summary>
    public abstract Expr Value(Func<Dimension?> expected);

    /// <summary>In any of these dimensions. The first counts for a bare number.</summary>
    public abstract Expr Value(params Conversion[] accepted);

    /// <summary>A formula in local names, in the field's dimension unless another is given.</summary>
    public abstract Expr Formula(LocalNames locals, Dimension? expected = null);

    /// <summary>Left side minus right side.</summary>
    public abstract Expr Equation(LocalNames locals);

    public abstract int Count();

    /// <summary>A choice, in lower case.</summary>
    public abstract string Word();

    public abstract bool Flag();

    /// <summary>Sorted by the first value.</summary>
    public abstract IReadOnlyList<(Expr X, Expr Y)> Points();

    /// <summary>Reports a fault at this place. Nothing more is said about what lies inside it.</summary>
    public abstract void Error(string message, string? fix = null);

    public abstract void Warning(string message);

    /// <summary>Reports a key that is not among the known names.</summary>
    public abstract void Unknown(string what, IEnumerable<string> known);

    public Expr Value(Dimension expected) => Value(new Conversion(expected, 1));

    public Expr? ValueIfGiven() => IsGiven ? Value() : (Expr?)null;

    /// <summary>The one of these members that is given. Null, with an error, if several are, or none and one is needed.</summary>
    public Field? OneOf(bool needed, params Field[] members)
    {
        Field[] given = Array.FindAll(members, member => this[member].IsGiven);
        if (given.Length > 1) this[given[1]].Error($"'{given[0].Name}' and '{given[1].Name}' cannot both be given.", "Keep one of them.");
        if (given.Length == 0 && needed)
            Missing(Wording.List(Array.ConvertAll(members, member => $"'{member.Name}'"), "or"));
        return given.Length > 0 ? given[0] : null;
    }

    /// <summary>Reports that this group needs something more.</summary>
    public abstract void Missing(string what, string? fix = null);
}
