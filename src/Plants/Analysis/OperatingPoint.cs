using Flowsheet.Assembly;
using Flowsheet.Solver;
using Flowsheet.Solver.Stability;

namespace Flowsheet.Analysis;

/// <summary>What steady states and linear models both report of the point that they are taken at.</summary>
internal static class OperatingPoint
{
    public static StabilityReport Stability(PlantModel model, Spectrum spectrum) => new()
    {
        IsStable = spectrum.IsStable,
        IsComplete = spectrum.IsComplete,
        StiffnessRatio = spectrum.StiffnessRatio,
        Eigenvalues = spectrum.Values.ConvertAll(each => each.Value * model.Simulation.TimeUnit.Factor),
        DominantUnits = spectrum.Values.ConvertAll(each => each.Unit),
    };

    /// <summary>The places of the outputs that read a running total, which is never at rest.</summary>
    public static List<int> OutputsOfTotals(PlantModel model)
    {
        var reduced = model.System.Reduced;
        var equations = model.System.Model;
        if (!reduced.States.Exists(state => state.Detail is { IsTotal: true })) return [];

        bool IsTotal(int leaf) => equations.Variables[leaf].Detail is { IsTotal: true };
        bool ReadsTotal(int output) =>
            reduced.Graph.LeavesOf(reduced.Resolve(equations.Outputs[output].Value)).Exists(IsTotal);
        lock (reduced.Graph) return [.. Enumerable.Range(0, model.Outputs.Count).Where(ReadsTotal)];
    }

    /// <summary>"a, b and c".</summary>
    public static string ListOutputs(PlantModel model, List<int> places) =>
        Wording.List(places.ConvertAll(place => model.Outputs[place].Name));
}
