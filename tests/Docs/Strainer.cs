using Flowsheet.Solver.Symbolic;
using Flowsheet.Units;
using static Flowsheet.Solver.Symbolic.Formula;

namespace Flowsheet.Tests.Docs;

public sealed class Strainer() : UnitType("strainer", "Catches solutes, less well as it fills.")
{
    private static readonly Field Efficiency = new("efficiency", "", "The fraction caught when clean.") { Default = "90 %", Range = FieldRange.Fraction };
    private static readonly Field Capacity = new("capacity", "kg", "The most that it can hold of each component.") { Range = FieldRange.Positive };

    public override IReadOnlyList<Field> Fields => [Efficiency, Capacity];

    public override void Write(Unit unit)
    {
        Port inlet = unit.Inlet(), outlet = unit.Outlet();
        Expr capacity = unit.Read(Capacity);
        unit.Equate(outlet.Flow, inlet.Flow);
        foreach (string component in unit.Components)
        {
            Expr cake = unit.State($"cake.{component}", "kg", initial: 0, typical: capacity);
            Expr caught = unit.Read(Efficiency) * (1 - cake / capacity) * inlet.Concentration(component);
            unit.Equate(Der(cake), inlet.Flow * caught);
            unit.Equate(outlet.Concentration(component), inlet.Concentration(component) - caught);
            unit.Holds(component, cake);
        }
    }
}
