using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Building;
using Flowsheet.Units.Media;
using Flowsheet.Units.Ports;
using static Flowsheet.Solver.Symbolic.Formula;

namespace Flowsheet.Units.Parts;

/// <summary>How much of its medium's basis a volume has.</summary>
/// <param name="Start">At the start.</param>
/// <param name="Nominal">Usually.</param>
/// <param name="Heel">
/// For a volume that can empty: a trace that never leaves and is not counted. It keeps the state defined when nothing
/// is there, as that of what was last.
/// </param>
internal readonly record struct Charge(Expr Start, Expr Nominal, Expr? Heel = null);

/// <summary>What a volume is, beside its charge.</summary>
/// <param name="Unit">The owner.</param>
/// <param name="Initial">Its state at the start.</param>
internal sealed record VolumeSpec(Unit Unit, Composition Initial)
{
    /// <summary>Its name within the unit, or empty.</summary>
    public string Part { get; init; } = "";

    public Side Side { get; init; } = Unit.Side;

    /// <summary>A temperature that it is held at.</summary>
    public Expr? HeldTemperature { get; init; }

    /// <summary>The specific amounts that are known without a balance, by quantity.</summary>
    public IReadOnlyDictionary<int, Expr>? Imposed { get; init; }

    /// <summary>For a rigid vessel that a compressible medium fills: its volume.</summary>
    public Expr? RigidVolume { get; init; }
}

/// <summary>A well-mixed body of fluid. Its states are conserved amounts: dn/dt = sum(F z) + whatever else is added.</summary>
internal sealed class Volume
{
    /// <summary>The part of the heel that is kept as the divisor, should round-off take the amount below zero.</summary>
    private const double LeastOfHeel = 0.5;

    /// <summary>An error under this fraction of what the heel holds cannot show in the state.</summary>
    private const double ResolvedOfHeel = 0.1;

    private readonly VolumeSpec spec;
    private readonly Medium medium;
    private readonly bool canEmpty;
    private readonly Variable?[] states;
    private readonly Expr[] rates;
    private readonly Equation?[] balances;

    public Volume(VolumeSpec spec, Charge charge)
    {
        this.spec = spec;
        medium = spec.Side.Medium;
        canEmpty = charge.Heel is not null;
        states = new Variable?[medium.Count];
        rates = new Expr[medium.Count];
        balances = new Equation?[medium.Count];
        Amounts = new Expr[medium.Count];
        for (int k = 0; k < medium.Count; k++)
            if (IsIntegrated(k)) Amounts[k] = AddState(k, charge);

        Expr amount = medium.BasisOf(Amounts);
        Expr heel = charge.Heel ?? 0;
        Expr withHeel = canEmpty ? Max(LeastOfHeel * heel, amount + heel) : amount;
        State = StateOf(withHeel, heel) with { Amount = amount, RigidVolume = spec.RigidVolume, HeldTemperature = spec.HeldTemperature };

        for (int k = 0; k < medium.Count; k++)
        {
            if (states[k] is { } state) Describe(state, k, withHeel, heel);
            else Amounts[k] = State[k] * amount;
            Unit.Ledger.Hold(k, Amounts[k]);
        }

        if (canEmpty && medium.Count > 1) Unit.Model.Divisors.Add(withHeel);
    }

    public Expr[] Amounts { get; }

    public State State { get; private set; }

    /// <summary>How much of the basis it has.</summary>
    public Expr Amount => State.Amount!.Value;

    /// <summary>In cubic metres.</summary>
    public Expr Size => spec.RigidVolume ?? Amount * medium.ShownPerBasis(State);

    /// <summary>The size for reactions and transfer, which an empty volume's round-off below zero would turn into growth.</summary>
    public Expr ActiveSize => canEmpty ? Max(0, Size) : Size;

    public Expr Temperature => State.Temperature!.Value;

    public Side Side => spec.Side;

    /// <summary>How fast the size grows by what has been added so far.</summary>
    public Expr Swelling => Sum(Enumerable.Range(0, rates.Length).Where(IsIntegrated), k => Calculus.Partial(Size, Amounts[k]) * rates[k]);

    /// <summary>For a full volume with streams: the constraint that keeps it full.</summary>
    private Equation? ConstantSize { get; set; }

    private Unit Unit => spec.Unit;

    /// <summary>A volume of liquid that is always full. Index reduction finds the flow that keeps it so.</summary>
    public static Volume Full(VolumeSpec spec, Expr size)
    {
        Unit unit = spec.Unit;
        Expr amount = size * spec.Initial.State.BasisPerVolume!.Value;
        var volume = new Volume(spec, new Charge(amount, unit.Model.SizeOf(amount)));
        Variable? sizeAsState = unit.Model.VariableOf(volume.Size);

        // With no stream, nothing could keep a size that follows from the amounts; and a size that is an amount has no balance.
        bool isBatch = unit.StreamEnds.Count == 0;
        if (isBatch && sizeAsState is null) return volume;
        if (isBatch) volume.states[Array.IndexOf(volume.states, sizeAsState)] = null;

        volume.ConstantSize = unit.Equate(size, volume.Size, "constant volume", EquationKind.Constraint);
        volume.ConstantSize.Gives = sizeAsState;
        return volume;
    }

    /// <summary>Lets a flow, which the two volumes' sizes settle, pass from one to the next.</summary>
    public static void Join(Volume from, Volume to, bool mayReverse)
    {
        Expr flow = from.Unit.Unknown($"flow from {from.spec.Part} to {to.spec.Part}", from.Side.NominalFlow.Value).Value;
        State carried = mayReverse ? State.If(Less(flow, 0), to.State, from.State) : from.State;
        for (int k = 0; k < from.rates.Length; k++)
        {
            Expr flux = flow * carried[k];
            from.Add(k, -flux);
            to.Add(k, flux);
        }
    }

    public bool IsIntegrated(int quantity) =>
        !(quantity == medium.Energy && spec.HeldTemperature is not null) && spec.Imposed?.ContainsKey(quantity) != true;

    public Expr RateOf(int quantity) => rates[quantity];

    public void Add(int quantity, Expr rate) => rates[quantity] += rate;

    /// <summary>Takes in what the streams bring, and offers them its state.</summary>
    public void Connect(IEnumerable<FluidPort> ports)
    {
        ports.Offer(State);
        Receive(ports);
    }

    /// <summary>The same, at a pressure that it holds there.</summary>
    public void Connect(List<FluidPort> ports, PortPressure pressure)
    {
        foreach (FluidPort port in ports) port.HeldPressure = pressure;
        Connect(ports);
    }

    /// <summary>Takes in what free discharges bring. Nothing flows back to them.</summary>
    public void Receive(IEnumerable<FluidPort> ports)
    {
        foreach (FluidPort port in ports)
            for (int k = 0; k < rates.Length; k++) Add(k, port.Influx(k));
    }

    /// <summary>Says what an engineer reads in place of the first amount: a level or a pressure.</summary>
    public void ReadAs(string name, Expr value, Setting start)
    {
        if (states[0]?.Detail is not { } detail) return;
        detail.Reading = new Reading(Named(name), value);
        if (start.IsGiven) detail.StartAt = start.At;
    }

    /// <summary>While the test holds, outputs show what enters it, since what it has left is only a trace.</summary>
    public void ShowInflowWhile(Expr isEmpty, List<FluidPort> ports)
    {
        State own = State;
        State = own with { Shown = () => Mixing.Of(ports, own, onlyIf: isEmpty) };
    }

    /// <summary>Writes the balances, once everything has been added.</summary>
    public void Close()
    {
        for (int k = 0; k < states.Length; k++)
        {
            if (states[k] is not { } state) continue;
            string name = k < medium.FirstComponent ? "volume balance" : k == medium.Energy ? "energy balance" : "mass balance";
            balances[k] = Unit.Balance(Der(state.Value), rates[k], name);
            if (k != medium.Energy) balances[k]!.Subject = EquationSubject.Holdup;
        }

        foreach (var (excess, clause) in medium.LimitsOf(State)) Unit.Limit(excess, _ => $"the fluid in {Unit.Name} {clause}");
        Unit.Show(spec.Part, State);
    }

    /// <summary>Makes a passage's pressure whatever keeps this full volume full. Call it once the volume is closed.</summary>
    public void Balance(Passage passage)
    {
        passage.ConstantVolume = ConstantSize;
        // Where the size is itself an amount, its balance is the net outflow as it stands.
        if (ConstantSize?.Gives is { } size && Array.IndexOf(states, size) is >= 0 and var quantity) passage.Balance = balances[quantity];
    }

    private Expr AddState(int quantity, Charge charge)
    {
        Composition initial = spec.Initial;
        Expr start = initial.State[quantity] * charge.Start;
        Expr nominal = Side.NominalSpecific(quantity) * charge.Nominal;
        Variable state = Unit.State(Named(medium.Quantities[quantity].AmountName), start, nominal);
        states[quantity] = state;

        VariableDetail detail = state.Detail!;
        detail.Min = 0;
        detail.StartAt = initial.SettingOf(quantity)?.At;
        detail.StartIsDefault = initial.IsDefault(quantity);
        if (quantity != medium.Energy) detail.AmountUnit = medium.Quantities[quantity].HeldUnit;
        bool startsFilled = charge.Start.Number != 0 && Unit.Model.IsFixed(charge.Start);
        if (startsFilled) detail.MissingStart = initial.Lacks(quantity);
        return state.Value;
    }

    private State StateOf(Expr withHeel, Expr heel)
    {
        Expr[] specific = [.. medium.Default.Specific];
        for (int k = medium.FirstComponent; k < specific.Length; k++)
        {
            if (states[k] is not null) specific[k] = (Amounts[k] + spec.Initial.State[k] * heel) / withHeel;
            else if (spec.Imposed?.TryGetValue(k, out Expr imposed) == true) specific[k] = imposed;
        }

        var state = new State(medium, specific);
        return medium.HasEnergy && spec.HeldTemperature is { } held ? medium.AtTemperature(state, held) : state;
    }

    private void Describe(Variable state, int quantity, Expr withHeel, Expr heel)
    {
        VariableDetail detail = state.Detail!;
        bool isBasis = quantity < medium.FirstComponent;
        Expr reading = quantity == medium.Energy ? Temperature : State[quantity];
        if (!isBasis) detail.Reading = new Reading(Named(medium.Quantities[quantity].SpecificName), reading);
        if (!canEmpty) return;

        // What is not counted can react or be washed out too.
        if (!isBasis) detail.Min = -(spec.Initial.State[quantity] * heel);

        // The state must be right however little is left, so the tolerance shrinks with the amount.
        detail.ErrorScale = Side.NominalSpecific(quantity) * withHeel;
        detail.Resolution = ResolvedOfHeel * heel * Side.NominalSpecific(quantity);
    }

    private string Named(string name) => spec.Part.Length == 0 ? name : $"{spec.Part}.{name}";
}
