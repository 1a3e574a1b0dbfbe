using Flowsheet.Reading;
using Flowsheet.Solver;
using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Structure;
using Stream = Flowsheet.Units.Building.Stream;

namespace Flowsheet.Assembly;

/// <summary>Says in the user's names why the equations are too many or too few.</summary>
internal static class StructureFaults
{
    public static void Report(StructureException faults, List<Stream> streams, Diagnostics diagnostics)
    {
        Dictionary<Variable, Stream> streamOf = streams.ToDictionary(stream => stream.Variable);
        foreach (List<Equation> conflict in faults.Conflicts) ReportConflict(conflict, diagnostics);
        foreach (List<Variable> group in faults.Undetermined) ReportOpen(group, streamOf, diagnostics);
    }

    private static void ReportConflict(List<Equation> conflict, Diagnostics diagnostics)
    {
        string[] names = [.. conflict.Select(equation => equation.Origin.ToString()).Distinct()];
        bool hasConstraint = conflict.Exists(equation => equation.Origin.Unit.Length == 0);
        bool isOwn = conflict.TrueForAll(equation => equation.Origin.What.StartsWith("equation", StringComparison.Ordinal));
        string message = names.Length == 1 ? $"{Wording.Capital(names[0])} has nothing left to determine." : $"The plant is over-specified: {Wording.List(names)} cannot all hold.";
        string fix = isOwn ? "There must be one equation for each variable: remove one, or add a variable."
            : hasConstraint ? "A constraint needs something left open: a stream with no flow law, or a field written 'free'."
            : "Each flow is set by exactly one thing. Remove a pump or a flow law, add an outlet with neither, or use a 'tank', whose volume can change.";
        diagnostics.Error(conflict[0].Origin.At, message, fix);
    }

    private static void ReportOpen(List<Variable> group, Dictionary<Variable, Stream> streamOf, Diagnostics diagnostics)
    {
        List<Variable> others = group.FindAll(variable => !streamOf.ContainsKey(variable));
        string[] names = [.. group.Select(variable => streamOf.ContainsKey(variable) ? variable.Origin.ToString() : (variable.RateOf ?? variable).Name).Distinct()];
        string message = names.Length == 1 ? $"Nothing sets {names[0]}." : $"The plant is under-specified: one more of these must be set: {Wording.List(names, "or")}.";
        string fix = others.Count > 0
            ? "Add an equation or a constraint for it, or give it a value."
            : streamOf[group[0]] is { From: { Head: not null, Unit.Type.Name: "tank" } from, To: { Head: not null, Unit.Type.Name: "tank" } to }
                ? $"Put an orifice, valve, pipe or pump between them, or add the constraint '{from.Unit.Name}.level = {to.Unit.Name}.level'."
                : "Put an orifice, valve, pipe or pump on a stream, divide it with a splitter, or add a constraint.";
        diagnostics.Error((others.Count > 0 ? others[0] : group[0]).Origin.At, message, fix);
    }
}
