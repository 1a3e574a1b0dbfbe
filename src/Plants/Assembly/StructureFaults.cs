using Flowsheet.Binding;
using Flowsheet.Solver;
using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Structure;
using Flowsheet.Units;
using Flowsheet.Units.Ports;
using Stream = Flowsheet.Units.Ports.Stream;

namespace Flowsheet.Assembly;

/// <summary>Says in the user's names why the equations are too many or too few.</summary>
internal sealed class StructureFaults(Scope top, List<Stream> streams)
{
    /// <summary>A message with more names than this is not read.</summary>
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

    private static string Unset(IEnumerable<string> candidates)
    {
        string[] names = [.. candidates.Distinct()];
        if (names.Length == 1) return $"Nothing sets {names[0]}.";
        return $"The plant is under-specified: one more of these must be set: {Wording.List(names, "or", MostNamed)}.";
    }

    private static string AdviceOn(List<Equation> conflict, bool hasOneName)
    {
        if (conflict.TrueForAll(equation => equation.Subject == EquationSubject.UsersOwn))
            return "There must be one equation for each variable: remove one, or add a variable.";
        if (conflict.Exists(equation => equation.Origin.Unit.Length == 0))
            return "A constraint needs something left open: a stream with no flow law, or a field written 'free'.";
        if (hasOneName) return "Check that it is not given in terms of itself.";
        if (conflict.Exists(equation => equation.Kind == EquationKind.Constraint))
            return "What enters a full vessel must leave it. Leave one of its outlets with no pump or flow law, "
                + "or use a 'tank', whose volume can change.";
        return "Each flow is set by exactly one thing. Remove one of these, or put a 'tank' between them.";
    }

    private static string AdviceOn(List<Stream> open, bool areForks)
    {
        static bool IsUnderSurface(FluidPort port) => port.HeldPressure is not null && port.Unit.Level is not null;
        if (open is [var only] && IsUnderSurface(only.From) && IsUnderSurface(only.To))
            return "Put an orifice, valve, pipe or pump between them, "
                + $"or add the constraint '{only.From.Unit.Name}.level = {only.To.Unit.Name}.level'.";
        if (open.Exists(stream => stream.From.Unit.Type.IsUsersOwn))
            return "Add an equation for the outlet's flow, such as out.flow = in.flow.";
        if (areForks) return "Divide the flow with a splitter, put a pump on one of these streams, or add a constraint.";
        return "Put an orifice, valve, pipe or pump on the stream, or add a constraint.";
    }

    private void ReportConflict(List<Equation> conflict)
    {
        string[] names = [.. conflict.Select(equation => equation.Origin.ToString()).Distinct()];
        string message = names.Length switch
        {
            1 => $"{Wording.Capital(names[0])} has nothing left to determine.",
            2 => $"The plant is over-specified: {Wording.List(names)} cannot both hold.",
            _ => $"The plant is over-specified: {Wording.List(names)} cannot all hold.",
        };
        Origin first = conflict[0].Origin;
        top.Around(first.Unit).Error(first.At, message, AdviceOn(conflict, hasOneName: names.Length == 1));
    }

    private void ReportOpenVariables(List<Variable> group)
    {
        Origin first = group[0].Origin;
        bool isFreeField = group[0] is { Detail: null, RateOf: null } && !first.What.Contains('.');
        string fix = isFreeField ? "Give it a value, or add a constraint that settles it." : "Add an equation or a constraint for it.";
        top.Around(first.Unit).Error(first.At, Unset(group.Select(variable => (variable.RateOf ?? variable).Name)), fix);
    }

    private void ReportOpenFlows(List<Stream> group)
    {
        // Streams in series stand or fall together, so the choice to be made is where they part, or else where they begin.
        List<Stream> forks = [.. group.GroupBy(stream => stream.From.Unit).Where(fork => fork.Count() > 1).SelectMany(fork => fork)];
        HashSet<Unit> entered = [.. group.Select(stream => stream.To.Unit)];
        Stream? first = group.Find(stream => !entered.Contains(stream.From.Unit));
        List<Stream> named = forks.Count > 0 ? forks : group.Count > MostNamed && first is not null ? [first] : group;

        string message = Unset(named.Select(stream => stream.Variable.Origin.ToString()));
        top.Error(named[0].Variable.Origin.At, message, AdviceOn(named, areForks: forks.Count > 0));
    }
}
