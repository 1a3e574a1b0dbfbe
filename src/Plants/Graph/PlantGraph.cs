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
        List<LayoutStream> streams = model.Streams.ConvertAll(stream => new LayoutStream(
            places[stream.From.Unit.Name],
            NamedPort(stream.From),
            places[stream.To.Unit.Name],
            NamedPort(stream.To)));

        // A table or an output can be at an end of a reading too, but neither is drawn.
        var signals = model.Build.Readings
            .Where(reading => places.ContainsKey(reading.Read) && places.ContainsKey(reading.Reader))
            .Select(reading => (places[reading.Read], places[reading.Reader]));

        List<LayoutUnit> units = model.Units.ConvertAll(unit => Describe(unit, model));
        return new PlantLayout(units, streams, [.. signals], model.Context.Medium.FlowDimension.ToString());
    }

    /// <summary>The units of each set that matter can go round in, along the arrows.</summary>
    public static List<IReadOnlyList<string>> Recycles(PlantModel model)
    {
        var graph = new AdjacencyGraph<Unit, Edge<Unit>>();
        graph.AddVertexRange(model.Units);
        graph.AddEdgeRange(model.Streams.Select(stream => new Edge<Unit>(stream.From.Unit, stream.To.Unit)));

        var componentOf = new Dictionary<Unit, int>();
        graph.StronglyConnectedComponents(componentOf);
        return [.. model.Units
            .GroupBy(unit => componentOf[unit], unit => unit.Name)
            .Select(names => names.ToList())
            .Where(names => names.Count > 1)];
    }

    private static LayoutUnit Describe(Unit unit, PlantModel model)
    {
        double? height = null;
        if (unit.Outline.Height is { } formula)
        {
            lock (model.Build.Model.Graph) height = model.Build.Model.ValueAsWritten(formula);
        }

        return new LayoutUnit(unit.Name, unit.Type.Name, unit.Outline.Shape, height);
    }

    /// <summary>Null for a port that a stream takes by default, which a drawing need not name.</summary>
    private static string? NamedPort(FluidPort end) =>
        end.Spec is { IsDefault: true, Name: "bottom" or "in" or "out" } ? null : end.WrittenPort;
}
