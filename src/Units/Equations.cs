using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Building;
using Flowsheet.Units.Measures;
using static Flowsheet.Solver.Symbolic.Formula;

namespace Flowsheet.Units;

/// <summary>The user's own implicit equations. Nothing is assumed on their behalf, so a leak shows in the balance.</summary>
internal sealed class Equations() : UnitType("equations", "Your own variables and implicit equations, in any order and of any index.")
{
    private static readonly Field Initial = new("initial", FieldKind.Number, "The value at the start.");
    private static readonly Field Guess = new("guess", FieldKind.Number, "Where the search for its value begins.");
    private static readonly Field Least = new("min", FieldKind.Number, "The least value that a search may try.");
    private static readonly Field Greatest = new("max", FieldKind.Number, "The greatest value that a search may try.");
    private static readonly Field Variables = Field.Map(
        "variables",
        "Each variable with its value, which gives its dimension: the start of one under der(), a guess for any other.",
        new Field("", FieldKind.Number, "") { Members = [Initial, Guess, Least, Greatest] });

    private static readonly Field Written = Field.List("equations", "As many equations as there are variables, and an outlet's flow and composition.");
    private static readonly Field Inlets = Field.List("inlets", "Names of inlet ports; the first is the default.");
    private static readonly Field Outlets = Field.List("outlets", "Names of outlet ports; the first is the default.");
    private static readonly Field Holds = Field.Map("holds", "What the balance counts as inside: volume, energy and each component.", new Field("", FieldKind.Number, ""));

    public override IReadOnlyList<Field> Fields => [Variables, Written, Inlets, Outlets, Holds];

    public override void Write(Unit unit)
    {
        foreach (Setting variable in unit[Variables].Entries) Declare(unit, variable);
        foreach (Setting port in unit[Inlets].Entries) unit.Inlet(port.Name());
        foreach (Setting port in unit[Outlets].Entries) unit.Outlet(port.Name());
        if (!unit[Written].IsGiven) unit.Settings.Missing("'equations'");
        foreach (Setting equation in unit[Written].Entries)
            unit.Site.Later(() => unit.Model.Equate(equation.Equation(unit.Find), 0, new Origin(unit.Name, $"equation '{equation.Key}'", equation.At)));
        foreach (Setting held in unit[Holds].Entries)
        {
            if (unit.Fluid.Account(held.Key) is var (_, dimension, _)) unit.Holds(held.Key, held.Formula(unit.Find, dimension));
            else held.Unknown("quantity", unit.Fluid.AccountNames);
        }
    }

    private static void Declare(Unit unit, Setting declared)
    {
        if (declared.Name() == "t") declared.Error("'t' is the time, so it cannot be a variable's name.");
        Field? start = declared.IsGroup ? declared.OneOf(needed: true, Initial, Guess) : null;
        Setting given = start is null ? declared : declared[start];
        Expr value = declared.IsGroup && start is null ? 1 : given.Value();
        Dimension dimension = declared.IsGroup && start is null ? Dimension.None : given.Dimension ?? Dimension.None;
        Expr? Bound(Field field) => declared.IsGroup && declared[field].IsGiven ? declared[field].Value(dimension) : (Expr?)null;

        Variable variable = unit.Model.Add(Role.Unknown, new Origin(unit.Name, declared.Key, declared.At));
        (variable.Start, variable.IsOpenEnd, variable.Nominal) = (value, true, If(Less(0, Abs(value)), Abs(value), given.UnitSize));
        variable.Detail = new VariableDetail
        {
            MayBeState = true,
            StartIsDefault = start == Guess,
            MissingStart = start == Guess ? "'initial' in place of 'guess'" : null,
            Min = Bound(Least),
            Max = Bound(Greatest),
            // A start of zero says little of the size to come, so allow for a much smaller one.
            ErrorScale = If(Less(0, Abs(value)), Abs(value), 1e-3 * given.UnitSize),
        };
        if ((variable.Detail.Min - variable.Detail.Max)?.Number >= 0) declared[Greatest].Error("'max' must be above 'min'.");
        unit.Expose(declared.Key, variable.Value, dimension);
    }
}
