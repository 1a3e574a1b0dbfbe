using Flowsheet.Assembly;
using Flowsheet.Solver;
using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Roots;
using static System.FormattableString;

namespace Flowsheet.Analysis;

/// <summary>What each named method for steady states needs of a plant.</summary>
internal static class MethodLimits
{
    private const string Substitution = "substitution";
    private const string UseNewton = "Use 'newton', or the default method, 'auto'.";

    /// <exception cref="FlowsheetException">The method cannot be used on this problem.</exception>
    public static void Check(PlantModel model, string method, RootProblem problem)
    {
        SourcePosition at = problem.Size > 0 ? problem.Unknowns[0].Origin.At : model.File.At;
        string size = Invariant($"this plant has {problem.Size:N0}");
        if (method == "levenberg-marquardt" && problem.Size > LevenbergMarquardt.MostUnknowns)
        {
            throw model.Fault(at, $"'{method}' takes at most {LevenbergMarquardt.MostUnknowns} unknowns, and {size}.",
                "Use 'damped-newton', or the default method, 'auto'.");
        }

        bool isForOneUnknown = RootMethods.NeedsBracket(method) || method == Substitution;
        if (isForOneUnknown && problem.Size != 1)
            throw model.Fault(at, $"'{method}' is for one unknown, and {size}.", UseNewton);
        if (!RootMethods.NeedsBracket(method)) return;

        bool hasBracket = problem.Greatest[0] - problem.Least[0] is > 0 and < double.PositiveInfinity;
        if (hasBracket) return;
        Variable unknown = problem.Unknowns[0];
        string fix = WrittenProblem.IsUsers(unknown)
            ? $"Write: {unknown.Origin.What}: {{guess: ..., min: ..., max: ...}}"
            : UseNewton;
        throw model.Fault(
            at,
            $"'{method}' needs a 'min' and a greater 'max' for {unknown.Name} to bracket the root.",
            fix);
    }

    /// <summary>
    /// For substitution, 1 if the equation is x = g(x) and -1 if it is g(x) = x. For any other method, 1.
    /// </summary>
    /// <exception cref="FlowsheetException">It is neither.</exception>
    public static int SubstitutionSign(PlantModel model, string method, RootProblem problem)
    {
        if (method != Substitution) return 1;

        Variable unknown = problem.Unknowns[0];
        string name = unknown.Origin.What;
        Origin? equation = (problem as WrittenProblem)?.Equations[0].Origin;
        if (SidesOf(equation) is [var left, var right])
        {
            if (left == name || left == unknown.Name) return 1;
            if (right == name || right == unknown.Name) return -1;
        }

        throw model.Fault(
            equation?.At ?? unknown.Origin.At,
            $"'{method}' needs an equation of the form {name} = g({name}).",
            $"Write {name} alone on one side.");
    }

    // The origin of a user's equation quotes its text.
    private static string[] SidesOf(Origin? equation) => equation?.What.Split('\'') is [_, var text, _]
        ? text.Split('=', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
        : [];
}
