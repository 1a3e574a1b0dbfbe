using Flowsheet.Solver.Symbolic;

namespace Flowsheet.Solver.Compiling;

/// <summary>
/// The matrix A of f = A F, by compressed rows. It has a row for each state whose rate f is, as a formula,
/// a sum of the totals' rates F with constant factors.
/// </summary>
internal sealed class BalanceMatrix
{
    /// <summary>Shared sums can make a rate exponentially long when it is written out, so the search gives up.</summary>
    private const int MostTerms = 100_000;

    private readonly int[] states;
    private readonly int[] rowStarts;
    private readonly int[] totals;
    private readonly double[] factors;

    public BalanceMatrix(ExprGraph graph, int[] rates, int[] totalRates)
    {
        var totalOfNode = new Dictionary<int, (int Total, double Factor)>();
        for (int i = 0; i < totalRates.Length; i++)
        {
            Term term = Term.Of(graph, totalRates[i], 1);
            totalOfNode.TryAdd(term.Node, (i, term.Factor));
        }

        List<int> balanced = [];
        List<int> starts = [0];
        List<(int Total, double Factor)> entries = [];
        var pending = new Stack<Term>();
        for (int state = 0; state < rates.Length; state++)
        {
            if (TryAddRow(rates[state]))
            {
                balanced.Add(state);
                starts.Add(entries.Count);
            }
            else
            {
                entries.RemoveRange(starts[^1], entries.Count - starts[^1]);
            }
        }

        states = [.. balanced];
        rowStarts = [.. starts];
        totals = [.. entries.ConvertAll(entry => entry.Total)];
        factors = [.. entries.ConvertAll(entry => entry.Factor)];

        // Opens sums and differences until every term is a total's rate. False if one is something else.
        bool TryAddRow(int rate)
        {
            pending.Clear();
            pending.Push(Term.Of(graph, rate, 1));
            for (int count = 0; pending.TryPop(out Term term); count++)
            {
                if (count == MostTerms) return false;
                if (totalOfNode.TryGetValue(term.Node, out var known))
                {
                    entries.Add((known.Total, term.Factor / known.Factor));
                    continue;
                }

                Op op = graph.OpOf(term.Node);
                if (op is not (Op.Add or Op.Subtract)) return false;
                pending.Push(Term.Of(graph, graph.A(term.Node), term.Factor));
                pending.Push(Term.Of(graph, graph.B(term.Node), op == Op.Add ? term.Factor : -term.Factor));
            }

            return true;
        }
    }

    /// <summary>Overwrites the change of each such state with what these changes of the totals imply.</summary>
    public bool Imply(ReadOnlySpan<double> totalChanges, Span<double> stateChanges)
    {
        for (int row = 0; row < states.Length; row++)
        {
            double sum = 0;
            for (int entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++)
                sum += factors[entry] * totalChanges[totals[entry]];
            stateChanges[states[row]] = sum;
        }

        return states.Length > 0;
    }

    /// <summary>Factor times a node that has no sign or constant factor of its own. A constant is a multiple of 1.</summary>
    private readonly record struct Term(int Node, double Factor)
    {
        public static Term Of(ExprGraph graph, int node, double factor)
        {
            if (graph.OpOf(node) == Op.Negate)
            {
                factor = -factor;
                node = graph.A(node);
            }

            if (graph.OpOf(node) == Op.Multiply && graph.IsConstant(graph.A(node)))
            {
                factor *= graph.ValueOf(graph.A(node));
                node = graph.B(node);
            }

            return graph.IsConstant(node) ? new Term(ExprGraph.One, factor * graph.ValueOf(node)) : new Term(node, factor);
        }
    }
}
