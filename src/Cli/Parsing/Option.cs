namespace Flowsheet.Cli.Parsing;

/// <summary>An option of a command.</summary>
/// <param name="name">With its dashes, such as <c>--out</c>.</param>
/// <param name="valueName">What help calls its value, such as <c>DIR</c>; null for a flag.</param>
/// <param name="help">One line.</param>
internal sealed class Option(string name, string? valueName, string help)
{
    public static readonly Option Set =
        new("--set", "NAME=VALUE", "replace a parameter, UNIT.field or simulation.field; may be repeated")
        {
            Repeats = true,
        };

    public static readonly Option Method =
        new("--method", "NAME", "auto, rk45, rk23, rosenbrock, bdf, euler, implicit-euler, midpoint or rk4");
    public static readonly Option Step =
        new("--step", "TIME", "a fixed step for the last four methods, such as \"10 s\"");
    public static readonly Option Rtol = new("--rtol", "NUMBER", "relative tolerance (1e-6)");
    public static readonly Option Atol =
        new("--atol", "NUMBER", "absolute tolerance, as a fraction of each quantity's typical size (rtol / 1000)");

    public static readonly Option Json = new("--json", null, "print one JSON object in place of the summary");
    public static readonly Option Out = new("--out", "DIR", "write the results and report.html in this folder");
    public static readonly Option Open = new("--open", null, "open the report of --out in a browser");
    public static readonly Option Verbose = new("--verbose", null, "tell what is being done, on standard error");
    public static readonly Option Log = new("--log", "FILE", "add the same to a file");

    /// <summary>Each stands for the field of <c>simulation</c> with its name.</summary>
    public static readonly Option[] Simulation = [Method, Step, Rtol, Atol];

    /// <summary>For any command that has results.</summary>
    public static readonly Option[] Results = [Json, Out, Open, Verbose, Log];

    public string Name => name;

    public string Help => help;

    public bool IsFlag => valueName is null;

    public bool Repeats { get; init; }

    /// <summary>
    /// The property of the library's options that it sets, which an <see cref="OptionException"/> would name.
    /// </summary>
    public string? Property { get; init; }

    public string Usage => IsFlag ? name : $"{name} {valueName}";
}
