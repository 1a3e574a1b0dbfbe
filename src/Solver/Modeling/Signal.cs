using Flowsheet.Solver.Symbolic;

namespace Flowsheet.Solver.Modeling;

/// <summary>
/// A value given at points in time. Between two points it is Level + Slope (t - Since), in discrete
/// variables that the run sets at each point, so a kernel never searches a table.
/// </summary>
/// <param name="Times">Ascending; a repeated time is a jump.</param>
/// <param name="Values">One for each time.</param>
/// <param name="Period">0 if it does not repeat.</param>
/// <param name="Level">The value at the last point.</param>
/// <param name="Slope">Null for steps.</param>
/// <param name="Since">Null for steps.</param>
/// <param name="Origin">The field or table column.</param>
internal sealed record Signal(Expr[] Times, Expr[] Values, Expr Period, Variable Level, Variable? Slope, Variable? Since, Origin Origin);

/// <summary>A dead time: the history of <paramref name="Input"/> is kept for <paramref name="Time"/>.</summary>
internal sealed record Delay(Expr Input, Expr Time, Expr Before, PastValue Past, Origin Origin);
