using Flowsheet.Reading.Syntax;
using Flowsheet.Reading.Yaml;
using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Symbolic;
using Flowsheet.Units;
using Flowsheet.Units.Building;
using Flowsheet.Units.Measures;
using static Flowsheet.Solver.Symbolic.Formula;

namespace Flowsheet.Binding;

// This part reads numbers. A value that uses a unit's variable is an alias until all units are written.
internal sealed partial class YamlSetting
{
    private Term? term;
    private bool isParsed;
    private Typed? typed;
    private bool isBinding;
    private bool? needsUnits;

    public override Dimension? Dimension => isBinding ? null : Typed.Dimension;

    public override bool IsFixed => !NeedsUnits && !IsSettable && Model.IsFixed(Typed.Value);

    public override double UnitSize => Typed.Written?.Factor ?? 1;

    /// <summary>Whether it uses a unit's variable, if only through a parameter of a type.</summary>
    public bool NeedsUnits
    {
        get
        {
            if (needsUnits is { } known) return known;
            // A circle of parameters ends here, and is reported when it is worked out.
            needsUnits = false;
            if (IsSignal) needsUnits = SignalParts().Points.Exists(point => point.Y.NeedsUnits);
            else if (!IsFree && Parsed(null) is { } parsed and not Quantity) needsUnits = NewBinder(null).NeedsUnits(parsed);
            return needsUnits.Value;
        }
    }

    /// <summary>The value as written, with no check of its dimension or range.</summary>
    public Typed Typed
    {
        get
        {
            if (typed is not null) return typed;
            // Too early to tell: the stand-in must not be kept as the value.
            if (!Build.UnitsAreWritten && NeedsUnits) return Field.Varies ? new Typed(1, null) : Varying();
            isBinding = true;
            Build.Chains.Enter(At);
            typed = IsSignal ? ReadSignal() : IsFree ? LeaveFree() : Parsed(null) is { } parsed ? Tuned(Bind(parsed)) : Typed.Faulty;
            Build.Chains.Leave();
            isBinding = false;
            return typed;
        }
    }

    private Build Build => Scope.Build;

    private EquationSystem Model => Build.Model;

    private bool IsFree => Is("free") && Scope.ParameterNamed("free") is null;

    private bool IsSettable => Build.Settables.Count > 0 && Field.Varies && Build.Settables.ContainsKey(FullName);

    private Origin Origin => Root.Key.Length == 0 || Root == this ? new("", FullName, At) : new(Root.Key, FullName[(Root.Key.Length + 1)..], At);

    private string TunableName => parent is { Key: "parameters", parent.Key: "" } ? Key : FullName;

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

    public override Expr Formula(LocalNames locals, Dimension? expected = null)
    {
        Conversion[] accepted = [new Conversion(expected ?? Field.Dimension!.Value, 1)];
        return Formula(NewBinder(locals, isPlain: expected is null), value => Converted(value, accepted, isFormula: true));
    }

    /// <summary>Binds now, with aliases for units' variables; if there are any, binds again later to define them and check the whole.</summary>
    public Expr Formula(Binder binder, Func<Typed, Expr> check)
    {
        // What has no local name in it is an ordinary value, which a study may vary and an event may set.
        if (IsSignal || IsFree || Parsed(binder) is not ({ } parsed and not Quantity)) return Read(setting => check(setting.Typed));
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
        if ((a.Value - b.Value).Number is { } constant && !double.IsFinite(constant)) Error("This equation has no finite value.", NotFiniteFix);
        return a.Value - b.Value;
    }

    public Binder NewBinder(LocalNames? locals, bool isPlain = false) => new(Scope, At)
    {
        Locals = locals,
        IsPlain = isPlain,
        Reader = Root.Key,
        LocalChoices = locals?.Target is Unit unit ? unit.VariableNames : [],
    };

    /// <summary>A number and its unit, with no operator that a parameter's name could give another meaning, as in "0.1/d".</summary>
    private static bool ReadsTheSameAnywhere(Quantity quantity, ReadOnlySpan<char> text)
    {
        int space = text.IndexOf(' ');
        return quantity.Unit is null
            || (space > 0 && space == text.LastIndexOf(' ') && char.IsAsciiDigit(text[space - 1]) && text[space..] is not [_, '/', ..]);
    }

    private Expr Read(Func<YamlSetting, Expr> read)
    {
        isUsed = true;
        Expr value;
        if (Build.UnitsAreWritten || !NeedsUnits) value = read(this);
        else if (!Field.Varies) return Varying().Value;
        else
        {
            Variable alias = Model.Add(Role.Alias, Origin);
            Build.Later(() => alias.Definition = read(this));
            value = alias.Value;
        }

        if (!IsSettable) return value;
        Settable settable = Build.Settables[FullName] ??= new Settable(
            Model.Add(Role.Discrete, Origin),
            Model.Add(Role.Discrete, Origin with { What = Origin.What + ".is_set" }, nonNegative: true),
            other => read(other.As(Field)));
        settable.Held.Nominal = Model.SizeOf(value);
        return If(settable.Active!.Value, settable.Held.Value, value);
    }

    private Term? Parsed(Binder? binder)
    {
        if (isParsed) return term;
        isParsed = true;
        if (Scalar() is not { } text) return null;
        if (Build.Literals.TryGetValue(text.Text, out var literal)) return term = literal.Term;
        Scope.Report(diagnostics => term = ExpressionParser.Parse(text, diagnostics, (binder ?? NewBinder(null)).Knows));
        Root.hasFault |= term is null;
        if (term is Quantity quantity && ReadsTheSameAnywhere(quantity, text.Text)) Build.Literals[text.Text] = (term, NewBinder(null).Bind(term));
        return term;
    }

    private Typed Bind(Term parsed)
    {
        if (Field.Kind == FieldKind.Test) return NewBinder(null).BindTest(parsed);
        if (parsed is Quantity && Node is Scalar text && Build.Literals.TryGetValue(text.Text, out var literal)) return literal.Value;
        return NewBinder(null).Bind(parsed);
    }

    private Typed Tuned(Typed value)
    {
        if (Build.Tunables.Count == 0 || !Build.Tunables.ContainsKey(TunableName) || !Model.IsFixed(value.Value)) return value;
        Measure unit = value.Written ?? Measure.Si(value.Dimension ?? Units.Measures.Dimension.None);
        Tunable tunable = Build.Tunables[TunableName] ??= new Tunable(TunableName, Model.Add(Role.Parameter, new Origin("", TunableName, At)), unit);
        tunable.Variable.Nominal = Model.ValueAsWritten(value.Value);
        return value with { Value = tunable.Variable.Value };
    }

    private Typed LeaveFree()
    {
        if (!Field.Varies || Field.Kind == FieldKind.Test)
        {
            Error($"{Label} cannot be left free.", "Only a field that may change in a run can be. Give this one a value.");
            return Typed.Faulty;
        }

        Variable free = Model.Add(Role.Unknown, Origin);
        (free.IsOpenEnd, free.Start) = (true, Field.Range == FieldRange.Fraction ? 0.5 : 1);
        if (Key == "flow" && Build.Units.GetValueOrDefault(Root.Key) is { } unit)
        {
            free.Nominal = unit.Side.NominalFlow.Value;
            free.Start = free.Nominal;
        }

        Build.FreeFields[FullName] = new Typed(free.Value, Field.Dimension);
        return new Typed(free.Value, null);
    }
}
