using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Media;
using Flowsheet.Units.Ports;

namespace Flowsheet.Units.Parts;

/// <summary>A boundary at a given pressure, or at a given head: p = 1 atm + rho g (head - z). It gives or takes any flow.</summary>
internal static class Reservoir
{
    public static readonly Field Head = new("head", "m", "The head of a liquid reservoir.") { Varies = true };
    public static readonly Field Pressure =
        new("pressure", "Pa", "The absolute pressure of a reservoir; barg and psig are gauge.")
        {
            Range = FieldRange.NonNegative,
            Varies = true,
        };
    public static readonly Field Elevation =
        new("elevation", "m", "The height of a reservoir's port, where its pressure is.") { Default = "0" };

    /// <param name="unit">The source or sink.</param>
    /// <param name="kind"><see cref="Head"/> or <see cref="Pressure"/>.</param>
    /// <param name="ports">The ends of its streams.</param>
    /// <param name="state">What it is full of.</param>
    public static void Hold(Unit unit, Field kind, List<FluidPort> ports, State state)
    {
        Hydrostatics hydrostatics = unit.Hydrostatics;
        Expr given = unit.Read(kind);
        Expr elevation = unit[Elevation].ValueIfGiven() ?? 0;
        if (kind == Head && !hydrostatics.HasWeight) unit[Head].Error("A gas has no head.", "Give a 'pressure'.");
        if (unit[Elevation].IsGiven && !hydrostatics.HasWeight) unit[Elevation].Warning(Hydrostatics.NoWeight);

        PortPressure pressure = kind == Head ? hydrostatics.AtHead(elevation, given, state) : hydrostatics.At(elevation, given);
        foreach (FluidPort port in ports) port.HeldPressure = pressure;
        unit.Expose(kind.Name, given, kind.Dimension);
    }
}
