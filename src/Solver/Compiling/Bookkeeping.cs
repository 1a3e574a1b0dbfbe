using Flowsheet.Solver.Symbolic;

namespace Flowsheet.Solver.Compiling;

/// <summary>The states whose rates are, as formulas, sums of the totals' rates with constant factors: f = A F, by compressed rows.</summary>
internal sealed class Bookkeeping
{
    private const int MostNodes = 100_000;

    private readonly int[] states;
    private readonly int[] rowStarts;
    private readonly int[] totals;
    private readonly double[] factors;

    public Bookkeeping(ExprGraph graph, int[] rates, int[] totalRates)
    {
        var known = new Dictionary<int, (int Total, double Factor)>();
        for (int i = 0; i < totalRates.Length; i++)
            if (Stripped(graph, totalRates[i], 1) is var (core, factor)) known.TryAdd(core, (i, factor));

        List<int> found = [], starts = [0], columns = [];
        List<double> entries = [];
        var open = new Stack<(int Node, double Factor)>();
        for (int state = 0; state < rates.Length; state++)
        {
            open.Clear();
            open.Push((rates[state], 1));
            for (int visited = 0; open.TryPeek(out var top) && visited < MostNodes; visited++)
            {
                var (core, factor) = Stripped(graph, top.Node, top.Factor);
                Op op = graph.OpOf(core);
                bool isTotal = known.TryGetValue(core, out var total);
                if (!isTotal && op is not (Op.Add or Op.Subtract)) break;
                open.Pop();
                if (isTotal)
                {
                    columns.Add(total.Total);
                    entries.Add(factor / total.Factor);
                    continue;
                }

                open.Push((graph.A(core), factor));
                open.Push((graph.B(core), op == Op.Add ? factor : -factor));
            }

            if (open.Count == 0)
            {
                found.Add(state);
                starts.Add(columns.Count);
            }

            columns.RemoveRange(starts[^1], columns.Count - starts[^1]);
            entries.RemoveRange(starts[^1], entries.Count - starts[^1]);
        }

        (states, rowStarts, totals, factors) = ([.. found], [.. starts], [.. columns], [.. entries]);
    }

    /// <summary>Overwrites the change of each such state with what these changes of the totals imply.</summary>
    public bool Imply(ReadOnlySpan<double> totalChanges, Span<double> stateChanges)
    {
        for (int row = 0; row < states.Length; row++)
        {
            double sum = 0;
            for (int entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) sum += factors[entry] * totalChanges[totals[entry]];
            stateChanges[states[row]] = sum;
        }

        return states.Length > 0;
    }

    /// <summary>A node without its sign and constant factor; a constant is a multiple of 1.</summary>
    private static (int Core, double Factor) Stripped(ExprGraph graph, int node, double factor)
    {
        if (graph.OpOf(node) == Op.Negate) (node, factor) = (graph.A(node), -factor);
        if (graph.OpOf(node) == Op.Multiply && graph.IsConstant(graph.A(node))) (node, factor) = (graph.B(node), factor * graph.ValueOf(graph.A(node)));
        return graph.IsConstant(node) ? (ExprGraph.One, factor * graph.ValueOf(node)) : (node, factor);
    }
}
