using Flowsheet.Binding;
using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Symbolic;
using Flowsheet.Units;
using Flowsheet.Units.Control;

namespace Flowsheet.Assembly;

/// <summary>Reads <c>events</c> into rules.</summary>
internal static class EventReader
{
    private static readonly Field Name = new("name", FieldKind.Text, "What the run calls it.");
    private static readonly Field At = new("at", "s", "The time at which it happens.");
    private static readonly Field When = new("when", FieldKind.Test, "It happens each time that this becomes true.") { Varies = true };
    private static readonly Field Set = Field.Map("set", "New values for fields, parameters or your own states, worked out at that instant.", new Field("", FieldKind.Number, "") { Varies = true });
    private static readonly Field Stop = new("stop", FieldKind.Flag, "Whether it ends the run.") { Default = "false" };

    public static Field Section { get; } = new("events", FieldKind.List, "What happens at a time or on a condition.") { Item = Field.Group("", "", Name, At, When, Set, Stop) };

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
            bool isPast = trigger == At && model.Nominal(happening[At].Value() - start) < 0;
            model.Rules.Add(new Rule(test, new Origin("", $"event '{name}'", happening.At))
            {
                Event = name,
                FiresAtStart = trigger == At && !isPast,
                WarningAtStart = isPast ? $"the event '{name}' lies before the start, so it never happens" : $"the condition of '{name}' is true already, so it does not happen until it has been false",
                Stops = happening[Stop].Flag(),
                Sets = [.. happening[Set].Entries.SelectMany(Assignments)],
            });
        }
    }

    private static (Variable, Expr)[] Assignments(YamlSetting target)
    {
        Scope scope = target.Scope;
        if (target.Is("free")) target.Error("An event cannot leave a field free.");
        else if (scope.Build.Settables[scope.Prefix + target.Key] is var (held, active, read)) return active is null ? [(held, read(target))] : [(held, read(target)), (active, 1)];
        else if (target.Key.Split('.', 2) is not [var unitName, var field] || !scope.Members.TryGetValue(unitName, out Member? member))
            target.Unknown(target.Key.Contains('.') ? "unit or field" : "parameter", target.Key.Contains('.') ? scope.Members.Keys.Select(name => $"{name}.{target.Key.Split('.', 2)[1]}") : scope.Parameters.Keys);
        else if (member.Type is Equations or Lag && member.Unit!.Find(field) is { } readout && scope.Build.Model.VariableOf(readout.Value) is { Detail.MayBeState: true } state)
            return [(state, target.Value(() => readout.LateDimension?.Invoke() ?? readout.Dimension))];
        else if (member.Unit is { IsRefused: false } || member.Inside is not null)
        {
            string[] fields = [.. member.Type?.Fields.Where(known => known is { Varies: true, Kind: FieldKind.Number }).Select(known => known.Name) ?? member.Inside!.Parameters.Keys];
            string fix = fields.Contains(field) || field.Contains('.') ? "Give it a plain value in the unit first." : Reading.Suggest.Fix(field, fields) ?? "It has no field that may change in a run.";
            target.Error($"An event cannot set '{target.Key}'.", fix);
        }

        return [];
    }
}
