namespace Flowsheet.Solver.Structure;

/// <summary>The equations in which each variable occurs.</summary>
internal sealed class Adjacency
{
    private readonly int[] starts;
    private readonly int[] users;

    public Adjacency(int variables, List<int> equations, List<int[]> incidence)
    {
        // A counting sort. The counts lie two places on, so that filling moves each start into its own place.
        starts = new int[variables + 2];
        foreach (int equation in equations)
            foreach (int variable in incidence[equation]) starts[variable + 2]++;
        for (int i = 2; i < starts.Length; i++) starts[i] += starts[i - 1];
        users = new int[starts[^1]];
        foreach (int equation in equations)
            foreach (int variable in incidence[equation]) users[starts[variable + 1]++] = equation;
    }

    public ReadOnlySpan<int> this[int variable] =>
        users.AsSpan(starts[variable], starts[variable + 1] - starts[variable]);
}
