using Flowsheet.Solver.Kernels;
using Flowsheet.Solver.Linear;
using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Structure;
using Flowsheet.Solver.Symbolic;

namespace Flowsheet.Solver.Compiling;

/// <summary>What is needed to solve one algebraic loop.</summary>
internal sealed class CompiledLoop
{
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
        RowStarts = [.. jacobian.RowStarts];
        Columns = [.. jacobian.Columns];
        Pattern = LuPattern.Analyse(Size, RowStarts, Columns);
        IsLinear = Linearity.IsAffine(graph, residuals, variable => ColumnOf(variable) >= 0);
        Kernel = layout.Compile([.. residuals, .. jacobian.Entries], FirstSlot, FirstSlot + Size);
        if (loop.IsNetwork) Flows = new CompiledFlows(layout, loop);
        if (loop.InnerLoops is not null) Weights = layout.Compile(reduced.Resolve([.. loop.Weights]), 0, layout.Slots);

        int ColumnOf(int variable) => layout.SlotOf(variable) - FirstSlot is >= 0 and var i && i < Size ? i : -1;
    }

    public Loop Source { get; }

    public int Size { get; }

    /// <summary>The tears have the slots from here on. Two for each flow of a network follow them.</summary>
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

    /// <summary>Null unless it is a network.</summary>
    public CompiledFlows? Flows { get; }

    /// <summary>For a loop over what a network mixes: gives how much each residual matters.</summary>
    public Kernel? Weights { get; }

    /// <summary>What to try if it has no solution.</summary>
    public string Advice => Source.Tears[0].Detail?.Advice ?? "Check that they can be met, or give a closer guess.";

    public Origin Origin => Source.Origins[0];

    /// <summary>The units that take part, for a message.</summary>
    public string Describe() =>
        Wording.List([.. Source.Origins.Select(origin => origin.Unit.Length > 0 ? origin.Unit : origin.ToString()).Distinct()]);

    /// <summary>The first guess, the least and the greatest value of each tear.</summary>
    public IEnumerable<Expr> Settings()
    {
        foreach (Variable tear in Source.Tears)
        {
            yield return tear.Start;
            yield return tear.Detail?.Min ?? double.NegativeInfinity;
            yield return tear.Detail?.Max ?? double.PositiveInfinity;
        }
    }
}
