using Flowsheet.Solver.Functions;
using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Building;
using Flowsheet.Units.Measures;
using Flowsheet.Units.Numerics;
using static Flowsheet.Solver.Symbolic.Formula;

namespace Flowsheet.Units.Parts;

/// <summary>A tank's volume as a function of its level, and the inverse.</summary>
/// <param name="VolumeAt">V(h).</param>
/// <param name="LevelAt">h(V).</param>
/// <param name="Height">The level at which it overflows, if any.</param>
internal sealed record TankShape(Func<Expr, Expr> VolumeAt, Func<Expr, Expr> LevelAt, Expr? Height)
{
    /// <summary>An area that is a formula is checked to be positive at this many levels.</summary>
    private const int CheckedLevels = 50;

    /// <summary>And up to this level, in m, if the tank has no height: any tank is at least so tall.</summary>
    private const double LeastHeight = 1e-3;

    private static readonly Field Area =
        new("area", "m^2", "The cross-section: a constant, or an expression in 'level'.") { Range = FieldRange.Positive };
    private static readonly Field Diameter =
        new("diameter", "m", "Of an upright cylinder, a sphere or a horizontal cylinder.") { Range = FieldRange.Positive };
    private static readonly Field Shape =
        new("shape", FieldKind.Choice, "A shape other than an upright cylinder.") { Words = ["cone", "sphere", "horizontal_cylinder"] };
    private static readonly Field Bottom = new("bottom_diameter", "m", "Of a cone.") { Range = FieldRange.NonNegative };
    private static readonly Field Top = new("top_diameter", "m", "Of a cone, at its height.") { Range = FieldRange.Positive };
    private static readonly Field Length = new("length", "m", "Of a horizontal cylinder.") { Range = FieldRange.Positive };
    private static readonly Field Strapping =
        new("strapping", FieldKind.Points, "The volume at each level, linear between them.") { KeyUnit = "m", Unit = "m^3" };
    private static readonly Field Brim =
        new("height", "m", "The level at which it overflows. Without one it never fills.") { Range = FieldRange.Positive };

    public static Field[] Fields => [Area, Diameter, Shape, Bottom, Top, Length, Strapping, Brim];

    /// <summary>The area is the same at every level.</summary>
    public bool IsPrism { get; init; }

    /// <summary>The area falls to zero at the top.</summary>
    public bool ClosesAtTop { get; init; }

    /// <summary>For a strapping table: its last level, above which the shape is only a guess.</summary>
    public Expr? KnownUpTo { get; init; }

    public static TankShape Read(Unit unit)
    {
        Expr? height = unit[Brim].ValueIfGiven();
        string? word = unit[Shape].IsGiven ? unit[Shape].Word() : null;
        TankShape shape = word switch
        {
            null => Upright(unit, height),
            "cone" => Cone(unit.Read(Bottom), unit.Read(Top), unit.Read(Brim)),
            _ => Round(unit, isSphere: word == "sphere", height),
        };
        unit.Outline = (word, shape.Height);
        return shape;
    }

    private static TankShape Upright(Unit unit, Expr? height)
    {
        Field? size = unit.Settings.OneOf(needed: true, Area, Diameter, Strapping, Shape);
        if (size == Strapping) return FromTable(unit, height);
        if (size == Area) return FromArea(unit, height);
        return Prism(size is null ? 1 : Math.PI / 4 * Pow(unit.Read(Diameter), 2), height);
    }

    private static TankShape Prism(Expr area, Expr? height) =>
        new(level => area * level, volume => volume / area, height) { IsPrism = true };

    /// <summary>V(h) is the integral of the area from 0 to h.</summary>
    private static TankShape Integrated(Expr area, Expr level, Expr? height) =>
        new(upper => upper.Number == 0 ? 0 : Integral.Of(area, level, upper), volume => Integral.Inverse(area, level, volume), height);

    /// <summary>V = pi h (d0^2 + d0 d + d^2) / 12, in a form that also holds for equal diameters.</summary>
    private static TankShape Cone(Expr bottom, Expr top, Expr height)
    {
        Expr flare = (top - bottom) / height;
        Expr MeanArea(Expr diameter) => Math.PI / 12 * (bottom * bottom + diameter * (bottom + diameter));
        Expr DiameterHolding(Expr volume) => Cbrt(Pow(bottom, 3) + 12 / Math.PI * flare * volume);
        return new(level => level * MeanArea(bottom + flare * level), volume => volume / MeanArea(DiameterHolding(volume)), height);
    }

    /// <summary>Above its top, which only an overflow law lets the level pass, it goes on at its greatest area.</summary>
    private static TankShape Round(Unit unit, bool isSphere, Expr? height)
    {
        Expr diameter = unit.Read(Diameter);
        Expr length = isSphere ? 0 : unit.Read(Length);
        if (height is { } brim && unit.Model.ValueAsWritten(brim - diameter) > 0)
            unit[Brim].Error("The height is above the top of the tank.", "Leave it out, and it is the diameter.");

        Expr AreaAt(Expr h) => isSphere ? Math.PI * h * (diameter - h) : 2 * length * Sqrt(Max(0, h * (diameter - h)));
        Expr level = unit.Placeholder();
        Expr area = If(Less(level, diameter), AreaAt(level), AreaAt(diameter / 2));
        return Integrated(area, level, height ?? diameter) with { ClosesAtTop = true };
    }

    private static TankShape FromArea(Unit unit, Expr? height)
    {
        Expr level = unit.Placeholder();
        Expr area = unit[Area].Formula(name => name == "level" ? new Readout(level, Dimension.Length) : null);
        if (unit.Model.IsFixed(area)) return Prism(area, height);

        Expr AreaAt(Expr h) => new Substitution(unit.Model.Graph).Put(level, h).Apply(area);
        if (!unit.Model.IsFixed(AreaAt(1)))
        {
            unit[Area].Error("An area may depend only on 'level' and on parameters.");
            return Prism(1, height);
        }

        for (int i = 1; i < CheckedLevels; i++)
        {
            double h = (double)i / CheckedLevels * unit.Model.ValueAsWritten(height ?? LeastHeight);
            if (unit.Model.ValueAsWritten(AreaAt(h)) > 0) continue;
            unit[Area].Error(FormattableString.Invariant($"The area must be above 0, but is not at a level of {h:g3} m."));
            return Prism(1, height);
        }

        return Integrated(area, level, height);
    }

    private static TankShape FromTable(Unit unit, Expr? height)
    {
        Func<Expr, double> valueOf = unit.Model.ValueAsWritten;
        List<(Expr Level, Expr Volume)> points = [.. unit[Strapping].Points()];
        if (points.Count == 0 || valueOf(points[0].Level) != 0) points.Insert(0, (0, 0));

        bool rises = points.Count > 1 && valueOf(points[0].Volume) == 0;
        for (int i = 1; i < points.Count; i++)
            rises &= valueOf(points[i].Level - points[i - 1].Level) > 0 && valueOf(points[i].Volume - points[i - 1].Volume) > 0;
        if (!rises)
        {
            unit[Strapping].Error("The volume must be 0 at level 0, and must rise with the level.");
            return Prism(1, height);
        }

        var inverse = points.ConvertAll(point => (point.Volume, point.Level));
        return new(level => Polyline.Through(points, level), volume => Polyline.Through(inverse, volume), height)
        {
            KnownUpTo = points[^1].Level,
        };
    }
}
