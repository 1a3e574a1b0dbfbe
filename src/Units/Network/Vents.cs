using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Ports;
using Stream = Flowsheet.Units.Ports.Stream;

namespace Flowsheet.Units.Network;

/// <summary>
/// Decides whether a unit in a line that does not say so is open, from where it leads with no link between. It is open
/// if that is a free discharge, or a vessel whose head at the start is lower than the unit. Otherwise it is closed.
/// </summary>
internal static class Vents
{
    /// <summary>Returns a sentence on each decision that matters to a flow law.</summary>
    public static List<string> Decide(PlantContext context)
    {
        List<string> notes = [];
        List<Passage> undecided = context.Passages.FindAll(passage => passage.Venting == Venting.Unstated);
        if (undecided.Count == 0) return notes;

        var start = new StartValues(context.Model, context.Start);
        Dictionary<Passage, (FluidPort End, double Head)> lowestEnds = LowestEnds(context, start);
        foreach (Passage passage in undecided)
        {
            if (!lowestEnds.TryGetValue(passage, out var lowest))
            {
                if (passage.IsFedByLaw) notes.Add($"{passage.Unit.Name} is closed, so pressure passes through it.");
                continue;
            }

            bool isToVessel = lowest.End.HeldPressure is not null;
            passage.IsOpen = !isToVessel || lowest.Head < start.Of(HeadOfAir(passage)) - Slack(lowest.Head);
            if (!passage.IsFedByLaw) continue;

            notes.Add($"{passage.Unit.Name} is {(passage.IsOpen ? "open" : "closed")}, since it leads to {lowest.End}{Why(passage, isToVessel)}.");
            if (passage.IsOpen && isToVessel) AskWhich(passage, lowest.End);
        }

        return notes;
    }

    /// <summary>A head that was written as equal to an elevation must count as equal.</summary>
    private static double Slack(double head) => Numerics.Thresholds.SameAsWritten * Math.Abs(head);

    private static string Why(Passage passage, bool isToVessel) =>
        !isToVessel ? ", a free discharge" : passage.IsOpen ? ", whose head starts below it" : ", whose head does not start below it";

    private static Expr HeadOfAir(Passage passage) => passage.Side.Hydrostatics.HasWeight ? passage.Elevation : Media.Medium.Atmosphere;

    private static void AskWhich(Passage passage, FluidPort vessel) => passage.Unit[Passage.OpenField].Warning(
        $"{passage.Unit.Name} is above the head in {vessel.Unit.Name}, so it is taken to be open to the air. If the line runs full, its flow is greater. "
        + "Say which it is, with 'open: true' or 'open: false'.");

    /// <summary>For each passage, the free discharge that it leads to, or else the vessel with the lowest head at the start.</summary>
    private static Dictionary<Passage, (FluidPort End, double Head)> LowestEnds(PlantContext context, StartValues start)
    {
        double HeadAt(FluidPort end) => end.HeldPressure is { } held
            ? start.Of(end.Side.Hydrostatics.Head(held.Piezometric, held.Elevation, end.Offered))
            : double.NegativeInfinity;

        var lowestFirst = context.Streams
            .Where(stream => Feeder(stream) is not null && (stream.To.HeldPressure is not null || stream.To.IsFreeDischarge))
            .Select(stream => (Passage: Feeder(stream)!, Value: (End: stream.To, Head: HeadAt(stream.To))))
            .OrderBy(seed => seed.Value.Head);
        Dictionary<Passage, (FluidPort, double)> found = [];
        Flood.FirstToReach(lowestFirst, passage => passage.Ports.Where(port => port.IsInlet).Select(port => Feeder(port.Stream)).OfType<Passage>(), found);
        return found;
    }

    /// <summary>The passage whose pressure a stream would share, if that is not known to be open.</summary>
    private static Passage? Feeder(Stream stream) => stream.From.IsInClosedPassage ? stream.From.Passage : null;
}
