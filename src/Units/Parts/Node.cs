using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Media;
using Flowsheet.Units.Numerics;
using Flowsheet.Units.Ports;
using static Flowsheet.Solver.Symbolic.Formula;

namespace Flowsheet.Units.Parts;

/// <summary>A passage that holds nothing: sum(F) = 0, and what leaves is the mix of what enters.</summary>
/// <remarks>
/// A node that may reverse mixes whatever enters, by any port; any other, what its inlets bring. One with just two
/// ports hands on what arrives at each to the other, which needs no unknown and cannot change what passes.
/// </remarks>
internal sealed class Node
{
    private readonly Passage passage;
    private readonly List<FluidPort> inlets;
    private readonly Late throughput;
    private Func<FluidPort, State, State>? change;

    /// <param name="passage">With its taps, if it has any.</param>
    /// <param name="drawn">What leaves the plant here, by no stream.</param>
    public Node(Passage passage, Expr drawn = default)
    {
        this.passage = passage;
        inlets = passage.Ports.FindAll(port => port.IsInlet);
        throughput = Unit.Late("throughput");
        Feed = UndefinedState();
        Entering = UndefinedState();

        List<FluidPort> outlets = [.. passage.Outlets];
        passage.Balance = Unit.Balance(outlets.Flow() + drawn, inlets.Flow(), "flow balance");
        FluidPort? remainder = outlets.Find(outlet => !passage.Taps.Contains(outlet)) ?? outlets.LastOrDefault();
        passage.Balance.Gives = remainder?.Stream.Variable;
        Unit.Context.AfterVenting(Mix);
    }

    /// <summary>What passes from the inlets to the outlets.</summary>
    public State Feed { get; }

    /// <summary>What enters now, whichever way it flows.</summary>
    public State Entering { get; }

    /// <summary>The flow that enters, whichever way.</summary>
    public Expr Throughput => throughput.Value;

    /// <summary>
    /// A smaller throughput is round-off, and no divisor. What passes needs a way in and a way out, so the narrower
    /// sets the scale.
    /// </summary>
    public Expr NoFlow => Min(Sum(inlets, port => port.Stream.NoFlow), Sum(passage.Outlets, port => port.Stream.NoFlow));

    private Unit Unit => passage.Unit;

    /// <summary>Says what leaves by a port, given what is on its way there. By default that is not changed.</summary>
    public void Deliver(Func<FluidPort, State, State> leaving) => change = leaving;

    private State UndefinedState()
    {
        Medium medium = passage.Side.Medium;
        Expr[] specific = [.. medium.Default.Specific];
        for (int k = medium.FirstComponent; k < specific.Length; k++) specific[k] = Unit.Alias("content").Value;
        return new State(medium, specific);
    }

    private void Define(State undefined, State value)
    {
        for (int k = value.Medium.FirstComponent; k < value.Specific.Length; k++)
            Unit.Model.VariableOf(undefined[k])!.Definition = value[k];
    }

    private void Mix()
    {
        List<FluidPort> ports = passage.Ports;
        if (!passage.MayReverse)
        {
            throughput.Define(inlets.Flow());
            MixAll(inlets, leavingBy: [.. passage.Outlets]);
            return;
        }

        throughput.Define(() => Sum(ports, port => port.Entering));
        bool isOneLine = ports.Count == 1 || (ports.Count == 2 && passage.Demand is null);
        if (isOneLine) HandOn(ports[0], ports[^1]);
        else MixAll(ports, leavingBy: [.. ports, .. passage.Taps]);
    }

    private void MixAll(List<FluidPort> entering, List<FluidPort> leavingBy)
    {
        State mix = Mixing.Solved(Unit, entering);
        Define(Feed, mix);
        Define(Entering, mix);
        if (entering.Count > 1) passage.Mix = mix;
        foreach (FluidPort port in leavingBy) port.Offer(Changed(port, mix));
    }

    private void HandOn(FluidPort first, FluidPort last)
    {
        bool isInLine = first.IsInlet && !last.IsInlet;
        Define(Feed, first.Arriving);
        Define(Entering, isInLine ? State.If(Less(first.Inflow, 0), last.Arriving, first.Arriving) : Mixing.Of(passage.Ports));
        first.PassOn(last, Changed(first, last.Arriving));
        last.PassOn(first, Changed(last, first.Arriving));
        foreach (FluidPort tap in passage.Taps) tap.PassOn(first, Changed(tap, first.Arriving));
    }

    private State Changed(FluidPort port, State state) => change?.Invoke(port, state) ?? state;
}
