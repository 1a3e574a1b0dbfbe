using Flowsheet.Solver.Symbolic;

namespace Flowsheet.Units.Media;

/// <summary>The fluid at one place. Its properties are its medium's to give.</summary>
/// <param name="Medium">What it is.</param>
/// <param name="Specific">Each conserved quantity per unit of the medium's basis: concentrations or fractions, then enthalpy.</param>
internal sealed record State(Medium Medium, Expr[] Specific)
{
    /// <summary>The absolute pressure, where a property may need it.</summary>
    public Expr? Pressure { get; init; }

    /// <summary>For a body of fluid: how much of the basis it has.</summary>
    public Expr? Amount { get; init; }

    /// <summary>For a body of fluid that fills a rigid vessel: that vessel's volume.</summary>
    public Expr? RigidVolume { get; init; }

    /// <summary>A temperature that is known without an energy balance.</summary>
    public Expr? HeldTemperature { get; init; }

    /// <summary>What outputs show in its place, as they do for an empty vessel.</summary>
    public Func<State>? Shown { get; init; }

    public Expr this[int quantity] => Specific[quantity];

    /// <summary>Null where the medium needs a pressure or a volume that this state lacks.</summary>
    public Expr? BasisPerVolume => Medium.BasisPerVolume(this);

    public Expr? MassPerBasis => Medium.MassPerBasis(this);

    public Expr? Density => MassPerBasis * BasisPerVolume;

    public Expr? Temperature => Medium.TemperatureOf(this);

    /// <summary>The same fluid as it leaves, without what describes the body that it was part of.</summary>
    public State Flowing => new(Medium, Specific);

    public State With(int quantity, Expr specific)
    {
        Expr[] changed = [.. Specific];
        changed[quantity] = specific;
        return this with { Specific = changed };
    }

    /// <summary>One state or the other, by a test.</summary>
    public static State If(Expr test, State then, State otherwise)
    {
        var specific = new Expr[then.Specific.Length];
        for (int k = 0; k < specific.Length; k++) specific[k] = Formula.If(test, then[k], otherwise[k]);
        Expr? pressure = then.Pressure is { } first && otherwise.Pressure is { } second ? Formula.If(test, first, second) : (Expr?)null;
        return new State(then.Medium, specific) { Pressure = pressure };
    }
}
