using Flowsheet.Solver.Compiling;
using Flowsheet.Solver.Modeling;

namespace Flowsheet.Solver.Running;

/// <summary>Moves the states back onto the invariants by the shortest way.</summary>
internal sealed class Projector
{
    private readonly Workspace workspace;
    private readonly Variable[] states;
    private readonly LeastChange solver;
    private readonly Action<double[], double[]> evaluate;

    public Projector(Workspace workspace)
    {
        this.workspace = workspace;
        Conditions conditions = workspace.System.Projection;
        Probe residuals = workspace.Probe(conditions.Residuals);
        (states, solver) = (conditions.Unknowns, new LeastChange(conditions));
        evaluate = (values, results) =>
        {
            for (int i = 0; i < states.Length; i++) workspace.Inputs[workspace.System.Layout.SlotOf(states[i])] = values[i];
            workspace.Moved();
            residuals.TryRead(results);
        };
    }

    public Failure? Project(double tolerance)
    {
        for (int i = 0; i < states.Length; i++) solver.Values[i] = workspace[states[i]];
        if (solver.Solve(evaluate) <= tolerance) return null;
        Origin origin = workspace.System.Reduced.Invariants[solver.Worst].Origin;
        return new Failure($"{origin} can no longer be met", origin);
    }
}
