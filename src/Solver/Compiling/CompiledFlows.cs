using Flowsheet.Solver.Kernels;
using Flowsheet.Solver.Structure;
using Flowsheet.Solver.Symbolic;

namespace Flowsheet.Solver.Compiling;

/// <summary>The flows of a network, and the derivative of each by the potentials at its ends, in compressed rows.</summary>
internal sealed class CompiledFlows
{
    public CompiledFlows(Layout layout, Loop loop)
    {
        ReducedSystem reduced = layout.Reduced;
        ExprGraph graph = reduced.Graph;
        int firstSlot = layout.SlotOf(loop.Tears[0]);
        int PotentialOf(int variable) => layout.SlotOf(variable) - firstSlot is >= 0 and var i && i < loop.Potentials ? i : -1;

        int[] laws = reduced.Resolve(loop.Flows.ConvertAll(flow => flow.Law));
        var jacobian = new SparseJacobian(graph, laws, PotentialOf);
        foreach (int law in laws) jacobian.AddRow(law);
        RowStarts = [.. jacobian.RowStarts];
        Ends = [.. jacobian.Columns];
        Kernel = layout.Compile([.. laws, .. jacobian.Entries], 0, layout.Slots);
        Sizes = Array.ConvertAll(laws, reduced.SizeOrOne);
        IsOneWay = Array.ConvertAll(laws, graph.IsNonNegative);

        List<int[]> endsOfEach = [.. Enumerable.Range(0, Count).Select(flow => Ends[RowStarts[flow]..RowStarts[flow + 1]])];
        AtPotential = new Adjacency(loop.Potentials, [.. Enumerable.Range(0, Count)], endsOfEach);
    }

    public int Count => Sizes.Length;

    /// <summary>Gives each law's flow, then their derivatives.</summary>
    public Kernel Kernel { get; }

    public int[] RowStarts { get; }

    /// <summary>The potential that each derivative is by.</summary>
    public int[] Ends { get; }

    /// <summary>The nominal size of each flow.</summary>
    public double[] Sizes { get; }

    public bool[] IsOneWay { get; }

    /// <summary>The flows that depend on each potential.</summary>
    public Adjacency AtPotential { get; }
}
