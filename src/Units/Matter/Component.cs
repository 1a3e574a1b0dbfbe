using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Measures;

namespace Flowsheet.Units.Matter;

/// <param name="Name">As in the file.</param>
/// <param name="Quantity">Its place among the fluid's conserved quantities.</param>
/// <param name="IsByMass">Whether it is counted in kilograms or in moles.</param>
/// <param name="MolarMass">If given.</param>
/// <param name="Density">Of the pure component, if given.</param>
internal sealed record Component(string Name, int Quantity, bool IsByMass, Expr? MolarMass, Expr? Density)
{
    public Dimension Amount => IsByMass ? Dimension.Mass : Dimension.Amount;

    public Dimension Concentration => Amount / Dimension.Volume;

    /// <summary>The other way to count it, and how much of its own basis one of that is.</summary>
    public (Dimension Amount, Expr Factor)? OtherBasis => MolarMass is { } m ? IsByMass ? (Dimension.Amount, m) : (Dimension.Mass, 1 / m) : null;

    /// <summary>Kilograms in one of its own basis, if known.</summary>
    public Expr? MassOfOne => IsByMass ? 1 : MolarMass;

    public Expr? MolesInOne => IsByMass ? 1 / MolarMass : 1;
}

/// <summary>Matter at one place, from which concentrations, fractions and temperature are read.</summary>
/// <param name="Content">Of each conserved quantity, per unit of the carrier.</param>
internal sealed record Sample(Expr[] Content)
{
    /// <summary>How much carrier is there, if it is a holdup.</summary>
    public Expr? Carrier { get; init; }

    /// <summary>For a gas, whose volume does not follow from its content.</summary>
    public Expr? Volume { get; init; }

    /// <summary>A temperature that is known without an energy balance.</summary>
    public Expr? Temperature { get; init; }

    /// <summary>The content that outputs show, if another.</summary>
    public Func<Expr[]>? Shown { get; init; }
}
