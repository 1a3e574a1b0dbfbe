using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Building;
using Flowsheet.Units.Media;
using Flowsheet.Units.Parts;
using Flowsheet.Units.Ports;
using static Flowsheet.Solver.Symbolic.Formula;

namespace Flowsheet.Units.Equipment;

/// <summary>
/// Flows divide as in a splitter. An outlet takes the given fraction of each recovered component, the others go
/// with its flow, and the 'rest' outlet takes what is left. What flows backwards is not separated.
/// </summary>
internal sealed class Separator() : UnitType("separator", "Divides a stream with a given recovery of some components.")
{
    /// <summary>An outlet with less than this fraction of the inflow has no flow to carry what it would recover.</summary>
    private const double Trickle = 1e-12;

    /// <summary>
    /// An outlet is short of a component beyond this fraction of its nominal concentration, which no step's error
    /// reaches.
    /// </summary>
    private const double Shortfall = 1e-4;

    private static readonly Field Flow =
        new("flow", FieldKind.Number, "A fraction of the inflow, or a flow.")
        {
            Words = ["rest"],
            Range = FieldRange.NonNegative,
            Varies = true,
        };
    private static readonly Field Recovery = Field.Map(
        "recovery",
        "The fraction of each component that leaves here.",
        new Field("", "", "") { Range = FieldRange.Fraction, Varies = true });
    private static readonly Field Outlets = Field.Map(
        "outlets",
        "Each port, with its flow and recoveries; one takes the 'rest'.",
        new Field("", FieldKind.Number, "")
        {
            Words = ["rest"],
            Members = [Flow, Recovery],
            Range = FieldRange.NonNegative,
            Varies = true,
        });

    public override IReadOnlyList<Field> Fields => [Outlets, .. Passage.Fields];

    public override void Write(Unit unit)
    {
        var division = new Division(unit, unit[Outlets], shareOf: outlet => outlet.IsGroup ? outlet[Flow] : outlet);
        if (division.Branches.FindAll(branch => branch.IsRest) is not [var rest])
        {
            if (division.Branches.Count > 0) unit[Outlets].Error("Exactly one outlet of a separator must take the 'rest'.");
            return;
        }

        State feed = division.Node.Feed;
        Expr trickle = Trickle * Abs(division.Inflow);
        Dictionary<Branch, State> leaving = [];
        foreach (Branch branch in division.Branches.Where(branch => branch != rest))
        {
            State recovered = Recovered(branch.Outlet, feed, enrichment: division.Inflow / branch.Flow);
            leaving[branch] = State.If(Less(trickle, Min(branch.Flow, rest.Flow)), recovered, feed);
        }

        leaving[rest] = State.If(Less(trickle, rest.Flow), WhatIsLeft(feed, leaving, rest.Flow), feed);
        foreach (var (branch, state) in leaving) FailIfShort(unit, branch, state);
        division.Node.Deliver((port, state) => port.IsInlet ? state : leaving.First(pair => pair.Key.Streams.Contains(port)).Value);
    }

    internal override IReadOnlyList<PortSpec> PortsOf(Setting settings) => Division.Specs(settings[Outlets]);

    /// <summary>c = recovery c_feed F_feed / F, for each recovered component.</summary>
    private static State Recovered(Setting outlet, State feed, Expr enrichment)
    {
        if (!outlet.IsGroup) return feed;
        Dictionary<Component, Expr> recovered = [];
        foreach (var (component, recovery) in Composition.ByComponent(feed.Medium, outlet[Recovery]))
            recovered[component] = recovery.Value() * enrichment * feed[component.Quantity];

        if (feed.Medium.WithComponents(feed, recovered) is { } state) return state;
        outlet[Recovery].Error("With a recovery for every component, the outlet's flow would be set twice.", "Leave one component out.");
        return feed;
    }

    /// <summary>The feed, less what the other outlets take beyond that which would go with their flows.</summary>
    private static State WhatIsLeft(State feed, Dictionary<Branch, State> others, Expr flow)
    {
        Expr Surplus(int k) => Sum(others, other => other.Key.Flow * (other.Value[k] - feed[k]));
        return new State(feed.Medium, [.. feed.Specific.Select((specific, k) => specific - Surplus(k) / flow)]);
    }

    private static void FailIfShort(Unit unit, Branch branch, State state)
    {
        foreach (Component component in unit.Medium.Components)
        {
            Expr lacking = -state[component.Quantity] / unit.Side.NominalSpecific(component.Quantity);
            string reason =
                $"the flows and recoveries of {unit.Name} leave less than no {component.Name} for its outlet {branch.Outlet.Key}";
            unit.FailIf(Above(lacking, Shortfall), reason);
        }
    }
}
