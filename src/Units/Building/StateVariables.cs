using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Measures;
using Flowsheet.Units.Media;

namespace Flowsheet.Units.Building;

/// <summary>What users can read of a state, such as "concentration.A" or "temperature", and how they may write a flow of it.</summary>
internal static class StateVariables
{
    private static readonly string[] OfEachComponent = ["concentration", "mass_fraction", "mole_fraction", "amount"];
    private static readonly string[] OfTheWhole = ["temperature", "density", "mass"];

    public static IEnumerable<string> NamesIn(State state) =>
        OfEachComponent
            .SelectMany(kind => state.Medium.Components.Select(component => $"{kind}.{component.Name}"))
            .Concat(OfTheWhole)
            .Where(name => Measure(state, name) is not null);

    /// <summary>Null if the state has no such variable.</summary>
    public static Readout? Read(State state, string name)
    {
        Readout? readout = Measure(state, name);
        if (readout is null || state.Shown is not { } shown) return readout;
        return readout with { Shown = Measure(state with { Specific = shown().Specific }, name)!.Value };
    }

    /// <summary>The dimensions in which a flow of this state may be written, each with the basis in one unit of it.</summary>
    public static Conversion[] FlowConversions(State state)
    {
        Medium medium = state.Medium;
        List<Conversion> ways = [new(medium.FlowDimension, 1 / medium.ShownPerBasis(state))];
        void Allow(Dimension dimension, Expr? basisInOne)
        {
            if (basisInOne is { } factor && dimension != medium.FlowDimension) ways.Add(new Conversion(dimension, factor));
        }

        Allow(Dimension.MassFlow, 1 / state.MassPerBasis);
        Allow(Dimension.MolarFlow, 1 / medium.MolesPerBasis(state));
        Allow(Dimension.VolumeFlow, state.BasisPerVolume);
        return [.. ways];
    }

    private static Readout? Measure(State state, string name)
    {
        int dot = name.IndexOf('.', StringComparison.Ordinal);
        if (dot >= 0) return state.Medium.Named(name[(dot + 1)..]) is { } component ? Measure(state, name[..dot], component) : null;
        return name switch
        {
            "temperature" => Known(state.Temperature, Dimension.Temperature),
            "density" => Known(state.Density, Dimension.Density),
            "mass" => Known(state.MassPerBasis * state.Amount, Dimension.Mass),
            _ => null,
        };
    }

    private static Readout? Measure(State state, string kind, Component component)
    {
        Medium medium = state.Medium;
        Expr counted = state[component.Quantity] * medium.CountPerHeld(component);
        return kind switch
        {
            "concentration" => Known(counted * state.BasisPerVolume, component.Concentration, component),
            "amount" => Known(counted * state.Amount, component.Amount, component),
            _ when kind == medium.CompositionKey => Known(state[component.Quantity], Dimension.None),
            "mass_fraction" => Known(counted * component.MassOfOne / state.MassPerBasis, Dimension.None),
            "mole_fraction" => Known(counted * component.MolesInOne / medium.MolesPerBasis(state), Dimension.None),
            _ => null,
        };
    }

    private static Readout? Known(Expr? value, Dimension dimension, Component? component = null) =>
        value is { } known ? new Readout(known, dimension) { Component = component } : null;
}
