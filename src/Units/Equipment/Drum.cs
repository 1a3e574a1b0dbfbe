using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Building;
using Flowsheet.Units.Measures;
using Flowsheet.Units.Media;
using Flowsheet.Units.Numerics;
using Flowsheet.Units.Parts;
using Flowsheet.Units.Ports;
using static Flowsheet.Solver.Symbolic.Formula;

namespace Flowsheet.Units.Equipment;

/// <summary>dn/dt = in - out + V r for each component, and p from the equation of state at n / V.</summary>
internal sealed class Drum() : UnitType("drum", "A rigid vessel of gas.")
{
    /// <summary>Under this pressure, in Pa, a set flow that draws on the drum is throttled.</summary>
    private const double Vacuum = 1e-3;

    /// <summary>The heel, as a fraction of what it holds at that pressure: too little to show in a composition even there.</summary>
    private const double HeelOfVacuum = 1e-6;

    private static readonly Field Size = new("volume", "m^3", "The volume.") { Range = FieldRange.Positive };
    private static readonly Field Pressure = new("pressure", "Pa", "The absolute pressure.") { Range = FieldRange.NonNegative };
    private static readonly Field Initial = Field.Group("initial", "The gas at the start.", [Pressure, .. Composition.Fixed]);

    public override IReadOnlyList<Field> Fields => [Size, Initial, Reactions.Choice];

    internal override Traits Needs => Traits.Compressible;

    public override void Write(Unit unit)
    {
        Expr size = unit.Read(Size);
        var initial = Composition.Read(unit, unit[Initial]);
        Expr AmountAt(Expr pressure) => size * (initial.State with { Pressure = pressure }).BasisPerVolume!.Value;

        Setting given = unit[Initial][Pressure];
        bool isLeftToConstraints = !given.IsGiven && unit.Context.HasConstraints;
        Expr start = isLeftToConstraints ? OpenStart(unit, AmountAt(Medium.Atmosphere)) : AmountAt(given.Value());
        Expr nominal = Max(unit.Model.SizeOf(start), AmountAt(Medium.Atmosphere));
        var spec = new VolumeSpec(unit, initial) { RigidVolume = size };
        var gas = new Volume(spec, new Charge(start, nominal, HeelOfVacuum * AmountAt(Vacuum)));

        Expr pressure = unit.Medium.PressureAt(gas.Amount / size);
        var charge = DryOut.Of(unit.Model, gas.Amount, AmountAt(Vacuum), unit.About("charged"), isWholeVessel: true);
        unit.Model.StiffWhile.Add(Not(charge.HasPlenty));
        gas.ReadAs("pressure", pressure, given);

        List<FluidPort> inlets = unit.Connect(PortSpec.In.Optional);
        List<FluidPort> outlets = unit.Connect(PortSpec.Out.Optional);
        gas.Connect([.. inlets, .. outlets], unit.Hydrostatics.InVessel(pressure) with { Supply = charge.Supply });
        Reactions.RunIn(unit, gas);
        gas.ShowInflowWhile(Not(charge.HasPlenty), [.. inlets, .. outlets]);
        gas.Close();

        unit.Expose("pressure", pressure, Dimension.Pressure);
        unit.Expose("volume", size, Dimension.Volume);
        unit.ExposeFlow("inflow", inlets);
        unit.ExposeFlow("outflow", outlets);
    }

    internal override IReadOnlyList<PortSpec> PortsOf(Setting settings) => [PortSpec.In, PortSpec.Out];

    internal override long StatesOf(Setting settings, Medium medium) => medium.Count;

    /// <summary>An initial amount that a constraint must settle.</summary>
    private static Expr OpenStart(Unit unit, Expr guess)
    {
        Variable amount = unit.Model.Add(Role.Open, unit.About("initial amount"));
        amount.Start = guess;
        amount.Nominal = guess;
        unit.WarnIf(Not(Above(Abs(amount.Value - guess), 0)), $"{unit.Name} has no initial pressure, so it starts at 1 atm");
        return amount.Value;
    }
}
