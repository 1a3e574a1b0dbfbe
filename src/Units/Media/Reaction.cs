using Flowsheet.Solver.Symbolic;

namespace Flowsheet.Units.Media;

/// <summary>A reaction, as a pattern that each vessel fills in with its own state.</summary>
/// <param name="Name">As in the file.</param>
/// <param name="Rate">Per volume, in the placeholders of <paramref name="Locals"/>.</param>
/// <param name="Locals">Each local variable that the rate uses, such as "concentration.A".</param>
/// <param name="Yields">What one unit of the rate adds to each conserved quantity.</param>
/// <param name="ForwardLimits">Reactants without which the rate, as written, would go on.</param>
/// <param name="BackwardLimits">Products without which it would go on backwards.</param>
internal sealed record Reaction(
    string Name,
    Expr Rate,
    IReadOnlyDictionary<string, Expr> Locals,
    IReadOnlyList<(int Quantity, Expr Yield)> Yields,
    IReadOnlyList<Component> ForwardLimits,
    IReadOnlyList<Component> BackwardLimits)
{
    private Substitution? substitution;

    /// <summary>Stands for one that could not be read, so that its name causes no more errors.</summary>
    public static Reaction Faulty(string name) => new(name, 0, new Dictionary<string, Expr>(), [], [], []);

    /// <summary>The rate, given the value of each local variable.</summary>
    public Expr RateWith(ExprGraph graph, Func<string, Expr> valueOf)
    {
        substitution = substitution?.Clear() ?? new Substitution(graph);
        foreach (var (name, placeholder) in Locals) substitution.Put(placeholder, valueOf(name));
        return substitution.Apply(Rate);
    }
}
