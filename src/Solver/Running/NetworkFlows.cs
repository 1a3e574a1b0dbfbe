using Flowsheet.Solver.Compiling;
using Flowsheet.Solver.Kernels;

namespace Flowsheet.Solver.Running;

/// <summary>The flows of a solved network: which potentials they tie to a known one, and their corrections.</summary>
internal sealed class NetworkFlows
{
    /// <summary>A link that conducts less than this fraction of all at its node is lost in their round-off.</summary>
    public const double WeakestTie = 1e-14;

    /// <summary>The fraction of a link's nominal flow that is only the round-off left by its correction.</summary>
    private const double NoFlow = 1e-16;

    /// <summary>A flow that its correction cuts to this fraction was only what the grounding drew.</summary>
    private const double Cancelled = 0.05;

    private readonly CompiledFlows flows;
    private readonly Workspace workspace;
    private readonly Evaluator evaluator;
    private readonly int firstSlot;
    private readonly double[] values;
    private readonly double[] conductances;
    private readonly bool[] isTied;
    private readonly Stack<int> newlyTied;

    public NetworkFlows(CompiledLoop loop, Workspace workspace)
    {
        this.workspace = workspace;
        flows = loop.Flows!;
        evaluator = flows.Kernel.Start(workspace.Functions);
        firstSlot = loop.FirstSlot + loop.Size;
        values = new double[flows.Count + flows.Ends.Length];
        conductances = new double[loop.Source.Potentials];
        isTied = new bool[loop.Source.Potentials];
        newlyTied = new Stack<int>(loop.Source.Potentials);
    }

    /// <summary>Whether open links lead from a potential to a known one.</summary>
    public bool IsTied(int potential) => isTied[potential];

    /// <summary>Evaluates the laws at the workspace's potentials, and finds which of those are tied.</summary>
    public void Evaluate()
    {
        evaluator.Prepare(workspace.Inputs);
        evaluator.Evaluate(workspace.Inputs, values);
        Array.Clear(conductances);
        for (int entry = 0; entry < flows.Ends.Length; entry++) conductances[flows.Ends[entry]] += Math.Abs(Derivative(entry));

        Array.Clear(isTied);
        for (int flow = 0; flow < flows.Count; flow++)
            if (flows.RowStarts[flow + 1] - flows.RowStarts[flow] == 1) TieEndsOf(flow);
        while (newlyTied.TryPop(out int potential))
            foreach (int flow in flows.AtPotential[potential]) TieEndsOf(flow);
    }

    /// <summary>
    /// Applies a step of the potentials to the flows. Returns the sum of the flows that it had to set to zero, as
    /// fractions of their nominal sizes: by that much the nodes are out of balance.
    /// </summary>
    public double Correct(ReadOnlySpan<double> step)
    {
        double dropped = 0;
        for (int flow = 0; flow < flows.Count; flow++)
        {
            double change = 0;
            bool endsAreTied = true;
            for (int entry = flows.RowStarts[flow]; entry < flows.RowStarts[flow + 1]; entry++)
            {
                change += Derivative(entry) * step[flows.Ends[entry]];
                endsAreTied &= isTied[flows.Ends[entry]];
            }

            double corrected = values[flow] + change;
            double noise = NoFlow * flows.Sizes[flow] + Cancelled * Math.Abs(values[flow]);
            bool passes = (flows.IsOneWay[flow] ? corrected : Math.Abs(corrected)) > noise;
            bool isLive = passes && endsAreTied;
            workspace.Inputs[firstSlot + 2 * flow] = isLive ? 1 : 0;
            workspace.Inputs[firstSlot + 2 * flow + 1] = isLive ? change : passes ? corrected : 0;
            if (!passes) dropped += Math.Abs(corrected) / flows.Sizes[flow];
        }

        return dropped;
    }

    private double Derivative(int entry) => values[flows.Count + entry] is var slope && double.IsFinite(slope) ? slope : 0;

    private void TieEndsOf(int flow)
    {
        for (int entry = flows.RowStarts[flow]; entry < flows.RowStarts[flow + 1]; entry++)
        {
            int potential = flows.Ends[entry];
            if (isTied[potential] || !(Math.Abs(Derivative(entry)) > WeakestTie * conductances[potential])) continue;
            isTied[potential] = true;
            newlyTied.Push(potential);
        }
    }
}
