namespace Flowsheet.Units.Ports;

/// <summary>Which way the arrows at a port may point.</summary>
[Flags]
internal enum Arrows
{
    In = 1,
    Out = 2,
    InOrOut = In | Out,
}

/// <summary>A port, as a type declares it.</summary>
internal sealed record PortSpec(string Name, Arrows Arrows)
{
    public static PortSpec In { get; } = new("in", Arrows.In) { IsDefault = true };

    public static PortSpec Out { get; } = new("out", Arrows.Out) { IsDefault = true };

    public static PortSpec CounterIn { get; } = new("counter_in", Arrows.In) { Partner = "counter_out" };

    public static PortSpec CounterOut { get; } = new("counter_out", Arrows.Out) { Partner = "counter_in" };

    /// <summary>It takes the streams that name no port.</summary>
    public bool IsDefault { get; init; }

    /// <summary>It may have no stream.</summary>
    public bool IsOptional { get; init; }

    /// <summary>It takes no more than one stream.</summary>
    public bool IsSingle { get; init; }

    /// <summary>The port at the other end of the same way through the unit, if that is not the default one.</summary>
    public string? Partner { get; init; }

    public PortSpec Optional => this with { IsOptional = true };
}
