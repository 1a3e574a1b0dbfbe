using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Ports;
using Stream = Flowsheet.Units.Ports.Stream;

namespace Flowsheet.Units.Network;

/// <summary>
/// The usual flow of each stream: that of the set flow or the flow law beside it, or else the greatest that comes from
/// upstream. So a dose keeps its own scale, beside a river that it is drawn from or drains into.
/// </summary>
internal sealed class NominalFlows(PlantContext context, Topology topology, Forcing forcing)
{
    /// <summary>In SI, where nothing in a circuit says how much flows: a litre a second, or a gram or a millimole.</summary>
    private const double LastResort = 1e-3;

    /// <summary>
    /// A search for a flow starts from this many nominal ones, since from above Newton's method does not overshoot a
    /// square root.
    /// </summary>
    private const double FirstGuess = 10;

    private readonly Dictionary<Stream, Nominal> found = [];

    /// <summary>The nominal states must be settled, since the flow laws depend on them.</summary>
    public void Settle()
    {
        var magnitudes = new Magnitudes(context.Model);
        foreach (Stream stream in context.Streams)
            if (Own(stream, magnitudes) is { } own) found[stream] = own;

        Spread(alongArrowsOnly: true);
        Spread(alongArrowsOnly: false);
        foreach (Stream stream in context.Streams)
        {
            if (!found.ContainsKey(stream)) found[stream] = new Nominal(LastResort, LastResort);
            Expr size = found[stream].Size;
            stream.NominalFlow.Define(size);
            stream.Variable.Nominal = size;
            stream.Variable.Start = FirstGuess * size;
        }

        foreach (Side side in context.Units.SelectMany(unit => unit.Sides)) side.NominalFlow.Define(Greatest(side.Ports));
        foreach (List<Unit> units in Flood.Groups(context.Units, unit => unit.StreamEnds.Select(end => end.Other.Unit))) AddCircuit(units);
    }

    private Nominal? Own(Stream stream, Magnitudes magnitudes)
    {
        Nominal? Of(Expr? flow) =>
            flow is { } some && Nominal.Of(some, context.Model, magnitudes) is { Rank: > 0 } nominal ? nominal : null;
        Nominal? Least(Expr? first, Expr? second)
        {
            Nominal? one = Of(first);
            Nominal? other = Of(second);
            return one is null || other?.Rank < one.Rank ? other : one;
        }

        static Expr? SetBy(FluidPort port) =>
            port.Link is { IsSet: true } pump
                ? pump.Flow
                : port.SetFlow ?? (port.IsInlet ? port.Passage?.Demand?.Asked : null);
        static Expr? LawOf(FluidPort port) =>
            port.Link is { IsSet: false } link ? link.RatedFlow ?? (link.Lifts ? (Expr?)null : link.Flow) : null;

        // What a link could pass says nothing where set flows decide what it does pass.
        Nominal? ofSetFlows = Least(SetBy(stream.From), SetBy(stream.To));
        return ofSetFlows ?? (forcing.IsForced(stream) ? null : Least(LawOf(stream.From), LawOf(stream.To)));
    }

    /// <summary>Gives each stream that has no nominal flow yet the greatest of those that lead to it.</summary>
    private void Spread(bool alongArrowsOnly)
    {
        if (found.Count == context.Streams.Count) return;
        HashSet<Side> passed = [];
        IEnumerable<Stream> Through(Side side) =>
            passed.Add(side) ? side.Ports.Where(port => !alongArrowsOnly || !port.IsInlet).Select(port => port.Stream) : [];
        IEnumerable<Stream> Next(Stream stream) =>
            alongArrowsOnly ? Through(stream.To.Side) : Through(stream.To.Side).Concat(Through(stream.From.Side));

        List<Stream> greatestFirst = [.. context.Streams.Where(found.ContainsKey).OrderBy(stream => -found[stream].Rank)];
        Flood.FirstToReach(greatestFirst.SelectMany(known => Next(known).Select(stream => Flood.Seed(stream, found[known]))), Next, found);
    }

    private Expr Greatest(List<FluidPort> ports)
    {
        Nominal? greatest = null;
        foreach (FluidPort port in ports)
            if (found[port.Stream] is var nominal && !(greatest?.Rank >= nominal.Rank)) greatest = nominal;
        return greatest?.Size ?? LastResort;
    }

    private void AddCircuit(List<Unit> units)
    {
        bool IsInNetwork(FluidPort end) => topology.FindNodeAt(end)?.Unknown is not null;
        List<FluidPort> inNetwork = [.. units.SelectMany(unit => unit.StreamEnds).Where(IsInNetwork)];
        Expr turnover = inNetwork.Count > 0 ? Greatest(inNetwork) * context.Duration : 0;
        foreach (Side side in units.SelectMany(unit => unit.Sides)) side.NetworkTurnover.Define(turnover);
        context.Circuits.Add(new Circuit(units, turnover));
    }
}
