namespace Flowsheet.Cli.Reports.Diagrams;

/// <summary>
/// How a unit type is drawn. The main flow passes from left to right along y = 0, and y grows downward.
/// </summary>
/// <param name="Reach">From the middle to where lines join, on either side.</param>
/// <param name="Top">Above the line of flow.</param>
/// <param name="Bottom">Below it.</param>
/// <param name="Outline">An SVG path, filled according to <paramref name="Fill"/>.</param>
/// <param name="Detail">A path drawn over it.</param>
/// <param name="Fill">A class of diagram.css.</param>
/// <param name="Letters">Written in the middle.</param>
internal sealed record Symbol(
    int Reach,
    int Top,
    int Bottom,
    string Outline,
    string Detail = "",
    string Fill = "body",
    string Letters = "")
{
    /// <summary>A tank's liquid rises from <see cref="Bottom"/> to this far above the line of flow.</summary>
    public int Brim { get; init; }

    public bool ShowsLevel => Brim > 0;

    public static Symbol Of(Block block) => block.Type switch
    {
        "source" => new(17, 10, 10, "M-17-10H7L17 0 7 10H-17Z", Fill: "feed"),
        "sink" => new(15, 10, 10, "M-15-10H15V10H-15L-7 0Z", Fill: "product"),
        "tank" => Tank(block.Shape),
        "cstr" => new(
            23,
            40,
            30,
            "M-23-20Q-23-30 0-30T23-20V20Q23 30 0 30T-23 20Z",
            "M0-34V14M-5-40H5V-34H-5ZM0 14C-15 4-15 24 0 14S15 24 0 14",
            "full"),
        "orifice" => new(6, 12, 12, "M-5-12H-2V12H-5ZM2-12H5V12H2Z", Fill: "solid"),
        "valve" => new(14, 19, 9, "M-14-9V9L14-9V9Z", "M0 0V-13M-8-13H8Q0-23-8-13"),
        "regulator" => new(14, 21, 9, "M-14-9V9L14-9V9Z", "M0 0V-13M-8-13H8Q0-23-8-13M0-18V-21H12V-8"),
        "pipe" => new(24, 8, 8, "M-24-5H24V5H-24Z", "M-24-8V8M24-8V8", "full"),
        "pump" => new(15, 15, 18, "M9 12 13 18H-13L-9 12" + Circle(15), "M-7-13 15 0-7 13"),
        "junction" => new(5, 5, 5, Circle(5), Fill: "solid"),
        "mixer" => new(13, 15, 15, "M-13-15 13 0-13 15Z"),
        "splitter" => new(13, 15, 15, "M13-15-13 0 13 15Z"),
        "separator" => new(
            16,
            30,
            30,
            "M-16-18A16 12 0 0 1 16-18V18A16 12 0 0 1-16 18Z",
            "M-16 10-10 6M-6 4 0 0M4-3 10-7M13-9 16-11"),
        "heater" => new(17, 20, 20, Circle(17), "M-12 20-5-8 4 8 12-20M6-16 12-20 14-13", "hot"),
        "exchanger" => new(
            32,
            14,
            30,
            "M-32-14H32V30H-32Z",
            "M-32 0H-20L-15-6-5 6 5-6 15 6 20 0H32M-32 18H-20L-15 12-5 24 5 12 15 24 20 18H32",
            "hot"),
        "pfr" => new(
            38,
            13,
            13,
            "M-28-13H28A10 13 0 0 1 28 13H-28A10 13 0 0 1-28-13Z",
            "M-24-13V13M-12-13V13M0-13V13M12-13V13M24-13V13",
            "full"),
        "contactor" => new(
            16,
            52,
            26,
            "M-16-42A16 10 0 0 1 16-42V16A16 10 0 0 1-16 16Z",
            "M-16-36H8M16-26H-8M-16-16H8M16-6H-8M-16 4H8M16 14H-8",
            "full"),
        "settler" => new(
            36,
            24,
            32,
            "M-36-24H36V10L6 32H-6L-36 10Z",
            "M-36-16H36M-7-24V-4M7-24V-4M-29 15H29M-20 22H20M0-24V15",
            "full"),
        "drum" => new(34, 19, 24, "M-18-19H18A16 19 0 0 1 18 19H-18A16 19 0 0 1-18-19Z", "M-18-19V24M18-19V24", "gas"),
        "pid" => new(16, 16, 16, Circle(16), Fill: "instrument", Letters: "PID"),
        "switch" => new(16, 16, 16, Circle(16), "M-11 4H-5L6-6M6 4H11", "instrument"),
        "lag" => new(17, 14, 14, Box(17, 14), "M-11 8H-7Q-5-7 11-7", "instrument"),
        "delay" => new(17, 14, 14, Box(17, 14), "M-11 8H2V-7H11", "instrument"),
        "equations" => new(26, 19, 19, Box(26, 19), Letters: "f(x) = 0"),
        "inlet" or "outlet" => new(4, 4, 4, Circle(4)),
        "group" => new(
            40,
            26,
            20,
            "M-34-26H46V14H40V20H-40V-20H-34Z",
            "M-34-20H40V14",
            Letters: $"{block.Units.Length:N0} units"),
        _ => new(26, 19, 19, Box(26, 19)),
    };

    /// <summary>Such a unit may sit in a line that runs from right to left.</summary>
    public static bool IsInLine(string type) =>
        type is "pump" or "valve" or "regulator" or "orifice" or "pipe" or "heater" or "pid" or "switch" or "lag" or "delay";

    /// <summary>How far below the line of flow a port is.</summary>
    public int Drop(string type, string? port) => (type, port) switch
    {
        (_, null) or ("tank", "bottom") => 0,
        ("tank", "top" or "overflow") => -Brim,
        ("tank", _) => -Brim / 2,
        ("settler", "effluent") => -18,
        ("settler", "underflow") => 27,
        ("exchanger", "counter_in" or "counter_out") => 18,
        ("contactor", "counter_in" or "counter_out") => -36,
        _ => 0,
    };

    private static Symbol Tank(string? shape) => shape switch
    {
        "cone" => new(34, 56, 8, "M-36-56-13 8H13L36-56") { Brim = 50 },
        "sphere" => new(32, 54, 10, "M-32-22A32 32 0 1 1 32-22 32 32 0 1 1-32-22Z") { Brim = 52 },
        "horizontal_cylinder" => new(42, 34, 8, "M-28-34H28A14 21 0 0 1 28 8H-28A14 21 0 0 1-28-34Z") { Brim = 33 },
        _ => new(28, 56, 8, "M-28-56V8H28V-56") { Brim = 50 },
    };

    private static string Circle(int r) => $"M-{r} 0A{r} {r} 0 1 1 {r} 0 {r} {r} 0 1 1-{r} 0Z";

    private static string Box(int x, int y) => $"M-{x}-{y}H{x}V{y}H-{x}Z";
}
