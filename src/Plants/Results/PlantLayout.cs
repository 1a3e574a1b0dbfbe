namespace Flowsheet;

/// <summary>The plant as a drawing shows it.</summary>
/// <param name="Units">A unit inside a user's type has a dotted name, such as <c>train.R1</c>.</param>
/// <param name="Streams">In file order.</param>
/// <param name="Signals">Which unit reads a variable of which other, as a controller does.</param>
/// <param name="FlowUnit">m^3/s, or mol/s for a gas.</param>
internal sealed record PlantLayout(IReadOnlyList<LayoutUnit> Units, IReadOnlyList<LayoutStream> Streams, IReadOnlyList<(int From, int To)> Signals, string FlowUnit);

/// <param name="Name">As in the file.</param>
/// <param name="Type">The built-in type, such as <c>tank</c>.</param>
/// <param name="Shape">A tank's <c>shape</c>, if it has one.</param>
/// <param name="Height">A tank's height in m, if it has one.</param>
internal sealed record LayoutUnit(string Name, string Type, string? Shape, double? Height);

/// <summary>The ends are places in the list of units. A port is null where it is the unit's default.</summary>
internal sealed record LayoutStream(int From, string? FromPort, int To, string? ToPort);
