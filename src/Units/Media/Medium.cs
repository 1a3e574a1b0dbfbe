using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Measures;
using static Flowsheet.Solver.Symbolic.Formula;

namespace Flowsheet.Units.Media;

/// <summary>What a medium can do. A unit type says which of these it needs, and is refused with any other medium.</summary>
[Flags]
internal enum Traits
{
    None = 0,

    /// <summary>It has a volume of its own, so it can have a free surface or keep a vessel full.</summary>
    Liquid = 1,

    /// <summary>It fills a rigid vessel, at a pressure that follows from how much is there.</summary>
    Compressible = 2,

    /// <summary>Its components take no room, so they can move without the liquid.</summary>
    Solutes = 4,
}

/// <summary>
/// What flows. It answers for every property, so that no unit asks what kind of fluid it has.
/// </summary>
/// <remarks>
/// A flow counts the medium's basis: volume for a dilute solution, mass for a mixture, moles for a gas. The conserved
/// quantities are the basis itself unless the components add up to it, then the components, then the energy.
/// </remarks>
internal abstract class Medium
{
    public const double Atmosphere = 101325;
    public const double GasConstant = 8.31446261815324;
    public const double RoomTemperature = 293.15;

    private readonly Dictionary<string, Component> byName;
    private readonly Expr? heatCapacity;
    private readonly Expr viscosity;

    /// <param name="components">In the order of their quantities.</param>
    /// <param name="heatCapacity">Per unit of the basis. With one, energy is conserved too.</param>
    /// <param name="viscosity">The dynamic viscosity.</param>
    /// <param name="firstComponent">1 if the basis is a quantity of its own, and otherwise 0.</param>
    protected Medium(IReadOnlyList<Component> components, Expr? heatCapacity, Expr viscosity, int firstComponent)
    {
        Components = components;
        FirstComponent = firstComponent;
        this.heatCapacity = heatCapacity;
        this.viscosity = viscosity;
        byName = components.ToDictionary(component => component.Name);
        Count = firstComponent + components.Count + (HasEnergy ? 1 : 0);
    }

    /// <summary>What the file calls this model.</summary>
    public abstract string Name { get; }

    public abstract Traits Traits { get; }

    public IReadOnlyList<Component> Components { get; }

    /// <summary>The number of conserved quantities.</summary>
    public int Count { get; }

    /// <summary>The place of the first quantity whose specific amount is not simply 1.</summary>
    public int FirstComponent { get; }

    public bool HasEnergy => heatCapacity is not null;

    /// <summary>The place of energy among the quantities, or -1. It is counted from 0 K.</summary>
    public int Energy => HasEnergy ? Count - 1 : -1;

    /// <summary>The key that gives its composition, and the name of the variables that show it.</summary>
    public abstract string CompositionKey { get; }

    /// <summary>How users read a flow.</summary>
    public abstract Dimension FlowDimension { get; }

    /// <summary>The SI unit of its basis.</summary>
    public abstract string BasisUnit { get; }

    public bool AllHaveMolarMass => Components.All(component => component.MolarMass is not null);

    /// <summary>Whether some flow law has asked for the viscosity.</summary>
    public bool IsViscosityUsed { get; private set; }

    /// <summary>A valid state for where nothing has been yet.</summary>
    public State Default => field ??= MakeDefault();

    /// <summary>The conserved quantities, as the balance names them.</summary>
    public IReadOnlyList<ConservedQuantity> Quantities => field ??= [.. Enumerable.Range(0, Count).Select(Describe)];

    /// <summary>The names of the models that have these traits, for a message.</summary>
    public static string[] ModelsWith(Traits traits) => traits switch
    {
        Traits.Solutes => [DiluteSolution.Model],
        Traits.Liquid => [DiluteSolution.Model, LiquidMixture.Model],
        _ => [IsothermalGas.Model],
    };

    public Component? Named(string name) => byName.GetValueOrDefault(name);

    /// <summary>A conserved quantity by the name that the balance gives it.</summary>
    public ConservedQuantity? Account(string name) =>
        Named(name) is { } component ? Quantities[component.Quantity] : Quantities.FirstOrDefault(quantity => quantity.Name == name);

    /// <summary>How much of a component, as users count it, one unit of its conserved quantity is.</summary>
    public abstract Expr CountPerHeld(Component component);

    /// <summary>How much of the basis one unit of a conserved quantity is.</summary>
    public int BasisIn(int quantity) => quantity == Energy || (FirstComponent > 0 && quantity >= FirstComponent) ? 0 : 1;

    public Expr BasisOf(Expr[] amounts) => Sum(amounts.Select((amount, quantity) => BasisIn(quantity) * amount));

    /// <summary>Null if the masses of its components are not known.</summary>
    public abstract Expr? MassPerBasis(State state);

    /// <summary>Null if the moles of its components are not known, or are not all that there is.</summary>
    public abstract Expr? MolesPerBasis(State state);

    public abstract Expr? BasisPerVolume(State state);

    /// <summary>A flow as users read it, per unit of the basis.</summary>
    public abstract Expr ShownPerBasis(State state);

    /// <summary>The pressure in a rigid vessel that holds this much of the basis per volume.</summary>
    public virtual Expr PressureAt(Expr basisPerVolume) =>
        throw new NotSupportedException("Only a compressible medium has a pressure of its own.");

    /// <summary>The density at which its weight counts, or null if it is too light to count.</summary>
    public virtual Expr? WeighedDensity(State state) => state.Density;

    /// <summary>The least absolute pressure that it can have. No medium knows a vapour pressure, so it is zero.</summary>
    public virtual Expr LeastPressure(State state) => 0;

    /// <summary>How far a state is outside the range of the medium's formulas, with a clause that follows the name of the unit.</summary>
    public virtual IEnumerable<(Expr Excess, string Clause)> LimitsOf(State state) => [];

    public Expr Viscosity(State state)
    {
        IsViscosityUsed = true;
        return viscosity;
    }

    /// <summary>The same composition at another temperature.</summary>
    public State AtTemperature(State state, Expr temperature) => state.With(Energy, heatCapacity!.Value * temperature);

    public virtual Expr? TemperatureOf(State state) => heatCapacity is { } capacity ? state[Energy] / capacity : state.HeldTemperature;

    /// <summary>
    /// A state with some of its components changed. Where the components are the whole basis, the others make up the rest
    /// in their own proportions; null if there are no others to do so.
    /// </summary>
    public State? WithComponents(State state, IReadOnlyDictionary<Component, Expr> changed)
    {
        Expr[] specific = [.. state.Specific];
        foreach (var (component, value) in changed) specific[component.Quantity] = value;
        if (FirstComponent > 0) return new State(this, specific);

        List<Component> others = [.. Components.Where(component => !changed.ContainsKey(component))];
        if (others.Count == 0) return null;
        Expr room = 1 - Sum(changed.Values);
        Expr theirs = Max(Sum(others, component => state[component.Quantity]), Numerics.Thresholds.LeastDivisor);
        foreach (Component component in others) specific[component.Quantity] = room * state[component.Quantity] / theirs;
        return new State(this, specific);
    }

    private ConservedQuantity Describe(int place)
    {
        if (place < FirstComponent) return new(place, "volume", Dimension.Volume, 1, BasisUnit, "volume", "volume");
        if (place == Energy) return new(place, "energy", Dimension.Energy, 1, "J", "energy", "temperature");

        Component component = Components[place - FirstComponent];
        string heldUnit = FirstComponent == 0 ? BasisUnit : component.IsByMass ? "kg" : "mol";
        string name = component.Name;
        return new(place, name, component.Amount, CountPerHeld(component), heldUnit, $"amount.{name}", $"{CompositionKey}.{name}");
    }

    private State MakeDefault()
    {
        var specific = new Expr[Count];
        int parts = FirstComponent > 0 ? 1 : Components.Count;
        for (int k = 0; k < Count; k++) specific[k] = (double)BasisIn(k) / parts;
        var state = new State(this, specific);
        return HasEnergy ? AtTemperature(state, RoomTemperature) : state;
    }
}

/// <summary>One of the things that a medium conserves.</summary>
/// <param name="Place">Among the medium's quantities.</param>
/// <param name="Name">In the balance: "volume", "energy", or a component's.</param>
/// <param name="Dimension">As users count it.</param>
/// <param name="CountPerHeld">How much of that count one unit of the held amount is.</param>
/// <param name="HeldUnit">The SI unit of the held amount.</param>
/// <param name="AmountName">The variable that shows how much a vessel has.</param>
/// <param name="SpecificName">The variable that shows how much there is per unit of fluid.</param>
internal sealed record ConservedQuantity(
    int Place,
    string Name,
    Dimension Dimension,
    Expr CountPerHeld,
    string HeldUnit,
    string AmountName,
    string SpecificName);
