namespace Flowsheet.Solver.Linear;

/// <summary>Factors with the pivots that it has for as long as they stay good. Only a change of pivots allocates.</summary>
internal sealed class SparseLu(LuPattern pattern) : ILinearSolver
{
    private readonly LuFactors? preferred = pattern.Preferred is { } plan ? new LuFactors(pattern, plan) : null;
    private LuFactors? repivoted;
    private Pivoting? pivoting;

    private LuFactors Factors =>
        repivoted ?? preferred ?? throw new InvalidOperationException("A singular matrix has no factors.");

    public bool Factor(ReadOnlySpan<double> entries)
    {
        if (preferred is null) return false;
        PivotQuality quality = Factors.Eliminate(entries);
        return quality == PivotQuality.Good || (quality != PivotQuality.NotFinite && Repair(entries, quality));
    }

    public void Solve(Span<double> rightSide) => Factors.Solve(rightSide);

    public void SolveTransposed(Span<double> rightSide) => Factors.SolveTransposed(rightSide);

    public void Reset()
    {
        repivoted = null;
        pivoting?.Reset();
    }

    private bool Repair(ReadOnlySpan<double> entries, PivotQuality quality)
    {
        pivoting ??= new Pivoting(pattern, preferred!.Plan);
        if (!pivoting.Balance(entries)) return false;
        if (quality == PivotQuality.Doubtful && pivoting.Approves(Factors.Plan, Factors.Values, Factors.InversePivots))
            return true;

        // Going back is free, and has the least fill.
        if (repivoted is not null && preferred!.Eliminate(entries) == PivotQuality.Good)
        {
            repivoted = null;
            return true;
        }

        if (pivoting.Choose(entries) is not { } stepOfColumn) return false;
        repivoted = new LuFactors(pattern, new LuPlan(pattern, stepOfColumn));
        return repivoted.Eliminate(entries) is PivotQuality.Good or PivotQuality.Doubtful;
    }
}
