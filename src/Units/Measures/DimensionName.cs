namespace Flowsheet.Units.Measures;

/// <summary>How engineers speak of a dimension: its SI unit, its kind, and the units they would write.</summary>
internal sealed record DimensionName(Dimension Dimension, string Unit, string Kind, string Example)
{
    private static readonly DimensionName[] All =
    [
        new(Dimension.None, "", "pure number", "%"),
        new(Dimension.Length, "m", "length", "m or cm"),
        new(Dimension.Area, "m^2", "area", "m^2 or cm^2"),
        new(Dimension.Volume, "m^3", "volume", "m^3 or L"),
        new(Dimension.Mass, "kg", "mass", "kg or g"),
        new(Dimension.Time, "s", "time", "s, min or h"),
        new(Dimension.Amount, "mol", "molar amount", "mol or kmol"),
        new(Dimension.Temperature, "K", "temperature", "K or degC"),
        new(Dimension.Pressure, "Pa", "pressure", "Pa or bar"),
        new(Dimension.Energy, "J", "energy", "J or kJ"),
        new(Dimension.Power, "W", "power", "W or kW"),
        new(Dimension.VolumeFlow, "m^3/s", "volume flow", "m^3/s or L/s"),
        new(Dimension.MassFlow, "kg/s", "mass flow", "kg/s or kg/h"),
        new(Dimension.MolarFlow, "mol/s", "molar flow", "mol/s or kmol/h"),
        new(Dimension.Density, "kg/m^3", "mass per volume", "kg/m^3 or g/L"),
        new(Dimension.MolarConcentration, "mol/m^3", "molar concentration", "mol/m^3 or mol/L"),
        new(Dimension.MolarMass, "kg/mol", "molar mass", "g/mol"),
        new(Dimension.None / Dimension.Time, "1/s", "rate per time", "1/s or 1/h"),
        new(Dimension.Length / Dimension.Time, "m/s", "velocity", "m/s or m/h"),
        new(Dimension.Length / Dimension.Time.Pow(2), "m/s^2", "acceleration", "m/s^2"),
        new(Dimension.Energy / Dimension.Length, "N", "force", "N"),
        new(Dimension.Pressure * Dimension.Time, "Pa*s", "viscosity", "mPa*s or cP"),
        new(Dimension.Pressure / Dimension.Time, "Pa/s", "pressure per time", "Pa/s or bar/min"),
        new(Dimension.Energy / Dimension.Amount, "J/mol", "energy per mole", "J/mol or kJ/mol"),
        new(Dimension.Energy / Dimension.Mass, "J/kg", "energy per mass", "J/kg or kJ/kg"),
        new(Dimension.Energy / Dimension.Temperature, "J/K", "heat capacity", "J/K or kJ/K"),
        new(Dimension.Energy / Dimension.Mass / Dimension.Temperature, "J/(kg*K)", "specific heat capacity", "J/(kg*K) or kJ/(kg*K)"),
        new(Dimension.Energy / Dimension.Amount / Dimension.Temperature, "J/(mol*K)", "molar heat capacity", "J/(mol*K)"),
        new(Dimension.Power / Dimension.Temperature, "W/K", "thermal conductance", "W/K or kW/K"),
        new(Dimension.Power / Dimension.Area / Dimension.Temperature, "W/(m^2*K)", "heat transfer coefficient", "W/(m^2*K)"),
        new(Dimension.MolarConcentration / Dimension.Time, "mol/(m^3*s)", "molar rate per volume", "mol/(m^3*s) or mol/(L*min)"),
        new(Dimension.Density / Dimension.Time, "kg/(m^3*s)", "mass rate per volume", "kg/(m^3*s) or g/(L*h)"),
    ];

    public static DimensionName? Of(Dimension dimension)
    {
        foreach (DimensionName name in All)
            if (name.Dimension == dimension) return name;
        return null;
    }
}
