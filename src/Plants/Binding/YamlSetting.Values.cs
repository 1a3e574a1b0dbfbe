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
            Build.Dependencies.Enter(At);
            typed = ReadTyped();
            Build.Dependencies.Leave();
            isBinding = false;
            return typed;
        }
    }

    private Build Build => Scope.Build;

    private EquationSystem Model => Build.Model;

    private bool IsFree => Is("free") && Scope.ParameterNamed("free") is null;

    private bool IsSettable => Build.Settables.Count > 0 && Field.Varies && Build.Settables.ContainsKey(FullName);

    private bool IsFieldOfUnit => Root.Key.Length > 0 && Root != this;

    private Origin Origin => IsFieldOfUnit ? new(Root.Key, FullName[(Root.Key.Length + 1)..], At) : new("", FullName, At);

    private string TunableName => parent is { Key: "parameters", parent.Key: "" } ? Key : FullName;

    public override Expr Value() => Field.Dimension is { } dimension ? Value(dimension) : Value(() => null);

    public override Expr Value(params Conversion[] accepted) => Read(setting => setting.Converted(setting.Typed, accepted));

    public override Expr Value(Func<Dimension?> expected) => Read(setting =>
    {
        void Check()
        {
            // The value is in use by then, so it is too late to convert between mass and moles.
            if ((expected() ?? Dimension) is not { } dimension) return;
            setting.Converted(setting.Typed with { Component = null }, [new Conversion(dimension, 1)]);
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

    /// <summary>
    /// Binds now, with aliases for units' variables; if there are any, binds again later to define them and check the
    /// whole.
    /// </summary>
    public Expr Formula(Binder binder, Func<Typed, Expr> check)
    {
        // What has no local name in it is an ordinary value, which a study may vary and an event may set.
        Term? parsed = IsSignal || IsFree ? null : Parsed(binder);
        if (parsed is null or Quantity) return Read(setting => check(setting.Typed));

        Expr value = check(binder.Bind(parsed));
        if (binder.ForwardReferences.Count == 0) return value;
        Build.Later(() =>
        {
            foreach (var (name, alias) in binder.ForwardReferences) alias.Definition = binder.Bind(name).Value;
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
        var agreed = binder.Agree(binder.Bind(left), binder.Bind(right), right.Offset, "The sides of this equation");
        Expr residual = agreed.Left.Value - agreed.Right.Value;
        if (residual.Number is { } constant && !double.IsFinite(constant))
            Error("This equation has no finite value.", NotFiniteFix);
        return residual;
    }

    public Binder NewBinder(LocalNames? locals, bool isPlain = false) => new(Scope, At)
    {
        Locals = locals,
        IsPlain = isPlain,
        Reader = Root.Key,
        LocalChoices = locals?.Target is Unit unit ? unit.VariableNames : [],
    };

    /// <summary>
    /// A number and its unit, with no operator that a parameter's name could give another meaning, as in "0.1/d".
    /// </summary>
    private static bool ReadsTheSameAnywhere(Quantity quantity, ReadOnlySpan<char> text)
    {
        if (quantity.Unit is null) return true;
        int space = text.IndexOf(' ');
        bool hasOneSpace = space > 0 && space == text.LastIndexOf(' ');
        return hasOneSpace && char.IsAsciiDigit(text[space - 1]) && text[(space + 1)..] is not ['/', ..];
    }

    /// <summary>Reads the value now, or gives an alias that is defined once the units that it uses are written.</summary>
    private Expr Read(Func<YamlSetting, Expr> read)
    {
        isUsed = true;
        bool mustWait = !Build.UnitsAreWritten && NeedsUnits;
        if (mustWait && !Field.Varies) return Varying().Value;
        Expr value = mustWait ? AliasFor(read) : read(this);
        return IsSettable ? UntilSetByEvent(value, read) : value;
    }

    private Expr AliasFor(Func<YamlSetting, Expr> read)
    {
        Variable alias = Model.Add(Role.Alias, Origin);
        Build.Later(() => alias.Definition = read(this));
        return alias.Value;
    }

    private Expr UntilSetByEvent(Expr written, Func<YamlSetting, Expr> read)
    {
        Settable settable = Build.Settables[FullName] ??= new Settable(
            Held: Model.Add(Role.Discrete, Origin),
            Active: Model.Add(Role.Discrete, Origin with { What = Origin.What + ".is_set" }, nonNegative: true),
            Read: newValue => read(newValue.As(Field)));
        settable.Held.Nominal = Model.SizeOf(written);
        return If(settable.Active!.Value, settable.Held.Value, written);
    }

    private Typed ReadTyped()
    {
        if (IsSignal) return ReadSignal();
        if (IsFree) return LeaveFree();
        return Parsed(null) is { } parsed ? AsSlotIfTunable(Bind(parsed)) : Typed.Faulty;
    }

    /// <summary>Null after an error. The binder says which local names there are.</summary>
    private Term? Parsed(Binder? binder)
    {
        if (isParsed) return term;
        isParsed = true;
        if (Scalar() is not { } text) return null;
        if (Build.Literals.TryGetValue(text.Text, out var literal))
        {
            term = literal.Term;
            return term;
        }

        binder ??= NewBinder(null);
        Scope.Report(diagnostics => term = ExpressionParser.Parse(text, diagnostics, binder.Knows));
        Root.hasFault |= term is null;
        if (term is Quantity quantity && ReadsTheSameAnywhere(quantity, text.Text))
            Build.Literals[text.Text] = (quantity, binder.Bind(quantity));
        return term;
    }

    private Typed Bind(Term parsed)
    {
        if (Field.Kind == FieldKind.Test) return NewBinder(null).BindTest(parsed);
        if (parsed is Quantity && Node is Scalar text && Build.Literals.TryGetValue(text.Text, out var literal))
            return literal.Value;
        return NewBinder(null).Bind(parsed);
    }

    private Typed AsSlotIfTunable(Typed value)
    {
        bool isTunable = Build.Tunables.Count > 0 && Build.Tunables.ContainsKey(TunableName);
        if (!isTunable || !Model.IsFixed(value.Value)) return value;

        Measure unit = value.Written ?? Measure.Si(value.Dimension ?? Units.Measures.Dimension.None);
        Tunable tunable = Build.Tunables[TunableName] ??=
            new Tunable(TunableName, Model.Add(Role.Parameter, new Origin("", TunableName, At)), unit);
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
        free.IsOpenEnd = true;
        // A first guess inside the field's range.
        free.Start = Field.Range == FieldRange.Fraction ? 0.5 : 1;
        if (Key == "flow" && Build.Units.GetValueOrDefault(Root.Key) is { } unit)
        {
            free.Nominal = unit.Side.NominalFlow.Value;
            free.Start = free.Nominal;
        }

        Build.FreeFields[FullName] = new Typed(free.Value, Field.Dimension);
        return new Typed(free.Value, null);
    }
}
