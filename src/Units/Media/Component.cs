using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Measures;

namespace Flowsheet.Units.Media;

/// <param name="Name">As in the file.</param>
/// <param name="Quantity">Its place among the medium's conserved quantities.</param>
/// <param name="IsByMass">Whether users count it in kilograms or in moles.</param>
/// <param name="MolarMass">If given.</param>
/// <param name="Density">Of the pure component, if given.</param>
internal sealed record Component(string Name, int Quantity, bool IsByMass, Expr? MolarMass, Expr? Density)
{
    public Dimension Amount => IsByMass ? Dimension.Mass : Dimension.Amount;

    public Dimension Concentration => Amount / Dimension.Volume;

    /// <summary>The other way to count it, and how much of its own count one of that is.</summary>
    public (Dimension Amount, Expr Factor)? OtherBasis
    {
        get
        {
            if (MolarMass is not { } molarMass) return null;
            return IsByMass ? (Dimension.Amount, molarMass) : (Dimension.Mass, 1 / molarMass);
        }
    }

    /// <summary>Kilograms in one of its own count, if known.</summary>
    public Expr? MassOfOne => IsByMass ? 1 : MolarMass;

    /// <summary>Moles in one of its own count, if known.</summary>
    public Expr? MolesInOne => IsByMass ? 1 / MolarMass : 1;
}
