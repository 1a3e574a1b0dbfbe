using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Media;
using Flowsheet.Units.Ports;

namespace Flowsheet.Units;

public sealed partial class Unit
{
    /// <summary>The ends of all its streams.</summary>
    internal List<FluidPort> StreamEnds { get; } = [];

    /// <summary>The ports that the type has asked for.</summary>
    internal List<PortSpec> Ports { get; } = [];

    /// <summary>A chain that could not be read may have been meant to reach this unit.</summary>
    internal bool HasBrokenStream { get; set; }

    /// <summary>A port at which streams enter and mix. The first inlet is the default.</summary>
    public Port Inlet(string name = "in")
    {
        Ledger.IsUsersOwn = true;
        List<FluidPort> inlets = Connect(OwnPort(name, Arrows.In));
        foreach (FluidPort inlet in inlets) inlet.MayReverse = true;
        Show(name, Mixing.Solved(this, inlets));
        return new Port(this, name);
    }

    /// <summary>A port whose flow and composition the unit's equations must give. The first outlet is the default.</summary>
    public Port Outlet(string name = "out")
    {
        Ledger.IsUsersOwn = true;
        State state = UnknownState(name);
        Connect(OwnPort(name, Arrows.Out)).Offer(state);
        Show(name, state);
        return new Port(this, name);
    }

    /// <summary>
    /// Takes the streams at one of its ports, those that enter first. They belong to its main side unless another is
    /// given.
    /// </summary>
    internal List<FluidPort> Connect(PortSpec spec, Side? side = null)
    {
        Ports.Add(spec);
        List<FluidPort> taken = [.. StreamEnds.Where(end => IsFor(spec, end)).OrderByDescending(end => end.IsInlet)];
        foreach (FluidPort end in taken)
        {
            end.Spec = spec;
            end.Side = side ?? Side;
            end.Side.Ports.Add(end);
        }

        bool isWrongCount = taken.Count == 0 ? !spec.IsOptional : taken.Count > 1 && spec.IsSingle;
        if (isWrongCount) Context.Later(() => ReportCount(spec, taken.Count));
        return taken;
    }

    private static bool IsFor(PortSpec spec, FluidPort end) =>
        end.Spec is null
        && spec.Arrows.HasFlag(end.IsInlet ? Arrows.In : Arrows.Out)
        && (end.WrittenPort is null ? spec.IsDefault : end.WrittenPort == spec.Name);

    private PortSpec OwnPort(string name, Arrows arrows) => new(name, arrows) { IsDefault = !Ports.Exists(port => port.Arrows == arrows) };

    private void ReportCount(PortSpec spec, int count)
    {
        bool isInlet = spec.Arrows == Arrows.In;
        string place = spec.IsDefault ? Name : $"{Name}.{spec.Name}";
        string verb = isInlet ? "enter" : "leave";
        if (count > 0)
        {
            Settings.Error($"{count} streams {verb} {place}, but it takes only one.", "Join or divide them with a junction.");
            return;
        }

        // A misspelt port or unit is reported where it is written.
        if (HasBrokenStream || StreamEnds.Exists(end => end.Spec is null)) return;
        string arrow = isInlet ? $"... -> {place}" : $"{place} -> ...";
        Settings.Error($"No stream {verb}s {place}.", $"Add '{arrow}' under 'streams'.");
    }

    /// <summary>A state whose every part is an unknown that the user's equations must give.</summary>
    private State UnknownState(string port)
    {
        Expr Open(string name, Expr nominal, Expr guess)
        {
            Variable variable = Unknown($"{port}.{name}", nominal);
            variable.IsOpenEnd = true;
            variable.Start = guess;
            return variable.Value;
        }

        Expr[] specific = [.. Medium.Default.Specific];
        foreach (int k in Medium.Components.Select(component => component.Quantity))
            specific[k] = Open(Medium.Quantities[k].SpecificName, Side.NominalSpecific(k), specific[k]);

        var state = new State(Medium, specific);
        return Medium.HasEnergy ? Medium.AtTemperature(state, Open("temperature", Medium.RoomTemperature, Medium.RoomTemperature)) : state;
    }
}
