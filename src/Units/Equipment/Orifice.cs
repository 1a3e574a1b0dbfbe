using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Building;
using Flowsheet.Units.Measures;
using Flowsheet.Units.Parts;
using Flowsheet.Units.Ports;
using static Flowsheet.Solver.Symbolic.Formula;

namespace Flowsheet.Units.Equipment;

/// <summary>q = Cd A sqrt(2 dp / rho), or q = c dh^n; both with the sign of the drop.</summary>
internal sealed class Orifice() : LinkType("orifice", "An opening whose flow follows from the head across it.")
{
    private static readonly Field Area = new("area", "m^2", "The open area.") { Range = FieldRange.NonNegative, Varies = true };
    private static readonly Field Diameter =
        new("diameter", "m", "The diameter of a round opening.") { Range = FieldRange.NonNegative, Varies = true };
    private static readonly Field Discharge =
        new("discharge_coefficient", "", "Cd, with an area or diameter.") { Default = "0.61", Range = FieldRange.Positive, Varies = true };
    private static readonly Field Coefficient =
        new("coefficient", FieldKind.Number, "c, in flow = c dh^n.") { Range = FieldRange.NonNegative, Varies = true };
    private static readonly Field Exponent = new("exponent", "", "n, with a coefficient.") { Default = "0.5", Range = FieldRange.Positive };

    public override IReadOnlyList<Field> Fields => [Area, Diameter, Discharge, Coefficient, Exponent, Link.ElevationField];

    protected override void Write(Unit unit, Link link)
    {
        Resistance.ExposeLoss(link);
        Field? size = unit.Settings.OneOf(needed: true, Area, Diameter, Coefficient);
        if (size is null) return;
        if (size == Coefficient)
        {
            link.Flow = PowerLaw(unit, link);
            return;
        }

        Expr area = size == Area ? unit.Read(Area) : Math.PI / 4 * Pow(unit.Read(Diameter), 2);
        link.Flow = Resistance.Jet(link, unit.Read(Discharge) * area);
    }

    private static Expr PowerLaw(Unit unit, Link link)
    {
        // The dimension of c says whether the flow is by volume, by mass or in moles.
        Expr exponent = unit.Read(Exponent);
        Dimension perHead = link.Hydrostatics.HeadDimension.Pow(-unit.Model.ValueAsWritten(exponent));
        Conversion[] ways = Array.ConvertAll(StateVariables.FlowConversions(link.Upstream), way => way with { From = way.From * perHead });
        Expr coefficient = unit[Coefficient].Value(ways) / Pow(link.Hydrostatics.PressurePerHead(link.Upstream), exponent);

        return coefficient * exponent.Number switch
        {
            0.5 => link.RootOfDrive,
            1 => link.Drive,
            _ => link.Signed(drop => Pow(drop, exponent)),
        };
    }
}
