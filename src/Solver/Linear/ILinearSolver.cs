namespace Flowsheet.Solver.Linear;

/// <summary>The factors of one square matrix after another, all with the same pattern. It belongs to one thread.</summary>
internal interface ILinearSolver
{
    /// <summary>
    /// Factors the matrix with these entries, in the order of its pattern. False if it is singular or not finite.
    /// </summary>
    bool Factor(ReadOnlySpan<double> entries);

    /// <summary>Overwrites b with the x of A x = b.</summary>
    void Solve(Span<double> rightSide);

    /// <summary>Overwrites b with the x of A' x = b.</summary>
    void SolveTransposed(Span<double> rightSide);

    /// <summary>Forgets the pivots that earlier matrices led to, so that it rounds exactly as a new solver does.</summary>
    void Reset();
}
