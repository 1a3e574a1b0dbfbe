using Flowsheet.Solver.Functions;
using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Building;
using Flowsheet.Units.Matter;
using Flowsheet.Units.Measures;
using static Flowsheet.Solver.Symbolic.Formula;

namespace Flowsheet.Units.Links;

/// <summary>q = s flow, or the q >= 0 at which s^2 H(q / s) is the head across it, at speed s.</summary>
internal sealed class Pump() : LinkType("pump", "A pump with a set flow or a head curve. It never runs backwards.")
{
    private static readonly Field Flow = new("flow", FieldKind.Number, "The flow at full speed, by volume, mass or moles.") { Range = FieldRange.NonNegative, Varies = true };
    private static readonly Field HeadLaw = new("head", "m", "The head at full speed, as an expression in 'flow'.") { Varies = true };
    private static readonly Field Curve = new("curve", FieldKind.Points, "The head at each flow, linear between them and beyond.") { KeyUnit = "m^3/s", Unit = "m" };
    private static readonly Field Speed = new("speed", "", "The fraction of full speed.") { Default = "1", Range = FieldRange.NonNegative, Varies = true };

    public override IReadOnlyList<Field> Fields => [Flow, HeadLaw, Curve, Speed, Elevation];

    protected override void Write(Unit unit, Link link)
    {
        (link.Lifts, link.IsOneWay) = (true, true);
        Expr speed = Max(0, unit.Read(Speed));
        unit.Expose("head", -link.Drop, link.DropDimension);
        unit.Expose("speed", speed, Dimension.None);
        Field? kind = unit.Settings.OneOf(needed: true, Flow, HeadLaw, Curve);
        if (kind == Flow)
        {
            (link.IsSet, link.Flow) = (true, speed * Max(0, unit[Flow].Value(unit.Fluid.FlowConversions(link.Inlet.Arriving))));
            unit.Site.NoteSetFlow(link.Flow);
        }
        else if (kind is not null && unit.Handles(FluidModel.Dilute, FluidModel.Mixture))
        {
            Expr flow = unit.Model.Add(Role.Work, unit.Origin).Value, typical = unit.Site.TypicalFlow / link.CarrierPerVolume;
            Expr head = kind == Curve ? FromCurve(unit, flow) : unit[HeadLaw].Formula(name => name == "flow" ? new Readout(flow, Dimension.VolumeFlow) : null);
            // A slight inner resistance keeps the flow a function of the head where the curve is flat.
            Expr atFullSpeed = Root.Of(link.Width * (flow / typical) - head - link.Drop / Pow(Max(speed, 1e-9), 2), flow, typical);
            link.Flow = speed * link.CarrierPerVolume * If(Less(1e-9, speed), atFullSpeed, 0);
        }
    }

    private static Expr FromCurve(Unit unit, Expr flow)
    {
        IReadOnlyList<(Expr X, Expr Y)> points = unit[Curve].Points();
        bool falls = points.Count > 1 && unit.Model.Nominal(points[^1].Y - points[^2].Y) < 0;
        if (falls) unit.Site.NoteSetFlow(points[^1].X / unit.Fluid.FlowPerCarrier(unit.Fluid.Default));
        else unit[Curve].Error("A pump's curve needs at least two points, and its head must fall between the last two.");
        return falls ? Polyline.Through(points, flow) : 1;
    }
}
