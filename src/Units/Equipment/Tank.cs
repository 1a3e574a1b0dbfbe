using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Building;
using Flowsheet.Units.Measures;
using Flowsheet.Units.Media;
using Flowsheet.Units.Parts;
using Flowsheet.Units.Ports;

namespace Flowsheet.Units.Equipment;

/// <summary>dn/dt = in - out - overflow + V r, with the level from the inverse of V(h). At a port, p = p_top + rho g depth.</summary>
internal sealed class Tank() : UnitType("tank", "A vessel with a free surface, which can run dry and overflow.")
{
    private static readonly Field Elevation = new("elevation", "m", "The height of its bottom.") { Default = "0" };
    private static readonly Field TopPressure =
        new("top_pressure", "Pa", "The absolute pressure over the liquid.")
        {
            Default = "1 atm",
            Range = FieldRange.NonNegative,
            Varies = true,
        };

    public override IReadOnlyList<Field> Fields =>
    [
        .. TankShape.Fields, Elevation, TopPressure, TankPort.Own, Overflow.Law, FreeSurface.Initial,
        Reactions.Choice, GasTransfer.Field, .. HeatTransfer.Fields,
    ];

    internal override Traits Needs => Traits.Liquid;

    internal override string MainVariable => "level";

    internal override bool HoldsEveryComponent => true;

    public override void Write(Unit unit)
    {
        var shape = TankShape.Read(unit);
        var heating = HeatTransfer.Read(unit);
        Expr elevation = unit.Read(Elevation);
        Expr topPressure = unit.Read(TopPressure);
        var surface = new FreeSurface(unit, shape, elevation, heating.HeldTemperature);
        Volume liquid = surface.Liquid;
        PortPressure PressureAt(Expr height, Expr depth) =>
            unit.Hydrostatics.UnderSurface(elevation + height, topPressure, liquid.State, depth);

        List<FluidPort> streams = unit.Connect(TankPort.Top);
        foreach (FluidPort inlet in streams) inlet.Backpressure = topPressure;
        liquid.Receive(streams);

        foreach (TankPort port in TankPort.ReadAll(unit, surface))
        {
            liquid.Connect(port.Streams, PressureAt(port.Height, port.Depth) with { Supply = port.Supply });
            streams.AddRange(port.Streams);
        }

        Reactions.RunIn(unit, liquid);
        GasTransfer.AddTo(unit, liquid);
        Expr isFull = Overflow.AddTo(unit, surface);
        heating.AddTo([liquid], unit[FreeSurface.Initial], wetness: surface.Bottom.Supply);
        surface.Close(streams, isFull);

        unit.ExposeFlow("inflow", streams.FindAll(port => port.IsInlet));
        unit.ExposeFlow("outflow", streams.FindAll(port => !port.IsInlet));
        unit.ExposeOnRequest("pressure", () => unit.Hydrostatics.Absolute(PressureAt(0, surface.Level)), Dimension.Pressure);
    }

    internal override IReadOnlyList<PortSpec> PortsOf(Setting settings) => [.. TankPort.Specs(settings)];

    internal override long StatesOf(Setting settings, Medium medium) => medium.Count;
}
