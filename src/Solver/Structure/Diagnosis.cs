using Flowsheet.Solver.Modeling;

namespace Flowsheet.Solver.Structure;

/// <summary>Finds the over- and under-determined parts (Dulmage and Mendelsohn), and the few members worth naming.</summary>
internal sealed class Diagnosis(List<Equation> equations, List<int[]> incidence, List<Variable> variables)
{
    /// <summary>More faults than this would not be read.</summary>
    public const int MostGroups = 10;

    // How many of each kind a message names.
    private const int MostSetters = 6;
    private const int MostVessels = 2;

    /// <summary>The equations in conflict with one for which the last search of the matching has failed.</summary>
    public List<Equation> Conflict(int unmatched, Matching matching)
    {
        List<int> part = Competitors(unmatched, matching);
        part = WithContentsKnown(part) ?? part;
        int likeliest = part[Math.Max(part.FindIndex(equation => IsAssumption(equations[equation])), 0)];
        List<Equation> all = NearestFirst(likeliest, part).ConvertAll(equation => equations[equation]);

        // Balances only pass a conflict on, and along a chain of full vessels any one stands for the rest.
        List<Equation> laws = all.FindAll(equation => equation.Kind != EquationKind.Copy);
        var setters = laws.Where(IsAssumption).Concat(laws.Where(law => law is { Kind: EquationKind.Law, IsBalance: false }));
        var vessels = laws.Where(law => law.Kind == EquationKind.Constraint && !IsAssumption(law));
        List<Equation> named =
        [
            .. setters.DistinctBy(law => law.Origin).Take(MostSetters),
            .. vessels.DistinctBy(law => law.Origin).Take(MostVessels),
        ];
        if (named.Count < 2) named.AddRange(laws.Where(law => law.IsBalance).Take(MostVessels));
        return named.Count > 0 ? named : [all[0]];
    }

    /// <summary>
    /// For each variable that no equation gives, the open ends of which one must be set. This changes the matching.
    /// </summary>
    public IEnumerable<List<Variable>> Undetermined(List<Variable> unmatched, Matching matching, List<int> active)
    {
        // A tank's balance is for its volume. While it is paired with a flow instead, every flow beyond the tank
        // seems to be in question. So each lack is first passed on to an open end.
        var users = new Adjacency(variables.Count, active, incidence);
        List<int> left = [];
        int failures = 0;
        foreach (Variable variable in unmatched)
        {
            bool stays = IsOpenEnd(variable) || failures == MostGroups;
            int open = stays ? variable.Number : PassOn(variable.Number, matching, users);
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

    /// <summary>One of the file's own constraints, as against one that a unit brings.</summary>
    private static bool IsAssumption(Equation equation) => equation is { Kind: EquationKind.Constraint, Origin.Unit: "" };

    private static List<int> Competitors(int unmatched, Matching matching) =>
        [unmatched, .. matching.Reached.ConvertAll(matching.EquationOf)];

    /// <summary>
    /// The variables that could be left over in place of this one, nearest first. Notes which each was reached from.
    /// </summary>
    private static IEnumerable<int> Alternatives(int unmatched, Matching matching, Adjacency users, Dictionary<int, int> reachedFrom)
    {
        List<int> part = [unmatched];
        for (int i = 0; i < part.Count; i++)
        {
            yield return part[i];
            foreach (int user in users[part[i]])
            {
                int other = matching.VariableOf(user);
                if (other >= 0 && reachedFrom.TryAdd(other, part[i])) part.Add(other);
            }
        }
    }

    /// <summary>
    /// The conflict that is left when the content of each unconstrained vessel counts as known, if there is one.
    /// Two pumps in series conflict whatever the level behind them, so nothing upstream of that level is to blame.
    /// </summary>
    private List<int>? WithContentsKnown(List<int> part)
    {
        List<int> constraints = part.FindAll(equation => equations[equation].Kind == EquationKind.Constraint);
        HashSet<int> constrained = [.. constraints.SelectMany(equation => incidence[equation])];

        bool IsKnown(int variable) =>
            variables[variable] is { Rate: not null, IsOpenEnd: false } && !constrained.Contains(variable);

        bool IsBalanceOfKnown(int equation)
        {
            string unit = equations[equation].Origin.Unit;
            return equations[equation].IsBalance
                && incidence[equation].Any(variable => IsKnown(variable) && variables[variable].Origin.Unit == unit);
        }

        var matching = new Matching(incidence, variable => !IsKnown(variable));
        List<int> rest = part.FindAll(equation => !IsBalanceOfKnown(equation));
        matching.Peel(rest, variables.Count);
        foreach (int equation in rest)
            if (!matching.Augment(equation) && matching.Reached.Count > 0) return Competitors(equation, matching);
        return null;
    }

    /// <summary>The equations of a part, breadth first from one of them.</summary>
    private List<int> NearestFirst(int first, List<int> part)
    {
        var users = new Adjacency(variables.Count, part, incidence);
        List<int> nearest = [first];
        HashSet<int> metEquations = [first];
        HashSet<int> metVariables = [];
        for (int i = 0; i < nearest.Count; i++)
        {
            foreach (int variable in incidence[nearest[i]].Where(metVariables.Add))
                foreach (int user in users[variable])
                    if (metEquations.Add(user)) nearest.Add(user);
        }

        return nearest;
    }

    /// <summary>Pairs this variable at the cost of the nearest open end, which is returned; or -1 if there is none.</summary>
    private int PassOn(int unmatched, Matching matching, Adjacency users)
    {
        Dictionary<int, int> reachedFrom = [];
        IEnumerable<int> alternatives = Alternatives(unmatched, matching, users, reachedFrom);
        int open = alternatives.FirstOrDefault(other => IsOpenEnd(variables[other]), -1);
        if (open < 0) return -1;

        List<(int Equation, int Variable)> pairs = [];
        for (int variable = open; variable != unmatched; variable = reachedFrom[variable])
            pairs.Add((matching.EquationOf(variable), reachedFrom[variable]));
        matching.Release(open);
        foreach (var (equation, variable) in pairs) matching.Pair(equation, variable);
        return open;
    }
}
