namespace Flowsheet.Solver.Roots;

/// <summary>The methods for steady states, by the names that users give them.</summary>
internal static class RootMethods
{
    public const string Default = "auto";

    public static IReadOnlyList<string> Names { get; } =
    [
        Default, "newton", "damped-newton", "broyden", "levenberg-marquardt", "homotopy", "pseudo-transient",
        "bisection", "false-position", "brent", "substitution",
    ];

    public static bool NeedsBracket(string method) => method is "bisection" or "false-position" or "brent";

    /// <param name="method">One of <see cref="Names"/>, but not the default.</param>
    /// <param name="problem">The equations.</param>
    /// <param name="iteration">Holds the guess.</param>
    /// <param name="sign">For substitution: 1 if the equation is x = g(x), and -1 if it is g(x) = x.</param>
    public static Iteration Solve(string method, RootProblem problem, Iteration iteration, int sign = 1) => method switch
    {
        "newton" => Newton.Solve(problem, iteration, Damping.None),
        "damped-newton" => Newton.Solve(problem, iteration, Damping.Residual),
        "broyden" => Broyden.Solve(problem, iteration),
        "levenberg-marquardt" => LevenbergMarquardt.Solve(problem, iteration),
        "homotopy" => Homotopy.Solve(problem, iteration),
        "pseudo-transient" => PseudoTransient.Solve(problem, iteration),
        "bisection" => new OneUnknown(problem, iteration).ByBisection(),
        "false-position" => new OneUnknown(problem, iteration).ByFalsePosition(),
        "brent" => new OneUnknown(problem, iteration).ByBrent(),
        "substitution" => new OneUnknown(problem, iteration).BySubstitution(sign),
        _ => throw new ArgumentException($"There is no method '{method}'.", nameof(method)),
    };
}
