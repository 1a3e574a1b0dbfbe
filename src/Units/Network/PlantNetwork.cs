using Flowsheet.Units.Ports;
using Stream = Flowsheet.Units.Ports.Stream;

namespace Flowsheet.Units.Network;

/// <summary>
/// What only the whole plant can say, once every unit is written: heights, pressures, the flows that they drive, and
/// scales.
/// </summary>
internal sealed class PlantNetwork
{
    /// <param name="context">With every unit written.</param>
    /// <param name="opensLines">Whether to open the units in a line that would be closed by default.</param>
    public PlantNetwork(PlantContext context, bool opensLines)
    {
        var forcing = new Forcing(context);
        Elevations.Settle(context);
        VentingNotes = Vents.Decide(context, opensLines);
        HasLineClosedByDefault = context.Passages.Exists(passage =>
            passage is { Venting: Venting.Unstated, IsOpen: false, Ports.Count: > 0 });
        OneWayPassages.Mark(context);
        context.VentingIsDecided();
        foreach (Stream stream in context.Streams) stream.Close();

        var topology = new Topology(context);
        var weights = new Weights(topology);
        Rings = topology.Rings;
        GivePressures(context, topology, weights);
        WriteFlows(context, topology, weights);
        context.NetworkIsWritten();

        new PhysicsAudit(context, topology, weights, forcing).Write();
        UnusedElevations.Report(context);
        new NominalStates(context, forcing).Settle();
        new NominalFlows(context, topology, forcing).Settle();
    }

    /// <summary>A sentence on each unit in a line that was taken to be open or closed, where that matters to a flow.</summary>
    public List<string> VentingNotes { get; }

    public bool HasLineClosedByDefault { get; }

    public List<Ring> Rings { get; }

    private static void GivePressures(PlantContext context, Topology topology, Weights weights)
    {
        var pressures = new Pressures(weights);
        foreach (PressureNode node in topology.Nodes.Where(node => node.Source != PressureSource.Column)) pressures.Give(node);
        foreach (Column column in topology.Columns) column.Write(weights, pressures);
        foreach (Ring ring in topology.Rings) ring.Anchor();

        foreach (Passage passage in context.Passages)
        {
            Hydrostatics hydrostatics = passage.Side.Hydrostatics;
            PortPressure pressure = passage.Pressure ??= hydrostatics.InAir(passage.Elevation);
            passage.AbsolutePressure.Define(() => hydrostatics.Absolute(pressure));
            passage.Piezometric.Define(() => pressure.Piezometric);
        }

        foreach (PressureNode node in topology.Nodes)
        {
            bool hasLink = node.Ends.Exists(end => end.Link is not null) || node.Passages.Exists(passage => passage.Demand is not null);
            foreach (FluidPort end in node.Ends) end.ServesLink = hasLink;
        }
    }

    private static void WriteFlows(PlantContext context, Topology topology, Weights weights)
    {
        var supplies = new Supplies(context, topology);
        var flows = new LinkFlows(topology, weights, supplies);
        foreach (Link link in context.Links) flows.Write(link);
        new ColumnGroups(context, topology).Write();

        foreach (Passage passage in context.Passages)
        {
            if (passage.Taps.Count > 0) supplies.Define(passage);
            if (passage.Demand is { } demand) flows.Write(passage, demand);
        }

        foreach (Stream stream in context.Streams)
            if (stream.To.BackflowNoise is not null) Backflow.DefineNoise(stream.To, topology);
    }
}
