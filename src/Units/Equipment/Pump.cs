using Flowsheet.Solver.Functions;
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

/// <summary>q = s flow, or the q >= 0 at which s^2 H(q / s) is the head across it, at speed s. power = q dp / efficiency.</summary>
internal sealed class Pump() : LinkType("pump", "A pump with a set flow or a head curve. It never runs backwards.")
{
    /// <summary>Under this fraction of full speed it has stopped. An open one then follows its curve at this speed.</summary>
    private const double Stopped = 1e-9;

    /// <summary>An orifice passes this fraction of its nominal flow at the smoothing head. A pump is made as steep at shut-off.</summary>
    private const double SmoothedOfNominalFlow = 3e-4;

    /// <summary>A step resolves the head under shut-off down to this fraction of the smoothing.</summary>
    private const double ResolvedOfSmoothing = 1e-3;

    /// <summary>A flow this fraction over a curve's last one is beyond the curve and not only at its end.</summary>
    private const double BeyondCurve = 1e-4;

    private static readonly Field Flow = new("flow", FieldKind.Number, "The flow at full speed, by volume at the inlet, mass or moles.")
    {
        Range = FieldRange.NonNegative,
        Varies = true,
        IsClamped = true,
    };

    private static readonly Field Head = new("head", "m", "The head at full speed, as an expression in 'flow'.") { Varies = true };
    private static readonly Field Curve =
        new("curve", FieldKind.Points, "The head at each flow, linear between them and beyond.") { KeyUnit = "m^3/s", Unit = "m" };
    private static readonly Field Speed =
        new("speed", "", "The fraction of full speed.") { Default = "1", Range = FieldRange.NonNegative, Varies = true, IsClamped = true };
    private static readonly Field WhenStopped =
        Field.Choice("when_stopped", "With a head or a curve: whether liquid can pass it at speed 0.", "shut", "open");
    private static readonly Field Efficiency =
        new("efficiency", "", "The power that the fluid gets, over that which it takes.")
        {
            Default = "1",
            Range = FieldRange.Fraction,
            Varies = true,
        };

    public override IReadOnlyList<Field> Fields => [Flow, Head, Curve, Speed, WhenStopped, Efficiency, Link.ElevationField];

    protected override void Write(Unit unit, Link link)
    {
        link.Lifts = true;
        link.IsOneWay = true;
        Expr speed = Max(0, unit.Read(Speed));
        Expr head = -link.Drive / link.Hydrostatics.PressurePerHead(link.Before);
        unit.Expose("head", head, link.Hydrostatics.HeadDimension);
        unit.Expose("speed", speed, Dimension.None);
        ExposePower(unit, link);

        Field? law = unit.Settings.OneOf(needed: true, Flow, Head, Curve);
        if (law == Flow)
        {
            link.IsSet = true;
            link.Flow = speed * Max(0, unit[Flow].Value(StateVariables.FlowConversions(link.Before)));
        }
        else if (law is not null && unit.Requires(Traits.Liquid)) FollowCurve(unit, link, law, speed, head);
    }

    private static void FollowCurve(Unit unit, Link link, Field law, Expr speed, Expr head)
    {
        Expr usualDensity = unit.Medium.Default.BasisPerVolume!.Value;
        Expr nominal = link.Inlet.Stream.NominalFlow.Value / usualDensity;
        PumpCurve curve = law == Curve ? PumpCurve.FromPoints(unit, unit[Curve]) : PumpCurve.FromFormula(unit, unit[Head], nominal);
        link.RatedFlow = curve.LastFlow * usualDensity;

        // The affinity laws.
        Expr s = Max(speed, Stopped);
        Expr HeadAt(Expr flow) => s * s * curve.HeadAt(flow / s);

        // A loss within the smoothing head gives the flow a finite slope at shut-off, and where the curve is flat.
        Expr q = unit.Placeholder();
        Expr smoothing = Thresholds.SmoothingHead * (0.5 * q / (q + SmoothedOfNominalFlow * nominal) + 0.5 * q / nominal);
        Expr onCurve = Root.Of(smoothing - HeadAt(q) + head, q, nominal);
        Expr passes = unit[WhenStopped].Word() == "open" ? 1 : Less(Stopped, speed);
        link.Flow = link.Before.BasisPerVolume!.Value * If(passes, onCurve, 0);
        unit.Model.Watches.Add(new Watch(HeadAt(0) - head, ResolvedOfSmoothing * Thresholds.SmoothingHead));

        if (curve.PeakFlow is { } peak)
        {
            unit.WarnIf(
                And(Above(speed, Stopped), Above(peak * s, onCurve)),
                $"{unit.Name} runs below the flow at which its curve peaks, where a pump can surge; its head there is taken as the peak's");
        }

        if (curve.LastFlow is { } last) WatchEndOfCurve(unit, link, last * s);
    }

    private static void WatchEndOfCurve(Unit unit, Link link, Expr lastFlow)
    {
        Expr flow = link.Inlet.Stream.ShownFlow;
        Expr allowedFlow = (1 + BeyondCurve) * lastFlow + link.Inlet.Stream.NoFlow * unit.Medium.ShownPerBasis(link.Before);
        const string Extrapolated = "The curve's last slope is carried on";
        unit.Limit(
            If(Less(allowedFlow, flow), flow - lastFlow, 0),
            over => $"the flow through {unit.Name} passes the end of its curve, by up to {over:g3} m^3/s. {Extrapolated}");
    }

    private static void ExposePower(Unit unit, Link link)
    {
        Expr efficiency = unit.Read(Efficiency);
        if (efficiency.Number == 0) unit[Efficiency].Error("The efficiency must be above 0.");

        bool isRead = false;
        Expr Power()
        {
            isRead = true;
            return link.Passing.Value / link.Before.BasisPerVolume!.Value * Max(0, -link.Drive) / efficiency;
        }

        unit.ExposeOnRequest("power", Power, Dimension.Power);
        if (!unit[Efficiency].IsGiven) return;

        // Whoever gives an efficiency wants the power, so it is reported where the file lists no outputs.
        unit.Report("power");
        unit.Context.AfterNetwork(() =>
        {
            if (!isRead) unit[Efficiency].Warning($"This efficiency has no effect, since nothing reads {unit.Name}.power.");
        });
    }
}
