using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Building;
using Flowsheet.Units.Links;
using Flowsheet.Units.Matter;
using Flowsheet.Units.Measures;
using static Flowsheet.Solver.Symbolic.Formula;

namespace Flowsheet.Units.Vessels;

/// <summary>dn/dt = in - out + V r for each component, and p from the equation of state at n / V.</summary>
internal sealed class Drum() : UnitType("drum", "A rigid vessel of gas.")
{
    /// <summary>Under this pressure, in Pa, a set flow that draws on the drum is throttled.</summary>
    private const double Vacuum = 1e-3;

    private static readonly Field Volume = new("volume", "m^3", "The volume.") { Range = FieldRange.Positive };
    private static readonly Field Pressure = new("pressure", "Pa", "The absolute pressure.") { Range = FieldRange.NonNegative };
    private static readonly Field Initial = Field.Group("initial", "The gas at the start.", [Pressure, .. Composition.Fixed]);

    public override IReadOnlyList<Field> Fields => [Volume, Initial, Reaction.Choice];

    public override void Write(Unit unit)
    {
        if (!unit.Handles(FluidModel.Gas)) return;
        var gas = (Gas)unit.Fluid;
        Expr volume = unit.Read(Volume);
        Expr MolesAt(Expr pressure) => volume * gas.MolarDensity(unit.Model, pressure);

        Setting given = unit[Initial][Pressure];
        Expr start = given.IsGiven || !unit.Site.HasConstraints ? MolesAt(given.Value()) : OpenStart(unit, MolesAt(Fluid.Atmosphere));
        Expr last = MolesAt(Vacuum), typical = Max(unit.Model.SizeOf(start), MolesAt(Fluid.Atmosphere));
        var held = new Holdup(unit, "", Composition.Read(unit.Site, unit[Initial]), start, typical, 1e-6 * last);
        held.Sample = held.Sample with { Volume = volume };
        Expr pressure = gas.Pressure(held.Carrier / volume), charged = unit.Model.Hysteresis(held.Carrier, last, 2 * last, unit.About("charged"));
        held.ReadAs("pressure", pressure, given);
        unit.Model.StiffWhile.Add(Not(charged));

        List<Terminal> inlets = unit.Inlets(least: 0), outlets = unit.Outlets(least: 0), all = [.. inlets, .. outlets];
        foreach (Terminal terminal in all) terminal.Head = new Head(0, pressure, If(charged, 1, Head.SupplyAt(held.Carrier / last)));
        held.Connect(all);
        Holdup.React(unit, held);
        held.Sample = held.Sample with { Shown = () => Routing.Mixing.Formula(unit.Site, all, held.Content, onlyIf: Not(charged)) };
        held.Close();
        unit.Expose("pressure", pressure, Dimension.Pressure);
        unit.Expose("volume", volume, Dimension.Volume);
        unit.ExposeFlow("inflow", inlets);
        unit.ExposeFlow("outflow", outlets);
    }

    /// <summary>An initial amount that a constraint must settle.</summary>
    private static Expr OpenStart(Unit unit, Expr guess)
    {
        Variable moles = unit.Model.Add(Role.Open, unit.About("initial amount"));
        (moles.Start, moles.Nominal) = (guess, guess);
        string warning = $"{unit.Name} has no initial pressure, so it starts at 1 atm";
        unit.Model.Rules.Add(new Rule(Not(Above(Abs(moles.Value - guess), 0)), unit.Origin) { Warning = warning });
        return moles.Value;
    }
}
