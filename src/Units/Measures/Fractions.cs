namespace Flowsheet.Units.Measures;

/// <summary>What a unit such as wt% or ppmv says that it is a fraction of.</summary>
internal enum FractionOf
{
    Unstated,
    Mass,

    /// <summary>Or of the volume of a gas, which is the same.</summary>
    Moles,
}

/// <summary>All fractions are pure numbers, so the check of dimensions cannot tell wt% from mol%. This does.</summary>
internal static class Fractions
{
    /// <summary>Why a quantity of this dotted name cannot be in this unit; null if it can.</summary>
    public static string? Mismatch(string name, Measure unit) => unit.FractionOf switch
    {
        FractionOf.Mass when HasPart(name, "mole_fraction") => $"'{name}' counts moles, but {unit.Text} counts mass.",
        FractionOf.Moles when HasPart(name, "mass_fraction") => $"'{name}' counts mass, but {unit.Text} counts moles.",
        _ => null,
    };

    private static bool HasPart(string name, string part) => name.Split('.').Contains(part);
}
