using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Building;
using Flowsheet.Units.Measures;
using static Flowsheet.Solver.Symbolic.Formula;

namespace Flowsheet.Units.Matter;

internal enum FluidModel
{
    Dilute,
    Mixture,
    Gas,
}

/// <summary>
/// What flows. A stream's flow counts the carrier: volume if dilute, mass in a mixture, moles in a gas. Its content
/// is each conserved quantity per unit of carrier: the volume itself if dilute, the components, then the energy.
/// </summary>
internal abstract class Fluid
{
    public const double Atmosphere = 101325;
    public const double GasConstant = 8.31446261815324;

    private const double RoomTemperature = 293.15;

    private readonly Dictionary<string, Component> byName;
    private readonly (string Amount, string Content)[] names;
    private Expr[]? fallback;

    protected Fluid(FluidModel model, IReadOnlyList<Component> components, Expr? heatPerCarrier)
    {
        (Model, Components, HasEnergy, HeatPerCarrier) = (model, components, heatPerCarrier is not null, heatPerCarrier ?? 1);
        byName = components.ToDictionary(component => component.Name);
        Count = FirstComponent + components.Count + (HasEnergy ? 1 : 0);
        names = new (string, string)[Count];
        for (int k = 0; k < Count; k++)
        {
            string? name = k < FirstComponent || k == Energy ? null : components[k - FirstComponent].Name;
            names[k] = name is not null ? ($"amount.{name}", $"{UsualComposition}.{name}") : k == Energy ? ("energy", "temperature") : ("volume", "volume");
        }
    }

    public FluidModel Model { get; }

    public IReadOnlyList<Component> Components { get; }

    /// <summary>The number of conserved quantities.</summary>
    public int Count { get; }

    public int FirstComponent => Model == FluidModel.Dilute ? 1 : 0;

    public bool HasEnergy { get; }

    /// <summary>The place of energy among the quantities, or -1. It is counted from 0 K.</summary>
    public int Energy => HasEnergy ? Count - 1 : -1;

    public Expr HeatPerCarrier { get; }

    public Expr Viscosity { get; init; }

    public Dimension FlowDimension => Model == FluidModel.Gas ? Dimension.MolarFlow : Dimension.VolumeFlow;

    /// <summary>The name of the variables that are its content.</summary>
    public string UsualComposition => Model switch { FluidModel.Dilute => "concentration", FluidModel.Mixture => "mass_fraction", _ => "mole_fraction" };

    /// <summary>A valid content for where nothing has been yet.</summary>
    public Expr[] Default => fallback ??= MakeDefault();

    public IEnumerable<string> AccountNames =>
        [.. Model == FluidModel.Dilute ? ["volume"] : Array.Empty<string>(), .. byName.Keys, .. HasEnergy ? ["energy"] : Array.Empty<string>()];

    /// <summary>What a holdup's amount of a quantity is called, and its content.</summary>
    public (string Amount, string Content) NamesOf(int quantity) => names[quantity];

    public Component? Named(string name) => byName.GetValueOrDefault(name);

    /// <summary>How much of a component, in its own basis, one unit of its conserved quantity is.</summary>
    public abstract Expr PerHeld(Component component);

    public abstract Expr MassPerCarrier(Expr[] content);

    /// <summary>Null for a gas outside a drum.</summary>
    public abstract Expr? CarrierPerVolume(Sample sample);

    public Expr FlowPerCarrier(Expr[] content) => Model == FluidModel.Mixture ? 1 / CarrierPerVolume(new Sample(content))!.Value : 1;

    /// <summary>The dimensions in which a flow of this content may be written, each with the carrier in one unit of it.</summary>
    public Conversion[] FlowConversions(Expr[] content) =>
    [
        new(FlowDimension, 1 / FlowPerCarrier(content)),
        .. HasMass ? [new(Dimension.MassFlow, 1 / MassPerCarrier(content))] : Array.Empty<Conversion>(),
        .. Model == FluidModel.Mixture && AllHaveMolarMass ? [new(Dimension.MolarFlow, 1 / MolesPerCarrier(content))] : Array.Empty<Conversion>(),
    ];

    public bool AllHaveMolarMass => Components.All(component => component.MolarMass is not null);

    /// <summary>A gas has a known mass only if all its molar masses are given.</summary>
    public bool HasMass => Model != FluidModel.Gas || AllHaveMolarMass;

    public Expr CarrierOf(Expr[] amounts) => Model == FluidModel.Dilute ? amounts[0] : Sum(Components.Select(component => amounts[component.Quantity]));

    /// <summary>A conserved quantity by the name that the balance gives it.</summary>
    public (int Quantity, Dimension Dimension, Expr PerHeld)? Account(string name) =>
        Named(name) is { } component ? (component.Quantity, component.Amount, PerHeld(component))
        : name == "volume" && Model == FluidModel.Dilute ? (0, Dimension.Volume, 1)
        : name == "energy" && HasEnergy ? (Energy, Dimension.Energy, 1)
        : null;

    /// <summary>A content whose every part is an unknown that the user's equations must give.</summary>
    public Expr[] UnknownContent(Unit unit, string port)
    {
        Expr[] content = [.. Default];
        Expr Open(string name, Expr typical, Expr guess)
        {
            var variable = unit.Unknown($"{port}.{name}", typical);
            (variable.IsOpenEnd, variable.Start) = (true, guess);
            return variable.Value;
        }

        foreach (Component component in Components)
            content[component.Quantity] =
                Open($"{UsualComposition}.{component.Name}", unit.Site.NominalContent(component.Quantity), Default[component.Quantity]);
        if (HasEnergy) content[Energy] = HeatPerCarrier * Open("temperature", RoomTemperature, RoomTemperature);
        return content;
    }

    public IEnumerable<string> NamesIn(Sample sample)
    {
        string[] kinds = ["concentration", "mass_fraction", "mole_fraction", "amount"];
        return kinds.SelectMany(kind => Components.Select(component => $"{kind}.{component.Name}"))
            .Concat(["temperature", "density", "mass"])
            .Where(name => Read(sample, name) is not null);
    }

    /// <summary>A variable such as "concentration.A" or "temperature", if it applies.</summary>
    public Readout? Read(Sample sample, string name)
    {
        Readout? readout = Measure(sample, name);
        return readout is not null && sample.Shown is { } shown ? readout with { Shown = Measure(sample with { Content = shown() }, name)!.Value } : readout;
    }

    protected virtual Expr? TemperatureOf(Sample sample) => HasEnergy ? sample.Content[Energy] / HeatPerCarrier : sample.Temperature;

    private static Readout? Of(Expr? value, Dimension dimension, Component? component = null) =>
        value is { } known ? new Readout(known, dimension) { Component = component } : null;

    private Expr MolesPerCarrier(Expr[] content) => Sum(Components.Select(each => content[each.Quantity] * PerHeld(each) * each.MolesInOne!.Value));

    private Readout? Measure(Sample sample, string name)
    {
        Expr[] content = sample.Content;
        Expr? MassPer() => HasMass ? MassPerCarrier(content) : (Expr?)null;
        int dot = name.IndexOf('.', StringComparison.Ordinal);
        if (dot < 0)
        {
            return name switch
            {
                "temperature" => Of(TemperatureOf(sample), Dimension.Temperature),
                "density" => Of(MassPer() * CarrierPerVolume(sample), Dimension.Density),
                "mass" => Of(MassPer() * sample.Carrier, Dimension.Mass),
                _ => null,
            };
        }

        if (Named(name[(dot + 1)..]) is not { } component) return null;
        Expr own = content[component.Quantity], counted = own * PerHeld(component);
        return name[..dot] switch
        {
            "concentration" => Of(counted * CarrierPerVolume(sample), component.Concentration, component),
            "amount" => Of(counted * sample.Carrier, component.Amount, component),
            "mass_fraction" => Of(Model == FluidModel.Mixture ? own : counted * component.MassOfOne / MassPer(), Dimension.None),
            "mole_fraction" when Model == FluidModel.Gas => Of(own, Dimension.None),
            "mole_fraction" when Model == FluidModel.Mixture && AllHaveMolarMass =>
                Of(counted * component.MolesInOne / MolesPerCarrier(content), Dimension.None),
            _ => null,
        };
    }

    private Expr[] MakeDefault()
    {
        var content = new Expr[Count];
        if (Model == FluidModel.Dilute) content[0] = 1;
        else Array.Fill(content, 1.0 / Components.Count);
        if (HasEnergy) content[Energy] = HeatPerCarrier * RoomTemperature;
        return content;
    }
}
