using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Building;
using Flowsheet.Units.Measures;
using static Flowsheet.Solver.Symbolic.Formula;

namespace Flowsheet.Units.Links;

/// <summary>q = kv f(opening) sqrt((dp / 1 bar) (1000 kg/m^3 / density)), with the upstream density.</summary>
internal sealed class Valve() : LinkType("valve", "A control, shut-off or check valve.")
{
    private const double Rangeability = 50;

    /// <summary>An equal-percentage curve never reaches zero, so it is tapered to it under this opening.</summary>
    private const double Seat = 0.01;

    private static readonly Field Kv = new("kv", "m^3/s", "The flow of water at a drop of 1 bar.") { Range = FieldRange.NonNegative, Varies = true };
    private static readonly Field Cv =
        new("cv", FieldKind.Number, "The flow of water at a drop of 1 psi; a bare number is in gpm.") { Range = FieldRange.NonNegative, Varies = true };
    private static readonly Field Opening =
        new("opening", "", "From 0, shut, to 1.") { Default = "1", Range = FieldRange.Fraction, Varies = true, IsClamped = true };
    private static readonly Field Characteristic =
        Field.Choice("characteristic", "How the flow follows the opening.", "linear", "equal_percentage", "quick_opening");
    private static readonly Field Check = new("check", FieldKind.Flag, "Whether it stops reverse flow.") { Default = "false" };

    public override IReadOnlyList<Field> Fields => [Kv, Cv, Opening, Characteristic, Check, Elevation];

    protected override void Write(Unit unit, Link link)
    {
        double perBar = Math.Sqrt(1e5 / Measure.Parse("psi").Factor);
        Field? size = unit.Settings.OneOf(needed: true, Kv, Cv);
        Expr kv = size == Kv ? unit.Read(Kv)
            : size == Cv ? unit[Cv].Value(new Conversion(Dimension.None, Measure.Parse("gpm").Factor * perBar), new Conversion(Dimension.VolumeFlow, perBar))
            : 1;
        Expr opening = Clamp(unit.Read(Opening), 0, 1);
        Expr share = unit[Characteristic].Word() switch
        {
            "equal_percentage" => Exp(Math.Log(Rangeability) * (opening - 1)) * Min(1, opening / Seat),
            "quick_opening" => SignedRoot(opening, 1e-7),
            _ => opening,
        };
        link.Flow = kv * share * Sqrt(1000 * unit.Site.Gravity / (1e5 * link.DropPerMetre)) * link.CarrierPerVolume * link.Root;
        link.IsOneWay = unit[Check].Flag();
        link.ExposeLoss();
        unit.Expose("opening", opening, Dimension.None);
    }
}
