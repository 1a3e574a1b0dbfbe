using Flowsheet.Solver.Modeling;

namespace Flowsheet.Solver.Running;

/// <summary>Why a run cannot go on.</summary>
/// <param name="Reason">A clause in the user's names, with no full stop.</param>
/// <param name="Origin">What is most to blame.</param>
/// <param name="Advice">A sentence on what to try.</param>
/// <param name="BlamesInput">The file is wrong, whatever the solver might do.</param>
internal sealed record Failure(string Reason, Origin? Origin, string? Advice = null, bool BlamesInput = false);
