using Flowsheet.Reading;
using Flowsheet.Reading.Syntax;
using Flowsheet.Solver;
using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Symbolic;
using Flowsheet.Units;
using Flowsheet.Units.Building;
using Flowsheet.Units.Measures;
using Flowsheet.Units.Media;

namespace Flowsheet.Binding;

// This part looks up names: local variables, parameters, tables' columns, units' variables, and those built in.
internal sealed partial class Binder
{
    public static readonly string[] BuiltInNames = ["t", "pi", "gas_constant"];

    /// <summary>Of a unit's variables, in a message.</summary>
    private const int MostListed = 12;

    /// <summary>A unit of many cells has too many variables to search for the one that was meant.</summary>
    private const int MostSearched = 5000;

    /// <summary>
    /// The variables of units that were used before they could be looked up, each with the alias that stands for it.
    /// </summary>
    public List<(Name Name, Variable Alias)> ForwardReferences => field ??= [];

    /// <summary>Of a dotted name only the first part is looked at, since a unit may not have its variables yet.</summary>
    public bool Knows(string name)
    {
        bool isDeclared = HeadOf(name) is { } head
            ? scope.MemberNamed(head) is not null || build.Tables.Has(head)
            : BuiltInNames.Contains(name) || scope.ParameterNamed(name) is not null;
        return isDeclared || Locals?.Invoke(name) is not null;
    }

    /// <summary>Whether the term uses a unit's variable, if only through a parameter of a type.</summary>
    public bool NeedsUnits(Term term)
    {
        if (!Dependencies.HasRoom) return OnFreshStack(NeedsUnits, term);
        return term switch
        {
            Name name => Locals?.Invoke(name.Text) is null && NeedsUnits(name.Text),
            Prefix prefix => NeedsUnits(prefix.Operand),
            Call call => call.Arguments.Any(NeedsUnits),
            Operation operation => NeedsUnits(operation.First) || operation.Rest.Any(next => NeedsUnits(next.Operand)),
            _ => false,
        };
    }

    /// <summary>What stands before the first dot, if there is one.</summary>
    private static string? HeadOf(string name) => name.IndexOf('.') is >= 0 and int dot ? name[..dot] : null;

    private static string FixForVariable(Unit unit, string wrong)
    {
        List<string> names = [.. unit.VariableNames.Take(MostSearched)];
        string lastPart = wrong[(wrong.LastIndexOf('.') + 1)..];
        string composition = unit.Medium.CompositionKey + ".";
        string? meant = names.Find(name => name == composition + lastPart) ?? Suggest.Closest(wrong, names);
        if (meant is not null) return $"Did you mean '{meant}'?";

        if (wrong.StartsWith(composition, StringComparison.Ordinal) && unit.Medium.Named(lastPart) is null)
            return $"There is no component '{lastPart}'. Declare it under 'components'.";
        if (wrong == "temperature" && !unit.Medium.HasEnergy)
            return "Give the fluid a 'heat_capacity' to turn energy balances on.";
        if (names.Count == 0) return "It has no variables.";
        return $"It has {string.Join(", ", names.Take(MostListed))}{(names.Count > MostListed ? " and more" : "")}.";
    }

    private bool NeedsUnits(string name)
    {
        if (HeadOf(name) is { } head) return !build.Tables.Has(head);
        bool isInsideType = scope.Prefix.Length > 0;
        return isInsideType && scope.Parameters.GetValueOrDefault(name) is { Setting.NeedsUnits: true };
    }

    private Typed Look(Name name)
    {
        string text = name.Text;
        SourcePosition at = start.Shifted(name.Offset);
        if (Locals?.Invoke(text) is { } local)
        {
            if (scope.Parameters.ContainsKey(text))
                scope.Warning(at, $"'{text}' here is the local variable, not the parameter of that name. Rename the parameter.");
            return ValueOf(local, text);
        }

        if (!build.UnitsAreWritten && NeedsUnits(text)) return ForwardReference(name);
        if (scope.ParameterNamed(text) is { } parameter) return parameter.Value;
        if (HeadOf(text) is { } head)
            return build.Tables.Has(head) ? build.Tables.Column(head, text[(head.Length + 1)..], at) : LookInUnit(name);
        return text switch
        {
            "t" => new Typed(build.Model.Time.Value, build.ChecksDimensions ? Dimension.Time : null),
            "pi" => new Typed(Math.PI, Dimension.None),
            "gas_constant" => new Typed(Medium.GasConstant, Dimension.Energy / Dimension.Amount / Dimension.Temperature),
            _ => UnknownName(name),
        };
    }

    private Typed ForwardReference(Name name)
    {
        Variable alias = build.Model.Add(Role.Alias, new Origin("", name.Text, start));
        ForwardReferences.Add((name, alias));
        return new Typed(alias.Value, null);
    }

    private Typed UnknownName(Name name)
    {
        string text = name.Text;
        if (build.Misdeclared.Contains(text)) return Typed.Faulty;
        if (scope.MemberNamed(text) is { } member) return NotAValue(member, name);
        if (build.Tables.Has(text))
            return Fail(name.Offset, $"'{text}' is a table, not a value.", $"Name one of its columns, as in {text}.Q.");
        return Fail(name.Offset, $"Nothing is called '{text}'.", build.Diagnostics.IsFull ? null : FixForName(text));
    }

    private string FixForName(string unknown)
    {
        if (unknown == "time") return "Time is written t.";
        bool isDifferential = unknown is ['d', .. var variable] && (variable == "t" || Locals?.Invoke(variable) is not null);
        if (isDifferential) return "For a rate of change, write der(x).";

        IEnumerable<string> parameters = scope.Parameters.Keys.Union(build.Top.Parameters.Keys);
        if (Suggest.Closest(unknown, [.. LocalChoices, .. parameters, .. BuiltInNames]) is { } near)
            return $"Did you mean '{near}'?";
        foreach (var (key, member) in scope.Members)
        {
            if (member.Unit?.Find(unknown) is not null)
                return $"For a unit's variable, put the unit's name first, as in {key}.{unknown}.";
        }

        const string Declare = "Declare it under 'parameters'.";
        bool isMeasure = unknown.Length > 1 && Measure.TryParse(unknown, out _, out _);
        return isMeasure ? $"{Declare} A unit of measure needs a number, as in 1 {unknown}." : Declare;
    }

    private Typed NotAValue(Member member, Name name)
    {
        string example = member.Unit?.DefaultOutputs.FirstOrDefault() ?? member.Type?.MainVariable ?? "flow";
        return Fail(name.Offset, $"'{name.Text}' is a unit, not a value.",
            member.Inside is null ? $"Name one of its variables, such as {name.Text}.{example}." : "Name one of its variables.");
    }

    /// <summary>
    /// Follows the parts of a dotted name through the uses of types, to a unit's variable or a type's parameter.
    /// </summary>
    private Typed LookInUnit(Name name)
    {
        Scope? inside = null;
        int partStart = 0;
        while (true)
        {
            int dot = name.Text.IndexOf('.', partStart);
            bool isLast = dot < 0;
            string part = isLast ? name.Text[partStart..] : name.Text[partStart..dot];
            Member? member = inside is null ? scope.MemberNamed(part) : inside.Members.GetValueOrDefault(part);
            if (member is null && isLast && inside?.Parameters.GetValueOrDefault(part) is { } parameter)
                return parameter.Value;
            if (member is null) return UnknownUnit(name, part, name.Offset + partStart, inside);
            if (isLast) return NotAValue(member, name);

            partStart = dot + 1;
            if (member.Inside is null) return VariableOf(member, name.Text[partStart..], name.Offset + partStart);
            inside = member.Inside;
        }
    }

    private Typed UnknownUnit(Name name, string part, int offset, Scope? inside)
    {
        SourcePosition at = start.Shifted(offset);
        if (inside is not null)
        {
            scope.Unknown(at, $"{inside.Prefix[..^1]} has no unit or parameter '{part}'.",
                part, inside.Members.Keys.Concat(inside.Parameters.Keys));
        }
        else if (LocalChoices.Any(choice => HeadOf(choice) == part))
        {
            scope.Unknown(at, $"Nothing is called '{name.Text}' here.", name.Text, LocalChoices);
        }
        else
        {
            scope.Unknown(at, $"There is no unit or table '{part}'.",
                part, scope.Members.Keys.Concat(build.Tables.Names), "Declare it under 'units'.");
        }

        return Typed.Faulty;
    }

    private Typed VariableOf(Member member, string variable, int offset)
    {
        if (member.Unit is not { IsRefused: false } unit) return Typed.Faulty;
        if (Reader is not null && Reader != unit.Name) build.Readings.Add((unit.Name, Reader));
        if (unit.Find(variable) is { } readout) return ValueOf(readout, variable);
        if (build.FreeFields.TryGetValue($"{unit.Name}.{variable}", out Typed? free)) return free;
        string? fix = build.Diagnostics.IsFull ? null : FixForVariable(unit, variable);
        return Fail(offset, $"{unit.Name} has no variable '{variable}'.", fix);
    }

    private Typed ValueOf(Readout readout, string name)
    {
        Expr value = IsShown ? readout.Shown ?? readout.Value : readout.Value;
        return new Typed(value, readout.LateDimension?.Invoke() ?? readout.Dimension)
        {
            Component = readout.Component,
            Compared = readout.Compared,
            Reckoning = name.EndsWith("temperature", StringComparison.Ordinal) ? Reckoning.Absolute : Reckoning.Plain,
        };
    }
}
