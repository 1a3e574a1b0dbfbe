using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Building;
using Flowsheet.Units.Measures;
using Flowsheet.Units.Media;
using Flowsheet.Units.Ports;
using static Flowsheet.Solver.Symbolic.Formula;

namespace Flowsheet.Units.Equipment;

/// <summary>The user's own implicit equations. Nothing is assumed on their behalf, so a leak shows in the balance.</summary>
internal sealed class Equations() : UnitType("equations", "Your own variables and implicit equations, in any order and of any index.")
{
    /// <summary>A start of zero says little of the size to come, so its error is measured against this fraction of its unit.</summary>
    private const double ScaleOfZeroStart = 1e-3;

    private static readonly Field Initial =
        new("initial", FieldKind.Number, "The value at the start. One that is not under der() settles one that is and has a guess.");
    private static readonly Field Guess = new("guess", FieldKind.Number, "Where the search for its value begins.");
    private static readonly Field Least = new("min", FieldKind.Number, "The least value that a search may try.");
    private static readonly Field Greatest = new("max", FieldKind.Number, "The greatest value that a search may try.");
    private static readonly Field Variables = Field.Map(
        "variables",
        "Each variable with its value, which gives its dimension: the start of one under der(), a guess for any other.",
        new Field("", FieldKind.Number, "") { Members = [Initial, Guess, Least, Greatest] });

    private static readonly Field Written =
        Field.List("equations", "As many equations as there are variables, and an outlet's flow and composition.");
    private static readonly Field Inlets = Field.List("inlets", "Names of inlet ports; the first is the default.");
    private static readonly Field Outlets = Field.List("outlets", "Names of outlet ports; the first is the default.");
    private static readonly Field Holds =
        Field.Map("holds", "What the balance counts as inside: volume, energy and each component.", new Field("", FieldKind.Number, ""));

    public override IReadOnlyList<Field> Fields => [Variables, Written, Inlets, Outlets, Holds];

    internal override bool IsUsersOwn => true;

    internal override bool LetsEventsSetStates => true;

    public override void Write(Unit unit)
    {
        foreach (Setting variable in unit[Variables].Entries) Declare(unit, variable);
        foreach (Setting port in unit[Inlets].Entries) unit.Inlet(port.Name());
        foreach (Setting port in unit[Outlets].Entries) unit.Outlet(port.Name());

        if (!unit[Written].IsGiven) unit.Settings.Missing("'equations'");
        foreach (Setting equation in unit[Written].Entries) unit.Context.Later(() => Equate(unit, equation));

        foreach (Setting held in unit[Holds].Entries)
        {
            if (unit.Medium.Account(held.Key) is { } account) unit.Holds(held.Key, held.Formula(unit.Find, account.Dimension));
            else held.Unknown("quantity", unit.Medium.Quantities.Select(quantity => quantity.Name));
        }
    }

    internal override IReadOnlyList<PortSpec> PortsOf(Setting settings) =>
    [
        .. settings[Inlets].Entries.Select(port => new PortSpec(port.Key, Arrows.In)),
        .. settings[Outlets].Entries.Select(port => new PortSpec(port.Key, Arrows.Out)),
    ];

    internal override long StatesOf(Setting settings, Medium medium) => settings[Variables].Entries.Count;

    private static void Equate(Unit unit, Setting equation)
    {
        var origin = new Origin(unit.Name, $"equation '{equation.Key}'", equation.At);
        unit.Model.Equate(equation.Equation(unit.Find), 0, origin).Subject = EquationSubject.UsersOwn;
    }

    private static void Declare(Unit unit, Setting declared)
    {
        if (declared.Name() == "t") declared.Error("'t' is the time, so it cannot be a variable's name.");
        Field? start = declared.IsGroup ? declared.OneOf(needed: true, Initial, Guess) : null;
        Setting given = start is null ? declared : declared[start];
        bool hasValue = !declared.IsGroup || start is not null;
        Expr value = hasValue ? given.Value() : 1;
        Dimension dimension = (hasValue ? given.Dimension : null) ?? Dimension.None;
        Expr? Bound(Field field) => declared.IsGroup && declared[field].IsGiven ? declared[field].Value(dimension) : (Expr?)null;
        Expr SizeOr(Expr ifZero) => If(Less(0, Abs(value)), Abs(value), ifZero);

        Variable variable = unit.Model.Add(Role.Unknown, new Origin(unit.Name, declared.Key, declared.At));
        variable.Start = value;
        variable.IsOpenEnd = true;
        variable.Nominal = SizeOr(given.UnitSize);
        variable.Detail = new VariableDetail
        {
            MayBeState = true,
            StartIsDefault = start == Guess,
            StartIsExplicit = start == Initial,
            MissingStart = start == Guess ? "'initial' in place of 'guess'" : null,
            Min = Bound(Least),
            Max = Bound(Greatest),
            ErrorScale = SizeOr(ScaleOfZeroStart * given.UnitSize),
        };
        if ((variable.Detail.Min - variable.Detail.Max)?.Number >= 0) declared[Greatest].Error("'max' must be above 'min'.");
        unit.Expose(declared.Key, variable.Value, dimension);
    }
}
