using Microsoft.Msagl.Core.Geometry.Curves;
using Microsoft.Msagl.Core.Layout;
using Microsoft.Msagl.Core.Routing;
using Microsoft.Msagl.Layout.Layered;
using QuikGraph;
using QuikGraph.Algorithms;

namespace Flowsheet.Cli.Reports.Diagrams;

/// <summary>
/// A piece of a wire between neighbouring columns, with the drop of the port at each end. A heavy one is kept level.
/// </summary>
internal sealed record Leg(Slot Left, double LeftDrop, Slot Right, double RightDrop, int Weight);

/// <summary>
/// Gives each slot its height on the page. Msagl orders the columns against crossings and straightens the lines.
/// </summary>
internal static class Rows
{
    // A drawing is tried from as many starts as keep the slots laid out in all under the first, up to the second.
    private const int SlotBudget = 1500;
    private const int MaxTries = 16;

    /// <summary>A climb counts a little more than a fall, so that side feeds come from above.</summary>
    private const double ClimbPenalty = 1.1;

    /// <summary>Parts that nothing joins go one under another.</summary>
    public static void Place(Slot[] slots, Leg[] legs)
    {
        var graph = new UndirectedGraph<Slot, Edge<Slot>>();
        graph.AddVertexRange(slots);
        graph.AddEdgeRange(legs.Select(leg => new Edge<Slot>(leg.Left, leg.Right)));
        var partOf = new Dictionary<Slot, int>();
        graph.ConnectedComponents(partOf);

        int tries = Math.Clamp(SlotBudget / slots.Length, 1, MaxTries);
        double bottom = 0;
        foreach (var part in slots.GroupBy(slot => partOf[slot]))
        {
            var heights = Best([.. part], [.. legs.Where(leg => partOf[leg.Left] == part.Key)], tries);
            double shift = bottom - part.Min(slot => heights[slot] - (slot.Height / 2));
            foreach (var slot in part)
                slot.Y = heights[slot] + shift;
            bottom = part.Max(slot => slot.Y + (slot.Height / 2));
        }
    }

    private static Dictionary<Slot, double> Best(Slot[] slots, Leg[] legs, int tries)
    {
        // Msagl does not know the order of a unit's ports, and its mode with constraints gives crooked lines.
        // So a small drawing is tried from several starts, both ways up, and judged with the ports in place.
        var random = new Random(1);
        Dictionary<Slot, double> best = [];
        (int Crossings, double Slant) least = (int.MaxValue, 0);
        for (int i = 0; i < tries && least.Crossings > 0; i++)
        {
            var heights = Arrange(slots, legs, i + 1);
            foreach (var candidate in new[] { heights, heights.ToDictionary(slot => slot.Key, slot => -slot.Value) })
            {
                var faults = Judge(legs, candidate);
                if (faults.CompareTo(least) >= 0) continue;
                best = candidate;
                least = faults;
            }

            random.Shuffle(slots);
            random.Shuffle(legs);
        }

        return best;
    }

    /// <summary>
    /// Msagl lays out from top to bottom, so its x is our y. Every edge joins neighbouring columns, so its layers are
    /// our columns.
    /// </summary>
    private static Dictionary<Slot, double> Arrange(Slot[] slots, Leg[] legs, int seed)
    {
        var graph = new GeometryGraph();
        var nodes = slots.ToDictionary(
            slot => slot,
            slot => new Node(CurveFactory.CreateRectangle(slot.Height, 10, default)));
        foreach (var node in nodes.Values)
            graph.Nodes.Add(node);
        foreach (var leg in legs)
            graph.Edges.Add(new Edge(nodes[leg.Left], nodes[leg.Right]) { Weight = leg.Weight });
        var settings = new SugiyamaLayoutSettings
        {
            NodeSeparation = 10,
            MinNodeWidth = 1,
            RandomSeedForOrdering = seed,
            BrandesThreshold = 250,
        };
        settings.EdgeRoutingSettings.EdgeRoutingMode = EdgeRoutingMode.None;
        new LayeredLayout(graph, settings).Run();
        return nodes.ToDictionary(node => node.Key, node => Math.Round(node.Value.Center.X));
    }

    private static (int Crossings, double Slant) Judge(Leg[] legs, Dictionary<Slot, double> y)
    {
        int crossings = 0;
        double slant = 0;
        foreach (var gap in legs.GroupBy(leg => leg.Left.Column))
        {
            var lines = gap.Select(leg => (Left: y[leg.Left] + leg.LeftDrop, Right: y[leg.Right] + leg.RightDrop))
                .ToList();
            crossings += lines.Sum(a => lines.Count(b => a.Left < b.Left && a.Right > b.Right));
            slant += lines.Sum(line => Math.Abs(line.Right - line.Left) * (line.Right < line.Left ? ClimbPenalty : 1));
        }

        return (crossings, slant);
    }
}
