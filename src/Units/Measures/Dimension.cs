namespace Flowsheet.Units.Measures;

/// <summary>Powers of the base quantities, which may be fractional.</summary>
internal readonly record struct Dimension(double Metre, double Kilogram, double Second, double Mole, double Kelvin);
