using Flowsheet.Units.Control;
using Flowsheet.Units.Equipment;

namespace Flowsheet.Units;

internal static class BuiltInTypes
{
    public static IReadOnlyList<UnitType> All { get; } =
    [
        new Source(), new Sink(),
        new Tank(), new Cstr(), new Drum(), new Pfr(), new Exchanger(), new Contactor(), new Settler(),
        new Orifice(), new Valve(), new Regulator(), new Pipe(), new Pump(), new Junction(),
        new Mixer(), new Splitter(), new Separator(), new Heater(),
        new Pid(), new Switch(), new Lag(), new DeadTime(),
        new Equations(),
    ];
}
