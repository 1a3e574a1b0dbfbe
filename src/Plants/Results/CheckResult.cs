namespace Flowsheet;

/// <summary>How a plant was understood, in the user's names. The sentences are for people, and may be reworded.</summary>
public sealed class CheckResult
{
    private readonly Explanation explanation;

    internal CheckResult(Explanation explanation) => this.explanation = explanation;

    /// <summary>What is integrated, such as "T1.volume".</summary>
    public IReadOnlyList<string> States => explanation.States;

    /// <summary>Each stream, such as "R -> drain", and what sets its flow.</summary>
    public IReadOnlyList<(string Stream, string SetBy)> Flows => explanation.Flows;

    /// <summary>A sentence for each assumption that was differentiated.</summary>
    public IReadOnlyList<string> Reductions => explanation.Reductions;

    /// <summary>A sentence for each set of equations that are solved together.</summary>
    public IReadOnlyList<string> Loops => explanation.Loops;

    /// <summary>Sentences on what sets the pressures, such as which point of a closed ring is their reference.</summary>
    public IReadOnlyList<string> Pressures => explanation.Pressures;

    /// <summary>The units of each recycle.</summary>
    public IReadOnlyList<IReadOnlyList<string>> Recycles => explanation.Recycles;

    /// <summary>The final system, a line an equation, made when it is enumerated.</summary>
    public IEnumerable<string> Equations => explanation.Equations;

    /// <summary>The tables in file order, and then the data of any fit.</summary>
    public IReadOnlyList<TableReport> Tables { get; internal init; } = [];

    /// <summary>Doubts about the input, its sweep and its fit included.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];
}
