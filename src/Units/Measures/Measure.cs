namespace Flowsheet.Units.Measures;

/// <summary>A unit of measure: SI = number * Factor + Offset. Only degC, degF and gauge pressures, standing alone, have an offset.</summary>
internal sealed record Measure(string Text, Dimension Dimension, double Factor, double Offset = 0)
{
    public double ToSi(double number) => number * Factor + Offset;

    public double FromSi(double value) => (value - Offset) / Factor;
}
