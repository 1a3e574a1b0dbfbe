using Flowsheet.Solver.Symbolic;

namespace Flowsheet.Units;

/// <summary>An inlet or outlet of a unit type written in C#.</summary>
public sealed class Port
{
    private readonly Unit unit;
    private readonly string name;

    internal Port(Unit unit, string name)
    {
        this.unit = unit;
        this.name = name;
    }

    /// <summary>By volume, or by moles for a gas.</summary>
    public Expr Flow => this["flow"];

    /// <summary>Any variable of the port, such as "temperature" or "mass_fraction.A".</summary>
    public Expr this[string variable]
    {
        get
        {
            if (unit.Find($"{name}.{variable}") is { } readout) return readout.Value;
            unit.Settings.Error($"The type {unit.Type.Name} needs '{variable}', which this fluid does not have.");
            return 1;
        }
    }

    public Expr Concentration(string component) => this[$"concentration.{component}"];
}
