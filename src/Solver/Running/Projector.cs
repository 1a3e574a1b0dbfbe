using Flowsheet.Solver.Compiling;
using Flowsheet.Solver.Modeling;

namespace Flowsheet.Solver.Running;

/// <summary>Moves the states back onto the invariants by the shortest way.</summary>
internal sealed class Projector
{
    private readonly Workspace workspace;
    private readonly Variable[] states;
    private readonly Probe residuals;
    private readonly LeastChange solver;
    private readonly Action<double[], double[]> evaluate;

    public Projector(Workspace workspace)
    {
        this.workspace = workspace;
        Conditions conditions = workspace.System.Projection;
        states = conditions.Unknowns;
        residuals = workspace.Probe(conditions.Residuals);
        solver = new LeastChange(conditions);
        evaluate = Evaluate;
    }

    public Failure? Project(double tolerance)
    {
        for (int i = 0; i < states.Length; i++) solver.Values[i] = workspace[states[i]];
        if (solver.Solve(evaluate) <= tolerance) return null;
        Origin origin = workspace.System.Reduced.Invariants[solver.Worst].Origin;
        return new Failure($"{origin} can no longer be met", origin);
    }

    private void Evaluate(double[] values, double[] results)
    {
        Layout layout = workspace.System.Layout;
        for (int i = 0; i < states.Length; i++) workspace.Inputs[layout.SlotOf(states[i])] = values[i];
        workspace.Moved();
        residuals.TryRead(results);
    }
}
