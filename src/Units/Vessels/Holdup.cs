using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Building;
using Flowsheet.Units.Matter;
using static Flowsheet.Solver.Symbolic.Formula;

namespace Flowsheet.Units.Vessels;

/// <summary>A well-mixed body of fluid. Its states are conserved amounts: d(amount)/dt = the sum of what is added.</summary>
internal sealed class Holdup
{
    private readonly Unit unit;
    private readonly string part;
    private readonly bool canEmpty;
    private readonly Variable?[] states;
    private readonly Expr[] rates;

    /// <param name="unit">The owner.</param>
    /// <param name="part">Its name within the unit, or empty.</param>
    /// <param name="initial">Its content at the start.</param>
    /// <param name="startCarrier">How much carrier it starts with.</param>
    /// <param name="typicalCarrier">How much it usually has.</param>
    /// <param name="heel">
    /// For a holdup that can empty: a trace of carrier that never leaves and is not counted. It keeps the
    /// content defined at zero volume, as that of what was last there.
    /// </param>
    /// <param name="imposed">A content that is known without a balance, for each quantity that has one.</param>
    public Holdup(Unit unit, string part, Composition initial, Expr startCarrier, Expr typicalCarrier, Expr? heel = null, Expr?[]? imposed = null)
    {
        (this.unit, this.part, canEmpty) = (unit, part, heel is not null);
        Fluid fluid = unit.Fluid;
        (states, rates, Amounts, Content) = (new Variable?[fluid.Count], new Expr[fluid.Count], new Expr[fluid.Count], new Expr[fluid.Count]);
        for (int k = 0; k < fluid.Count; k++)
        {
            if (imposed?[k] is not null) continue;
            Variable state = states[k] = unit.State(Named(fluid.NamesOf(k).Amount), initial.Content[k] * startCarrier, unit.Site.NominalContent(k) * typicalCarrier);
            Amounts[k] = state.Value;
            (state.Detail!.Min, state.Detail.StartAt) = (0, initial.Given[k]?.At);
            state.Detail.StartIsDefault = k >= fluid.FirstComponent && initial.Given[k] is null && (k == fluid.Energy || fluid.Model == FluidModel.Dilute || fluid.Components.Count > 1);
            if (startCarrier.Number != 0 && unit.Model.IsFixed(startCarrier)) state.Detail.MissingStart = initial.Lacks(fluid, k);
        }

        Carrier = fluid.CarrierOf(Amounts);
        Expr trace = heel ?? 0, whole = heel is null ? Carrier : Max(0.5 * trace, Carrier + trace);
        for (int k = 0; k < fluid.Count; k++)
        {
            Content[k] = imposed?[k] ?? (k < fluid.FirstComponent ? 1 : (Amounts[k] + initial.Content[k] * trace) / whole);
            if (states[k]?.Detail is not { } detail) Amounts[k] = Content[k] * Carrier;
            else
            {
                if (k >= fluid.FirstComponent) detail.Reading = new Reading(Named(fluid.NamesOf(k).Content), k == fluid.Energy ? Content[k] / fluid.HeatPerCarrier : Content[k]);
                // What is not counted can react or be washed out too.
                if (heel is not null && k >= fluid.FirstComponent) detail.Min = -(initial.Content[k] * trace);
                // The content must be right however little is left, so the tolerance shrinks with the holdup.
                if (heel is not null) (detail.ErrorScale, detail.Resolution) = (unit.Site.NominalContent(k) * whole, 0.1 * trace * unit.Site.NominalContent(k));
            }

            unit.Ledger.Hold(k, Amounts[k]);
        }

        if (heel is not null && fluid.Count > 1) unit.Model.Divisors.Add(whole);
        Sample = new Sample(Content) { Carrier = Carrier };
    }

    public Expr[] Amounts { get; }

    public Expr[] Content { get; }

    public Expr Carrier { get; }

    public Sample Sample { get; set; }

    public Expr Volume => Sample.Volume ?? Carrier * unit.Fluid.FlowPerCarrier(Content);

    /// <summary>For reactions and transfer, which an empty holdup's round-off below zero would turn into growth.</summary>
    public Expr ActiveVolume => canEmpty ? Max(0, Volume) : Volume;

    public Expr Temperature => Content[unit.Fluid.Energy] / unit.Fluid.HeatPerCarrier;

    /// <summary>How fast the volume grows by what has been added so far.</summary>
    public Expr Swelling
    {
        get
        {
            Expr sum = 0;
            for (int k = 0; k < rates.Length; k++) sum += states[k] is null ? 0 : Calculus.Partial(Volume, Amounts[k]) * rates[k];
            return sum;
        }
    }

    /// <summary>A liquid holdup that is always full. Index reduction finds the flow that keeps it so.</summary>
    public static Holdup Full(Unit unit, string part, Expr volume, Composition initial, Expr?[]? imposed = null, bool isOpen = true)
    {
        Expr carrier = volume / unit.Fluid.FlowPerCarrier(initial.Content);
        var holdup = new Holdup(unit, part, initial, carrier, unit.Model.SizeOf(carrier), imposed: imposed);
        // With no stream, nothing could keep the volume, and nothing but a reaction could change it.
        if (isOpen || unit.Fluid.Model == FluidModel.Dilute) unit.Equate(holdup.Volume, volume, "constant volume", EquationKind.Constraint);
        if (!isOpen && unit.Fluid.Model == FluidModel.Dilute) holdup.states[0] = null;
        return holdup;
    }

    /// <summary>Lets a flow, which the two volume balances settle, pass from one holdup to the next.</summary>
    public static void Join(Holdup from, Holdup to, bool mayReverse)
    {
        Expr flow = from.unit.Unknown($"flow from {from.part} to {to.part}", from.unit.Site.NominalFlow).Value;
        for (int k = 0; k < from.rates.Length; k++)
        {
            Expr flux = flow * (mayReverse ? If(Less(flow, 0), to.Content[k], from.Content[k]) : from.Content[k]);
            from.Add(k, -flux);
            to.Add(k, flux);
        }
    }

    /// <summary>Says what an engineer reads in place of the first amount: a level or a pressure. Its start is then never a mere default.</summary>
    public void ReadAs(string name, Expr value, Setting start)
    {
        if (states[0]?.Detail is not { } detail) return;
        detail.Reading = new Reading(Named(name), value);
        if (start.IsGiven) detail.StartAt = start.At;
    }

    public Expr RateOf(int quantity) => rates[quantity];

    public void Add(int quantity, Expr rate) => rates[quantity] += rate;

    /// <summary>Takes in what the streams bring, and offers its content to them unless they are free discharges.</summary>
    public void Connect(List<Terminal> terminals, bool offers = true)
    {
        foreach (Terminal terminal in terminals)
        {
            if (offers) terminal.Offer(Content);
            for (int k = 0; k < rates.Length; k++) Add(k, terminal.Influx(k));
        }
    }

    /// <summary>Runs the unit's reactions in these holdups.</summary>
    public static void React(Unit unit, params ReadOnlySpan<Holdup> holdups)
    {
        foreach (Reaction reaction in Reaction.RunningIn(unit))
        {
            Expr inAll = 0;
            foreach (Holdup holdup in holdups)
            {
                Expr turnover = reaction.RateIn(unit, holdup.Sample) * holdup.ActiveVolume;
                foreach (var (quantity, yield) in reaction.Yields) holdup.Add(quantity, yield * turnover);
                inAll += turnover;
            }

            int total = unit.Model.Total(inAll);
            foreach (var (quantity, yield) in reaction.Yields) unit.Ledger.Entries.Add(new LedgerEntry(Posting.Generated, quantity, total, yield));
        }
    }

    /// <summary>Writes the balances, once everything has been added.</summary>
    public void Close()
    {
        for (int k = 0; k < states.Length; k++)
            if (states[k] is { } state) unit.Integrate(state, rates[k], k < unit.Fluid.FirstComponent ? "volume balance" : k == unit.Fluid.Energy ? "energy balance" : "mass balance");
        unit.Show(part, Sample);
    }

    private string Named(string name) => part.Length == 0 ? name : $"{part}.{name}";
}
