using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Numerics;
using Flowsheet.Units.Ports;
using static Flowsheet.Solver.Symbolic.Formula;
using Stream = Flowsheet.Units.Ports.Stream;

namespace Flowsheet.Units.Network;

/// <summary>
/// Decides whether a unit in a line that does not say so is open, from where it leads with no link between. It is open
/// if that is a free discharge, or a vessel whose head at the start is lower than the unit. Otherwise it is closed.
/// </summary>
internal static class Vents
{
    /// <summary>Returns a sentence on each decision that matters to a flow law.</summary>
    /// <param name="context">The plant.</param>
    /// <param name="opensLines">The plant is over-specified with those closed, so they are opened too.</param>
    public static List<string> Decide(PlantContext context, bool opensLines)
    {
        List<string> notes = [];
        List<Passage> undecided = context.Passages.FindAll(passage => passage.Venting == Venting.Unstated);
        if (undecided.Count == 0) return notes;

        var start = new StartValues(context.Model, context.Start);
        Dictionary<Passage, FluidPort> lowestEnds = LowestEnds(context, start);
        foreach (Passage passage in undecided)
        {
            FluidPort? end = lowestEnds.GetValueOrDefault(passage);
            passage.IsOpen = end is not null && (end.HeldPressure is null || start.Of(Fall(passage, end)) > 0);
            if (opensLines && !passage.IsOpen && passage.Ports.Count > 0) OpenAnyway(passage);
            else if (passage.IsFedByLaw) notes.Add(Settle(passage, end));
        }

        return notes;
    }

    /// <summary>Warns where the other reading would give another result, and returns the sentence.</summary>
    private static string Settle(Passage passage, FluidPort? end)
    {
        string name = passage.Unit.Name;
        if (end is null) return $"{name} is closed, so pressure passes through it.";
        if (end.HeldPressure is null) return $"{name} is open, since it leads to {end}, a free discharge.";
        if (passage.IsOpen)
        {
            AskWhich(passage, end);
            return $"{name} is open, since it leads to {end}, whose head starts below it.";
        }

        WatchForOtherValues(passage, end);
        return $"{name} is closed, since it leads to {end}, whose head does not start below it.";
    }

    /// <summary>How far a vessel's head is under a passage. One that was written as equal to it must count as equal.</summary>
    private static Expr Fall(Passage passage, FluidPort vessel)
    {
        Expr head = HeadAt(vessel);
        return HeadOfAir(passage) - head - Thresholds.SameAsWritten * Abs(head);
    }

    private static Expr HeadAt(FluidPort vessel) =>
        vessel.Side.Hydrostatics.Head(vessel.HeldPressure!.Piezometric, vessel.HeldPressure.Elevation, vessel.Offered);

    private static Expr HeadOfAir(Passage passage) => passage.Side.Hydrostatics.HasWeight ? passage.Elevation : Media.Medium.Atmosphere;

    private static void AskWhich(Passage passage, FluidPort vessel) => passage.Unit[Passage.OpenField].Warning(
        $"{passage.Unit.Name} is above the head in {vessel.Unit.Name}, so it is taken to be open to the air. "
        + "If the line runs full, its flow is greater. "
        + "Say which it is, with 'open: true' or 'open: false'.");

    /// <summary>A study changes values but not the equations, so one of its cases may call for the other reading.</summary>
    private static void WatchForOtherValues(Passage passage, FluidPort vessel)
    {
        Unit unit = passage.Unit;
        Expr fall = unit.Model.AtStart(Fall(passage, vessel), 0, unit.About("fall at the start"));
        const string Advice = "Say which it is, with 'open: true' or 'open: false'";
        const string YetClosed = "but it is closed, as with the file's own";
        unit.Limit(fall, _ =>
            $"with these values {unit.Name} starts above the head in {vessel.Unit.Name}, {YetClosed}. {Advice}");
    }

    private static void OpenAnyway(Passage passage)
    {
        passage.IsOpen = true;
        passage.Unit[Passage.OpenField].Warning(
            $"{passage.Unit.Name} is taken to be open to the air, since the plant is over-specified if pressure passes through its lines. "
            + "Write 'open: true' if it is open, or 'open: false' to see the conflict.");
    }

    /// <summary>For each passage, the free discharge that it leads to, or else the vessel with the lowest head at the start.</summary>
    private static Dictionary<Passage, FluidPort> LowestEnds(PlantContext context, StartValues start)
    {
        static IEnumerable<Passage> Upstream(Passage passage) =>
            passage.Ports.Where(port => port.IsInlet).Select(port => Feeder(port.Stream)).OfType<Passage>();

        var lowestFirst = context.Streams
            .Where(stream => Feeder(stream) is not null && (stream.To.HeldPressure is not null || stream.To.IsFreeDischarge))
            .OrderBy(stream => stream.To.HeldPressure is null ? double.NegativeInfinity : start.Of(HeadAt(stream.To)))
            .Select(stream => Flood.Seed(Feeder(stream)!, stream.To));
        Dictionary<Passage, FluidPort> found = [];
        Flood.FirstToReach(lowestFirst, Upstream, found);
        return found;
    }

    /// <summary>The passage whose pressure a stream would share, if that is not known to be open.</summary>
    private static Passage? Feeder(Stream stream) => stream.From.IsInClosedPassage ? stream.From.Passage : null;
}
