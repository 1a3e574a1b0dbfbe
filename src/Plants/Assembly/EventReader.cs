using Flowsheet.Binding;
using Flowsheet.Reading;
using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Structure;
using Flowsheet.Solver.Symbolic;
using Flowsheet.Units;

namespace Flowsheet.Assembly;

/// <summary>Reads <c>events</c> into rules.</summary>
internal static class EventReader
{
    private static readonly Field Name = new("name", FieldKind.Text, "What the run calls it.");
    private static readonly Field At = new("at", "s", "The time at which it happens.");
    private static readonly Field When = new("when", FieldKind.Test, "It happens each time that this becomes true.") { Varies = true };
    private static readonly Field Set = Field.Map(
        "set", "New values for fields, parameters or your own states, worked out at that instant.", new Field("", FieldKind.Number, "") { Varies = true });
    private static readonly Field Stop = new("stop", FieldKind.Flag, "Whether it ends the run.") { Default = "false" };

    public static Field Section { get; } = new("events", FieldKind.List, "What happens at a time or on a condition.")
    {
        Item = Field.Group("", "", Name, At, When, Set, Stop),
    };

    /// <summary>Notes what the events set, before the units read those fields.</summary>
    public static void NoteTargets(YamlSetting body)
    {
        foreach (YamlSetting happening in body[Section].Entries)
            foreach (YamlSetting target in happening[Set].Entries) body.Scope.Build.Settables[body.Scope.Prefix + target.Key] = null;
    }

    public static void Read(YamlSetting body, Expr start)
    {
        EquationSystem model = body.Scope.Build.Model;
        foreach (YamlSetting happening in body[Section].Entries)
        {
            string name = body.Scope.Prefix + (happening[Name].IsGiven ? happening[Name].Text() : $"event {happening.Key}");
            Field? trigger = happening.OneOf(needed: true, At, When);
            Expr test = trigger is null ? 0 : trigger == At ? Formula.AtLeast(model.Time.Value, happening[At].Value()) : happening[When].Value();
            bool isPast = trigger == At && model.ValueAsWritten(happening[At].Value() - start) < 0;
            model.Rules.Add(new Rule(test, new Origin("", $"event '{name}'", happening.At))
            {
                Event = name,
                FiresAtStart = trigger == At && !isPast,
                WarningAtStart = isPast
                    ? $"the event '{name}' lies before the start, so it never happens"
                    : $"the condition of '{name}' is true already, so it does not happen until it has been false",
                Stops = happening[Stop].Flag(),
                Sets = [.. happening[Set].Entries.SelectMany(Assignments)],
            });
        }
    }

    /// <summary>Only once the equations are matched is it known which of a user's variables are integrated.</summary>
    public static void CheckTargets(ReducedSystem reduced, Diagnostics diagnostics)
    {
        foreach (Rule rule in reduced.Model.Rules)
        {
            foreach (var (target, _) in rule.Sets)
            {
                if (target.Role != Role.Unknown || reduced.EquationFor(target) is not { } equation) continue;
                string message = $"An event cannot set {target.Name}, because {equation.Origin} gives it.";
                diagnostics.Error(rule.Origin.At, message, "Only a variable that is integrated can be set.");
            }
        }
    }

    private static (Variable, Expr)[] Assignments(YamlSetting target)
    {
        Scope scope = target.Scope;
        if (target.Is("free") || target.Node is Reading.Yaml.Mapping)
        {
            target.KeyError($"An event must give '{target.Key}' one value.", "Write set: {feed.flow: 2 L/s}.");
            return [];
        }

        if (scope.Build.Settables[scope.Prefix + target.Key] is var (held, active, read))
            return active is null ? [(held, read(target))] : [(held, read(target)), (active, 1)];
        if (target.Key.Split('.', 2) is not [var unit, var field]) target.Unknown("parameter", scope.Parameters.Keys);
        else if (!scope.Members.TryGetValue(unit, out Member? member)) scope.Unknown(target.KeyAt, $"There is no unit '{unit}'.", unit, scope.Members.Keys);
        else if (member.Type is { LetsEventsSetStates: true } && member.Unit!.Find(field) is { } readout
            && scope.Build.Model.VariableOf(readout.Value) is { Detail.MayBeState: true } state)
            return [(state, target.Value(() => readout.LateDimension?.Invoke() ?? readout.Dimension))];
        else if (member.Unit is { IsRefused: false } || member.Inside is not null)
            target.KeyError($"An event cannot set '{target.Key}'.", AdviceOn(member, field));
        return [];
    }

    private static string AdviceOn(Member member, string field)
    {
        IEnumerable<string> own = member.Type?.Fields.Where(known => known is { Varies: true, Kind: FieldKind.Number }).Select(known => known.Name) ?? [];
        string[] fields = [.. member.Inside?.Parameters.Keys ?? own];
        if (fields.Contains(field)) return "Give it a plain value in the unit first.";
        if (Suggest.Closest(field, fields) is { } meant) return $"Did you mean '{meant}'?";
        if (member.Unit?.Find(field) is not null && !field.Contains('.'))
            return "That follows from the unit's size or balances. Set a flow that changes it instead.";
        return field.Contains('.') ? "It must be a field that may change in a run, and have a plain value in the unit."
            : Suggest.Fix(field, fields) ?? "It has no field that may change in a run.";
    }
}
