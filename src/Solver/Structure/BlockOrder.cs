namespace Flowsheet.Solver.Structure;

/// <summary>
/// Sorts matched equations into the smallest blocks that can be solved one after another (Tarjan, without recursion).
/// </summary>
internal static class BlockOrder
{
    public static void Visit(List<int> equations, List<int[]> incidence, Matching matching, Action<List<int>> solve)
    {
        const int Placed = int.MaxValue;

        // By equation: 0 until it is entered, and then the least number of an unplaced equation that it needs.
        var lowest = new int[incidence.Count];

        // Equations outside the list count as solved already.
        Array.Fill(lowest, Placed);
        foreach (int equation in equations) lowest[equation] = 0;

        // For each equation being searched: the place of its next variable, and the number it got when it was entered.
        var path = new Stack<(int Equation, int Next, int Number)>();
        var unplaced = new Stack<int>();
        var block = new List<int>();
        int count = 0;

        void Enter(int equation)
        {
            lowest[equation] = ++count;
            path.Push((equation, 0, count));
            unplaced.Push(equation);
        }

        foreach (int root in equations)
        {
            if (lowest[root] == 0) Enter(root);
            while (path.TryPop(out var top))
            {
                var (equation, next, number) = top;
                int unvisited = -1;
                for (; next < incidence[equation].Length && unvisited < 0; next++)
                {
                    int needed = matching.EquationOf(incidence[equation][next]);
                    if (needed < 0) continue;
                    if (lowest[needed] == 0) unvisited = needed;
                    else lowest[equation] = Math.Min(lowest[equation], lowest[needed]);
                }

                if (unvisited >= 0)
                {
                    path.Push((equation, next - 1, number));
                    Enter(unvisited);
                    continue;
                }

                bool isFirstOfBlock = lowest[equation] == number;
                if (!isFirstOfBlock) continue;
                block.Clear();
                do
                {
                    block.Add(unplaced.Pop());
                    lowest[block[^1]] = Placed;
                }
                while (block[^1] != equation);
                solve(block);
            }
        }
    }
}
