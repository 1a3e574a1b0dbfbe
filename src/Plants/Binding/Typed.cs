using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Measures;
using Flowsheet.Units.Media;

namespace Flowsheet.Binding;

/// <summary>How a temperature or pressure was meant, which decides what may be added to it.</summary>
internal enum Reckoning
{
    Plain,

    /// <summary>A unit's temperature.</summary>
    Absolute,

    /// <summary>Written in degC, degF, barg or psig.</summary>
    Offset,

    /// <summary>Such a value times a pure number.</summary>
    Scaled,

    /// <summary>One such value minus another.</summary>
    Difference,
}

/// <summary>
/// A formula with its dimension, which is null for a bare zero, after an error, and for bare numbers when dimensions
/// are not checked.
/// </summary>
internal sealed record Typed(Expr Value, Dimension? Dimension)
{
    /// <summary>Stands in after an error, and causes no more.</summary>
    public static Typed Faulty { get; } = new(1, null) { IsFaulty = true };

    public bool IsFaulty { get; init; }

    /// <summary>As <see cref="Units.Building.Readout.Compared"/>, for a variable that stands alone.</summary>
    public Expr? Compared { get; init; }

    public bool IsTest { get; init; }

    public Reckoning Reckoning { get; init; }

    public bool IsAbsolute => Reckoning is Reckoning.Absolute or Reckoning.Offset;

    /// <summary>The unit that it was written in, for reporting it the same way.</summary>
    public Measure? Written { get; init; }

    /// <summary>For a column of a table, its least and greatest value, so that a field can check its range.</summary>
    public double[]? Extremes { get; init; }

    /// <summary>It counts this component, so a molar mass can convert it.</summary>
    public Component? Component { get; init; }

    /// <summary>The same by mass instead of moles or the reverse, if that is the wanted dimension.</summary>
    public Typed? Recounted(Dimension wanted)
    {
        if (Component is not { OtherBasis: var (otherAmount, factor) }) return null;
        return Dimension / Component.Amount * otherAmount == wanted ? new Typed(Value / factor, wanted) : null;
    }

    /// <summary>"a pure number", "an area (m^2)", or "in m^4" where there is no word for it.</summary>
    public static string Described(Dimension dimension)
    {
        if (dimension.IsNone) return "a pure number";
        if (dimension.Kind == dimension.ToString()) return $"in {dimension}";
        string article = "aeiou".Contains(dimension.Kind[0]) ? "an" : "a";
        return $"{article} {dimension.Kind} ({dimension})";
    }
}
