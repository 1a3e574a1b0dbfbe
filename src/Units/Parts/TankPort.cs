using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Building;
using Flowsheet.Units.Numerics;
using Flowsheet.Units.Ports;
using static Flowsheet.Solver.Symbolic.Formula;

namespace Flowsheet.Units.Parts;

/// <summary>A port in a tank's bottom or wall, with its streams. One above the surface takes liquid and gives none.</summary>
/// <param name="Streams">The ends of those that enter or leave there.</param>
/// <param name="Height">Over the tank's floor.</param>
/// <param name="Depth">Of the liquid over it.</param>
/// <param name="Supply">How much of a draw on it is met.</param>
internal sealed record TankPort(List<FluidPort> Streams, Expr Height, Expr Depth, Expr Supply)
{
    public static readonly PortSpec Bottom = new("bottom", Arrows.InOrOut) { IsDefault = true, IsOptional = true };
    public static readonly PortSpec Top = new("top", Arrows.In) { IsOptional = true };

    public static readonly Field Own = Field.Map(
        "ports", "Ports of its own, each with its height over the bottom.", new Field("", "m", "") { Range = FieldRange.NonNegative });

    /// <summary>A step resolves the depth over a raised port down to this fraction of the film.</summary>
    private const double ResolvedOfFilm = 1e-3;

    public static IEnumerable<PortSpec> Specs(Setting settings) => [Top, Bottom, .. settings[Own].Entries.Select(SpecOf), Overflow.Port];

    /// <summary>Those that have streams.</summary>
    public static List<TankPort> ReadAll(Unit unit, FreeSurface surface)
    {
        List<TankPort> ports = [];
        void Add(List<FluidPort> streams, Expr height)
        {
            if (streams.Count == 0) return;
            bool isInBottom = height.Number == 0;
            ports.Add(isInBottom ? InBottom(unit, streams, surface) : Raised(unit, streams, surface, height));
        }

        Add(unit.Connect(Bottom), 0);
        foreach (Setting port in unit[Own].Entries)
        {
            Expr height = port.Value();
            if (port.Key == Bottom.Name || port.Key == Top.Name || port.Key == Overflow.Port.Name)
                port.Error($"Every tank has a port '{port.Key}' already.", "Choose another name.");
            else if (surface.Shape.Height is { } brim && unit.Model.ValueAsWritten(height - brim) > 0)
                port.Error($"The port '{port.Key}' is above the tank's height.");
            else if (unit.Connect(SpecOf(port)) is { Count: > 0 } streams) Add(streams, height);
            else unit.Context.AfterNetwork(() => port.Warning($"The port '{port.Key}' has no effect, since no stream uses it."));
        }

        return ports;
    }

    private static PortSpec SpecOf(Setting port) => new(port.Key, Arrows.InOrOut) { IsOptional = true };

    private static TankPort InBottom(Unit unit, List<FluidPort> streams, FreeSurface surface)
    {
        StiffWhileDrawnOn(unit, streams, Not(surface.Bottom.HasPlenty));
        return new TankPort(streams, 0, surface.Level, surface.Bottom.Supply);
    }

    private static TankPort Raised(Unit unit, List<FluidPort> streams, FreeSurface surface, Expr height)
    {
        Expr depth = surface.Level - height;
        var cover = DryOut.Of(unit.Model, depth, Thresholds.Film, unit.About($"{streams[0].Spec!.Name}.covered"), isWholeVessel: false);
        unit.Model.Watches.Add(new Watch(depth, ResolvedOfFilm * Thresholds.Film));
        StiffWhileDrawnOn(unit, streams, And(Not(cover.HasPlenty), Above(depth, -Thresholds.Film)));
        return new TankPort(streams, height, Max(0, depth), cover.Supply);
    }

    /// <summary>The film is stiff only if something can draw on it.</summary>
    private static void StiffWhileDrawnOn(Unit unit, List<FluidPort> streams, Expr isInFilm) => unit.Context.AfterNetwork(() =>
    {
        if (streams.Exists(port => !port.IsInlet || port.ServesLink)) unit.Model.StiffWhile.Add(isInFilm);
    });
}
