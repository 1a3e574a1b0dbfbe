namespace Flowsheet;

/// <summary>
/// How a plant's equations were understood, in the user's names. It is the core of a <see cref="CheckResult"/>.
/// </summary>
/// <param name="States">What is integrated, such as "T1.volume".</param>
/// <param name="Flows">Each stream, such as "R -> drain", and what sets its flow.</param>
/// <param name="Reductions">A sentence for each assumption that was differentiated.</param>
/// <param name="Loops">A sentence for each set of equations that are solved together.</param>
/// <param name="Pressures">Sentences on what sets the pressures.</param>
/// <param name="Recycles">The units of each recycle.</param>
/// <param name="Equations">The final system, a line an equation, made when it is enumerated.</param>
/// <param name="Warnings">Doubts about the input.</param>
internal sealed record Explanation(
    IReadOnlyList<string> States,
    IReadOnlyList<(string Stream, string SetBy)> Flows,
    IReadOnlyList<string> Reductions,
    IReadOnlyList<string> Loops,
    IReadOnlyList<string> Pressures,
    IReadOnlyList<IReadOnlyList<string>> Recycles,
    IEnumerable<string> Equations,
    IReadOnlyList<string> Warnings);
