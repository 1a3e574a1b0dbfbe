using Flowsheet.Solver.Modeling;

namespace Flowsheet.Solver.Structure;

/// <summary>The model has too many equations in one part, or too few in another.</summary>
internal sealed class StructureException() : Exception("The equations do not determine the model.")
{
    /// <summary>Groups of equations that compete for the same unknowns, the likeliest culprit first.</summary>
    public List<List<Equation>> Conflicts { get; } = [];

    /// <summary>Groups of variables, of which one more must be set.</summary>
    public List<List<Variable>> Undetermined { get; } = [];

    public bool HasFaults => Conflicts.Count + Undetermined.Count > 0;
}

/// <summary>Finds the over- and under-determined parts (Dulmage and Mendelsohn), and the few members worth naming.</summary>
internal static class Diagnosis
{
    public const int MostGroups = 10;
    private const int MostSetters = 6, MostVessels = 2;

    /// <summary>The equations in conflict with one for which the last search of the matching has failed.</summary>
    public static List<Equation> Conflict(int unmatched, Matching matching, List<Equation> equations, List<int[]> incidence, List<Variable> variables)
    {
        List<int> part = [unmatched, .. matching.Reached.ConvertAll(matching.EquationOf)];
        part = Narrowed(part, equations, incidence, variables) ?? part;
        int assumption = part.FindIndex(equation => IsAssumption(equations[equation]));
        List<Equation> all = NearestFirst(part[Math.Max(assumption, 0)], part, incidence, variables.Count).ConvertAll(equation => equations[equation]);

        // Balances only pass a conflict on, and along a chain of full vessels any one stands for the rest.
        List<Equation> laws = all.FindAll(equation => equation.Kind != EquationKind.Copy);
        var setters = laws.Where(IsAssumption).Concat(laws.Where(law => law.Kind == EquationKind.Law && !IsBalance(law)));
        var vessels = laws.Where(law => law.Kind == EquationKind.Constraint && !IsAssumption(law));
        List<Equation> named = [.. setters.DistinctBy(law => law.Origin).Take(MostSetters), .. vessels.DistinctBy(law => law.Origin).Take(MostVessels)];
        if (named.Count < 2) named.AddRange(laws.Where(IsBalance).Take(MostVessels));
        return named.Count > 0 ? named : [all[0]];
    }

    /// <summary>For each variable that no equation gives, the open ends of which one must be set. This changes the matching.</summary>
    public static IEnumerable<List<Variable>> Undetermined(List<Variable> unmatched, Matching matching, Adjacency users, List<Variable> variables)
    {
        // A tank's balance is for its volume. While one is paired with a flow instead, every flow beyond the tank seems to be in question.
        List<int> left = [];
        int failures = 0;
        foreach (Variable variable in unmatched)
        {
            int open = IsOpenEnd(variable) || failures == MostGroups ? variable.Number : PassOn(variable.Number, matching, users, variables);
            if (open < 0) failures++;
            left.Add(open < 0 ? variable.Number : open);
        }

        foreach (int variable in left.Take(MostGroups))
        {
            List<Variable> all = [.. Alternatives(variable, matching, users, []).Select(other => variables[other])];
            yield return all.Exists(IsOpenEnd) ? all.FindAll(IsOpenEnd) : all;
        }
    }

    private static bool IsOpenEnd(Variable variable) => (variable.RateOf ?? variable).IsOpenEnd;

    private static bool IsAssumption(Equation equation) => equation is { Kind: EquationKind.Constraint, Origin.Unit: "" };

    private static bool IsBalance(Equation equation) => equation.IsBalance;

    /// <summary>
    /// The conflict that is left when the content of each unconstrained vessel counts as known, if there is one.
    /// Two pumps in series conflict whatever the level behind them, so nothing upstream of that level is to blame.
    /// </summary>
    private static List<int>? Narrowed(List<int> part, List<Equation> equations, List<int[]> incidence, List<Variable> variables)
    {
        HashSet<int> constrained = [.. part.Where(equation => equations[equation].Kind == EquationKind.Constraint).SelectMany(equation => incidence[equation])];
        bool IsKnown(int variable) => variables[variable] is { Rate: not null, IsOpenEnd: false } && !constrained.Contains(variable);
        bool GivesKnown(int equation) => IsBalance(equations[equation])
            && incidence[equation].Any(variable => IsKnown(variable) && variables[variable].Origin.Unit == equations[equation].Origin.Unit);
        var matching = new Matching(incidence, variable => !IsKnown(variable));
        List<int> rest = part.FindAll(equation => !GivesKnown(equation));
        matching.Peel(rest, variables.Count);
        foreach (int equation in rest)
            if (!matching.Augment(equation) && matching.Reached.Count > 0) return [equation, .. matching.Reached.ConvertAll(matching.EquationOf)];
        return null;
    }

    private static List<int> NearestFirst(int first, List<int> part, List<int[]> incidence, int variables)
    {
        var users = new Adjacency(variables, part, incidence);
        List<int> nearest = [first];
        HashSet<int> met = [first], passed = [];
        for (int i = 0; i < nearest.Count; i++)
            foreach (int variable in incidence[nearest[i]].Where(passed.Add))
                foreach (int user in users[variable])
                    if (met.Add(user)) nearest.Add(user);
        return nearest;
    }

    /// <summary>The variables that could be left over in place of this one, nearest first. Notes which each was reached from.</summary>
    private static IEnumerable<int> Alternatives(int unmatched, Matching matching, Adjacency users, Dictionary<int, int> reachedFrom)
    {
        List<int> part = [unmatched];
        for (int i = 0; i < part.Count; i++)
        {
            yield return part[i];
            foreach (int user in users[part[i]])
                if (matching.VariableOf(user) is >= 0 and var other && reachedFrom.TryAdd(other, part[i])) part.Add(other);
        }
    }

    /// <summary>Pairs this variable at the cost of the nearest open end, which is returned; or -1 if there is none.</summary>
    private static int PassOn(int unmatched, Matching matching, Adjacency users, List<Variable> variables)
    {
        Dictionary<int, int> reachedFrom = [];
        int open = Alternatives(unmatched, matching, users, reachedFrom).FirstOrDefault(other => IsOpenEnd(variables[other]), -1);
        List<(int Equation, int Variable)> pairs = [];
        for (int variable = open; open >= 0 && variable != unmatched; variable = reachedFrom[variable])
            pairs.Add((matching.EquationOf(variable), reachedFrom[variable]));
        if (open >= 0) matching.Release(open);
        foreach (var (equation, variable) in pairs) matching.Pair(equation, variable);
        return open;
    }
}
