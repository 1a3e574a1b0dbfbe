using System.Runtime.CompilerServices;
using Flowsheet.Reading;
using Flowsheet.Reading.Syntax;
using Flowsheet.Reading.Yaml;
using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Symbolic;
using Flowsheet.Units;
using Flowsheet.Units.Building;
using Flowsheet.Units.Measures;
using static Flowsheet.Solver.Symbolic.Formula;

namespace Flowsheet.Binding;

// This half reads numbers. A value that uses a unit's variable is an alias until all units are written.
internal sealed partial class YamlSetting
{
    private Term? term;
    private bool isParsed;
    private Typed? typed;
    private bool isBinding;

    public override Dimension? Dimension => isBinding || !RuntimeHelpers.TryEnsureSufficientExecutionStack() ? null : Typed.Dimension;

    public override bool IsFixed => !NeedsUnits && !IsSettable && Model.IsFixed(Typed.Value);

    public override double UnitSize => Typed.Written?.Factor ?? 1;

    public bool NeedsUnits => IsSignal ? SignalNeedsUnits : !IsFree && Parsed(null) is { } parsed and not Quantity && NewBinder(null).NeedsUnits(parsed);

    /// <summary>The value as written, with no check of its dimension or range.</summary>
    public Typed Typed
    {
        get
        {
            if (typed is not null) return typed;
            isBinding = true;
            typed = IsSignal ? ReadSignal() : IsFree ? LeaveFree() : Parsed(null) is { } parsed ? Tuned(Bind(parsed)) : Typed.Faulty;
            isBinding = false;
            return typed;
        }
    }

    private Build Build => Scope.Build;

    private EquationSystem Model => Build.Model;

    private bool IsFree => Is("free") && Scope.ParameterNamed("free") is null;

    private bool IsSettable => Build.Settables.Count > 0 && Field.Varies && Build.Settables.ContainsKey(FullName);

    private Origin Origin => new(Root.Key, FullName[Math.Min(Root.Key.Length + 1, FullName.Length)..], At);

    public override Expr Value() => Field.Dimension is { } dimension ? Value(dimension) : Value(() => null);

    public override Expr Value(params Conversion[] accepted) => Read(setting => setting.Converted(setting.Typed, accepted));

    public override Expr Value(Func<Dimension?> expected) => Read(setting =>
    {
        void Check()
        {
            if ((expected() ?? Dimension) is { } dimension) setting.Converted(setting.Typed with { Component = null }, [new Conversion(dimension, 1)]);
        }

        if (Build.UnitsAreWritten) Check();
        else Build.Later(Check);
        return setting.InRange(setting.Typed);
    });

    public override Expr Formula(LocalNames locals, Dimension? expected = null) =>
        Formula(NewBinder(locals, isPlain: expected is null), value => Converted(value, [new Conversion(expected ?? Field.Dimension!.Value, 1)], isFormula: true));

    /// <summary>Binds now, with aliases for units' variables; if there are any, binds again later to define them and check the whole.</summary>
    public Expr Formula(Binder binder, Func<Typed, Expr> check)
    {
        if (IsSignal || IsFree) return check(Typed);
        if (Parsed(binder) is not { } parsed) return 1;
        Expr value = check(binder.Bind(parsed));
        if (binder.Promised.Count == 0) return value;
        Build.Later(() =>
        {
            foreach (var (name, alias) in binder.Promised) alias.Definition = binder.Bind(name).Value;
            check(binder.Bind(parsed));
        });
        return value;
    }

    public override Expr Equation(LocalNames locals)
    {
        (Term Left, Term Right)? sides = null;
        if (Scalar() is { } text) Scope.Report(diagnostics => sides = ExpressionParser.ParseEquation(text, diagnostics));
        if (sides is not var (left, right)) return 0;
        Binder binder = NewBinder(locals);
        var (a, b, _) = binder.Agree(binder.Bind(left), binder.Bind(right), right.Offset, "The sides of this equation");
        if ((a.Value - b.Value).Number is { } constant && !double.IsFinite(constant)) Error("This equation has no finite value.");
        return a.Value - b.Value;
    }

    public override int Count()
    {
        int least = Field.Range == FieldRange.Positive ? 1 : 0;
        Expr value = Value(Units.Measures.Dimension.None);
        long holdups = Build.Site.Fluid.Count * (Build.Cells + (long)Math.Clamp(value.Number ?? 0, 0, int.MaxValue));
        if (value.Number is not { } count) Error($"'{FullName}' shapes the model, so a study cannot vary it.");
        else if (Math.Abs(count - Math.Round(count)) > 1e-9) Error($"'{FullName}' must be a whole number.");
        else if (count > Limits.Cells) Error($"'{FullName}' is over the limit of {Limits.Cells:N0}.");
        else if (holdups > Limits.States) Error($"With '{FullName}' the plant is over the limit of {Limits.States:N0} states.");
        else
        {
            Build.Cells += (long)count;
            return Math.Max(least, (int)Math.Round(count));
        }

        return least;
    }

    public override IReadOnlyList<(Expr X, Expr Y)> Points() => [.. Pairs(Field.KeyUnit!, new Field("", Field.Unit!, "")).Select(pair => (pair.X, pair.Y.Value()))];

    public Binder NewBinder(LocalNames? locals, bool isPlain = false) => new(Scope, At)
    {
        Locals = locals,
        IsPlain = isPlain,
        Reader = Root.Key,
        LocalChoices = locals?.Target is Unit unit ? unit.VariableNames : [],
    };

    /// <summary>Checks dimension and range, and converts.</summary>
    public Expr Converted(Typed value, Conversion[] accepted, bool isFormula = false)
    {
        Expr checkedValue = InRange(value, isFormula);
        if (value.Dimension is not { } dimension) return checkedValue * accepted[0].Factor;
        foreach (var (from, factor) in accepted)
            if (from == dimension) return checkedValue * factor;
        foreach (var (from, factor) in accepted)
            if (value.Recounted(from) is { } recounted) return recounted.Value * factor;
        if (!Build.ChecksDimensions) return checkedValue * accepted[0].Factor;

        Dimension due = accepted[0].From;
        string wanted = Solver.Wording.List(Array.ConvertAll(accepted, conversion => Typed.Described(conversion.From)), "or");
        bool needsMolarMass = dimension / due == Units.Measures.Dimension.MolarMass || due / dimension == Units.Measures.Dimension.MolarMass;
        if (dimension.IsNone) Error($"'{FullName}' has no unit, but must be {wanted}.", $"Add a unit, such as {due.Example}.");
        else Error($"'{FullName}' is {Typed.Described(dimension)}, but must be {wanted}.", needsMolarMass ? "To mix mass and moles, give the component a 'molar_mass'." : due.IsNone ? null : $"Use a unit such as {due.Example}.");
        return 1;
    }

    private Expr Read(Func<YamlSetting, Expr> read)
    {
        isUsed = true;
        Expr value;
        if (Build.UnitsAreWritten || !NeedsUnits) value = read(this);
        else if (!Field.Varies) return Varying();
        else
        {
            Variable alias = Model.Add(Role.Alias, Origin);
            Build.Later(() => alias.Definition = read(this));
            value = alias.Value;
        }

        if (!IsSettable) return value;
        Settable settable = Build.Settables[FullName] ??= new Settable(
            Model.Add(Role.Discrete, Origin), Model.Add(Role.Discrete, Origin with { What = Origin.What + ".is_set" }, true), other => read(other.As(Field)));
        settable.Held.Typical = Model.SizeOf(value);
        return If(settable.Active!.Value, settable.Held.Value, value);
    }

    private Expr Varying()
    {
        Error($"'{FullName}' must be constant, so it cannot depend on time, a table, an event or a unit's variable.");
        return 1;
    }

    private Expr InRange(Typed given, bool isFormula = false)
    {
        Expr value = given.Value;
        if (given.IsFaulty) return value;
        if (!Model.IsFixed(value)) return Field.Varies || isFormula ? value : Varying();
        double number = Model.Nominal(value);
        string? rule = Field.Range switch { FieldRange.Positive => "above 0", FieldRange.NonNegative => "0 or more", FieldRange.Fraction => "from 0 to 1 (100 %)", _ => null };
        Expr Outside(Expr x) => rule is null ? 0 : Field.Range == FieldRange.Positive ? AtLeast(0, x) : Or(Above(0, x), Field.Range == FieldRange.Fraction ? Above(x, 1) : 0);
        if (given.Dimension == Units.Measures.Dimension.Temperature && Field.Range == FieldRange.Positive) rule = "above absolute zero";
        if (!double.IsFinite(number)) Error($"'{FullName}' is not a finite number.", "Look for a division by zero, or a root or logarithm of a negative number.");
        else if (Outside(number).Number != 0) Error($"'{FullName}' must be {rule}.");
        else
        {
            if (value.Number is null && rule is not null) Model.Rules.Add(new Rule(Outside(value), Origin) { Failure = $"'{FullName}' must be {rule}", BlamesInput = true });
            return value;
        }

        return 1;
    }

    private Term? Parsed(Binder? binder)
    {
        if (isParsed) return term;
        isParsed = true;
        if (Scalar() is not { } text) return null;
        if (Build.Literals.TryGetValue(text.Text, out var literal)) return term = literal.Term;
        Scope.Report(diagnostics => term = ExpressionParser.Parse(text, diagnostics, (binder ?? NewBinder(null)).Knows));
        Root.hasFault |= term is null;
        // Only a quantity with a single space reads the same whatever names are known.
        if (term is Quantity quantity && text.Text.AsSpan().Count(' ') <= 1 && quantity.Unit is null or { Text.Length: > 0 }) Build.Literals[text.Text] = (term, NewBinder(null).Bind(term));
        return term;
    }

    private Typed Bind(Term parsed)
    {
        if (parsed is Quantity && Node is Scalar text && Build.Literals.TryGetValue(text.Text, out var literal)) return literal.Value;
        if (!Build.UnitsAreWritten && NeedsUnits) return Field.Varies ? new Typed(1, null) : Typed.Faulty with { Value = Varying() };
        int errors = Build.Diagnostics.ErrorCount;
        Binder binder = NewBinder(null);
        Typed value = Field.Kind == FieldKind.Test ? new Typed(binder.AsTest(parsed), Units.Measures.Dimension.None) : binder.Bind(parsed);
        return Build.Diagnostics.ErrorCount > errors ? Typed.Faulty : value;
    }

    private Typed Tuned(Typed value)
    {
        if (Build.Tunables.Count == 0 || !Build.Tunables.ContainsKey(TunableName) || !Model.IsFixed(value.Value)) return value;
        Measure unit = value.Written ?? Measure.Si(value.Dimension ?? Units.Measures.Dimension.None);
        Tunable tunable = Build.Tunables[TunableName] ??= new Tunable(TunableName, Model.Add(Role.Parameter, new Origin("", TunableName, At)), unit);
        tunable.Variable.Typical = Model.Nominal(value.Value);
        return value with { Value = tunable.Variable.Value };
    }

    private string TunableName => parent is { Key: "parameters", parent.Key: "" } ? Key : FullName;

    private Typed LeaveFree()
    {
        if (!Field.Varies) return Typed.Faulty with { Value = Varying() };
        Variable free = Model.Add(Role.Unknown, Origin);
        (free.IsOpenEnd, free.Start) = (true, Field.Range == FieldRange.Fraction ? 0.5 : 1);
        if (Key == "flow") (free.Typical, free.Start) = (Build.Site.TypicalFlow, Build.Site.TypicalFlow);
        return new Typed(free.Value, null);
    }
}
