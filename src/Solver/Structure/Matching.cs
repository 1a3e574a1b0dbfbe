namespace Flowsheet.Solver.Structure;

/// <summary>Pairs equations with variables, as many as can be.</summary>
/// <param name="incidence">The variables of each equation. Equations may be added later.</param>
/// <param name="isCandidate">Whether a variable may be paired at present.</param>
internal sealed class Matching(List<int[]> incidence, Func<int, bool> isCandidate)
{
    /// <summary>In place of the next variable to try: the equation has not yet been searched for a free one.</summary>
    private const int Fresh = -1;

    /// <summary>The augmenting path so far: each equation, and the place of the next of its variables to try.</summary>
    private readonly Stack<(int Equation, int Next)> path = new();

    // Each holds the partner plus 1, so that the arrays can grow with zeros.
    private int[] variableOf = [];
    private int[] equationOf = [];

    /// <summary>By variable, the number of the last search that met it.</summary>
    private int[] seen = [];
    private int search;

    /// <summary>The variables that the last search met; after a failure, all those that its equation competes for.</summary>
    public List<int> Reached { get; } = [];

    public int VariableOf(int equation) => equation < variableOf.Length ? variableOf[equation] - 1 : -1;

    public int EquationOf(int variable) => variable < equationOf.Length ? equationOf[variable] - 1 : -1;

    public void Pair(int equation, int variable)
    {
        Set(ref variableOf, equation, variable + 1);
        Set(ref equationOf, variable, equation + 1);
    }

    public void Release(int variable)
    {
        Set(ref variableOf, EquationOf(variable), 0);
        Set(ref equationOf, variable, 0);
    }

    /// <summary>Pairs the equation with this variable, if it has it and both are free.</summary>
    public void Suggest(int equation, int variable)
    {
        if (variable < 0 || VariableOf(equation) >= 0 || !IsFree(variable)) return;
        if (Array.IndexOf(incidence[equation], variable) >= 0) Pair(equation, variable);
    }

    /// <summary>
    /// Pairs each of these equations that has just one free variable left, again and again (Karp and Sipser).
    /// This settles chains and trees in linear time.
    /// </summary>
    public void Peel(List<int> equations, int variables)
    {
        var free = new int[incidence.Count];
        var users = new Adjacency(variables, equations, incidence);
        var ready = new Queue<int>();
        foreach (int equation in equations)
        {
            foreach (int variable in incidence[equation]) free[equation] += IsFree(variable) ? 1 : 0;
            if (free[equation] == 1) ready.Enqueue(equation);
        }

        while (ready.TryDequeue(out int equation))
        {
            if (VariableOf(equation) >= 0 || FreeVariable(equation) is not (>= 0 and var variable)) continue;
            Pair(equation, variable);
            foreach (int user in users[variable])
                if (--free[user] == 1) ready.Enqueue(user);
        }
    }

    /// <summary>Finds a variable for the equation, moving others along if it must.</summary>
    public bool Augment(int equation)
    {
        if (VariableOf(equation) >= 0) return true;
        search++;
        Reached.Clear();
        path.Clear();
        path.Push((equation, Fresh));
        while (path.TryPop(out var top))
        {
            if (top.Next == Fresh && FreeVariable(top.Equation) is >= 0 and var free)
            {
                Shift(top.Equation, free);
                return true;
            }

            int[] variables = incidence[top.Equation];
            int next = Math.Max(top.Next, 0);
            while (next < variables.Length && !MarkSeen(variables[next])) next++;
            if (next == variables.Length) continue;
            path.Push((top.Equation, next + 1));
            path.Push((EquationOf(variables[next]), Fresh));
        }

        return false;
    }

    private static void Set(ref int[] array, int index, int value)
    {
        if (index >= array.Length) Array.Resize(ref array, 2 * index + 16);
        array[index] = value;
    }

    private bool IsFree(int variable) => EquationOf(variable) < 0 && isCandidate(variable);

    // From the end, because a balance lists its outflows last, and they are what it usually sets.
    private int FreeVariable(int equation)
    {
        int[] variables = incidence[equation];
        for (int i = variables.Length - 1; i >= 0; i--)
            if (IsFree(variables[i])) return variables[i];
        return -1;
    }

    private bool MarkSeen(int variable)
    {
        if (!isCandidate(variable) || (variable < seen.Length && seen[variable] == search)) return false;
        Set(ref seen, variable, search);
        Reached.Add(variable);
        return true;
    }

    /// <summary>
    /// Gives the last equation of the path a free variable, and each before it the one that its successor lets go.
    /// </summary>
    private void Shift(int equation, int variable)
    {
        while (true)
        {
            int released = VariableOf(equation);
            Pair(equation, variable);
            if (!path.TryPop(out var before)) return;
            equation = before.Equation;
            variable = released;
        }
    }
}
