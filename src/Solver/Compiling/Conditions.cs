using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Structure;

namespace Flowsheet.Solver.Compiling;

/// <summary>Equations to be met by changing some slots as little as possible.</summary>
/// <param name="Residuals">One for each equation.</param>
/// <param name="ResidualNominals">The usual size of each residual.</param>
/// <param name="Rows">The unknowns that each depends on, as places in <paramref name="Unknowns"/>.</param>
/// <param name="Unknowns">States or open variables.</param>
/// <param name="UnknownNominals">Their usual sizes.</param>
internal sealed record Conditions(
    Formulas Residuals,
    double[] ResidualNominals,
    int[][] Rows,
    Variable[] Unknowns,
    double[] UnknownNominals)
{
    /// <summary>Compiles conditions, given the unknowns through which each variable can be changed.</summary>
    public static Conditions Of(Layout layout, int[] residuals, Func<Variable, IEnumerable<Variable>> unknownsOf)
    {
        ReducedSystem reduced = layout.Reduced;
        var places = new Dictionary<Variable, int>();

        int PlaceOf(Variable unknown)
        {
            places.TryAdd(unknown, places.Count);
            return places[unknown];
        }

        int[] RowOf(int residual)
        {
            List<Variable> inputs = layout.InputsOf(residual).ConvertAll(input => reduced.Model.Variables[input]);
            return [.. inputs.SelectMany(unknownsOf).Distinct().Select(PlaceOf).Order()];
        }

        int[][] rows = Array.ConvertAll(residuals, RowOf);
        Variable[] unknowns = [.. places.Keys];
        return new Conditions(
            layout.Compile(residuals),
            Array.ConvertAll(residuals, reduced.SizeOrOne),
            rows,
            unknowns,
            Array.ConvertAll(unknowns, unknown => reduced.SizeOrOne(unknown.Value.In(reduced.Graph))));
    }
}
