using Flowsheet.Assembly;
using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Roots;
using static System.FormattableString;

namespace Flowsheet.Analysis;

/// <summary>Whether a named method can be used on a plant.</summary>
internal static class MethodFit
{
    /// <summary>Gives the sign that <see cref="RootMethods.Solve"/> takes.</summary>
    /// <exception cref="FlowsheetException">It cannot.</exception>
    public static int Check(PlantModel model, string method, RootProblem problem)
    {
        var at = problem.Size > 0 ? problem.Unknowns[0].Origin.At : model.File.At;
        if (method == "levenberg-marquardt" && problem.Size > LevenbergMarquardt.MostUnknowns)
            throw model.Fault(at, Invariant($"'{method}' takes at most {LevenbergMarquardt.MostUnknowns} unknowns, and this plant has {problem.Size:N0}."),
                "Use 'damped-newton', or leave --method out.");
        if (!RootMethods.NeedsBracket(method) && method != "substitution") return 1;
        if (problem.Size != 1) throw model.Fault(at, Invariant($"'{method}' is for one unknown, and this plant has {problem.Size:N0}."), "Use 'newton', or leave --method out.");

        Variable unknown = problem.Unknowns[0];
        string name = unknown.Origin.What;
        if (RootMethods.NeedsBracket(method))
        {
            return problem.Greatest[0] - problem.Least[0] is > 0 and < double.PositiveInfinity
                ? 1
                : throw model.Fault(at, $"'{method}' needs a 'min' and a greater 'max' for {unknown.Name} to bracket the root.",
                    WrittenProblem.IsUsers(unknown) ? $"Write: {name}: {{guess: ..., min: ..., max: ...}}" : "Use 'newton', or leave --method out.");
        }

        // The origin of a user's equation quotes its text.
        Origin? equation = (problem as WrittenProblem)?.Equations[0].Origin;
        string[] sides = equation?.What.Split('\'') is [_, var text, _] ? [.. text.Split('=', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)] : [];
        int side = Array.FindIndex(sides, written => written == name || written == unknown.Name);
        return sides.Length == 2 && side >= 0 ? 1 - 2 * side
            : throw model.Fault(equation?.At ?? at, $"'{method}' needs an equation of the form {name} = g({name}).", $"Write {name} alone on one side.");
    }
}
