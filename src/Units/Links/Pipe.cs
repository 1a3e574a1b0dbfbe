using Flowsheet.Solver.Functions;
using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Matter;
using Flowsheet.Units.Vessels;
using static Flowsheet.Solver.Symbolic.Formula;

namespace Flowsheet.Units.Links;

/// <summary>dh = (f L / D + K) v^2 / 2g. Each friction law is written as the velocity that a friction loss gives, which is explicit.</summary>
internal sealed class Pipe() : LinkType("pipe", "A pipe with friction, which may also hold liquid.")
{
    private const double CriticalReynolds = 2300;

    private static readonly Field Length = new("length", "m", "The length.") { Range = FieldRange.Positive };
    private static readonly Field Diameter = new("diameter", "m", "The inner diameter.") { Range = FieldRange.Positive };
    private static readonly Field Roughness =
        new("roughness", "m", "The wall's roughness: laminar flow, then Colebrook's law.") { Range = FieldRange.NonNegative, Varies = true };
    private static readonly Field Darcy = new("friction_factor", "", "A given Darcy factor.") { Range = FieldRange.Positive, Varies = true };
    private static readonly Field HazenWilliams = new("hazen_williams", "", "The Hazen-Williams C.") { Range = FieldRange.Positive, Varies = true };
    private static readonly Field MinorLoss =
        new("minor_loss", "", "K, the sum of the fittings' loss coefficients.") { Default = "0", Range = FieldRange.NonNegative, Varies = true };
    private static readonly Field CellCount =
        new("cells", FieldKind.Count, "The number of stirred cells that hold its liquid.") { Default = "0", Range = FieldRange.NonNegative };

    public override IReadOnlyList<Field> Fields =>
        [Length, Diameter, Roughness, Darcy, HazenWilliams, MinorLoss, CellCount, Cstr.Initial, Reaction.Choice, Elevation];

    protected override void Write(Unit unit, Link link)
    {
        Expr length = unit.Read(Length), diameter = unit.Read(Diameter), minor = unit.Read(MinorLoss);
        Expr g = unit.Site.Gravity, area = Math.PI / 4 * diameter * diameter;
        Field? law = unit.Settings.OneOf(needed: true, Roughness, Darcy, HazenWilliams);
        Expr friction = law is null ? 1 : unit.Read(law), velocity;
        if (law == Darcy) velocity = Sqrt(2 * g / (friction * length / diameter + minor) / link.DropPerMetre) * link.Root;
        else
        {
            Func<Expr, Expr> speed = law == Roughness
                ? loss => Colebrook(loss / length, diameter, friction, unit.Fluid.Viscosity / link.Density, g)
                : loss => friction * Pow(loss / length * Pow(diameter, 4.8704) / 10.67, 1 / 1.852) / area;
            velocity = link.Signed(drop => speed(FrictionLoss(unit, drop / link.DropPerMetre, loss => minor * Pow(speed(loss), 2) / (2 * g))));
        }

        link.Flow = area * link.CarrierPerVolume * velocity;
        link.ExposeLoss();
        if (unit[CellCount].Count() is not (> 0 and var count) || !unit.Handles(FluidModel.Dilute, FluidModel.Mixture)) return;
        link.HoldsLiquid = true;
        Holdup[] cells = Cells.InSeries(unit, "cell", count, area * length, Cells.Primed(unit, unit[Cstr.Initial], [link.Inlet]), [link.Inlet], [link.Outlet]);
        Holdup.React(unit, cells);
        Cells.Close(unit, cells, cells[^1]);
    }

    /// <summary>The part of the whole loss that is friction.</summary>
    private static Expr FrictionLoss(Unit unit, Expr whole, Func<Expr, Expr> minorLoss)
    {
        Expr loss = unit.Model.Add(Role.Work, unit.Origin).Value, minor = minorLoss(loss);
        return minor.Number == 0 ? whole : Root.Of(loss + minor - whole, loss, whole);
    }

    /// <summary>The friction factor jumps at the critical Reynolds number, so over that range of losses the velocity stays there.</summary>
    private static Expr Colebrook(Expr gradient, Expr diameter, Expr roughness, Expr kinematicViscosity, Expr g)
    {
        Expr laminar = g * diameter * diameter * gradient / (32 * kinematicViscosity);
        Expr u = Sqrt(2 * g * diameter * Max(gradient, 1e-300));
        Expr turbulent = -2 / Math.Log(10) * u * Ln(roughness / (3.7 * diameter) + 2.51 * kinematicViscosity / (diameter * u));
        return Min(laminar, Max(turbulent, CriticalReynolds * kinematicViscosity / diameter));
    }
}
