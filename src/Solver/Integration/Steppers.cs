using Flowsheet.Solver.Integration.Tables;

namespace Flowsheet.Solver.Integration;

/// <summary>The methods, by the names that users give them.</summary>
internal static class Steppers
{
    /// <summary>The method that takes over where the chosen one cannot cope.</summary>
    public const string StiffMethod = "rosenbrock";

    public static IReadOnlyList<string> Names { get; } =
        new[] { "auto", "rk45", "rk23", "rosenbrock", "bdf", "euler", "implicit-euler", "midpoint", "rk4" };

    public static bool TakesFixedStep(string name) => name is "euler" or "implicit-euler" or "midpoint" or "rk4";

    public static bool CopesWithStiffness(string name) => name is "auto" or "bdf" or "rosenbrock";

    /// <param name="method">One of <see cref="Names"/>.</param>
    /// <param name="step">If given, each step goes straight to its limit: the caller lays out the grid.</param>
    /// <param name="system">What to integrate.</param>
    /// <param name="work">Where to count.</param>
    public static IStepper Create(string method, double? step, IOdeSystem system, WorkCount work)
    {
        bool isFixed = step.HasValue;
        if (isFixed && !TakesFixedStep(method))
            throw new ArgumentException($"The method '{method}' takes no fixed step.", nameof(step));
        return method switch
        {
            "auto" => new AutoStepper(system, work),
            "rk45" => new RungeKutta(method, Tsitouras.Table, system, work),
            "rk23" => new RungeKutta(method, BogackiShampine.Table, system, work),
            "rosenbrock" => new Rosenbrock(system, work, new IterationMatrix(system, work)),
            "bdf" => new Bdf(system, work, new IterationMatrix(system, work)),
            "euler" => Textbook(Euler.Table),
            "implicit-euler" => new ImplicitEuler(system, work) { IsFixed = isFixed },
            "midpoint" => Textbook(Midpoint.Table),
            "rk4" => Textbook(ClassicalRungeKutta.Table),
            _ => throw new ArgumentException($"There is no method '{method}'.", nameof(method)),
        };

        RungeKutta Textbook(RungeKuttaTable table) =>
            new(method, isFixed ? table : table.Doubled(), system, work) { IsFixed = isFixed };
    }
}
