using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Ports;
using Stream = Flowsheet.Units.Ports.Stream;

namespace Flowsheet.Units.Network;

/// <summary>
/// Gives each link and passage its height. One that states none has the lowest of what feeds it. Where nothing that has
/// a height feeds it, as in a ring or after a set flow, it is at 0.
/// </summary>
internal static class Elevations
{
    public static void Settle(PlantContext context)
    {
        var lowestFirst = context.Streams
            .Where(stream => StatedAt(stream.From) is not null)
            .OrderBy(stream => context.Model.ValueAsWritten(StatedAt(stream.From)!.Value))
            .Select(stream => Flood.Seed(stream, stream.From));

        // Each has the port whose height it inherits.
        Dictionary<Stream, FluidPort> ofStream = [];
        Dictionary<Passage, FluidPort> ofPassage = [];
        Flood.FirstToReach(lowestFirst, stream => Inheritors(stream, ofStream[stream], ofPassage), ofStream);

        static Expr HeightOf(FluidPort? origin) => origin is null ? 0 : StatedAt(origin)!.Value;
        foreach (Link link in context.Links)
            link.Elevation = link.StatedElevation ?? HeightOf(ofStream.GetValueOrDefault(link.Inlet.Stream));
        foreach (Passage passage in context.Passages)
            passage.Elevation = passage.StatedElevation ?? HeightOf(ofPassage.GetValueOrDefault(passage));
    }

    /// <summary>The height at which a stream leaves its unit, if it has one.</summary>
    public static Expr? Leaving(FluidPort outlet) =>
        outlet.Link?.Elevation ?? outlet.Passage?.Elevation ?? outlet.HeldPressure?.Elevation ?? outlet.Elevation;

    /// <summary>The height of a free discharge, if the unit that takes it states one.</summary>
    public static Expr? StatedAtDischarge(FluidPort inlet) => inlet.Passage?.StatedElevation ?? inlet.Elevation;

    private static Expr? StatedAt(FluidPort outlet) =>
        outlet.Link?.StatedElevation ?? outlet.Passage?.StatedElevation ?? outlet.HeldPressure?.Elevation ?? outlet.Elevation;

    /// <summary>The streams that leave at the height at which this one arrives.</summary>
    private static IEnumerable<Stream> Inheritors(Stream stream, FluidPort origin, Dictionary<Passage, FluidPort> ofPassage)
    {
        if (stream.To.Link is { StatedElevation: null } link) return [link.Outlet.Stream];

        bool isAfterSetFlow = stream.From.Link is { IsSet: true, StatedElevation: null };
        if (isAfterSetFlow || stream.To.Passage is not { StatedElevation: null } passage || !ofPassage.TryAdd(passage, origin)) return [];
        return passage.Outlets.Select(outlet => outlet.Stream);
    }
}
