using Flowsheet.Solver.Modeling;

namespace Flowsheet.Solver.Running;

/// <summary>All that a run remembers at one instant, so that another can carry on from there.</summary>
/// <param name="FirstStart">When the first run began. Fixed steps and dead times count from then.</param>
/// <param name="Values">States, modes, what events have set, and the guesses of loops.</param>
/// <param name="Delays">One for each of the model's delays.</param>
/// <param name="HoldingRules">The rules whose tests were true, and which have therefore had their turn.</param>
internal sealed record ResumePoint(
    double FirstStart,
    IReadOnlyList<(Variable Variable, double Value)> Values,
    IReadOnlyList<DelayContent> Delays,
    IReadOnlySet<Rule> HoldingRules);
