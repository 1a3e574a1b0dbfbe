using Flowsheet.Reading;
using Flowsheet.Reading.Syntax;
using Flowsheet.Solver;
using Flowsheet.Solver.Modeling;
using Flowsheet.Units;
using Flowsheet.Units.Building;
using Flowsheet.Units.Measures;
using Flowsheet.Units.Media;

namespace Flowsheet.Binding;

internal sealed partial class Binder
{
    public static readonly string[] BuiltInNames = ["t", "pi", "gas_constant"];

    private const int MostListed = 12;

    /// <summary>The unit variables that were used before they could be looked up, each with the alias that stands for it.</summary>
    public List<(Name Name, Variable Alias)> Promised => field ??= [];

    public bool Knows(string name) =>
        name.Contains('.') || Array.IndexOf(BuiltInNames, name) >= 0 || scope.ParameterNamed(name) is not null || Locals?.Invoke(name) is not null;

    /// <summary>Whether the term uses a unit's variable, if only through a parameter of a type.</summary>
    public bool NeedsUnits(Term term) => !Chains.HasRoom ? OnFreshStack(NeedsUnits, term) : term switch
    {
        Name name => Locals?.Invoke(name.Text) is null && NeedsUnits(name.Text),
        Prefix prefix => NeedsUnits(prefix.Operand),
        Call call => call.Arguments.Any(NeedsUnits),
        Chain chain => NeedsUnits(chain.First) || chain.Links.Any(link => NeedsUnits(link.Operand)),
        _ => false,
    };

    private static string AdviceOn(Unit unit, string wrong)
    {
        // A unit of many cells has too many names to search.
        List<string> names = [.. unit.VariableNames.Take(5000)];
        string last = wrong[(wrong.LastIndexOf('.') + 1)..];
        string? meant = names.Find(name => name == $"{unit.Medium.CompositionKey}.{last}") ?? Suggest.Closest(wrong, names);
        if (meant is not null) return $"Did you mean '{meant}'?";
        if (wrong.StartsWith(unit.Medium.CompositionKey + ".", StringComparison.Ordinal) && unit.Medium.Named(last) is null)
            return $"There is no component '{last}'. Declare it under 'components'.";
        if (wrong == "temperature" && !unit.Medium.HasEnergy) return "Give the fluid a 'heat_capacity' to turn energy balances on.";
        return names.Count == 0
            ? "It has no variables."
            : $"It has {string.Join(", ", names.Take(MostListed))}{(names.Count > MostListed ? " and more" : "")}.";
    }

    private bool NeedsUnits(string name) => name.IndexOf('.') is >= 0 and var dot
        ? !build.Tables.Has(name[..dot])
        : scope.Prefix.Length > 0 && scope.Parameters.GetValueOrDefault(name) is { Setting.NeedsUnits: true };

    private Typed Look(Name name)
    {
        string text = name.Text;
        if (Locals?.Invoke(text) is { } local)
        {
            if (scope.Parameters.ContainsKey(text))
                scope.Warning(start.Shifted(name.Offset), $"'{text}' here is the local variable, not the parameter of that name. Rename the parameter.");
            return Of(local, text);
        }

        if (!build.UnitsAreWritten && NeedsUnits(text))
        {
            Promised.Add((name, build.Model.Add(Role.Alias, new Origin("", text, start))));
            return new Typed(Promised[^1].Alias.Value, null);
        }

        if (scope.ParameterNamed(text) is { } parameter) return parameter.Value;
        if (text.IndexOf('.') is >= 0 and var dot)
            return build.Tables.Has(text[..dot]) ? build.Tables.Column(text[..dot], text[(dot + 1)..], start.Shifted(name.Offset)) : LookInUnit(name);
        return text switch
        {
            "t" => new Typed(build.Model.Time.Value, build.ChecksDimensions ? Dimension.Time : null),
            "pi" => new Typed(Math.PI, Dimension.None),
            "gas_constant" => new Typed(Medium.GasConstant, Dimension.Energy / Dimension.Amount / Dimension.Temperature),
            _ => Unknown(name),
        };
    }

    private Typed Unknown(Name name)
    {
        string text = name.Text;
        if (build.Excused.Contains(text)) return Typed.Faulty;
        if (scope.MemberNamed(text) is { } member) return NotAValue(member, text, name.Offset);
        if (build.Tables.Has(text)) return Fail(name.Offset, $"'{text}' is a table, not a value.", $"Name one of its columns, as in {text}.Q.");
        return Fail(name.Offset, $"Nothing is called '{text}'.", build.Diagnostics.IsFull ? null : AdviceOn(text));
    }

    private string AdviceOn(string unknown)
    {
        if (unknown == "time") return "Time is written t.";
        if (unknown == "dt" || (unknown is ['d', .. var rest] && Locals?.Invoke(rest) is not null)) return "For a rate of change, write der(x).";
        IEnumerable<string> known = [.. LocalChoices, .. scope.Parameters.Keys.Union(build.Top.Parameters.Keys), .. BuiltInNames];
        if (Suggest.Closest(unknown, known) is { } near) return $"Did you mean '{near}'?";
        foreach (var (key, member) in scope.Members)
            if (member.Unit?.Find(unknown) is not null) return $"For a unit's variable, put the unit's name first, as in {key}.{unknown}.";
        string declare = "Declare it under 'parameters'.";
        return unknown.Length > 1 && Measure.TryParse(unknown, out _, out _) ? $"{declare} A unit of measure needs a number, as in 1 {unknown}." : declare;
    }

    private Typed NotAValue(Member member, string written, int offset)
    {
        string example = member.Unit?.DefaultOutputs.FirstOrDefault() ?? member.Type?.MainVariable ?? "flow";
        return Fail(offset, $"'{written}' is a unit, not a value.",
            $"Name one of its variables{(member.Inside is null ? $", such as {written}.{example}" : "")}.");
    }

    private Typed LookInUnit(Name name)
    {
        Scope? inside = null;
        for (int from = 0; ;)
        {
            int dot = name.Text.IndexOf('.', from), offset = name.Offset + from;
            string head = dot < 0 ? name.Text[from..] : name.Text[from..dot];
            if ((inside is null ? scope.MemberNamed(head) : inside.Members.GetValueOrDefault(head)) is not { } member)
                return dot < 0 && inside?.Parameters.GetValueOrDefault(head) is { } parameter ? parameter.Value : UnknownUnit(name, head, offset, inside);
            if (dot < 0) return NotAValue(member, name.Text, name.Offset);
            if (member.Inside is null) return VariableOf(member, name.Text[(dot + 1)..], name.Offset + dot + 1);
            (inside, from) = (member.Inside, dot + 1);
        }
    }

    private Typed UnknownUnit(Name name, string head, int offset, Scope? inside)
    {
        SourcePosition at = start.Shifted(offset);
        if (inside is not null)
            scope.Unknown(at, $"{inside.Prefix[..^1]} has no unit or parameter '{head}'.", head, inside.Members.Keys.Concat(inside.Parameters.Keys));
        else if (LocalChoices.Any(choice => choice.StartsWith(head + ".", StringComparison.Ordinal)))
            scope.Unknown(at, $"Nothing is called '{name.Text}' here.", name.Text, LocalChoices);
        else
            scope.Unknown(at, $"There is no unit or table '{head}'.", head, scope.Members.Keys.Concat(build.Tables.Names), "Declare it under 'units'.");
        return Typed.Faulty;
    }

    private Typed VariableOf(Member member, string variable, int offset)
    {
        if (member.Unit is not { IsRefused: false } unit) return Typed.Faulty;
        if (Reader is not null && Reader != unit.Name) build.Readings.Add((unit.Name, Reader));
        if (unit.Find(variable) is { } readout) return Of(readout, variable);
        if (build.FreeFields.TryGetValue($"{unit.Name}.{variable}", out Typed? free)) return free;
        return Fail(offset, $"{unit.Name} has no variable '{variable}'.", build.Diagnostics.IsFull ? null : AdviceOn(unit, variable));
    }

    private Typed Of(Readout readout, string name) =>
        new(IsShown ? readout.Shown ?? readout.Value : readout.Value, readout.LateDimension?.Invoke() ?? readout.Dimension)
        {
            Component = readout.Component,
            Compared = readout.Compared,
            Reckoning = name.EndsWith("temperature", StringComparison.Ordinal) ? Reckoning.Absolute : Reckoning.Plain,
        };
}
