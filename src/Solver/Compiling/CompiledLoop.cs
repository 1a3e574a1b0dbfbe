using Flowsheet.Solver.Kernels;
using Flowsheet.Solver.Linear;
using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Structure;
using Flowsheet.Solver.Symbolic;

namespace Flowsheet.Solver.Compiling;

/// <summary>What is needed to solve one algebraic loop.</summary>
internal sealed class CompiledLoop
{
    /// <summary>
    /// Each head is tied to its elevation by this fraction of the node's usual conductance. That gives a
    /// section between shut valves a head; the correction of the flows takes the leak out again.
    /// </summary>
    private const double Grounding = 1e-12;

    public CompiledLoop(Layout layout, Loop loop)
    {
        ReducedSystem reduced = layout.Reduced;
        ExprGraph graph = reduced.Graph;
        Source = loop;
        Size = loop.Tears.Length;
        IsMoving = layout.IsMoving(loop);
        FirstSlot = layout.SlotOf(loop.Tears[0]);
        int[] exact = reduced.Resolve(loop.Residuals);
        TearSizes = Array.ConvertAll(loop.Tears, tear => reduced.SizeOrOne(tear.Value.In(graph)));
        ResidualSizes = Array.ConvertAll(exact, reduced.SizeOrOne);
        Residuals = [.. exact];
        for (int i = 0; i < Size && loop.IsNetwork; i++)
        {
            Expr rest = graph[reduced.Resolve(loop.Tears[i].Start)];
            Residuals[i] = (graph[exact[i]] + Grounding * ResidualSizes[i] / TearSizes[i] * (loop.Tears[i].Value - rest)).In(graph);
        }

        var jacobian = new SparseJacobian(graph, Residuals, ColumnOf);
        for (int i = 0; i < Size; i++) jacobian.AddRow(Residuals[i], ensured: i);
        (RowStarts, Columns) = ([.. jacobian.RowStarts], [.. jacobian.Columns]);
        Pattern = LuPattern.Analyse(Size, RowStarts, Columns);
        IsLinear = Linearity.IsAffine(graph, Residuals, variable => ColumnOf(variable) >= 0);
        Kernel = layout.Compile([.. Residuals, .. jacobian.Entries, .. loop.IsNetwork ? exact : []], FirstSlot, FirstSlot + Size);
        if (loop.IsNetwork)
        {
            var change = new Tangent(graph, leaf => ColumnOf(graph.LeafOf(leaf)) is >= 0 and var i ? loop.Steps[i].Value.In(graph) : ExprGraph.Zero);
            Corrections = layout.Compile([.. loop.Corrections.ConvertAll(pair => change.Of(reduced.Resolve(pair.Flow)))], 0, layout.Slots);
        }

        int ColumnOf(int variable) => layout.SlotOf(variable) - FirstSlot is >= 0 and var i && i < Size ? i : -1;
    }

    public Loop Source { get; }

    public int Size { get; }

    /// <summary>The tears have the slots from here on; a network's steps and corrections follow them.</summary>
    public int FirstSlot { get; }

    /// <summary>Whether it depends on time or on a state.</summary>
    public bool IsMoving { get; }

    public bool IsLinear { get; }

    public int[] Residuals { get; }

    public double[] TearSizes { get; }

    public double[] ResidualSizes { get; }

    public int[] RowStarts { get; }

    public int[] Columns { get; }

    public LuPattern Pattern { get; }

    /// <summary>Gives the residuals, the Jacobian, and for a network the residuals without grounding.</summary>
    public Kernel Kernel { get; }

    public Kernel? Corrections { get; }

    /// <summary>The units that take part, for a message.</summary>
    public string Describe() => Wording.List([.. Source.Origins.Select(origin => origin.Unit.Length > 0 ? origin.Unit : origin.ToString()).Distinct()]);

    /// <summary>The first guess, the least and the greatest value of each tear.</summary>
    public IEnumerable<Expr> Settings() =>
        Source.Tears.SelectMany(tear => new[] { tear.Start, tear.Detail?.Min ?? double.NegativeInfinity, tear.Detail?.Max ?? double.PositiveInfinity });

    public Origin Origin => Source.Origins[0];
}
