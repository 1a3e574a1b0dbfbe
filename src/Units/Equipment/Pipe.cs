using Flowsheet.Solver.Functions;
using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Building;
using Flowsheet.Units.Media;
using Flowsheet.Units.Parts;
using Flowsheet.Units.Ports;
using static Flowsheet.Solver.Symbolic.Formula;

namespace Flowsheet.Units.Equipment;

/// <summary>dp = (f L / D + K) rho v^2 / 2. With inertia, (L / A) d(mass flow)/dt = drive - dp.</summary>
internal sealed class Pipe() : LinkType("pipe", "A pipe with friction, which may also have inertia and hold liquid.")
{
    private static readonly Field Length = new("length", "m", "The length.") { Range = FieldRange.Positive };
    private static readonly Field Diameter = new("diameter", "m", "The inner diameter.") { Range = FieldRange.Positive };
    private static readonly Field Roughness =
        new("roughness", "m", "The wall's roughness: laminar flow, then Colebrook's law.")
        {
            Range = FieldRange.NonNegative,
            Varies = true,
        };
    private static readonly Field Darcy =
        new("friction_factor", "", "A given Darcy factor.") { Range = FieldRange.Positive, Varies = true };
    private static readonly Field HazenWilliams =
        new("hazen_williams", "", "The Hazen-Williams C.") { Range = FieldRange.Positive, Varies = true };
    private static readonly Field MinorLoss =
        new("minor_loss", "", "K, the sum of the fittings' loss coefficients.")
        {
            Default = "0",
            Range = FieldRange.NonNegative,
            Varies = true,
        };
    private static readonly Field HasInertia =
        new("inertia", FieldKind.Flag, "Whether its flow takes time to change.") { Default = "false" };
    private static readonly Field CellCount =
        new("cells", FieldKind.Count, "The number of stirred cells that hold its liquid.")
        {
            Default = "0",
            Range = FieldRange.NonNegative,
        };
    private static readonly Field InitialFlow =
        new("flow", FieldKind.Number, "With inertia: the flow, by volume, mass or moles; by default at rest.");
    private static readonly Field Initial =
        Field.Group("initial", "The flow and the content at the start.", [InitialFlow, .. Composition.Fixed]);

    public override IReadOnlyList<Field> Fields =>
    [
        Length, Diameter, Roughness, Darcy, HazenWilliams, MinorLoss, HasInertia,
        CellCount, Initial, Reactions.Choice, Link.ElevationField,
    ];

    internal override long StatesOf(Setting settings, Medium medium) => Cells.StatesOf(settings[CellCount], medium);

    protected override void Write(Unit unit, Link link)
    {
        var bore = new Bore(unit.Read(Length), unit.Read(Diameter), unit.Read(MinorLoss));
        int cellCount = unit[CellCount].Count();
        link.HoldsLiquid = cellCount > 0 && unit.Requires(Traits.Liquid);
        Func<State, IFriction> frictionOf = ReadFriction(unit, link, bore);

        link.Flow = SteadyFlow(unit, link, bore, frictionOf(link.Upstream));
        if (unit[HasInertia].Flag()) link.Inertia = InertiaOf(unit, link, bore, frictionOf);
        else if (unit[Initial][InitialFlow].IsGiven)
            unit.Refuse(
                $"The initial flow of {unit.Name} would have no effect, since its flow follows its pressures at once.",
                "Add 'inertia: true'.");
        Resistance.ExposeLoss(link);
        if (!link.HoldsLiquid) return;

        var spec = new VolumeSpec(unit, Composition.Primed(unit, unit[Initial], [link.Inlet])) { Part = "cell" };
        Volume[] cells = Cells.InSeries(spec, cellCount, bore.Area * bore.Length, [link.Inlet], [link.Outlet]);
        Reactions.RunIn(unit, cells);
        Cells.Close(unit, cells, cells[^1]);
    }

    /// <summary>The law of friction, for whatever state flows.</summary>
    private static Func<State, IFriction> ReadFriction(Unit unit, Link link, Bore bore)
    {
        Field? law = unit.Settings.OneOf(needed: true, Roughness, Darcy, HazenWilliams);
        Expr value = law is null ? 1 : unit.Read(law);
        if (law == HazenWilliams) return _ => new HazenWilliamsFriction(value, bore.Diameter, link.Hydrostatics.Gravity);
        if (law != Roughness) return _ => new DarcyFriction(value, bore.Diameter);

        const double Greatest = ColebrookFriction.GreatestRelativeRoughness;
        const string Validity = "Colebrook's law holds only up to";
        unit.Limit(value / bore.Diameter - Greatest, excess =>
            $"the roughness of {unit.Name} is {100 * (Greatest + excess):g3} % of its diameter, but {Validity} {100 * Greatest} %");
        return state => new ColebrookFriction(unit, value, bore.Diameter, state.Medium.Viscosity(state) / link.DensityOf(state));
    }

    private static Expr SteadyFlow(Unit unit, Link link, Bore bore, IFriction friction)
    {
        // With a constant factor, friction is one more loss coefficient.
        if (friction is DarcyFriction darcy)
        {
            Expr lossCoefficient = darcy.Factor * bore.Length / bore.Diameter + bore.MinorLoss;
            return Resistance.Jet(link, bore.Area / Sqrt(lossCoefficient));
        }

        Expr density = link.DensityOf(link.Upstream);
        Expr velocity = link.Signed(drop => friction.VelocityAt(FrictionGradient(unit, bore, friction, drop / (density * bore.Length))));
        return Resistance.FromVolume(link, bore.Area * velocity);
    }

    /// <summary>The part of the whole gradient that friction takes, beside the fittings.</summary>
    private static Expr FrictionGradient(Unit unit, Bore bore, IFriction friction, Expr whole)
    {
        if (bore.MinorLoss.Number == 0) return whole;
        Expr gradient = unit.Placeholder();
        Expr ofFittings = bore.MinorLoss * Pow(friction.VelocityAt(gradient), 2) / (2 * bore.Length);
        return Root.Of(gradient + ofFittings - whole, gradient, whole);
    }

    private static Inertia InertiaOf(Unit unit, Link link, Bore bore, Func<State, IFriction> frictionOf)
    {
        Expr Loss(Expr flow)
        {
            State upstream = State.If(Less(flow, 0), link.After, link.Before);
            Expr velocity = flow / (upstream.BasisPerVolume!.Value * bore.Area);
            Expr ofFittings = bore.MinorLoss * velocity * Abs(velocity) / 2;
            return link.DensityOf(upstream) * (bore.Length * frictionOf(upstream).GradientAt(velocity) + ofFittings);
        }

        // However smooth it is, a head gives it no more than the speed of a free jet.
        link.RatedFlow = Min(link.Flow, Resistance.Jet(link, bore.Area));

        Expr massPerBasis = (link.Before.MassPerBasis + link.After.MassPerBasis) / 2 ?? 1;
        Setting initial = unit[Initial][InitialFlow];
        Expr inertance = bore.Length / bore.Area * massPerBasis;
        Expr? startFlow = initial.IsGiven ? StartFlow(link, initial) : (Expr?)null;
        return new Inertia(bore.Length, inertance, Loss, initial, startFlow);
    }

    /// <summary>The flow that the file gives, of whatever is upstream.</summary>
    private static Expr StartFlow(Link link, Setting initial)
    {
        Expr forward = initial.Value(StateVariables.FlowConversions(link.Before));
        Expr backward = initial.Value(StateVariables.FlowConversions(link.After));
        return If(Less(forward, 0), backward, forward);
    }

    private sealed record Bore(Expr Length, Expr Diameter, Expr MinorLoss)
    {
        public Expr Area => Math.PI / 4 * Diameter * Diameter;
    }
}
