using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Building;
using Flowsheet.Units.Measures;
using Flowsheet.Units.Numerics;
using Flowsheet.Units.Ports;
using static Flowsheet.Solver.Symbolic.Formula;

namespace Flowsheet.Units.Parts;

/// <summary>One outlet of a divided stream.</summary>
/// <param name="Outlet">Its entry in the file.</param>
/// <param name="Share">What says how much it takes.</param>
/// <param name="Streams">The ends of those that leave there.</param>
internal sealed record Branch(Setting Outlet, Setting Share, List<FluidPort> Streams)
{
    public bool IsRest { get; } = Share.Is("rest") || Share.Is("free");

    /// <summary>It takes a constant fraction of the inflow.</summary>
    public bool IsFraction => !IsRest && Share.IsFixed && Share.Dimension is null or { IsNone: true };

    public Expr Flow => Streams.Flow();
}

/// <summary>
/// A node whose outlets each take a fraction of the inflow, a set flow, or the rest. Set flows that ask for more than
/// arrives share what there is in proportion. The pressure comes from the rest.
/// </summary>
internal sealed class Division
{
    private readonly Unit unit;
    private readonly Passage passage;
    private readonly bool hasRest;

    /// <param name="unit">The splitter or separator.</param>
    /// <param name="outlets">Its map of outlets.</param>
    /// <param name="shareOf">Finds the share in an entry of that map.</param>
    public Division(Unit unit, Setting outlets, Func<Setting, Setting> shareOf)
    {
        this.unit = unit;
        Inlets = unit.Connect(PortSpec.In);
        Branches = [.. outlets.Entries.Select(outlet => new Branch(outlet, shareOf(outlet), unit.Connect(SpecOf(outlet))))];
        if (Branches.Count == 0) unit.Refuse($"{unit.Name} needs 'outlets'.", "For example: outlets: {a: 30 %, b: rest}");
        hasRest = Branches.Exists(branch => branch.IsRest);

        passage = MakePassage();
        Node = new Node(passage);
        Expr fractions = WriteFractions(outlets);
        WriteSetFlows(fractions);

        unit.Show("", Node.Entering);
        unit.ExposeFlow("flow", Inlets);
        passage.ExposePressure();
    }

    public List<FluidPort> Inlets { get; }

    public List<Branch> Branches { get; }

    public Node Node { get; }

    /// <summary>What there is to divide. Where the rest can flow backwards, that is nothing while it does.</summary>
    public Expr Inflow => ForwardInflow.Value;

    private Late ForwardInflow => field ??= unit.Late("inflow");

    private bool HasFractionsAlone => Branches.Count > 0 && Branches.TrueForAll(branch => branch.IsFraction);

    public static IReadOnlyList<PortSpec> Specs(Setting outlets) => [PortSpec.In, .. outlets.Entries.Select(SpecOf)];

    private static PortSpec SpecOf(Setting outlet) => new(outlet.Key, Arrows.Out);

    private Passage MakePassage()
    {
        List<FluidPort> rest = [.. Branches.Where(branch => branch.IsRest).SelectMany(branch => branch.Streams)];
        var made = Passage.InLine(unit, [.. Inlets, .. rest], unstated: HasFractionsAlone ? Venting.Open : Venting.Unstated);
        if (HasFractionsAlone && made.Venting == Venting.Closed)
            unit[Passage.OpenField].Error(
                $"With fractions alone, nothing gives {unit.Name} a pressure, so it is open.",
                "Let one outlet take the 'rest'.");

        foreach (FluidPort tap in Branches.Where(branch => !branch.IsRest).SelectMany(branch => branch.Streams)) made.AddTap(tap);
        unit.Context.AfterVenting(() => ForwardInflow.Define(made.MayReverse && hasRest ? Max(0, Inlets.Flow()) : Inlets.Flow()));
        return made;
    }

    /// <summary>Returns their sum.</summary>
    private Expr WriteFractions(Setting outlets)
    {
        List<(Branch Branch, Expr Fraction)> shares =
            [.. Branches.Where(branch => branch.IsFraction).Select(branch => (branch, branch.Share.Value(Dimension.None)))];
        Expr sum = Sum(shares, share => share.Fraction);
        double written = unit.Model.ValueAsWritten(sum);
        const double Most = 1 + Thresholds.SameAsWritten;
        if (written > Most || (HasFractionsAlone && written < 1 - Thresholds.SameAsWritten))
        {
            string message = FormattableString.Invariant($"These fractions add up to {100 * written:g6} %.");
            outlets.Error(message, "Make them add up to 100 %, or let one outlet take the 'rest'.");
        }
        else unit.FailIf(Above(sum, Most), $"the fractions of {unit.Name} add up to more than 100 %", blamesInput: true);

        // The balance gives the last of them.
        if (HasFractionsAlone) shares.RemoveAt(shares.Count - 1);
        foreach (var (branch, fraction) in shares) WriteShare(branch, fraction * Inflow);
        return sum;
    }

    private void WriteShare(Branch branch, Expr flow)
    {
        Equation share = unit.Equate(branch.Flow, flow, $"share for {branch.Outlet.Key}");
        share.Gives = branch.Streams.LastOrDefault()?.Stream.Variable;
    }

    private void WriteSetFlows(Expr fractions)
    {
        List<Branch> branches = Branches.FindAll(branch => !branch.IsRest && !branch.IsFraction);
        if (branches.Count == 0) return;

        Conversion[] ways = [new Conversion(Dimension.None, Inflow), .. StateVariables.FlowConversions(Node.Feed)];
        List<Expr> asked = branches.ConvertAll(branch => Max(0, branch.Share.Value(ways)));
        Expr inAll = Sum(asked);
        Expr available = Max(0, (1 - fractions) * Inflow);

        // A vessel gives whatever is asked of it, so there the shares set the inflow and need no rationing.
        Expr isRationed = hasRest ? And(Not(passage.IsOnVessel.Value), Less(available, inAll)) : 0;
        foreach (var (branch, flow) in branches.Zip(asked))
        {
            Expr granted = passage.Supply.Value * If(isRationed, flow / inAll * available, flow);
            WriteShare(branch, granted);
            foreach (FluidPort tap in branch.Streams) tap.SetFlow = flow;
        }
    }
}
