using Flowsheet.Units.Building;
using Flowsheet.Units.Media;
using Flowsheet.Units.Ports;

namespace Flowsheet.Units;

/// <summary>A kind of unit. It does not compute: it declares its fields and writes its equations.</summary>
/// <param name="name">What the user writes after <c>type:</c>.</param>
/// <param name="summary">One sentence.</param>
public abstract class UnitType(string name, string summary)
{
    /// <summary>A type outside this library declares no ports, so in the middle of a chain these names have their usual meanings.</summary>
    private static readonly PortSpec[] UsualPorts = [PortSpec.In, new("top", Arrows.In), PortSpec.CounterIn, PortSpec.CounterOut];

    public string Name { get; } = name;

    public string Summary { get; } = summary;

    public abstract IReadOnlyList<Field> Fields { get; }

    /// <summary>What it needs of its medium.</summary>
    internal virtual Traits Needs => Traits.None;

    /// <summary>It cannot work without an energy balance.</summary>
    internal virtual bool NeedsEnergy => false;

    /// <summary>The variable that a message gives as an example.</summary>
    internal virtual string MainVariable => "flow";

    /// <summary>Each unit of it has a state and an output for every component, whatever its fields.</summary>
    internal virtual bool HoldsEveryComponent => false;

    /// <summary>Its variables and equations are the user's own, so all those variables are reported.</summary>
    internal virtual bool IsUsersOwn => false;

    /// <summary>An event may set its states, since the balance does not rest on them.</summary>
    internal virtual bool LetsEventsSetStates => false;

    /// <summary>Called once for each unit of this type, when the flowsheet is read.</summary>
    public abstract void Write(Unit unit);

    /// <summary>The ports of a unit with these settings.</summary>
    internal virtual IReadOnlyList<PortSpec> PortsOf(Setting settings) => UsualPorts;

    /// <summary>
    /// How many states a unit with these settings will have, so that a plant that is too large is refused before it
    /// is built.
    /// </summary>
    internal virtual long StatesOf(Setting settings, Medium medium) => 0;
}
