using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Building;
using Flowsheet.Units.Matter;
using Flowsheet.Units.Measures;
using static Flowsheet.Solver.Symbolic.Formula;

namespace Flowsheet.Units.Routing;

/// <summary>
/// Each outlet takes a fraction of the inflow, a set flow, or the rest. Set flows that ask for more than
/// arrives share what there is in proportion.
/// </summary>
internal sealed class Splitter() : UnitType("splitter", "Divides a stream, and holds nothing.")
{
    private static readonly Field Outlets = Field.Map(
        "outlets",
        "Each port, with a fraction, a flow or 'rest'.",
        new Field("", FieldKind.Number, "") { Words = ["rest"], Range = FieldRange.NonNegative, Varies = true });

    public override IReadOnlyList<Field> Fields => [Outlets];

    public override void Write(Unit unit)
    {
        List<Terminal> inlets = unit.Inlets();
        Expr[] mixed = Mixing.Of(unit, inlets);
        foreach (Branch branch in Divide(unit, unit[Outlets], outlet => outlet, inlets, mixed))
            foreach (Terminal outlet in branch.Terminals) outlet.Offer(mixed);
    }

    /// <summary>Writes the flows of all the outlets.</summary>
    public static List<Branch> Divide(Unit unit, Setting outlets, Func<Setting, Setting> shareOf, List<Terminal> inlets, Expr[] mixed)
    {
        List<Branch> branches = [.. outlets.Entries.Select(outlet => new Branch(outlet, shareOf(outlet), unit.Outlets(outlet.Key, isDefault: false)))];
        if (branches.Count == 0) unit.Refuse($"{unit.Name} needs 'outlets'.", "For example: outlets: {a: 30 %, b: rest}");
        Expr inflow = Mixing.Balance(unit, inlets, [.. branches.SelectMany(branch => branch.Terminals)]), fractions = 0, asked = 0;
        List<(Branch Branch, Expr Flow)> set = [], fixedShares = [];
        foreach (Branch branch in branches.Where(branch => !branch.IsRest))
        {
            if (branch.Share.IsFixed && branch.Share.Dimension is null or { IsNone: true })
            {
                Expr fraction = branch.Share.Value(Dimension.None);
                fixedShares.Add((branch, fraction * inflow));
                fractions += fraction;
                continue;
            }

            set.Add((branch, Max(0, branch.Share.Value([new Conversion(Dimension.None, inflow), .. unit.Fluid.FlowConversions(mixed)]))));
            asked += set[^1].Flow;
        }

        double sum = unit.Model.ValueAsWritten(fractions);
        bool hasRest = branches.Exists(branch => branch.IsRest), allFractions = !hasRest && set.Count == 0 && branches.Count > 0;
        if (sum > 1 + 1e-9 || (allFractions && sum < 1 - 1e-9))
            outlets.Error(
                FormattableString.Invariant($"These fractions add up to {100 * sum:g6} %."), "Make them add up to 100 %, or let one outlet take the 'rest'.");
        else unit.FailIf(Above(fractions, 1 + 1e-9), $"the fractions of {unit.Name} add up to more than 100 %", blamesInput: true);
        // The balance gives the last of them.
        if (allFractions) fixedShares.RemoveAt(fixedShares.Count - 1);
        foreach (var (branch, flow) in fixedShares) unit.Equate(branch.Flow, flow, $"share for {branch.Outlet.Key}");

        (unit.Suction = unit.Alias("supply")).Definition = 1;
        Expr available = Max(0, (1 - fractions) * inflow);
        Expr Granted(Expr flow) => unit.Suction.Value * (hasRest ? If(Less(available, asked), flow / asked * available, flow) : flow);
        foreach (var (branch, flow) in set) unit.Equate(branch.Flow, Granted(flow), $"share for {branch.Outlet.Key}");
        unit.Show("", new Sample(mixed));
        unit.ExposeFlow("flow", inlets);
        return branches;
    }

    internal sealed record Branch(Setting Outlet, Setting Share, List<Terminal> Terminals)
    {
        public bool IsRest { get; } = Share.Is("rest") || Share.Is("free");

        public Expr Flow => Mixing.FlowOf(Terminals);
    }
}
