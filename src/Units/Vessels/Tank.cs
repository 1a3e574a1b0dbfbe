using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Building;
using Flowsheet.Units.Links;
using Flowsheet.Units.Matter;
using Flowsheet.Units.Measures;
using Flowsheet.Units.Routing;
using static Flowsheet.Solver.Symbolic.Formula;

namespace Flowsheet.Units.Vessels;

/// <summary>
/// d(amount)/dt = in - out - overflow + V r, with the level from the inverse of V(h). What is drawn through a
/// port is throttled over the last 1e-7 m of liquid above it. So a dry tank passes on just what
/// arrives, and no amount is ever clipped.
/// </summary>
internal sealed class Tank() : UnitType("tank", "A vessel with a free surface, which can run dry and overflow.")
{
    private const double Film = 1e-7;

    private static readonly Field Elevation = new("elevation", "m", "The height of its bottom.") { Default = "0" };
    private static readonly Field Ports = Field.Map("ports", "Ports of its own, each with its height over the bottom.", new Field("", "m", "") { Range = FieldRange.NonNegative });
    private static readonly Field StartLevel = new("level", "m", "The level.") { Range = FieldRange.NonNegative };
    private static readonly Field StartVolume = new("volume", "m^3", "The volume of liquid.") { Range = FieldRange.NonNegative };
    private static readonly Field Initial = Field.Group("initial", "The liquid at the start; empty if not given.", [StartLevel, StartVolume, .. Composition.Fixed]);

    public override IReadOnlyList<Field> Fields => [.. TankShape.Fields, Elevation, Ports, Overflow.Law, Initial, .. Surroundings.Fields];

    public override void Write(Unit unit)
    {
        if (!unit.Handles(FluidModel.Dilute, FluidModel.Mixture)) return;
        var shape = TankShape.Read(unit);
        var surroundings = new Surroundings(unit);
        var initial = Composition.Read(unit.Site, unit[Initial]);
        Field? filling = unit[Initial].OneOf(needed: false, StartLevel, StartVolume);
        Expr start = filling == StartLevel ? shape.VolumeAt(unit[Initial][StartLevel].Value()) : filling is null ? 0 : unit[Initial][StartVolume].Value();
        Expr reference = shape.VolumeAt(shape.Height ?? 1);
        Expr typical = shape.Height is null ? If(Less(0, start), Max(start, 1e-3 * reference), reference) : reference;
        // In a pointed bottom the film would hold less than round-off can resolve.
        Expr film = Max(shape.VolumeAt(Film), 1e-11 * typical), perVolume = 1 / unit.Fluid.FlowPerCarrier(initial.Content);
        bool isOpen = filling is null && unit.Site.HasConstraints;
        if (isOpen) start = OpenStart(unit, typical);

        // The heel is as thin as the round-off of the heads, and of a network's flows, allows.
        Expr elevation = unit.Read(Elevation);
        Expr heel = Max(film * Max(1e-5, 2e-7 * Abs(elevation)), Min(1e-14 * unit.Site.NetworkTurnover / perVolume, 2e-9 * typical));
        var liquid = new Holdup(unit, "", initial, start * perVolume, typical * perVolume, heel * perVolume, surroundings.Imposed);
        if (isOpen) RequireContent(unit, liquid, initial, Above(start, film), surroundings.Imposed);
        Expr volume = liquid.Volume;
        Expr level = shape.IsPrism ? shape.LevelAt(volume) : If(Less(volume, film), volume * (shape.LevelAt(film) / film), shape.LevelAt(volume));
        Expr wet = unit.Model.Hysteresis(volume, film, 2 * film, unit.About("wet")), wetness = If(wet, 1, Head.SupplyAt(volume / film));
        unit.Model.Rules.Add(new Rule(Not(wet), unit.Origin) { Event = $"{unit.Name}.empty", FiresAtStart = false });
        liquid.ReadAs("level", level, filling is null ? unit[Initial] : unit[Initial][filling]);

        List<Terminal> streams = ConnectPorts(unit, liquid, level, elevation, wet, wetness, shape.Height);
        if (streams.Exists(terminal => terminal.Other.Unit.Type is not LinkType))
            unit.FailIf(Not(AtLeast(volume, -10 * film)), $"{unit.Name} is empty, but a flow that cannot give way still draws on it");
        surroundings.AddMatter(liquid);
        Expr full = Overflow.Write(unit, liquid, shape, level, start, elevation);
        surroundings.AddHeat(liquid, wetness, unit[Initial]);
        liquid.Sample = liquid.Sample with { Shown = () => Mixing.Formula(unit.Site, streams, liquid.Content, onlyIf: Not(wet)) };
        liquid.Close();

        unit.Expose("level", () => new Readout(level, Dimension.Length) { Compared = AtLimits(level, wet, full, shape.Height) });
        unit.Expose("volume", () => new Readout(volume, Dimension.Volume) { Compared = AtLimits(volume, wet, full, shape.Height is null ? (Expr?)null : reference) });
        unit.ExposeFlow("inflow", streams.FindAll(terminal => terminal.IsInlet));
        unit.ExposeFlow("outflow", streams.FindAll(terminal => !terminal.IsInlet));
    }

    /// <summary>So that "level &lt;= 0" and "level &gt;= height" come true just when the tank is empty or full.</summary>
    private static Expr AtLimits(Expr value, Expr wet, Expr full, Expr? brim) =>
        If(wet, brim is { } top ? If(full, Max(value, (1 + 1e-12) * top), Min(value, (1 - 1e-12) * top)) : value, 0);

    /// <summary>An initial volume that is 0 unless a constraint settles it.</summary>
    private static Expr OpenStart(Unit unit, Expr typical)
    {
        Variable volume = unit.Model.Add(Role.Open, unit.About("initial volume"));
        volume.Nominal = typical;
        return volume.Value;
    }

    /// <summary>A tank that a constraint fills must not start with a content that neither the user nor a constraint has moved from the default.</summary>
    private static void RequireContent(Unit unit, Holdup liquid, Composition initial, Expr isFilled, Expr?[]? imposed)
    {
        foreach (var lacking in Enumerable.Range(0, unit.Fluid.Count).Where(k => imposed?[k] is null).GroupBy(k => initial.Lacks(unit.Fluid, k)))
        {
            if (lacking.Key is null) continue;
            Expr moved = Sum(lacking.Select(k => Abs(unit.Model.AtStart(liquid.Content[k], initial.Content[k], unit.Origin) / initial.Content[k] - 1)));
            unit.FailIf(And(isFilled, Above(1e-9, moved)), $"a constraint fills {unit.Name} at the start, so its 'initial' needs a {lacking.Key}", blamesInput: true);
        }
    }

    private static List<Terminal> ConnectPorts(Unit unit, Holdup liquid, Expr level, Expr elevation, Expr wet, Expr wetness, Expr? height)
    {
        List<Terminal> top = unit.Inlets("top", isDefault: false, least: 0), all = [.. top];
        liquid.Connect(top, offers: false);

        void Connect(string port, Func<Head> head, Expr stiffWhile)
        {
            List<Terminal> terminals = [.. unit.Inlets(port, port == "bottom", least: 0), .. unit.Outlets(port, port == "bottom", least: 0)];
            if (terminals.Count == 0) return;
            Head at = head();
            foreach (Terminal terminal in terminals) (terminal.Head, terminal.Elevation) = (at, at.Datum);
            liquid.Connect(terminals);
            all.AddRange(terminals);
            if (terminals.Exists(terminal => !terminal.IsInlet || terminal.Other.Unit.Type is LinkType)) unit.Model.StiffWhile.Add(stiffWhile);
        }

        Connect("bottom", () => new Head(elevation, level, wetness), Not(wet));
        foreach (Setting port in unit[Ports].Entries)
        {
            Expr raised = port.Value(), depth = level - raised;
            if (port.Key is "bottom" or "top" or "overflow") port.Error($"Every tank has a port '{port.Key}' already.", "Choose another name.");
            else if (height is { } brim && unit.Model.ValueAsWritten(raised - brim) > 0) port.Error($"The port '{port.Key}' is above the tank's height.");
            else if (raised.Number == 0) Connect(port.Key, () => new Head(elevation, level, wetness), Not(wet));
            else
            {
                Expr covered = unit.Model.Hysteresis(depth, Film, 2 * Film, unit.About($"{port.Key}.covered"));
                unit.Model.Watches.Add(new Watch(depth, 1e-3 * Film));
                Connect(port.Key, () => new Head(elevation + raised, Max(0, depth), If(covered, 1, Head.SupplyAt(depth / Film))), And(Not(covered), Above(depth, -Film)));
            }
        }

        return all;
    }
}
