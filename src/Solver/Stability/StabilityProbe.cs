using Flowsheet.Solver.Roots;

namespace Flowsheet.Solver.Stability;

/// <summary>Gives the eigenvalues at a workspace's point, by the means that suits the plant's size.</summary>
internal sealed class StabilityProbe(RateProblem problem)
{
    /// <summary>Above this many states, nothing dense is made.</summary>
    public const int MostDense = 300;

    private Linearizer? linearizer;

    public Spectrum Read()
    {
        if (problem.Size <= MostDense) return Spectrum.Of((linearizer ??= new Linearizer(problem.Workspace, [], withOutputs: false)).Read().A);
        problem.Linearize();
        return SparseSpectrum.Of(problem);
    }
}
