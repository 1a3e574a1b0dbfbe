using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Building;
using Flowsheet.Units.Media;
using Flowsheet.Units.Numerics;
using static Flowsheet.Solver.Symbolic.Formula;

namespace Flowsheet.Units.Ports;

/// <summary>The momentum of the fluid in a link: inertance d(flow)/dt = drive - loss(flow).</summary>
/// <param name="Length">Of the column.</param>
/// <param name="Inertance">The pressure that changes its flow by one unit of the basis per second, each second.</param>
/// <param name="Loss">The pressure that a flow loses, with the sign of that flow.</param>
/// <param name="InitialFlow">Where the file may give the flow at the start.</param>
/// <param name="Start">That flow, if it does.</param>
internal sealed record Inertia(Expr Length, Expr Inertance, Func<Expr, Expr> Loss, Setting InitialFlow, Expr? Start);

/// <summary>What a flow law is written in terms of. The network later ties it to the pressures around it.</summary>
internal sealed class Link
{
    public static readonly Field ElevationField =
        new("elevation", "m", "The height of its outlet, where no vessel or junction gives one; by default that of what feeds it.");

    private readonly Variable drive;

    public Link(Unit unit, FluidPort inlet, FluidPort outlet)
    {
        Unit = unit;
        Inlet = inlet;
        Outlet = outlet;
        inlet.Link = this;
        outlet.Link = this;
        drive = unit.Alias("pressure_drop");
        Passing = unit.Unknown("flow", inlet.Stream.NominalFlow.Value);
        StatedElevation = unit[ElevationField].ValueIfGiven();
        unit.Context.Links.Add(this);
    }

    public Unit Unit { get; }

    public FluidPort Inlet { get; }

    public FluidPort Outlet { get; }

    public Hydrostatics Hydrostatics => Inlet.Side.Hydrostatics;

    public Expr? StatedElevation { get; }

    public Expr Elevation { get; set; }

    /// <summary>Its law reads a pressure at its own elevation.</summary>
    public bool ReadsElevation { get; set; }

    /// <summary>p_in - p_out + rho g (z_in - z_out), with the mean of the densities at its ends.</summary>
    public Expr Drive => drive.Value;

    /// <summary>The flow of the basis while both ends have fluid to give.</summary>
    public Expr Flow { get; set; }

    /// <summary>In place of <see cref="Flow"/>, for a link whose flow is integrated.</summary>
    public Inertia? Inertia { get; set; }

    /// <summary>The flow of the basis that really passes.</summary>
    public Variable Passing { get; }

    /// <summary>The flow that it is made for, if its law does not show that.</summary>
    public Expr? RatedFlow { get; set; }

    public bool IsOneWay { get; set; }

    /// <summary>A pump: it can draw a port dry whatever the pressures.</summary>
    public bool Lifts { get; set; }

    /// <summary>The flow does not depend on the pressures.</summary>
    public bool IsSet { get; set; }

    /// <summary>It has volumes of its own, whose balances give its outflow.</summary>
    public bool HoldsLiquid { get; set; }

    /// <summary>The aliases among these variables stand for its fields, where those read the plant's variables.</summary>
    public Range FieldVariables { get; set; }

    /// <summary>What arrives at the inlet, at the pressure there.</summary>
    public State Before => field ??= Inlet.Arriving with { Pressure = Max(InletPressure.Value, Hydrostatics.Smoothing) };

    /// <summary>What would arrive at the outlet, at the pressure there.</summary>
    public State After => field ??= Outlet.Arriving with { Pressure = Max(OutletPressure.Value, Hydrostatics.Smoothing) };

    /// <summary>What the drive sends through it.</summary>
    public State Upstream => field ??= Lifts ? Before : State.If(Less(Drive, 0), After, Before);

    /// <summary>The absolute pressure.</summary>
    public Late InletPressure => field ??= Unit.Late("inlet pressure");

    public Late OutletPressure => field ??= Unit.Late("outlet pressure");

    /// <summary>The square root of the drive, with its sign, and straight near zero.</summary>
    public Expr RootOfDrive => SignedRoot(Drive, Hydrostatics.Smoothing);

    public FluidPort OtherEnd(FluidPort port) => port == Inlet ? Outlet : Inlet;

    /// <summary>sign(drive) f(|drive|), straight near zero.</summary>
    public Expr Signed(Func<Expr, Expr> ofSize)
    {
        Expr size = Max(Hydrostatics.Smoothing, Abs(Drive));
        return ofSize(size) * (Drive / size);
    }

    /// <summary>The density of a state, with an error if the medium cannot give one.</summary>
    public Expr DensityOf(State state)
    {
        if (state.Density is { } density) return density;
        Unit.Settings.Error($"The flow through {Unit.Name} depends on the gas's density.", "Give every component a 'molar_mass'.");
        return 1;
    }

    /// <summary>Called by the network, once both ends have their pressures.</summary>
    public void SetDrive(Expr value)
    {
        drive.Definition = value;
        InletPressure.Define(() => Hydrostatics.Absolute(Inlet.Pressure));
        OutletPressure.Define(() => Hydrostatics.Absolute(Outlet.Pressure));
    }
}
