using Flowsheet.Solver.Kernels;
using Flowsheet.Solver.Linear;
using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Structure;
using Flowsheet.Solver.Symbolic;

namespace Flowsheet.Solver.Compiling;

/// <summary>What is needed to solve one algebraic loop.</summary>
internal sealed class CompiledLoop
{
    /// <summary>The fraction of a link's usual flow that is only the round-off left by its correction.</summary>
    private const double NoFlow = 1e-16;

    public CompiledLoop(Layout layout, Loop loop)
    {
        ReducedSystem reduced = layout.Reduced;
        ExprGraph graph = reduced.Graph;
        Source = loop;
        Size = loop.Tears.Length;
        IsMoving = layout.IsMoving(loop);
        FirstSlot = layout.SlotOf(loop.Tears[0]);
        int[] residuals = reduced.Resolve(loop.Residuals);
        Residuals = reduced.Resolve(Array.ConvertAll(loop.Equations, equation => equation.Residual));
        TearSizes = Array.ConvertAll(loop.Tears, tear => reduced.SizeOrOne(tear.Value.In(graph)));
        ResidualSizes = Array.ConvertAll(residuals, reduced.SizeOrOne);

        var jacobian = new SparseJacobian(graph, residuals, ColumnOf);
        for (int i = 0; i < Size; i++) jacobian.AddRow(residuals[i], ensured: i);
        (RowStarts, Columns) = ([.. jacobian.RowStarts], [.. jacobian.Columns]);
        Pattern = LuPattern.Analyse(Size, RowStarts, Columns);
        IsLinear = Linearity.IsAffine(graph, residuals, variable => ColumnOf(variable) >= 0);
        Kernel = layout.Compile([.. residuals, .. jacobian.Entries], FirstSlot, FirstSlot + Size);
        if (loop.Network is { } network)
        {
            var change = new Tangent(graph, leaf => ColumnOf(graph.LeafOf(leaf)) is >= 0 and var i ? network.Steps[i].Value.In(graph) : ExprGraph.Zero);
            List<int> results = [];
            Expr dropped = 0;
            foreach (NetworkFlow flow in network.Flows)
            {
                int law = reduced.Resolve(flow.Law);
                Expr step = graph[change.Of(law)], corrected = graph[law] + step;

                // A flow that its correction all but cancels was only the grounding's, and a one-way link takes none backwards.
                Expr noise = NoFlow * reduced.SizeOrOne(law) + 0.05 * Formula.Abs(graph[law]);
                Expr flows = Formula.Less(noise, graph.IsNonNegative(law) ? corrected : Formula.Abs(corrected)), isLive = flow.IsTied * flows;
                results.AddRange(isLive.In(graph), Formula.If(isLive, step, flows * corrected).In(graph));
                dropped += (1 - flows) * Formula.Abs(corrected) / reduced.SizeOrOne(law);
            }

            Corrections = layout.Compile([.. results, dropped.In(graph)], 0, layout.Slots);
        }

        int ColumnOf(int variable) => layout.SlotOf(variable) - FirstSlot is >= 0 and var i && i < Size ? i : -1;
    }

    public Loop Source { get; }

    public int Size { get; }

    /// <summary>The tears have the slots from here on; a network's steps, ties and corrections follow them.</summary>
    public int FirstSlot { get; }

    /// <summary>Whether it depends on time or on a state.</summary>
    public bool IsMoving { get; }

    public bool IsLinear { get; }

    /// <summary>As the rest of the model sees them, with a network's corrections.</summary>
    public int[] Residuals { get; }

    public double[] TearSizes { get; }

    public double[] ResidualSizes { get; }

    public int[] RowStarts { get; }

    public int[] Columns { get; }

    public LuPattern Pattern { get; }

    /// <summary>Gives the residuals, then their Jacobian.</summary>
    public Kernel Kernel { get; }

    /// <summary>Gives two numbers for each flow of a network, then the sum of the flows that were set to zero, as fractions of their usual sizes.</summary>
    public Kernel? Corrections { get; }

    /// <summary>The units that take part, for a message.</summary>
    public string Describe() => Wording.List([.. Source.Origins.Select(origin => origin.Unit.Length > 0 ? origin.Unit : origin.ToString()).Distinct()]);

    /// <summary>The first guess, the least and the greatest value of each tear.</summary>
    public IEnumerable<Expr> Settings() =>
        Source.Tears.SelectMany(tear => new[] { tear.Start, tear.Detail?.Min ?? double.NegativeInfinity, tear.Detail?.Max ?? double.PositiveInfinity });

    /// <summary>What to try if it has no solution.</summary>
    public string Advice => Source.Tears[0].Detail?.Advice ?? "Check that they can be met, or give a closer guess.";

    public Origin Origin => Source.Origins[0];
}
