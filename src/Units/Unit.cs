using System.Globalization;
using Flowsheet.Solver;
using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Building;
using Flowsheet.Units.Measures;
using Flowsheet.Units.Media;
using Flowsheet.Units.Numerics;
using Flowsheet.Units.Ports;

namespace Flowsheet.Units;

/// <summary>One unit of a plant, while its type writes its equations. All values are in SI.</summary>
public sealed partial class Unit
{
    internal Unit(string name, UnitType type, Setting settings, PlantContext context, SourcePosition at)
    {
        Name = name;
        Type = type;
        Settings = settings;
        Context = context;
        Origin = new Origin(name, "content", at);
        Ledger = new Ledger(context.Model, context.Medium.Count);
        AddSide();
    }

    public string Name { get; }

    /// <summary>The names of the plant's components.</summary>
    public IEnumerable<string> Components => Medium.Components.Select(component => component.Name);

    internal UnitType Type { get; }

    internal Setting Settings { get; }

    internal PlantContext Context { get; }

    internal EquationSystem Model => Context.Model;

    internal List<Side> Sides { get; } = new(1);

    /// <summary>Its main side, which for most units is all of it.</summary>
    internal Side Side => Sides[0];

    internal Medium Medium => Side.Medium;

    internal Hydrostatics Hydrostatics => Side.Hydrostatics;

    internal Origin Origin { get; }

    internal Ledger Ledger { get; }

    /// <summary>For a drawing.</summary>
    internal (string? Shape, Expr? Height) Outline { get; set; }

    /// <summary>The level of its free surface, if it has one.</summary>
    internal Expr? Level { get; set; }

    /// <summary>The unit could not be written, so its streams and variables are not checked.</summary>
    internal bool IsRefused { get; private set; }

    internal Setting this[Field field] => Settings[field];

    /// <summary>The value that the user gave, or the field's default.</summary>
    public Expr Read(Field field) => this[field].Value();

    /// <summary>A variable whose rate of change, <see cref="Formula.Der"/>, an equation gives.</summary>
    /// <param name="name">Users read it as <c>UNIT.name</c>.</param>
    /// <param name="unit">Any unit of its dimension.</param>
    /// <param name="initial">Its value at the start.</param>
    /// <param name="typical">Its usual size, for the absolute tolerance.</param>
    public Expr State(string name, string unit, Expr initial, Expr typical)
    {
        Expr state = State(name, Model.AtStart(initial, 0, About(name)), Model.SizeOf(typical)).Value;
        Expose(name, unit, state);
        return state;
    }

    public void Equate(Expr left, Expr right) => Equate(left, right, "equation").Subject = EquationSubject.UsersOwn;

    /// <summary>Lets users read a formula as <c>UNIT.name</c>.</summary>
    public void Expose(string name, string unit, Expr value) =>
        Expose(name, value, unit.Length == 0 ? Dimension.None : Measure.Parse(unit).Dimension);

    /// <summary>Says what the balance report counts as inside the unit: "volume", "energy", or a component.</summary>
    public void Holds(string quantity, Expr amount)
    {
        if (Medium.Account(quantity) is { } account)
        {
            Ledger.Hold(account.Place, amount / account.CountPerHeld);
            return;
        }

        string conserved = Wording.List([.. Medium.Quantities.Select(known => known.Name)]);
        Settings.Error($"'{quantity}' is not a quantity that this fluid conserves.", $"It conserves {conserved}.");
    }

    /// <summary>Lets its type write it, if the medium has what the type needs.</summary>
    internal void Write()
    {
        if (!Requires(Type.Needs)) return;
        if (Type.NeedsEnergy && !Medium.HasEnergy)
            Refuse($"{Name} is a {Type.Name}, which needs an energy balance.", "Give the fluid a 'heat_capacity'.");
        else Type.Write(this);
    }

    /// <summary>A part of the unit whose matter never mixes with the rest.</summary>
    internal Side AddSide()
    {
        Sides.Add(new Side(Model, Origin, Context.Medium, Context.Hydrostatics));
        return Sides[^1];
    }

    internal Origin About(string what) => Origin with { What = what };

    internal Variable Unknown(string name, Expr nominal)
    {
        Variable variable = Model.Add(Role.Unknown, About(name));
        variable.Nominal = nominal;
        return variable;
    }

    internal Variable State(string name, Expr start, Expr nominal)
    {
        Variable state = Unknown(name, nominal);
        state.Start = start;
        state.Detail = new VariableDetail { MayBeState = true };
        return state;
    }

    /// <summary>A name for a formula that is defined later.</summary>
    internal Variable Alias(string name) => Model.Add(Role.Alias, About(name));

    internal Late Late(string name) => new(Model, About(name));

    /// <summary>A leaf that stands for the argument of a formula, such as the level in a tank's area.</summary>
    internal Expr Placeholder() => Model.Add(Role.Work, Origin).Value;

    internal Equation Equate(Expr left, Expr right, string what, EquationKind kind = EquationKind.Law) =>
        Model.Equate(left, right, About(what), kind);

    /// <summary>An equation that conserves something.</summary>
    internal Equation Balance(Expr left, Expr right, string what)
    {
        Equation equation = Equate(left, right, what);
        equation.Subject = EquationSubject.Balance;
        return equation;
    }

    internal Equation Integrate(Variable state, Expr rate, string what) => Equate(Formula.Der(state.Value), rate, what);

    /// <summary>Ends the run, with this reason, if the test ever becomes true.</summary>
    internal void FailIf(Expr test, string reason, bool blamesInput = false)
    {
        if (test.Number != 0) Model.Rules.Add(new Rule(test, Origin) { Failure = reason, BlamesInput = blamesInput });
    }

    /// <summary>Has the run warn, with this clause, when the test first becomes true.</summary>
    internal void WarnIf(Expr test, string clause)
    {
        if (test.Number != 0) Model.Rules.Add(new Rule(test, Origin) { Warning = clause });
    }

    /// <summary>Has the run warn if the excess is ever above 0, where the unit's equations no longer describe anything real.</summary>
    /// <param name="excess">How far beyond that it is.</param>
    /// <param name="clause">What to say, given the greatest excess.</param>
    internal void Limit(Expr excess, Func<double, FormattableString> clause)
    {
        if (excess.Number <= 0) return;
        Model.Limits.Add(new Limit(excess, Origin, worst => clause(worst).ToString(CultureInfo.InvariantCulture)));
    }

    /// <summary>Reports an error unless the medium has these traits.</summary>
    internal bool Requires(Traits traits)
    {
        if (Medium.Traits.HasFlag(traits)) return true;
        string models = Wording.List(Medium.ModelsWith(traits), "or");
        Refuse($"{Name} is a {Type.Name}, which cannot handle a {Medium.Name} fluid.", $"It needs 'fluid: {{model: ...}}' to be {models}.");
        return false;
    }

    internal void Refuse(string? message = null, string? fix = null)
    {
        if (message is not null) Settings.Error(message, fix);
        IsRefused = true;
    }
}
