using Flowsheet.Solver.Roots;

namespace Flowsheet.Solver.Stability;

/// <summary>Gives the eigenvalues at a workspace's point, by the means that suits the plant's size.</summary>
internal sealed class StabilityProbe(RateProblem problem)
{
    /// <summary>Above this many states, nothing dense is made.</summary>
    public const int MostDense = 300;

    /// <summary>With a larger block, the sparse search is cheaper than a dense one for each.</summary>
    private const int LargestBlock = 50;

    private Linearizer? linearizer;

    public Spectrum Read()
    {
        if (problem.Size <= MostDense)
        {
            linearizer ??= new Linearizer(problem.Workspace, [], withOutputs: false);
            return Spectrum.Of(linearizer.Read().A);
        }

        problem.Linearize();
        return ByBlocks() ?? SparseSpectrum.Of(problem);
    }

    /// <summary>A large plant with no long recycle is a train of small ones, and has their eigenvalues.</summary>
    private Spectrum? ByBlocks()
    {
        ShiftedMatrix matrix = problem.Matrix;
        var pattern = matrix.Pattern;
        var reduced = problem.Workspace.System.Reduced;
        if (pattern.Auxiliaries > 0 || reduced.Invariants.Count + reduced.Model.Ceilings.Count > 0) return null;
        List<int> states = [.. Enumerable.Range(0, problem.Size).Where(state => !matrix.Pinned[state])];
        var placeOf = states.Index().ToDictionary(pair => pair.Item, pair => pair.Index);

        Dictionary<int, double> Row(int state) => matrix.EntriesOf(state)
            .Where(entry => matrix.Entries[entry] != 0 && placeOf.ContainsKey(pattern.Columns[entry]))
            .ToDictionary(entry => placeOf[pattern.Columns[entry]], entry => matrix.Entries[entry]);

        return Spectrum.OfSparse([.. states.Select(Row)], LargestBlock);
    }
}
