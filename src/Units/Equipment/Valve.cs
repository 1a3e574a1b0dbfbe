using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Building;
using Flowsheet.Units.Measures;
using Flowsheet.Units.Parts;
using Flowsheet.Units.Ports;
using static Flowsheet.Solver.Symbolic.Formula;

namespace Flowsheet.Units.Equipment;

/// <summary>q = kv f(opening) sqrt((dp / 1 bar) (1000 kg/m^3 / rho)), with the upstream density.</summary>
internal sealed class Valve() : LinkType("valve", "A control, shut-off or check valve.")
{
    /// <summary>An equal-percentage valve's greatest flow over its least.</summary>
    private const double Rangeability = 50;

    /// <summary>An equal-percentage curve never reaches zero, so it is tapered to it under this opening.</summary>
    private const double Seat = 0.01;

    /// <summary>A quick-opening curve is infinitely steep at zero, so it is straight under this opening.</summary>
    private const double Crack = 1e-7;

    private static readonly Field Kv =
        new("kv", "m^3/s", "The flow of water at a drop of 1 bar.") { Range = FieldRange.NonNegative, Varies = true };
    private static readonly Field Cv = new("cv", FieldKind.Number, "The flow of water at a drop of 1 psi; a bare number is in gpm.")
    {
        Range = FieldRange.NonNegative,
        Varies = true,
    };

    private static readonly Field Opening =
        new("opening", "", "From 0, shut, to 1.") { Default = "1", Range = FieldRange.Fraction, Varies = true, IsClamped = true };
    private static readonly Field Characteristic =
        Field.Choice("characteristic", "How the flow follows the opening.", "linear", "equal_percentage", "quick_opening");
    private static readonly Field Check = new("check", FieldKind.Flag, "Whether it stops reverse flow.") { Default = "false" };

    public override IReadOnlyList<Field> Fields => [Kv, Cv, Opening, Characteristic, Check, Link.ElevationField];

    protected override void Write(Unit unit, Link link)
    {
        Expr kv = ReadKv(unit);
        Expr opening = Clamp(unit.Read(Opening), 0, 1);
        Expr share = unit[Characteristic].Word() switch
        {
            "equal_percentage" => Exp(Math.Log(Rangeability) * (opening - 1)) * Min(1, opening / Seat),
            "quick_opening" => SignedRoot(opening, Crack),
            _ => opening,
        };

        link.Flow = Resistance.OfKv(link, kv * share);
        link.IsOneWay = unit[Check].Flag();
        Resistance.ExposeLoss(link);
        unit.Expose("opening", opening, Dimension.None);
    }

    private static Expr ReadKv(Unit unit)
    {
        Field? size = unit.Settings.OneOf(needed: true, Kv, Cv);
        if (size != Cv) return size is null ? 1 : unit.Read(Kv);

        double kvPerCv = Math.Sqrt(Measure.Parse("bar").Factor / Measure.Parse("psi").Factor);
        var fromBareNumber = new Conversion(Dimension.None, Measure.Parse("gpm").Factor * kvPerCv);
        var fromVolumeFlow = new Conversion(Dimension.VolumeFlow, kvPerCv);
        return unit[Cv].Value(fromBareNumber, fromVolumeFlow);
    }
}
