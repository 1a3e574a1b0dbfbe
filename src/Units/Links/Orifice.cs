using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Building;
using Flowsheet.Units.Measures;
using static Flowsheet.Solver.Symbolic.Formula;

namespace Flowsheet.Units.Links;

/// <summary>q = Cd A sqrt(2 g dh), or q = c dh^n; both with the sign of dh.</summary>
internal sealed class Orifice() : LinkType("orifice", "An opening whose flow follows from the head across it.")
{
    private static readonly Field Area = new("area", "m^2", "The open area.") { Range = FieldRange.NonNegative, Varies = true };
    private static readonly Field Diameter = new("diameter", "m", "The diameter of a round opening.") { Range = FieldRange.NonNegative, Varies = true };
    private static readonly Field Discharge =
        new("discharge_coefficient", "", "Cd, with an area or diameter.") { Default = "0.61", Range = FieldRange.Positive, Varies = true };
    private static readonly Field Coefficient = new("coefficient", FieldKind.Number, "c, in flow = c dh^n.") { Range = FieldRange.NonNegative, Varies = true };
    private static readonly Field Exponent = new("exponent", "", "n, with a coefficient.") { Default = "0.5", Range = FieldRange.Positive };

    public override IReadOnlyList<Field> Fields => [Area, Diameter, Discharge, Coefficient, Exponent, Elevation];

    protected override void Write(Unit unit, Link link)
    {
        link.ExposeLoss();
        Field? size = unit.Settings.OneOf(needed: true, Area, Diameter, Coefficient);
        if (size == Coefficient) link.Flow = PowerLaw(unit, link);
        else if (size is not null)
        {
            Expr area = size == Area ? unit.Read(Area) : Math.PI / 4 * Pow(unit.Read(Diameter), 2);
            link.Flow = unit.Read(Discharge) * area * Sqrt(2 * unit.Site.Gravity / link.DropPerMetre) * link.CarrierPerVolume * link.Root;
        }
    }

    private static Expr PowerLaw(Unit unit, Link link)
    {
        Expr exponent = unit.Read(Exponent);
        Dimension perDrop = link.DropDimension.Pow(-unit.Model.ValueAsWritten(exponent));
        var byVolume = new Conversion(Dimension.VolumeFlow * perDrop, link.CarrierPerVolume);
        Conversion[] byMass = unit.Fluid.HasMass ? [new(Dimension.MassFlow * perDrop, 1 / link.MassPerCarrier)] : [];
        Expr coefficient = unit[Coefficient].Value(link.IsGas ? [new(Dimension.MolarFlow * perDrop, 1), .. byMass, byVolume] : [byVolume, .. byMass]);
        return coefficient * (exponent.Number == 0.5 ? link.Root : exponent.Number == 1 ? link.Drop : link.Signed(drop => Pow(drop, exponent)));
    }
}
