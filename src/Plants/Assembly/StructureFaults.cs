using Flowsheet.Binding;
using Flowsheet.Solver;
using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Structure;
using Stream = Flowsheet.Units.Building.Stream;

namespace Flowsheet.Assembly;

/// <summary>Says in the user's names why the equations are too many or too few.</summary>
internal sealed class StructureFaults(Scope top, List<Stream> streams)
{
    private const int MostNamed = 6;

    private readonly Dictionary<Variable, Stream> streamOf = streams.ToDictionary(stream => stream.Variable);

    public void Report(StructureException faults)
    {
        foreach (List<Equation> conflict in faults.Conflicts) ReportConflict(conflict);
        foreach (List<Variable> group in faults.Undetermined)
        {
            List<Variable> own = group.FindAll(variable => !streamOf.ContainsKey(variable));
            if (own.Count > 0) ReportOpenVariables(own);
            else ReportOpenFlows(group.ConvertAll(variable => streamOf[variable]));
        }
    }

    private static string Unset(IEnumerable<string> candidates) => candidates.Distinct().ToArray() is { Length: > 1 } names
        ? $"The plant is under-specified: one more of these must be set: {Wording.List(names, "or", MostNamed)}."
        : $"Nothing sets {candidates.First()}.";

    private void ReportConflict(List<Equation> conflict)
    {
        string[] names = [.. conflict.Select(equation => equation.Origin.ToString()).Distinct()];
        string message = names.Length == 1 ? $"{Wording.Capital(names[0])} has nothing left to determine."
            : $"The plant is over-specified: {Wording.List(names)} cannot {(names.Length == 2 ? "both" : "all")} hold.";
        bool isOwn = conflict.TrueForAll(equation => equation.Origin.What.StartsWith("equation", StringComparison.Ordinal));
        string fix = isOwn ? "There must be one equation for each variable: remove one, or add a variable."
            : conflict.Exists(equation => equation.Origin.Unit.Length == 0)
                ? "A constraint needs something left open: a stream with no flow law, or a field written 'free'."
            : names.Length == 1 ? "Check that it is not given in terms of itself."
            : conflict.Exists(equation => equation.Kind == EquationKind.Constraint)
                ? "What enters a full vessel must leave it. Leave one of its outlets with no pump or flow law, or use a 'tank', whose volume can change."
                : "Each flow is set by exactly one thing. Remove one of these, or put a 'tank' between them.";
        top.Around(conflict[0].Origin.Unit).Error(conflict[0].Origin.At, message, fix);
    }

    private void ReportOpenVariables(List<Variable> group)
    {
        Origin first = group[0].Origin;
        string fix = group[0] is { Detail: null, RateOf: null } && !first.What.Contains('.')
            ? "Give it a value, or add a constraint that settles it."
            : "Add an equation or a constraint for it.";
        top.Around(first.Unit).Error(first.At, Unset(group.Select(variable => (variable.RateOf ?? variable).Name)), fix);
    }

    private void ReportOpenFlows(List<Stream> group)
    {
        // Streams in series stand or fall together, so the choice to be made is where they part.
        List<Stream> forks = [.. group.GroupBy(stream => stream.From.Unit).Where(fork => fork.Count() > 1).SelectMany(fork => fork)];
        HashSet<Units.Unit> entered = [.. group.Select(stream => stream.To.Unit)];
        if (forks.Count == 0 && group.Count > MostNamed && group.Find(stream => !entered.Contains(stream.From.Unit)) is { } start) group = [start];
        else if (forks.Count > 0) group = forks;
        string fix = group switch
        {
            [{ From: { Head: not null, Unit.Type.Name: "tank" } from, To: { Head: not null, Unit.Type.Name: "tank" } to }] =>
                $"Put an orifice, valve, pipe or pump between them, or add the constraint '{from.Unit.Name}.level = {to.Unit.Name}.level'.",
            _ when group.Exists(stream => stream.From.Unit.Type is Units.Equations) => "Add an equation for the outlet's flow, such as out.flow = in.flow.",
            _ when forks.Count > 0 => "Divide the flow with a splitter, put a pump on one of these streams, or add a constraint.",
            _ => "Put an orifice, valve, pipe or pump on the stream, or add a constraint.",
        };
        top.Error(group[0].Variable.Origin.At, Unset(group.Select(stream => stream.Variable.Origin.ToString())), fix);
    }
}
