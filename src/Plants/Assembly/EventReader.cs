using Flowsheet.Binding;
using Flowsheet.Reading;
using Flowsheet.Reading.Yaml;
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

    private static readonly Field When =
        new("when", FieldKind.Test, "It happens each time that this becomes true.") { Varies = true };

    private static readonly Field Set = Field.Map("set",
        "New values for fields, parameters or your own states, worked out at that instant.",
        new Field("", FieldKind.Number, "") { Varies = true });

    private static readonly Field Stop = new("stop", FieldKind.Flag, "Whether it ends the run.") { Default = "false" };

    public static Field Section { get; } = new("events", FieldKind.List, "What happens at a time or on a condition.")
    {
        Item = Field.Group("", "", Name, At, When, Set, Stop),
    };

    /// <summary>Notes what the events set, before the units read those fields.</summary>
    public static void NoteTargets(YamlSetting body)
    {
        foreach (YamlSetting target in body[Section].Entries.SelectMany(happening => happening[Set].Entries))
            body.Scope.Build.Settables[body.Scope.Prefix + target.Key] = null;
    }

    public static void Read(YamlSetting body, Expr start)
    {
        foreach (YamlSetting happening in body[Section].Entries) body.Scope.Build.Model.Rules.Add(ReadRule(happening, start));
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

    private static Rule ReadRule(YamlSetting happening, Expr start)
    {
        EquationSystem model = happening.Scope.Build.Model;
        string name = happening.Scope.Prefix + (happening[Name].IsGiven ? happening[Name].Text() : $"event {happening.Key}");
        Field? trigger = happening.OneOf(needed: true, At, When);
        bool isTimed = trigger == At;

        Expr test = 0;
        if (isTimed) test = Formula.AtLeast(model.Time.Value, happening[At].Value());
        else if (trigger == When) test = happening[When].Value();
        bool isBeforeStart = isTimed && model.ValueAsWritten(happening[At].Value() - start) < 0;

        return new Rule(test, new Origin("", $"event '{name}'", happening.At))
        {
            Event = name,
            FiresAtStart = isTimed && !isBeforeStart,
            WarningAtStart = isBeforeStart
                ? $"the event '{name}' lies before the start, so it never happens"
                : $"the condition of '{name}' is true already, so it does not happen until it has been false",
            Stops = happening[Stop].Flag(),
            Sets = [.. happening[Set].Entries.SelectMany(Assignments)],
        };
    }

    /// <summary>
    /// The variables that one entry of <c>set</c> changes, with their new values. Empty after an error.
    /// </summary>
    private static (Variable, Expr)[] Assignments(YamlSetting target)
    {
        Scope scope = target.Scope;
        if (target.Is("free") || target.Node is Mapping)
        {
            target.KeyError($"An event must give '{target.Key}' one value.", "Write set: {feed.flow: 2 L/s}.");
            return [];
        }

        if (scope.Build.Settables[scope.Prefix + target.Key] is var (held, active, read))
            return active is null ? [(held, read(target))] : [(held, read(target)), (active, 1)];

        if (target.Key.Split('.', 2) is not [var unit, var variable])
            target.Unknown("parameter", scope.Parameters.Keys);
        else if (!scope.Members.TryGetValue(unit, out Member? member))
            scope.Unknown(target.KeyAt, $"There is no unit '{unit}'.", unit, scope.Members.Keys);
        else if (AssignmentToState(target, member, variable) is { } assignment)
            return [assignment];
        else if (member.Unit is { IsRefused: false } || member.Inside is not null)
            target.KeyError($"An event cannot set '{target.Key}'.", FixForTarget(member, variable));
        return [];
    }

    private static (Variable, Expr)? AssignmentToState(YamlSetting target, Member member, string variable)
    {
        if (member.Type is not { LetsEventsSetStates: true } || member.Unit!.Find(variable) is not { } readout) return null;
        if (target.Scope.Build.Model.VariableOf(readout.Value) is not { Detail.MayBeState: true } state) return null;
        return (state, target.Value(() => readout.LateDimension?.Invoke() ?? readout.Dimension));
    }

    private static string FixForTarget(Member member, string name)
    {
        IEnumerable<Field> varying = member.Type?.Fields.Where(field => field is { Varies: true, Kind: FieldKind.Number }) ?? [];
        string[] settable = [.. member.Inside?.Parameters.Keys ?? varying.Select(field => field.Name)];
        if (settable.Contains(name)) return "Give it a plain value in the unit first.";
        if (Suggest.Closest(name, settable) is { } meant) return $"Did you mean '{meant}'?";
        if (name.Contains('.')) return "It must be a field that may change in a run, and have a plain value in the unit.";
        if (member.Unit?.Find(name) is not null)
            return "That follows from the unit's size or balances. Set a flow that changes it instead.";
        return Suggest.Fix(name, settable) ?? "It has no field that may change in a run.";
    }
}
