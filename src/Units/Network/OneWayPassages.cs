using Flowsheet.Solver.Modeling;
using Flowsheet.Units.Ports;

namespace Flowsheet.Units.Network;

/// <summary>
/// Finds the closed passages that nothing can drive backwards, since only forward flows are put into them and they have
/// one way out. Their equations need no test of direction, so a recycle of set flows stays linear.
/// </summary>
internal static class OneWayPassages
{
    /// <summary>Every passage must be known to be open or closed.</summary>
    public static void Mark(PlantContext context)
    {
        List<Passage> closed = context.Passages.FindAll(passage => !passage.IsOpen);
        bool StartsReversal(Passage passage) =>
            IsDeadEnd(passage) || MayDrawBack(passage) || passage.Ports.Exists(MayTakeBack);
        IEnumerable<Passage> reversible = closed.Where(StartsReversal);
        foreach (Passage passage in Flood.From(reversible, Downstream)) passage.MayReverse = true;
    }

    private static IEnumerable<Passage> Downstream(Passage passage) =>
        passage.Ports.Where(port => !port.IsInlet && port.Other.IsInClosedPassage).Select(port => port.Other.Passage!);

    /// <summary>With no inlet it is filled from its outlet.</summary>
    private static bool IsDeadEnd(Passage passage) => !passage.Ports.Exists(port => port.IsInlet);

    /// <summary>A second way out, a demand, or a liquid that shrinks, can take more than the inlets bring.</summary>
    private static bool MayDrawBack(Passage passage)
    {
        bool mayShrink = passage.ConstantVolume is { Gives: null };
        return mayShrink || passage.Demand is not null || passage.Ports.Count(port => !port.IsInlet) > 1;
    }

    private static bool MayTakeBack(FluidPort port)
    {
        FluidPort feeder = port.Other;
        if (!port.IsInlet || feeder.Passage is not null || feeder.Link is { IsSet: true }) return false;
        EquationSystem model = port.Unit.Model;
        bool isForward = feeder.SetFlow is { } flow && model.IsFixed(flow) && model.ValueAsWritten(flow) >= 0;
        return !isForward;
    }
}
