using Flowsheet.Solver.Symbolic;

namespace Flowsheet.Solver.Modeling;

/// <summary>A bound beyond which the model no longer describes anything real. A run that passes it goes on, and says so.</summary>
/// <param name="Excess">How far the bound is passed; 0 or less while it is kept. It holds no test that is an event.</param>
/// <param name="Origin">The unit that it is about.</param>
/// <param name="Describe">A clause in the user's names, with no full stop, given the greatest excess.</param>
internal sealed record Limit(Expr Excess, Origin Origin, Func<double, string> Describe);

/// <summary>A limit that a run has passed.</summary>
/// <param name="Time">When it was first passed, in seconds.</param>
/// <param name="Clause">What was passed, and by how much at the worst.</param>
internal readonly record struct Breach(double Time, string Clause);
