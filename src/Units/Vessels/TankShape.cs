using Flowsheet.Solver.Functions;
using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Building;
using Flowsheet.Units.Measures;
using static Flowsheet.Solver.Symbolic.Formula;

namespace Flowsheet.Units.Vessels;

/// <summary>A tank's volume as a function of its level, and the inverse.</summary>
/// <param name="VolumeAt">V(h).</param>
/// <param name="LevelAt">h(V).</param>
/// <param name="Height">The level at which it overflows, if any.</param>
/// <param name="IsPrism">The area is the same at every level.</param>
internal sealed record TankShape(Func<Expr, Expr> VolumeAt, Func<Expr, Expr> LevelAt, Expr? Height, bool IsPrism = false)
{
    private static readonly Field Area = new("area", "m^2", "The cross-section: a constant, or an expression in 'level'.") { Range = FieldRange.Positive };
    private static readonly Field Diameter = new("diameter", "m", "Of an upright cylinder, a sphere or a horizontal cylinder.") { Range = FieldRange.Positive };
    private static readonly Field Shape =
        new("shape", FieldKind.Choice, "A shape other than an upright cylinder.") { Words = ["cone", "sphere", "horizontal_cylinder"] };
    private static readonly Field Bottom = new("bottom_diameter", "m", "Of a cone.") { Range = FieldRange.NonNegative };
    private static readonly Field Top = new("top_diameter", "m", "Of a cone, at its height.") { Range = FieldRange.Positive };
    private static readonly Field Length = new("length", "m", "Of a horizontal cylinder.") { Range = FieldRange.Positive };
    private static readonly Field Strapping =
        new("strapping", FieldKind.Points, "The volume at each level, linear between them.") { KeyUnit = "m", Unit = "m^3" };
    private static readonly Field Brim = new("height", "m", "The level at which it overflows. Without one it never fills.") { Range = FieldRange.Positive };

    /// <summary>The area falls to zero at the top.</summary>
    public bool ClosesAtTop { get; init; }

    public static Field[] Fields => [Area, Diameter, Shape, Bottom, Top, Length, Strapping, Brim];

    public static TankShape Read(Unit unit)
    {
        Expr? height = unit[Brim].ValueIfGiven();
        Expr level = unit.Model.Add(Role.Work, unit.Origin).Value;
        string? shape = unit[Shape].IsGiven ? unit[Shape].Word() : null;
        Field? size = shape is null ? unit.Settings.OneOf(needed: true, Area, Diameter, Strapping, Shape) : null;
        TankShape read = shape == "cone" ? Cone(unit.Read(Bottom), unit.Read(Top), unit.Read(Brim))
            : shape is not null ? Round(unit, shape == "sphere", level, height)
            : size == Strapping ? Table(unit, height)
            : size == Area ? FromArea(unit, level, height)
            : Prism(size is null ? 1 : Math.PI / 4 * Pow(unit.Read(Diameter), 2), height);
        unit.Outline = (shape, read.Height);
        return read;
    }

    private static TankShape Prism(Expr area, Expr? height) => new(level => area * level, volume => volume / area, height, IsPrism: true);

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
    private static TankShape Round(Unit unit, bool isSphere, Expr level, Expr? height)
    {
        Expr diameter = unit.Read(Diameter), length = isSphere ? 0 : unit.Read(Length);
        if (height is { } brim && unit.Model.ValueAsWritten(brim - diameter) > 0)
            unit[Brim].Error("The height is above the top of the tank.", "Leave it out, and it is the diameter.");
        Expr AreaAt(Expr h) => isSphere ? Math.PI * h * (diameter - h) : 2 * length * Sqrt(Max(0, h * (diameter - h)));
        return Integrated(If(Less(level, diameter), AreaAt(level), AreaAt(diameter / 2)), level, height ?? diameter) with { ClosesAtTop = true };
    }

    private static TankShape FromArea(Unit unit, Expr level, Expr? height)
    {
        Expr area = unit[Area].Formula(name => name == "level" ? new Readout(level, Dimension.Length) : null);
        if (unit.Model.IsFixed(area)) return Prism(area, height);
        Expr At(Expr h) => new Substitution(unit.Model.Graph).Put(level, h).Apply(area);
        if (!unit.Model.IsFixed(At(1)))
        {
            unit[Area].Error("An area may depend only on 'level' and on parameters.");
            return Prism(1, height);
        }

        for (int i = 1; i < 50; i++)
        {
            double h = i / 50.0 * unit.Model.ValueAsWritten(height ?? 1e-3);
            if (unit.Model.ValueAsWritten(At(h)) > 0) continue;
            unit[Area].Error(FormattableString.Invariant($"The area must be above 0, but is not at a level of {h:g3} m."));
            return Prism(1, height);
        }

        return Integrated(area, level, height);
    }

    private static TankShape Table(Unit unit, Expr? height)
    {
        List<(Expr X, Expr Y)> points = [.. unit[Strapping].Points()];
        if (points.Count == 0 || unit.Model.ValueAsWritten(points[0].X) != 0) points.Insert(0, (0, 0));
        bool rises = points.Count > 1 && unit.Model.ValueAsWritten(points[0].Y) == 0;
        for (int i = 1; i < points.Count; i++) rises &= unit.Model.ValueAsWritten(Min(points[i].X - points[i - 1].X, points[i].Y - points[i - 1].Y)) > 0;
        var inverse = points.ConvertAll(point => (point.Y, point.X));
        if (rises) return new(level => Polyline.Through(points, level), volume => Polyline.Through(inverse, volume), height);
        unit[Strapping].Error("The volume must be 0 at level 0, and must rise with the level.");
        return Prism(1, height);
    }
}
