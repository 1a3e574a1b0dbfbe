using Flowsheet.Reading.Syntax;
using Flowsheet.Solver.Modeling;
using Flowsheet.Units.Building;
using Flowsheet.Units.Matter;
using Flowsheet.Units.Measures;

namespace Flowsheet.Binding;

internal sealed partial class Binder
{
    public static readonly string[] BuiltInNames = ["t", "pi", "gas_constant"];

    /// <summary>The unit variables that were used before they could be looked up, each with the alias that stands for it.</summary>
    public List<(Name Name, Variable Alias)> Promised { get; } = [];

    public bool Knows(string name) => name.Contains('.') || Array.IndexOf(BuiltInNames, name) >= 0 || scope.ParameterNamed(name) is not null || Locals?.Invoke(name) is not null;

    /// <summary>Whether the term uses a unit's variable, if only through a parameter of a type.</summary>
    public bool NeedsUnits(Term term) => term switch
    {
        Name name => Locals?.Invoke(name.Text) is null && NeedsUnits(name.Text),
        Prefix prefix => NeedsUnits(prefix.Operand),
        Call call => call.Arguments.Any(NeedsUnits),
        Chain chain => NeedsUnits(chain.First) || chain.Links.Any(link => NeedsUnits(link.Operand)),
        _ => false,
    };

    private bool NeedsUnits(string name) =>
        name.IndexOf('.') is >= 0 and var dot ? !build.Tables.Has(name[..dot]) : scope.Prefix.Length > 0 && scope.Parameters.GetValueOrDefault(name) is { Setting.NeedsUnits: true };

    private Typed Look(Name name)
    {
        string text = name.Text;
        if (Locals?.Invoke(text) is { } local) return Of(local, text);
        if (!build.UnitsAreWritten && NeedsUnits(text))
        {
            Promised.Add((name, build.Model.Add(Role.Alias, new Origin("", text, start))));
            return new Typed(Promised[^1].Alias.Value, null);
        }

        if (scope.ParameterNamed(text) is { } parameter) return parameter.Value;
        int dot = text.IndexOf('.');
        if (dot >= 0) return build.Tables.Has(text[..dot]) ? build.Tables.Column(text[..dot], text[(dot + 1)..], start.Shifted(name.Offset)) : LookInUnit(name);
        return text switch
        {
            "t" => new Typed(build.Model.Time.Value, build.ChecksDimensions ? Dimension.Time : null),
            "pi" => new Typed(Math.PI, Dimension.None),
            "gas_constant" => new Typed(Fluid.GasConstant, Dimension.Energy / Dimension.Amount / Dimension.Temperature),
            _ => Unknown(name),
        };
    }

    private Typed Unknown(Name name)
    {
        string text = name.Text;
        if (scope.MemberNamed(text) is { } member)
            return Fail(name.Offset, $"'{text}' is a unit, not a value.", $"Name one of its variables, such as {text}.{member.Unit?.DefaultOutputs.FirstOrDefault() ?? "flow"}.");
        IEnumerable<string> known = [.. LocalChoices, .. scope.Parameters.Keys.Union(build.Top.Parameters.Keys), .. BuiltInNames];
        string advice = text == "time" ? "Time is written t."
            : Measure.TryParse(text, out _, out _) ? $"If it is a unit of measure, it needs a number and no spaces inside: 1 {text}."
            : "Declare it under 'parameters'.";
        scope.Error(start.Shifted(name.Offset), $"Nothing is called '{text}'.", !build.Diagnostics.IsFull && Reading.Suggest.Closest(text, known) is { } near ? $"Did you mean '{near}'?" : advice);
        return Typed.Faulty;
    }

    private Typed LookInUnit(Name name)
    {
        Scope? inside = null;
        for (int from = 0; ;)
        {
            int dot = name.Text.IndexOf('.', from), offset = name.Offset + from;
            string head = dot < 0 ? name.Text[from..] : name.Text[from..dot], rest = name.Text[(dot + 1)..];
            if ((inside is null ? scope.MemberNamed(head) : inside.Members.GetValueOrDefault(head)) is not { } member)
            {
                if (dot < 0 && inside?.Parameters.GetValueOrDefault(head) is { } parameter) return parameter.Value;
                if (inside is null && LocalChoices.Any(choice => choice.StartsWith(head + ".", StringComparison.Ordinal)))
                    scope.Unknown(start.Shifted(offset), $"Nothing is called '{name.Text}' here.", name.Text, LocalChoices);
                else scope.Unknown(start.Shifted(offset), $"There is no unit '{inside?.Prefix}{head}'.", head, inside?.Members.Keys ?? scope.Members.Keys.Concat(build.Tables.Names));
                return Typed.Faulty;
            }

            if (dot < 0) return Fail(offset, $"'{member.Name}' is a unit, not a value.", "Name one of its variables.");
            if (member.Inside is not null)
            {
                (inside, from) = (member.Inside, dot + 1);
                continue;
            }

            if (member.Unit is not { IsRefused: false } unit) return Typed.Faulty;
            if (Reader is not null && Reader != unit.Name) build.Readings.Add((unit.Name, Reader));
            if (unit.Find(rest) is { } readout) return Of(readout, rest);
            string examples = $"It has {Solver.Wording.List([.. unit.VariableNames.Take(12)], most: 13)}.";
            scope.Unknown(start.Shifted(name.Offset + dot + 1), $"{unit.Name} has no variable '{rest}'.", rest, unit.VariableNames, examples);
            return Typed.Faulty;
        }
    }

    private Typed Of(Readout readout, string name) =>
        new(IsShown ? readout.Shown ?? readout.Value : readout.Value, readout.LateDimension?.Invoke() ?? readout.Dimension)
        {
            Component = readout.Component,
            Reckoning = name.EndsWith("temperature", StringComparison.Ordinal) ? Reckoning.Absolute : Reckoning.Plain,
        };
}
