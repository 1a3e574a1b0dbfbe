using System.Diagnostics.CodeAnalysis;

namespace Flowsheet;

/// <summary>
/// The plant as a drawing shows it. Streams and signals name their ends by their places in <see cref="Units"/>.
/// </summary>
public sealed class PlantLayout
{
    internal PlantLayout(
        IReadOnlyList<LayoutUnit> units,
        IReadOnlyList<LayoutStream> streams,
        IReadOnlyList<(int From, int To)> signals,
        string flowUnit)
    {
        Units = units;
        Streams = streams;
        Signals = signals;
        FlowUnit = flowUnit;
    }

    public IReadOnlyList<LayoutUnit> Units { get; }

    /// <summary>In file order.</summary>
    public IReadOnlyList<LayoutStream> Streams { get; }

    /// <summary>From a unit to one that reads a variable of it, as a controller does.</summary>
    public IReadOnlyList<(int From, int To)> Signals { get; }

    /// <summary>The unit of <see cref="DiagramFrame.Flows"/>: m^3/s, or mol/s for a gas.</summary>
    public string FlowUnit { get; }
}

public sealed class LayoutUnit
{
    internal LayoutUnit(string name, string type, string? shape, double? height)
    {
        Name = name;
        Type = type;
        Shape = shape;
        Height = height;
    }

    /// <summary>A unit inside a user's type has a dotted name, such as <c>train.R1</c>.</summary>
    public string Name { get; }

    /// <summary>Such as <c>tank</c>.</summary>
    public string Type { get; }

    /// <summary>A tank's <c>shape</c>, if it has one.</summary>
    public string? Shape { get; }

    /// <summary>A tank's height in m, if it has one.</summary>
    public double? Height { get; }
}

[SuppressMessage("Naming", "CA1711", Justification = "A stream of a process, not of bytes.")]
public sealed class LayoutStream
{
    internal LayoutStream(int from, string? fromPort, int to, string? toPort)
    {
        From = from;
        FromPort = fromPort;
        To = to;
        ToPort = toPort;
    }

    public int From { get; }

    /// <summary>Null for the unit's default port.</summary>
    public string? FromPort { get; }

    public int To { get; }

    /// <summary>Null for the unit's default port.</summary>
    public string? ToPort { get; }
}

/// <summary>The values to show on a drawing of the plant at one instant.</summary>
public sealed class DiagramFrame
{
    internal DiagramFrame()
    {
    }

    /// <summary>In the reporting unit.</summary>
    public double Time { get; internal init; }

    /// <summary>Of each of <see cref="PlantLayout.Units"/>, in m; 0 for one that has no level.</summary>
    public IReadOnlyList<double> Levels { get; internal init; } = [];

    /// <summary>Of each of <see cref="PlantLayout.Streams"/>, in <see cref="PlantLayout.FlowUnit"/>.</summary>
    public IReadOnlyList<double> Flows { get; internal init; } = [];

    /// <summary>The row at that instant, in reporting units.</summary>
    public IReadOnlyList<double> Outputs { get; internal init; } = [];
}
