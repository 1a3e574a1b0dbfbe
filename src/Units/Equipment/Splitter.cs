using Flowsheet.Units.Building;
using Flowsheet.Units.Parts;
using Flowsheet.Units.Ports;

namespace Flowsheet.Units.Equipment;

/// <summary>Each outlet takes a fraction of the inflow, a set flow, or the rest, and all have the state of what enters.</summary>
internal sealed class Splitter() : UnitType("splitter", "Divides a stream, and holds nothing.")
{
    private static readonly Field Outlets = Field.Map(
        "outlets",
        "Each port, with a fraction, a flow or 'rest'.",
        new Field("", FieldKind.Number, "") { Words = ["rest"], Range = FieldRange.NonNegative, Varies = true });

    public override IReadOnlyList<Field> Fields => [Outlets, .. Passage.Fields];

    public override void Write(Unit unit) => _ = new Division(unit, unit[Outlets], shareOf: outlet => outlet);

    internal override IReadOnlyList<PortSpec> PortsOf(Setting settings) => Division.Specs(settings[Outlets]);
}
