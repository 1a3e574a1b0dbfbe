using Flowsheet.Solver;
using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Building;
using Flowsheet.Units.Matter;
using Flowsheet.Units.Measures;

namespace Flowsheet.Units;

/// <summary>One unit of a plant, while its type writes its equations. All values are in SI.</summary>
public sealed partial class Unit
{
    internal Unit(string name, UnitType type, Setting settings, Site site, SourcePosition at)
    {
        (Name, Type, Settings, Site) = (name, type, settings, site);
        Origin = new Origin(name, "content", at);
        Ledger = new Ledger(site.Model, site.Fluid.Count);
    }

    public string Name { get; }

    /// <summary>The names of the plant's components.</summary>
    public IEnumerable<string> Components => Fluid.Components.Select(component => component.Name);

    internal UnitType Type { get; }

    internal Setting Settings { get; }

    internal Site Site { get; }

    internal EquationSystem Model => Site.Model;

    internal Fluid Fluid => Site.Fluid;

    internal Origin Origin { get; }

    internal Ledger Ledger { get; }

    /// <summary>For a drawing.</summary>
    internal (string? Shape, Expr? Height) Outline { get; set; }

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

    public void Equate(Expr left, Expr right) => Equate(left, right, "equation");

    /// <summary>Lets users read a formula as <c>UNIT.name</c>.</summary>
    public void Expose(string name, string unit, Expr value) => Expose(name, value, unit.Length == 0 ? Dimension.None : Measure.Parse(unit).Dimension);

    /// <summary>Says what the balance report counts as inside the unit: "volume", "energy", or a component.</summary>
    public void Holds(string quantity, Expr amount)
    {
        if (Fluid.Account(quantity) is var (index, _, perHeld)) Ledger.Hold(index, amount / perHeld);
        else Settings.Error($"'{quantity}' is not a quantity that this fluid conserves.", $"It conserves {Wording.List([.. Fluid.AccountNames])}.");
    }

    internal Origin About(string what) => Origin with { What = what };

    internal Variable Unknown(string name, Expr typical)
    {
        Variable variable = Model.Add(Role.Unknown, About(name));
        variable.Nominal = typical;
        return variable;
    }

    internal Variable State(string name, Expr start, Expr typical)
    {
        Variable state = Unknown(name, typical);
        (state.Start, state.Detail) = (start, new VariableDetail { MayBeState = true });
        return state;
    }

    /// <summary>A name for a formula that is defined later.</summary>
    internal Variable Alias(string name) => Model.Add(Role.Alias, About(name));

    internal Equation Equate(Expr left, Expr right, string what, EquationKind kind = EquationKind.Law)
    {
        Equation equation = Model.Equate(left, right, About(what), kind);
        if (what is "mixing" || what.EndsWith("balance", StringComparison.Ordinal)) equation.Subject = EquationSubject.Balance;
        return equation;
    }

    internal void Integrate(Variable state, Expr rate, string what) => Equate(Formula.Der(state.Value), rate, what);

    /// <summary>Ends the run, with this reason, if the test ever becomes true.</summary>
    internal void FailIf(Expr test, string reason, bool blamesInput = false)
    {
        if (test.Number != 0) Model.Rules.Add(new Rule(test, Origin) { Failure = reason, BlamesInput = blamesInput });
    }

    /// <summary>Reports an error unless the plant's fluid is one of these.</summary>
    internal bool Handles(params FluidModel[] models)
    {
        if (models.Contains(Fluid.Model)) return true;
        string names = Wording.List(Array.ConvertAll(models, model => model.ToString().ToLowerInvariant()), "or");
        Refuse($"{Name} is a {Type.Name}, which cannot handle a {Fluid.Model.ToString().ToLowerInvariant()} fluid.", $"It needs 'fluid: {{model: ...}}' to be {names}.");
        return false;
    }

    internal bool NeedsEnergy()
    {
        if (!Fluid.HasEnergy) Refuse($"{Name} is a {Type.Name}, which needs an energy balance.", "Give the fluid a 'heat_capacity'.");
        return Fluid.HasEnergy;
    }

    /// <summary>The unit could not be written, so its streams and variables are not checked.</summary>
    internal bool IsRefused { get; private set; }

    internal void Refuse(string? message = null, string? fix = null)
    {
        if (message is not null) Settings.Error(message, fix);
        IsRefused = true;
    }
}
