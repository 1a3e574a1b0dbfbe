namespace Flowsheet.Solver.Linear;

/// <summary>Factors with the pivots that it has for as long as they stay good. Only a change of pivots allocates.</summary>
internal sealed class SparseLu(LuPattern pattern) : ILinearSolver
{
    private readonly LuFactors? _preferred = pattern.Preferred is { } plan ? new LuFactors(pattern, plan) : null;
    private LuFactors? _repivoted;
    private Pivoting? _pivoting;

    private LuFactors Factors => _repivoted ?? _preferred ?? throw new InvalidOperationException("A singular matrix has no factors.");

    public bool Factor(ReadOnlySpan<double> entries)
    {
        if (_preferred is null)
            return false;
        PivotQuality quality = Factors.Eliminate(entries);
        return quality == PivotQuality.Good || (quality != PivotQuality.NotFinite && Repair(entries, quality));
    }

    public void Solve(Span<double> rightSide) => Factors.Solve(rightSide);

    public void SolveTransposed(Span<double> rightSide) => Factors.SolveTransposed(rightSide);

    public void Reset()
    {
        _repivoted = null;
        _pivoting?.Reset();
    }

    private bool Repair(ReadOnlySpan<double> entries, PivotQuality quality)
    {
        _pivoting ??= new Pivoting(pattern, _preferred!.Plan);
        if (!_pivoting.Balance(entries))
            return false;
        if (quality == PivotQuality.Doubtful && _pivoting.Approves(Factors.Plan, Factors.Values, Factors.InversePivots))
            return true;

        // Going back is free, and has the least fill.
        if (_repivoted is not null && _preferred!.Eliminate(entries) == PivotQuality.Good)
        {
            _repivoted = null;
            return true;
        }

        if (_pivoting.Choose(entries) is not { } stepOfColumn)
            return false;
        _repivoted = new LuFactors(pattern, new LuPlan(pattern, stepOfColumn));
        return _repivoted.Eliminate(entries) is PivotQuality.Good or PivotQuality.Doubtful;
    }
}
