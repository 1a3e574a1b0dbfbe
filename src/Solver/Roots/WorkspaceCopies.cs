using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Running;

namespace Flowsheet.Solver.Roots;

internal static class WorkspaceCopies
{
    /// <summary>Goes back to a copy of <see cref="Workspace.Inputs"/>.</summary>
    public static void Restore(this Workspace workspace, double[] inputs)
    {
        inputs.CopyTo(workspace.Inputs, 0);
        workspace.HeldChanged();
    }

    /// <summary>Takes states, modes, switches and guesses by name from another compilation of the same plant. Time and running totals stay.</summary>
    public static void TakeFrom(this Workspace to, Workspace from)
    {
        var values = new Dictionary<string, Queue<double>>();
        foreach (Variable variable in Shared(from))
        {
            if (!values.TryGetValue(variable.Name, out var alike)) values[variable.Name] = alike = [];
            alike.Enqueue(from[variable]);
        }

        foreach (Variable variable in Shared(to))
            if (values.TryGetValue(variable.Name, out var alike) && alike.TryDequeue(out double value)) to[variable] = value;
    }

    private static List<Variable> Shared(Workspace workspace) => workspace.System.Model.Variables.FindAll(variable =>
        variable is { Role: Role.Unknown or Role.Discrete or Role.Open, Detail: not { IsTotal: true } }
        && variable != workspace.System.Model.StartTime && workspace.System.Layout.SlotOf(variable) >= 0);
}
