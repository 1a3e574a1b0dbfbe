namespace Flowsheet;

/// <summary>
/// How a <see cref="LiveRun"/> begins. The method and tolerances belong to the flowsheet's <c>simulation</c>.
/// </summary>
public sealed class LiveOptions
{
    /// <summary>
    /// What <see cref="LiveRun.Set"/> may change, each with the unit of measure of its new values, as in
    /// <c>["feed.flow"] = "L/s"</c>. An input is whatever an event could set.
    /// </summary>
    public IDictionary<string, string> Inputs { get; } = new OrderedDictionary<string, string>();

    /// <summary>A saved state to carry on from, in place of the file's start.</summary>
    public PlantState? StartFrom { get; init; }
}
