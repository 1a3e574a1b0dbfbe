using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Building;
using Flowsheet.Units.Media;

namespace Flowsheet.Units.Parts;

/// <summary>dn/dt += kla (saturation - c) V, for each component that dissolves from a gas or is stripped by one.</summary>
internal static class GasTransfer
{
    public static readonly Field Saturation =
        new("saturation", FieldKind.Number, "The concentration at equilibrium.") { Range = FieldRange.NonNegative, Varies = true };

    private static readonly Field Kla = new("kla", "1/s", "The transfer coefficient.") { Range = FieldRange.NonNegative, Varies = true };

    public static Field Field { get; } = Field.Map("transfer", "Gas transfer of each component.", Field.Group("", "", Kla, Saturation));

    public static void AddTo(Unit unit, params Volume[] volumes)
    {
        Medium medium = unit.Medium;
        foreach (var (component, transfer) in Composition.ByComponent(medium, unit[Field]))
        {
            int k = component.Quantity;
            Expr saturation = transfer[Saturation].Value(Composition.Concentrations(component)) / medium.CountPerHeld(component);
            Expr kla = transfer[Kla].Value();
            Expr Rate(Volume volume) => kla * (saturation - volume.State[k] * volume.State.BasisPerVolume!.Value) * volume.ActiveSize;

            Surroundings.Supply(unit, volumes, k, Rate);
            unit.Side.Given.Add((k, saturation / medium.Default.BasisPerVolume!.Value));

            // What adds to the liquid itself arrives at the liquid's temperature.
            if (medium.HasEnergy && medium.BasisIn(k) != 0)
                Surroundings.Supply(unit, volumes, medium.Energy, volume => Rate(volume) * volume.State[medium.Energy]);
        }
    }
}
