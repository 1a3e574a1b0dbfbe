using Flowsheet.Units.Building;
using Flowsheet.Units.Matter;

namespace Flowsheet.Units.Routing;

/// <summary>What enters leaves at once, mixed.</summary>
internal sealed class Mixer() : UnitType("mixer", "Joins streams, and holds nothing.")
{
    public override IReadOnlyList<Field> Fields => [];

    public override void Write(Unit unit)
    {
        List<Terminal> inlets = unit.Inlets(), outlets = unit.Outlets();
        Mixing.Balance(unit, inlets, outlets);
        var mixed = Mixing.Of(unit, inlets);
        foreach (Terminal outlet in outlets) outlet.Offer(mixed);
        unit.Show("", new Sample(mixed));
        unit.ExposeFlow("flow", outlets);
    }
}
