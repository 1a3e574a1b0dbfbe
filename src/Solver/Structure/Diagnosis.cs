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
    private const int MostNamed = 8;

    /// <summary>The equations in conflict with one for which the last search of the matching has failed.</summary>
    public static List<Equation> Conflict(int unmatched, Matching matching, List<Equation> equations, List<int[]> incidence, int variables)
    {
        List<int> part = [unmatched, .. matching.Reached.ConvertAll(matching.EquationOf)];
        int assumption = part.FindIndex(equation => equations[equation] is { Kind: EquationKind.Constraint, Origin.Unit: "" });
        var users = new Adjacency(variables, part, incidence);
        List<int> nearest = [part[Math.Max(assumption, 0)]];
        HashSet<int> met = [nearest[0]];
        for (int i = 0; i < nearest.Count && nearest.Count < 20 * MostNamed; i++)
            foreach (int variable in incidence[nearest[i]])
                foreach (int user in users[variable])
                    if (met.Add(user)) nearest.Add(user);

        var all = nearest.ConvertAll(equation => equations[equation]);
        var named = all.FindAll(equation => equation.Kind != EquationKind.Copy);
        return [.. (named.Count > 0 ? named : all).Take(MostNamed)];
    }

    /// <summary>The variables that could be left over in place of this one.</summary>
    public static List<Variable> Undetermined(int unmatched, Matching matching, Adjacency users, List<Variable> variables)
    {
        List<int> part = [unmatched];
        HashSet<int> met = [unmatched];
        for (int i = 0; i < part.Count; i++)
            foreach (int user in users[part[i]])
                if (matching.VariableOf(user) is >= 0 and var other && met.Add(other)) part.Add(other);

        var all = part.ConvertAll(variable => variables[variable]);
        var named = all.FindAll(variable => (variable.RateOf ?? variable).IsOpenEnd);
        return [.. (named.Count > 0 ? named : all).Take(MostNamed)];
    }
}
