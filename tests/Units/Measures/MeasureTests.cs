using CsCheck;
using Flowsheet.Units.Measures;

namespace Flowsheet.Tests.Units.Measures;

[TestClass]
public class MeasureTests
{
    // Expected factors are those printed in NIST SP 811, appendix B, to its seven figures.
    [TestMethod]
    [DataRow("gpm", 6.309020e-5, "m^3/s")]
    [DataRow("GPM", 6.309020e-5, "m^3/s")]
    [DataRow("MGD", 4.381264e-2, "m^3/s")]
    [DataRow("ft3/min", 4.719474e-4, "m^3/s")]
    [DataRow("bbl", 1.589873e-1, "m^3")]
    [DataRow("psi", 6.894757e3, "Pa")]
    [DataRow("mmHg", 1.333224e2, "Pa")]
    [DataRow("inH2O", 2.490889e2, "Pa")]
    [DataRow("hp", 7.456999e2, "W")]
    [DataRow("Btu/(lb*degF)", 4.1868e3, "J/(kg*K)")]
    [DataRow("Btu/(h*ft^2*°F)", 5.678263, "W/(m^2*K)")]
    [DataRow("lb/ft³", 1.601846e1, "kg/m^3")]
    [DataRow("kcal", 4184, "J")]
    [DataRow("kWh", 3.6e6, "J")]
    [DataRow("cP", 1e-3, "Pa*s")]
    [DataRow("lb-mol", 453.59237, "mol")]
    [DataRow("L·s⁻¹", 1e-3, "m^3/s")]
    [DataRow("litres per minute", 1e-3 / 60, "m^3/s")]
    [DataRow("M3/H", 1.0 / 3600, "m^3/s")]
    [DataRow("m**3 / hr", 1.0 / 3600, "m^3/s")]
    [DataRow("mL/sec", 1e-6, "m^3/s")]
    [DataRow("ML/d", 1e3 / 86400, "m^3/s")]
    [DataRow("\u00B5g/l", 1e-6, "kg/m^3")]
    [DataRow("\u03BCg/l", 1e-6, "kg/m^3")]
    [DataRow("mol L\u22121 s\u22121", 1e3, "mol/(m^3*s)")]
    [DataRow("mM", 1, "mol/m^3")]
    [DataRow("kJ/kg K", 1e3, "J/(kg*K)")]
    [DataRow("kJ/kg°C", 1e3, "J/(kg*K)")]
    [DataRow("W/m2K", 1, "W/(m^2*K)")]
    [DataRow("W/m²·K", 1, "W/(m^2*K)")]
    [DataRow("degC/min", 1.0 / 60, "K/s")]
    [DataRow("cm^2.5/s", 1e-5, "m^2.5/s")]
    [DataRow("s/L^(1/3)", 10, "s/m")]
    [DataRow("1/d", 1.0 / 86400, "1/s")]
    [DataRow("%", 0.01, "")]
    [DataRow("kgf/cm2", 9.80665e4, "Pa")]
    [DataRow("ftH2O", 2.989067e3, "Pa")]
    [DataRow("ft H₂O", 2.989067e3, "Pa")]
    [DataRow("mm Hg", 1.333224e2, "Pa")]
    [DataRow("in Hg", 3.386389e3, "Pa")]
    [DataRow("bar(a)", 1e5, "Pa")]
    [DataRow("mPa.s", 1e-3, "Pa*s")]
    [DataRow("kJ/kg.K", 1e3, "J/(kg*K)")]
    [DataRow("kJ/kg-K", 1e3, "J/(kg*K)")]
    [DataRow("Btu/hr-ft2-degF", 5.678263, "W/(m^2*K)")]
    [DataRow("rpm", 1.0 / 60, "1/s")]
    [DataRow("wt%", 0.01, "")]
    [DataRow("% w/w", 0.01, "")]
    [DataRow("mol %", 0.01, "")]
    [DataRow("ppmv", 1e-6, "")]
    [DataRow("pM", 1e-9, "mol/m^3")]
    [DataRow("nm", 1e-9, "m")]
    [DataRow("L/S", 1e-3, "m^3/s")]
    // 43,560 international cubic feet. NIST's 1233.489 is of survey feet.
    [DataRow("acre-ft/d", 43560 * 2.8316846592e-2 / 86400, "m^3/s")]
    public void AUnitHasItsPublishedSize(string text, double factor, string si)
    {
        Measure measure = Measure.Parse(text);
        Assert.AreEqual(factor, measure.Factor, 5e-7 * factor);
        Assert.AreEqual(si, measure.Dimension.ToString());
        Assert.AreEqual(0, measure.Offset);
    }

    [TestMethod]
    [DataRow(25, "degC", 298.15)]
    [DataRow(25, "deg C", 298.15)]
    [DataRow(77, "°F", 298.15)]
    [DataRow(536.67, "degR", 298.15)]
    [DataRow(2, "barg", 301325)]
    [DataRow(20, "mbarg", 103325)]
    [DataRow(0, "PSIG", 101325)]
    [DataRow(25, "Deg C", 298.15)]
    [DataRow(2, "bar(g)", 301325)]
    [DataRow(2, "bar g", 301325)]
    [DataRow(0.2, "MPa (G)", 301325)]
    [DataRow(2, "kgf/cm2(g)", 297458)]
    public void AScaleThatStandsAloneHasItsZero(double number, string unit, double si) => Assert.AreEqual(si, Measure.Parse(unit).ToSi(number), 1e-9);

    [TestMethod]
    [DataRow("mpa", "(mega)")]
    [DataRow("Mpa", "(milli)")]
    [DataRow("MG/L", "(milli)")]
    [DataRow("mw", "(mega)")]
    [DataRow("MMOL", "(mega)")]
    [DataRow("Mbar", "(milli)")]
    [DataRow("ML/MIN", "milli or mega")]
    [DataRow("Nm3/h", "standard conditions")]
    [DataRow("nm3/h", "standard conditions")]
    [DataRow("mg/nm³", "standard conditions")]
    [DataRow("nm^3/h", "standard conditions")]
    [DataRow("uS/cm", "siemens")]
    [DataRow("µS", "siemens")]
    [DataRow("us/cm", "siemens")]
    [DataRow("mS/m", "siemens")]
    [DataRow("S/m", "siemens")]
    [DataRow("US gal", "gallons")]
    [DataRow("PM", "Letter case")]
    [DataRow("ton/h", "tonne")]
    [DataRow("L/mni", "'min'")]
    [DataRow("mÂ³/h", "encodings")]
    [DataRow("km^900", "too large")]
    [DataRow("m/", "cannot be read")]
    [DataRow("(m", "cannot be read")]
    public void ADoubtfulUnitIsRefusedWithItsCause(string text, string cause)
    {
        Assert.IsFalse(Measure.TryParse(text, out _, out string advice));
        Assert.Contains(cause, advice);
    }

    [TestMethod]
    public void ARootAndItsPowerCancel()
    {
        Dimension back = Dimension.Pressure.Pow(1.0 / 49).Pow(7).Pow(7);
        Assert.AreEqual(Dimension.Pressure, back);
        Assert.AreEqual(Dimension.Pressure.GetHashCode(), back.GetHashCode());
        Assert.AreNotEqual(Dimension.Length, Dimension.Volume.Pow(0.333));
    }

    [TestMethod]
    public void APrintedDimensionReadsBack()
    {
        Gen<double> power = Gen.Select(Gen.Int[-6, 6], Seeded.Pick(1, 1, 1, 2, 3, 7, 100), (above, below) => (double)above / below);
        Seeded.Check(Gen.Select(power, power, power, power, power, (m, kg, s, mol, k) => new Dimension(m, kg, s, mol, k)), 2000, dimension =>
        {
            Measure read = Measure.Parse(dimension.ToString());
            Assert.AreEqual(dimension, read.Dimension);
            Assert.AreEqual(1, read.Factor, 1e-12);
        });
    }

    [TestMethod]
    public void NoChangeOfCaseTurnsMilliIntoMega()
    {
        foreach ((string word, _) in UnitSymbols.All().Where(symbol => symbol.Prefix is 'm' or 'M'))
        {
            foreach (string typed in new[] { word.ToUpperInvariant(), word.ToLowerInvariant() }.Where(typed => UnitSymbols.Find(typed) is null))
                Assert.IsFalse(Measure.TryParse(typed, out _, out _), typed);
        }
    }
}
