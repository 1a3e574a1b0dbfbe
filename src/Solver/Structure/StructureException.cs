using Flowsheet.Solver.Modeling;

namespace Flowsheet.Solver.Structure;

/// <summary>The model has too many equations in one part, or too few in another.</summary>
internal sealed class StructureException() : Exception("The equations do not determine the model.")
{
    /// <summary>Groups of equations that compete for the same unknowns, the likeliest culprit first.</summary>
    public List<List<Equation>> Conflicts { get; } = [];

    /// <summary>Groups of variables, of which one more must be set.</summary>
    public List<List<Variable>> Undetermined { get; } = [];

    public bool HasFaults => Conflicts.Count + Undetermined.Count > 0;
}
