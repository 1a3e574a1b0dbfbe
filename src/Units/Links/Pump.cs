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
    private static readonly Field Flow =
        new("flow", FieldKind.Number, "The flow at full speed, by volume at the inlet, mass or moles.")
        { Range = FieldRange.NonNegative, Varies = true, IsClamped = true };
    private static readonly Field HeadLaw = new("head", "m", "The head at full speed, as an expression in 'flow'.") { Varies = true };
    private static readonly Field Curve =
        new("curve", FieldKind.Points, "The head at each flow, linear between them and beyond.") { KeyUnit = "m^3/s", Unit = "m" };
    private static readonly Field Speed =
        new("speed", "", "The fraction of full speed.") { Default = "1", Range = FieldRange.NonNegative, Varies = true, IsClamped = true };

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
            Conversion[] ways = unit.Fluid.FlowConversions(link.Before);
            if (link.IsGas) ways = [.. ways, new(Dimension.VolumeFlow, link.CarrierPerVolume)];
            (link.IsSet, link.Flow) = (true, speed * Max(0, unit[Flow].Value(ways)));
            unit.Site.NoteSetFlow(link.Flow);
        }
        else if (kind is not null && unit.Handles(FluidModel.Dilute, FluidModel.Mixture))
        {
            Expr flow = unit.Model.Add(Role.Work, unit.Origin).Value, typical = unit.Site.NominalFlow / link.CarrierPerVolume;
            Expr head = kind == Curve ? FromCurve(unit, flow) : unit[HeadLaw].Formula(name => name == "flow" ? new Readout(flow, Dimension.VolumeFlow) : null);
            Expr? peak = kind == Curve ? PeakOfCurve(unit) : PeakOf(unit, head, flow, typical);
            if (peak is { } least) head = new Substitution(unit.Model.Graph).Put(flow, Max(flow, least)).Apply(head);
            // A loss within the smoothing width gives the flow a finite slope at shut-off, and where the curve is flat.
            Expr smoothing = link.Width * (0.5 * flow / (flow + 3e-4 * typical) + 0.5 * flow / typical);
            Expr lift = -link.Drop / Pow(Max(speed, 1e-9), 2), atFullSpeed = Root.Of(smoothing - head + lift, flow, typical);
            Expr shutOff = new Substitution(unit.Model.Graph).Put(flow, 0).Apply(head);
            unit.Model.Watches.Add(new Watch(shutOff * speed * speed + link.Drop, 1e-3 * link.Width));
            link.Flow = speed * link.CarrierPerVolume * If(Less(1e-9, speed), atFullSpeed, 0);
            string warning = $"{unit.Name} runs below the flow at which its curve peaks, where a pump can surge; its head there is taken as the peak's";
            if (peak is { } stable) unit.Model.Rules.Add(new Rule(And(Above(speed, 1e-9), Above(stable, atFullSpeed)), unit.Origin) { Warning = warning });
        }
    }

    /// <summary>Where a head that rises from shut-off is greatest. Below that flow one head would give two flows, so it is held level.</summary>
    private static Expr? PeakOf(Unit unit, Expr head, Expr flow, Expr typical)
    {
        if (head.Number is not null) return null;
        Expr slope = Calculus.Partial(head, flow), atShutOff = new Substitution(unit.Model.Graph).Put(flow, 0).Apply(slope);
        return unit.Model.IsFixed(atShutOff) && unit.Model.ValueAsWritten(atShutOff) > 0 ? Root.Of(-slope, flow, typical) : (Expr?)null;
    }

    private static Expr? PeakOfCurve(Unit unit)
    {
        IReadOnlyList<(Expr X, Expr Y)> points = unit[Curve].Points();
        int highest = 0;
        for (int i = 1; i < points.Count; i++)
            if (unit.Model.ValueAsWritten(points[i].Y - points[highest].Y) > 0) highest = i;
        return highest > 0 ? points[highest].X : (Expr?)null;
    }

    private static Expr FromCurve(Unit unit, Expr flow)
    {
        IReadOnlyList<(Expr X, Expr Y)> points = unit[Curve].Points();
        bool falls = points.Count > 1 && unit.Model.ValueAsWritten(points[^1].Y - points[^2].Y) < 0;
        if (falls) unit.Site.NoteSetFlow(points[^1].X / unit.Fluid.FlowPerCarrier(unit.Fluid.Default));
        else unit[Curve].Error("A pump's curve needs at least two points, and its head must fall between the last two.");
        return falls ? Polyline.Through(points, flow) : 1;
    }
}
