using Flowsheet.Units.Ports;
using Stream = Flowsheet.Units.Ports.Stream;

namespace Flowsheet.Units.Network;

/// <summary>Which streams carry what set flows push through them, whatever the pressures; and which units flow laws feed.</summary>
internal sealed class Forcing
{
    private readonly HashSet<Stream> forced = [];
    private readonly Dictionary<Passage, int> freeInlets = [];

    public Forcing(PlantContext context)
    {
        IEnumerable<Stream> set = context.Streams.Where(stream => stream.From.Link?.IsSet == true || IsFromBoundaryFlow(stream));
        Flood.From(set, ForcedNext, forced);

        IEnumerable<Passage> fed = context.Links
            .Where(link => !link.IsSet && !IsForced(link.Inlet.Stream))
            .Select(link => link.Outlet.Other.Passage)
            .OfType<Passage>();
        foreach (Passage passage in Flood.From(fed, Downstream)) passage.IsFedByLaw = true;
    }

    public bool IsForced(Stream stream) => forced.Contains(stream);

    private static bool IsFromBoundaryFlow(Stream stream) => stream.From.SetFlow is not null && stream.From.Passage is null;

    private static IEnumerable<Passage> Downstream(Passage passage) =>
        passage.Outlets.Select(outlet => outlet.Other.Passage).OfType<Passage>();

    /// <summary>
    /// A forced flow goes on through a link, and through a passage all of whose inlets are forced and that leaves it
    /// no choice.
    /// </summary>
    private IEnumerable<Stream> ForcedNext(Stream stream)
    {
        if (stream.To.Link is { } link) return [link.Outlet.Stream];
        if (stream.To.Passage is not { Demand: null } passage) return [];

        int left = freeInlets.TryGetValue(passage, out int counted) ? counted : passage.Ports.Count(port => port.IsInlet);
        freeInlets[passage] = left - 1;
        if (left > 1) return [];
        bool hasChoice = passage.Ports.Count(port => !port.IsInlet) > 1;
        return hasChoice ? [] : passage.Outlets.Select(outlet => outlet.Stream);
    }
}
