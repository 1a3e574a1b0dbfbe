namespace Flowsheet.Solver.Linear;

/// <summary>The two halves of the block triangular form: a zero-free diagonal, and its strongly connected components.</summary>
internal static class BlockForm
{
    /// <summary>
    /// The row that each column is matched to, keeping the diagonal where it can; null if there is no full matching.
    /// Pothen and Fan's algorithm: phases of disjoint depth-first searches with look-ahead.
    /// </summary>
    public static int[]? MatchColumns(int size, int[] rowStarts, int[] columns)
    {
        int[] rowOfColumn = new int[size];
        int[] unmatched = new int[size];
        int left = 0;
        for (int row = 0; row < size; row++)
        {
            bool diagonal = false;
            for (int entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++)
                diagonal |= columns[entry] == row;
            rowOfColumn[row] = diagonal ? row : -1;
            if (!diagonal) unmatched[left++] = row;
        }

        int[] lookAhead = (int[])rowStarts.Clone();
        int[] visited = new int[size];
        int[] path = new int[size];
        int[] taken = new int[size];
        for (int phase = 1; left > 0; phase++)
        {
            int before = left;
            left = 0;
            for (int i = 0; i < before; i++)
            {
                if (!Augment(unmatched[i], phase)) unmatched[left++] = unmatched[i];
            }

            if (left == before) return null;
        }

        return rowOfColumn;

        bool Augment(int root, int phase)
        {
            path[0] = root;
            taken[0] = rowStarts[root] - 1;
            for (int depth = 0; depth >= 0;)
            {
                int row = path[depth];
                int end = rowStarts[row + 1];
                while (lookAhead[row] < end && rowOfColumn[columns[lookAhead[row]]] >= 0) lookAhead[row]++;
                if (lookAhead[row] < end)
                {
                    for (taken[depth] = lookAhead[row]; depth >= 0; depth--)
                        rowOfColumn[columns[taken[depth]]] = path[depth];
                    return true;
                }

                if (++taken[depth] == end)
                {
                    depth--;
                    continue;
                }

                int next = rowOfColumn[columns[taken[depth]]];
                if (visited[next] == phase) continue;
                visited[next] = phase;
                depth++;
                path[depth] = next;
                taken[depth] = rowStarts[next] - 1;
            }

            return false;
        }
    }

    /// <summary>The block of each row, numbered so that a row refers only to its own block and earlier ones (Tarjan).</summary>
    public static int[] FindBlocks(int[] rowStarts, int[] columns, int[] rowOfColumn, out int blocks)
    {
        const int Closed = int.MaxValue;
        int size = rowOfColumn.Length;
        int visits = 0;
        int waiting = 0;
        int[] block = new int[size];
        int[] visit = new int[size];
        int[] lowest = new int[size];
        int[] path = new int[size];
        int[] open = new int[size];
        int[] cursor = (int[])rowStarts.Clone();
        blocks = 0;
        for (int root = 0; root < size; root++)
        {
            path[0] = root;
            for (int depth = visit[root] == 0 ? 0 : -1; depth >= 0;)
            {
                int row = path[depth];
                if (visit[row] == 0)
                {
                    visit[row] = lowest[row] = ++visits;
                    open[waiting++] = row;
                }

                if (cursor[row] < rowStarts[row + 1])
                {
                    int next = rowOfColumn[columns[cursor[row]]];
                    if (visit[next] == 0)
                    {
                        path[++depth] = next;
                        continue;
                    }

                    lowest[row] = Math.Min(lowest[row], lowest[next]);
                    cursor[row]++;
                    continue;
                }

                depth--;
                if (lowest[row] != visit[row]) continue;
                while (lowest[row] != Closed)
                {
                    int member = open[--waiting];
                    block[member] = blocks;
                    lowest[member] = Closed;
                }

                blocks++;
            }
        }

        return block;
    }
}
