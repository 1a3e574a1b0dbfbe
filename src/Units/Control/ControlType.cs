using Flowsheet.Units.Building;
using Flowsheet.Units.Ports;

namespace Flowsheet.Units.Control;

/// <summary>A unit with no ports, which reads any expression and has the one variable 'output'.</summary>
internal abstract class ControlType(string name, string summary) : UnitType(name, summary)
{
    internal sealed override string MainVariable => "output";

    internal sealed override IReadOnlyList<PortSpec> PortsOf(Setting settings) => [];
}
