using Flowsheet.Solver.Functions;
using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Building;
using Flowsheet.Units.Measures;
using Flowsheet.Units.Numerics;
using static Flowsheet.Solver.Symbolic.Formula;

namespace Flowsheet.Units.Parts;

/// <summary>H(q): the head of a pump at full speed.</summary>
internal sealed class PumpCurve
{
    private readonly Unit unit;
    private readonly Expr flow;
    private readonly Expr head;

    private PumpCurve(Unit unit, Expr flow, Expr head)
    {
        this.unit = unit;
        this.flow = flow;
        this.head = head;
    }

    /// <summary>
    /// Where a head that rises from shut-off is greatest. Below that flow one head would give two flows, so it is
    /// held level.
    /// </summary>
    public Expr? PeakFlow { get; private init; }

    /// <summary>For a curve of points: the flow at the last.</summary>
    public Expr? LastFlow { get; private init; }

    /// <summary>From an expression in 'flow'. A search for its peak starts at the nominal flow.</summary>
    public static PumpCurve FromFormula(Unit unit, Setting formula, Expr nominalFlow)
    {
        Expr flow = unit.Placeholder();
        Expr head = formula.Formula(name => name == "flow" ? new Readout(flow, Dimension.VolumeFlow) : null);
        Expr slope = Calculus.Partial(head, flow);
        Expr atShutOff = new Substitution(unit.Model.Graph).Put(flow, 0).Apply(slope);
        bool hasHump = unit.Model.IsFixed(atShutOff) && unit.Model.ValueAsWritten(atShutOff) > 0;
        return new PumpCurve(unit, flow, head) { PeakFlow = hasHump ? Root.Of(-slope, flow, nominalFlow) : (Expr?)null };
    }

    public static PumpCurve FromPoints(Unit unit, Setting curve)
    {
        Func<Expr, double> valueOf = unit.Model.ValueAsWritten;
        Expr flow = unit.Placeholder();
        IReadOnlyList<(Expr Flow, Expr Head)> points = curve.Points();
        if (points.Count < 2 || !(valueOf(points[^1].Head - points[^2].Head) < 0))
        {
            curve.Error("A pump's curve needs at least two points, and its head must fall between the last two.");
            return new PumpCurve(unit, flow, 1);
        }

        int highest = 0;
        for (int i = 1; i < points.Count; i++)
            if (valueOf(points[i].Head - points[highest].Head) > 0) highest = i;
        return new PumpCurve(unit, flow, Polyline.Through(points, flow))
        {
            PeakFlow = highest > 0 ? points[highest].Flow : (Expr?)null,
            LastFlow = points[^1].Flow,
        };
    }

    public Expr HeadAt(Expr atFullSpeed) =>
        new Substitution(unit.Model.Graph).Put(flow, PeakFlow is { } peak ? Max(atFullSpeed, peak) : atFullSpeed).Apply(head);
}
