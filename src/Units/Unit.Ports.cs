using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Building;
using Flowsheet.Units.Matter;
using Flowsheet.Units.Routing;

namespace Flowsheet.Units;

public sealed partial class Unit
{
    internal List<Terminal> Terminals { get; } = [];

    /// <summary>The ports that the type has asked for, for messages.</summary>
    internal List<(string Name, bool IsInlet)> Ports { get; } = [];

    /// <summary>It has no head, so what is drawn from it is drawn from whatever feeds it.</summary>
    internal bool PassesSuction { get; set; }

    /// <summary>For a junction, its elevation.</summary>
    internal Expr? NodeElevation { get; set; }

    /// <summary>For a junction, the name of its head, which the network defines.</summary>
    internal Variable? NodeHead { get; set; }

    /// <summary>For a unit that sets flows of its own, the supply at whatever it draws on, which the network defines.</summary>
    internal Variable? Suction { get; set; }

    /// <summary>A port at which streams enter and mix. The first inlet is the default.</summary>
    public Port Inlet(string name = "in")
    {
        List<Terminal> inlets = Inlets(name, isDefault: !Ports.Exists(port => port.IsInlet));
        Ledger.IsUsersOwn = true;
        foreach (Terminal inlet in inlets) inlet.MayReverse = true;
        Show(name, new Sample(Mixing.Of(this, inlets)));
        return new Port(this, name);
    }

    /// <summary>A port whose flow and composition the unit's equations must give. The first outlet is the default.</summary>
    public Port Outlet(string name = "out")
    {
        Ledger.IsUsersOwn = true;
        Expr[] content = Fluid.UnknownContent(this, name);
        foreach (Terminal outlet in Outlets(name, isDefault: !Ports.Exists(port => !port.IsInlet))) outlet.Offer(content);
        Show(name, new Sample(content));
        return new Port(this, name);
    }

    internal List<Terminal> Inlets(string port = "in", bool isDefault = true, int least = 1, int most = int.MaxValue) => Claim(port, true, isDefault, least, most);

    internal List<Terminal> Outlets(string port = "out", bool isDefault = true, int least = 1, int most = int.MaxValue) => Claim(port, false, isDefault, least, most);

    private List<Terminal> Claim(string port, bool isInlet, bool isDefault, int least, int most)
    {
        Ports.Add((port, isInlet));
        List<Terminal> claimed = Terminals.FindAll(terminal =>
            terminal.Port is null && terminal.IsInlet == isInlet && (terminal.WrittenPort is null ? isDefault : terminal.WrittenPort == port));
        foreach (Terminal terminal in claimed) terminal.Port = port;
        if (claimed.Count >= least && claimed.Count <= most) return claimed;

        string place = isDefault ? Name : $"{Name}.{port}", verb = isInlet ? "enter" : "leave";
        Site.Later(() =>
        {
            // A misspelt port or unit is reported where it is written.
            if (claimed.Count > most) Settings.Error($"{claimed.Count} streams {verb} {place}, but it takes only one.", "Join or divide them with a junction.");
            else if (!HasBrokenStream && Terminals.TrueForAll(terminal => terminal.Port is not null))
                Settings.Error($"No stream {verb}s {place}.", $"Add '{(isInlet ? $"... -> {place}" : $"{place} -> ...")}' under 'streams'.");
        });
        return claimed;
    }

    /// <summary>A chain that could not be read may have been meant to reach this unit.</summary>
    internal bool HasBrokenStream { get; set; }
}

/// <summary>An inlet or outlet of a unit type written in C#.</summary>
public sealed class Port
{
    private readonly Unit unit;
    private readonly string name;

    internal Port(Unit unit, string name) => (this.unit, this.name) = (unit, name);

    /// <summary>By volume, or by moles for a gas.</summary>
    public Expr Flow => this["flow"];

    /// <summary>Any variable of the port, such as "temperature" or "mass_fraction.A".</summary>
    public Expr this[string variable]
    {
        get
        {
            if (unit.Find($"{name}.{variable}") is { } readout) return readout.Value;
            unit.Settings.Error($"The type {unit.Type.Name} needs '{variable}', which this fluid does not have.");
            return 1;
        }
    }

    public Expr Concentration(string component) => this[$"concentration.{component}"];
}
