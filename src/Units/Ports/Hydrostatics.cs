using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Measures;
using Flowsheet.Units.Media;
using Flowsheet.Units.Numerics;

namespace Flowsheet.Units.Ports;

/// <summary>
/// Pressures, heads and the weight of a medium. What drives a flow is p_in - p_out + rho g (z_in - z_out).
/// </summary>
/// <remarks>
/// Pressures are kept as piezometric ones, P = p - p0 + rho0 g z, with a constant p0 and rho0. The drive is then
/// P_in - P_out + (rho - rho0) g (z_in - z_out). At constant density the last term is gone, so heights cancel exactly
/// round any loop, and a network at rest has no flow from round-off.
/// </remarks>
internal sealed class Hydrostatics(Medium medium, Expr gravity)
{
    public const string NoWeight = "This elevation has no effect, since the weight of a gas is not counted.";

    /// <summary>A metre of water in Pa, which stands for a metre of a medium that has no weight.</summary>
    private const double MetreOfWater = 9806.65;

    private readonly Expr? referenceDensity = medium.WeighedDensity(medium.Default);

    public bool HasWeight => referenceDensity is not null;

    public bool IsGravityUsed { get; private set; }

    public Expr Gravity
    {
        get
        {
            IsGravityUsed = true;
            return gravity;
        }
    }

    /// <summary>A head is in metres of a liquid. For a gas it is the pressure itself.</summary>
    public Dimension HeadDimension => HasWeight ? Dimension.Length : Dimension.Pressure;

    /// <summary>The pressure of one metre of the medium.</summary>
    public Expr Metre => HasWeight ? ReferenceWeight : MetreOfWater;

    /// <summary>The usual size of a pressure that has to be found.</summary>
    public Expr NominalPressure => HasWeight ? Metre : Medium.Atmosphere;

    /// <summary>Within this driving pressure, a flow law is straight.</summary>
    public Expr Smoothing => Thresholds.SmoothingHead * Metre;

    /// <summary>p0. A liquid is near the air's pressure, and a gas may be near a vacuum.</summary>
    private double ReferencePressure => HasWeight ? Medium.Atmosphere : 0;

    private Expr ReferenceWeight => referenceDensity is { } density ? density * Gravity : 0;

    /// <summary>rho g for a liquid, and 1 for a gas.</summary>
    public Expr PressurePerHead(State state) => medium.WeighedDensity(state) is { } density ? density * Gravity : 1;

    public PortPressure At(Expr elevation, Expr absolute) => new(elevation, absolute - ReferencePressure + ReferenceColumn(elevation), 0);

    public PortPressure InAir(Expr elevation) => At(elevation, Medium.Atmosphere);

    /// <summary>The pressure at a depth under a surface: p = p_top + rho g depth.</summary>
    public PortPressure UnderSurface(Expr elevation, Expr topPressure, State liquid, Expr depth) =>
        At(elevation, topPressure) with { Excess = PressurePerHead(liquid) * depth, IsOfVessel = true };

    /// <summary>The pressure in a rigid vessel, all of which follows from what it holds.</summary>
    public PortPressure InVessel(Expr absolute) => At(0, 0) with { Excess = absolute, IsOfVessel = true };

    /// <summary>The pressure in a liquid at a head: p = 1 atm + rho g (head - z).</summary>
    public PortPressure AtHead(Expr elevation, Expr head, State liquid)
    {
        Expr weight = PressurePerHead(liquid);
        return new PortPressure(elevation, weight * head + (ReferenceWeight - weight) * elevation, 0);
    }

    public Expr Absolute(PortPressure pressure) =>
        pressure.Datum - ReferenceColumn(pressure.Elevation) + pressure.Excess + pressure.Offset + ReferencePressure;

    /// <summary>z + (p - 1 atm) / (rho g), with the density of the liquid there.</summary>
    public Expr Head(Expr piezometric, Expr elevation, State there)
    {
        if (!HasWeight) return piezometric;
        Expr weight = PressurePerHead(there);
        return (piezometric + (weight - ReferenceWeight) * elevation) / weight;
    }

    /// <summary>
    /// What a column between two heights adds to the difference of piezometric pressures: (rho - rho0) g (z_from -
    /// z_to).
    /// </summary>
    /// <param name="from">The height of its start.</param>
    /// <param name="to">The height of its end.</param>
    /// <param name="density">Asked for only if the heights differ.</param>
    public Expr Buoyancy(Expr from, Expr to, Func<Expr> density)
    {
        Expr fall = from - to;
        return referenceDensity is { } reference && fall.Number != 0 ? (density() - reference) * Gravity * fall : 0;
    }

    /// <summary>rho0 g z. At no height it does not count as a use of gravity.</summary>
    private Expr ReferenceColumn(Expr height) => height.Number == 0 ? 0 : ReferenceWeight * height;
}
