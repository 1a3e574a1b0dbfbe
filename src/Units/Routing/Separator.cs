using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Building;
using Flowsheet.Units.Matter;
using static Flowsheet.Solver.Symbolic.Formula;

namespace Flowsheet.Units.Routing;

/// <summary>
/// Flows divide as in a splitter. An outlet takes the given fraction of each recovered component, the others go
/// with its flow, and the 'rest' outlet takes what is left.
/// </summary>
internal sealed class Separator() : UnitType("separator", "Divides a stream with a given recovery of some components.")
{
    private static readonly Field Flow =
        new("flow", FieldKind.Number, "A fraction of the inflow, or a flow.") { Words = ["rest"], Range = FieldRange.NonNegative, Varies = true };
    private static readonly Field Recovery =
        Field.Map("recovery", "The fraction of each component that leaves here.", new Field("", "", "") { Range = FieldRange.Fraction, Varies = true });
    private static readonly Field Outlets = Field.Map(
        "outlets",
        "Each port, with its flow and recoveries; one takes the 'rest'.",
        new Field("", FieldKind.Number, "") { Words = ["rest"], Members = [Flow, Recovery], Range = FieldRange.NonNegative, Varies = true });

    public override IReadOnlyList<Field> Fields => [Outlets];

    public override void Write(Unit unit)
    {
        List<Terminal> inlets = unit.Inlets();
        Expr[] feed = Mixing.Of(unit, inlets);
        Expr inflow = Mixing.FlowOf(inlets), trickle = 1e-12 * inflow;
        List<Splitter.Branch> branches = Splitter.Divide(unit, unit[Outlets], outlet => outlet.IsGroup ? outlet[Flow] : outlet, inlets, feed);
        if (branches.FindAll(branch => branch.IsRest) is not [var rest])
        {
            if (branches.Count > 0) unit[Outlets].Error("Exactly one outlet of a separator must take the 'rest'.");
            return;
        }

        // How much more of each quantity the other outlets take than would go with their flows.
        var surplus = new Expr[feed.Length];
        foreach (Splitter.Branch branch in branches.Where(branch => branch != rest))
        {
            Expr[] content = Recovered(unit, branch.Outlet, feed, inflow / branch.Flow);
            for (int k = 0; k < feed.Length; k++)
            {
                content[k] = If(Less(trickle, Min(branch.Flow, rest.Flow)), content[k], feed[k]);
                surplus[k] += branch.Flow * (content[k] - feed[k]);
            }

            Offer(unit, branch, content);
        }

        Offer(unit, rest, [.. feed.Select((content, k) => If(Less(trickle, rest.Flow), content - surplus[k] / rest.Flow, content))]);
    }

    private static Expr[] Recovered(Unit unit, Setting outlet, Expr[] feed, Expr enrichment)
    {
        Expr[] content = [.. feed];
        if (!outlet.IsGroup) return content;
        List<Component> others = [.. unit.Fluid.Components];
        Expr recovered = 0;
        foreach (var (component, recovery) in Composition.ByComponent(unit.Fluid, outlet[Recovery]))
        {
            recovered += content[component.Quantity] = recovery.Value() * enrichment * feed[component.Quantity];
            others.Remove(component);
        }

        if (unit.Fluid.Model == FluidModel.Dilute) return content;
        // Here the components are the whole flow, so the others make up what the recovered ones leave of it.
        if (others.Count == 0) outlet[Recovery].Error("With a recovery for every component, the outlet's flow would be set twice.", "Leave one component out.");
        Expr theirs = Max(Sum(others.Select(component => feed[component.Quantity])), 1e-300);
        foreach (Component component in others) content[component.Quantity] = (1 - recovered) * feed[component.Quantity] / theirs;
        return content;
    }

    private static void Offer(Unit unit, Splitter.Branch branch, Expr[] content)
    {
        foreach (Terminal outlet in branch.Terminals) outlet.Offer(content);
        foreach (Component component in unit.Fluid.Components)
        {
            Expr shortfall = -content[component.Quantity] / unit.Site.NominalContent(component.Quantity);
            unit.FailIf(
                Above(shortfall, 1e-4), $"the flows and recoveries of {unit.Name} leave less than no {component.Name} for its outlet {branch.Outlet.Key}");
        }
    }
}
