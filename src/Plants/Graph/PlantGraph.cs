using Flowsheet.Assembly;
using Flowsheet.Units;
using Flowsheet.Units.Ports;
using QuikGraph;
using QuikGraph.Algorithms;

namespace Flowsheet.Graph;

/// <summary>The plant as units and arrows.</summary>
internal static class PlantGraph
{
    public static PlantLayout Layout(PlantModel model)
    {
        Dictionary<string, int> places = model.Units.Select((unit, index) => (unit.Name, index)).ToDictionary();
        LayoutUnit Drawn(Unit unit) =>
            new(unit.Name, unit.Type.Name, unit.Outline.Shape, unit.Outline.Height is { } height ? model.Build.Model.ValueAsWritten(height) : null);
        var readings = model.Build.Readings.Where(pair => places.ContainsKey(pair.Read) && places.ContainsKey(pair.Reader));
        lock (model.Build.Model.Graph)
        {
            return new PlantLayout(
                model.Units.ConvertAll(Drawn),
                model.Streams.ConvertAll(stream => new LayoutStream(places[stream.From.Unit.Name], NamedPort(stream.From),
                    places[stream.To.Unit.Name], NamedPort(stream.To))),
                [.. readings.Select(pair => (places[pair.Read], places[pair.Reader]))],
                model.Context.Medium.FlowDimension.ToString());
        }
    }

    /// <summary>The units of each set that matter can go round in, along the arrows.</summary>
    public static List<IReadOnlyList<string>> Recycles(PlantModel model)
    {
        var graph = new AdjacencyGraph<Unit, Edge<Unit>>();
        graph.AddVertexRange(model.Units);
        graph.AddEdgeRange(model.Streams.Select(stream => new Edge<Unit>(stream.From.Unit, stream.To.Unit)));
        var sets = new Dictionary<Unit, int>();
        graph.StronglyConnectedComponents(sets);
        return [.. model.Units.GroupBy(unit => sets[unit], unit => unit.Name).Select(set => set.ToList()).Where(set => set.Count > 1)];
    }

    private static string? NamedPort(FluidPort end) => end.Spec is { IsDefault: true, Name: "bottom" or "in" or "out" } ? null : end.WrittenPort;
}
