using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Building;
using Flowsheet.Units.Measures;
using Flowsheet.Units.Numerics;
using Flowsheet.Units.Ports;
using static Flowsheet.Solver.Symbolic.Formula;

namespace Flowsheet.Units.Parts;

/// <summary>
/// A volume of liquid with a level, which is the inverse of its shape's V(h). It can run dry: what is drawn is
/// throttled over the last film, so a dry one passes on just what arrives, and no amount is ever clipped.
/// </summary>
internal sealed class FreeSurface
{
    /// <summary>A tank with no height is measured against what it starts with, but no less than this much of a metre's depth.</summary>
    private const double LeastNominalOfMetre = 1e-3;

    /// <summary>In a pointed bottom the film is deepened to hold this much of the nominal volume, which round-off can resolve.</summary>
    private const double LeastFilmOfNominal = 1e-11;

    // The heel is as thin as round-off allows: of the film's own depth, of that beside the tank's elevation in m, and of
    // all that a network passes, though never so thick that it would show in a concentration.
    private const double HeelOfFilm = 1e-5;
    private const double HeelOfFilmPerElevation = 2e-7;
    private const double HeelOfNetworkTurnover = 1e-14;
    private const double GreatestHeelOfNominal = 2e-9;

    /// <summary>A draw that cannot give way has overdrawn the tank once it is this many films below empty.</summary>
    private const double OverdrawnFilms = 10;

    /// <summary>
    /// Its liquid counts toward the weight in a line only as it covers this many films. Over a single film the drive
    /// would be too steep in the level to resolve.
    /// </summary>
    private const double WeighedFilms = 100;

    /// <summary>A comparison sees a full tank this far over its brim, and any other this far under it: just beyond round-off.</summary>
    private const double PastBrim = 1e-12;

    /// <summary>A level this far over a table's last one, as a fraction of it, is beyond the table and not only at its end.</summary>
    private const double BeyondTable = 1e-4;

    private static readonly Field StartLevel = new("level", "m", "The level.") { Range = FieldRange.NonNegative };
    private static readonly Field StartVolume = new("volume", "m^3", "The volume of liquid.") { Range = FieldRange.NonNegative };

    private readonly Unit unit;
    private readonly Expr film;

    public FreeSurface(Unit unit, TankShape shape, Expr elevation, Expr? heldTemperature)
    {
        this.unit = unit;
        Shape = shape;
        Elevation = elevation;
        Setting start = unit[Initial];
        var initial = Composition.Read(unit, start);
        Field? filling = start.OneOf(needed: false, StartLevel, StartVolume);
        Expr given = filling is null ? 0 : filling == StartLevel ? shape.VolumeAt(start[StartLevel].Value()) : start[StartVolume].Value();
        Expr nominal = NominalVolume(given);
        film = Max(shape.VolumeAt(Thresholds.Film), LeastFilmOfNominal * nominal);

        bool isLeftToConstraints = filling is null && unit.Context.HasConstraints;
        StartSize = isLeftToConstraints ? OpenStart(nominal) : given;
        Expr perVolume = initial.State.BasisPerVolume!.Value;
        var charge = new Charge(StartSize * perVolume, nominal * perVolume, Heel(nominal, perVolume) * perVolume);
        Liquid = new Volume(new VolumeSpec(unit, initial) { HeldTemperature = heldTemperature }, charge);
        if (isLeftToConstraints) RequireStateIfFilled(initial);

        // In a pointed bottom the level is infinitely steep in the volume, so within the film it is taken as straight.
        Expr size = Liquid.Size;
        Level = shape.IsPrism ? shape.LevelAt(size) : If(Less(size, film), size * (shape.LevelAt(film) / film), shape.LevelAt(size));
        Bottom = DryOut.Of(unit.Model, size, film, unit.About("wet"), isWholeVessel: true);

        unit.Level = Level;
        unit.Model.Rules.Add(new Rule(Not(Bottom.HasPlenty), unit.Origin) { Event = $"{unit.Name}.empty", FiresAtStart = false });
        Liquid.ReadAs("level", Level, filling is null ? start : start[filling]);
        if (shape.KnownUpTo is { } last) WatchTable(last);
    }

    public static Field Initial { get; } =
        Field.Group("initial", "The liquid at the start; empty if not given.", [StartLevel, StartVolume, .. Composition.Fixed]);

    public TankShape Shape { get; }

    /// <summary>Of its floor.</summary>
    public Expr Elevation { get; }

    public Volume Liquid { get; }

    /// <summary>The volume of liquid at the start.</summary>
    public Expr StartSize { get; }

    public Expr Level { get; }

    /// <summary>Whether it is wet, and how much of a draw on its bottom is met.</summary>
    public DryOut Bottom { get; }

    /// <summary>Closes the volume, and lets users read the level and the size.</summary>
    /// <param name="ports">All but the overflow's.</param>
    /// <param name="isFull">The held test that it is at its brim.</param>
    public void Close(List<FluidPort> ports, Expr isFull)
    {
        foreach (FluidPort port in ports)
        {
            port.Floor = Elevation;
            port.Wetness = Clamp(Liquid.Size / (WeighedFilms * film), 0, 1);
        }

        Liquid.ShowInflowWhile(Not(Bottom.HasPlenty), ports);
        Liquid.Close();

        Expr size = Liquid.Size;
        Expr? capacity = Shape.Height is { } height ? Shape.VolumeAt(height) : (Expr?)null;
        unit.Expose("level", () => new Readout(Level, Dimension.Length) { Compared = AtLimits(Level, isFull, Shape.Height) });
        unit.Expose("volume", () => new Readout(size, Dimension.Volume) { Compared = AtLimits(size, isFull, capacity) });

        unit.Context.AfterNetwork(() =>
        {
            if (ports.TrueForAll(port => port.Other.Link is not null)) return;
            Expr isOverdrawn = Not(AtLeast(size, -OverdrawnFilms * film));
            unit.FailIf(isOverdrawn, $"{unit.Name} is empty, but a flow that cannot give way still draws on it");
        });
    }

    private Expr NominalVolume(Expr start)
    {
        if (Shape.Height is { } height) return Shape.VolumeAt(height);
        Expr ofOneMetre = Shape.VolumeAt(1);
        return If(Less(0, start), Max(start, LeastNominalOfMetre * ofOneMetre), ofOneMetre);
    }

    private Expr Heel(Expr nominal, Expr perVolume)
    {
        Expr ofLevels = film * Max(HeelOfFilm, HeelOfFilmPerElevation * Abs(Elevation));
        Expr ofNetwork = HeelOfNetworkTurnover * unit.Side.NetworkTurnover.Value / perVolume;
        return Max(ofLevels, Min(ofNetwork, GreatestHeelOfNominal * nominal));
    }

    /// <summary>So that "level &lt;= 0" and "level &gt;= height" come true just when the tank is empty or full.</summary>
    private Expr AtLimits(Expr value, Expr isFull, Expr? atBrim)
    {
        if (atBrim is { } brim) value = If(isFull, Max(value, (1 + PastBrim) * brim), Min(value, (1 - PastBrim) * brim));
        return If(Bottom.HasPlenty, value, 0);
    }

    /// <summary>An initial volume that is 0 unless a constraint settles it.</summary>
    private Expr OpenStart(Expr nominal)
    {
        Variable size = unit.Model.Add(Role.Open, unit.About("initial volume"));
        size.Nominal = nominal;
        return size.Value;
    }

    /// <summary>
    /// A tank that a constraint fills must not start in a state that neither the user nor a constraint has moved from
    /// the default.
    /// </summary>
    private void RequireStateIfFilled(Composition initial)
    {
        Expr Moved(int k) => Abs(unit.Model.AtStart(Liquid.State[k], initial.State[k], unit.Origin) / initial.State[k] - 1);
        foreach (var lacking in Enumerable.Range(0, unit.Medium.Count).Where(Liquid.IsIntegrated).GroupBy(initial.Lacks))
        {
            if (lacking.Key is null) continue;
            Expr isDefault = Above(Thresholds.SameAsWritten, Sum(lacking, Moved));
            string reason = $"a constraint fills {unit.Name} at the start, so its 'initial' needs a {lacking.Key}";
            unit.FailIf(And(Above(StartSize, film), isDefault), reason, blamesInput: true);
        }
    }

    private void WatchTable(Expr lastLevel)
    {
        const string Extrapolated = "The table's last slope is carried on";
        Expr excess = If(Less((1 + BeyondTable) * lastLevel, Level), Level - lastLevel, 0);
        unit.Limit(excess, over =>
            $"the level in {unit.Name} passes the end of its strapping table, by up to {over:g3} m. {Extrapolated}");
    }
}
