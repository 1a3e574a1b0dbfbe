using System.Globalization;

namespace Flowsheet.Tests.Plants.Networks;

/// <summary>A seeded flowsheet, built up line by line.</summary>
internal abstract class RandomPlant(int seed)
{
    protected const double End = 1000;

    protected Random Dice { get; } = new(seed);

    protected List<string> Heading { get; } = [];

    protected List<string> Units { get; } = [];

    protected List<string> Streams { get; } = [];

    protected List<string> Outputs { get; } = [];

    /// <summary>The size that each output is measured against, at least.</summary>
    public Dictionary<string, double> Typical { get; } = [];

    public string Yaml(int? shuffle = null)
    {
        string Lines(List<string> lines, string lead)
        {
            string[] copy = [.. lines];
            if (shuffle is { } order) new Random(order).Shuffle(copy);
            return string.Concat(copy.Select(line => $"{lead}{line}\n"));
        }

        return $"{Lines(Heading, "")}units:\n{Lines(Units, "  ")}streams:\n{Lines(Streams, "  - ")}"
            + $"simulation: {{end: {End} s, every: {End / 8} s}}\noutputs:\n{Lines(Outputs, "  ")}";
    }

    protected static string N(double value) => value.ToString("g4", CultureInfo.InvariantCulture);

    protected double Between(double low, double high) => low + (high - low) * Dice.NextDouble();

    protected double Decades(double low, double high) => Math.Pow(10, Between(low, high));

    protected bool Chance(double probability) => Dice.NextDouble() < probability;

    protected T Pick<T>(params IReadOnlyList<T> items) => items[Dice.Next(items.Count)];

    protected string Add(string type, params string[] fields) => Declare($"{type}{Units.Count}", type, fields);

    protected string Declare(string name, string type, params string[] fields)
    {
        Units.Add($"{name}: {{{string.Join(", ", [$"type: {type}", .. fields.Where(field => field.Length > 0)])}}}");
        return name;
    }

    protected void Join(params string[] chain) => Streams.Add(string.Join(" -> ", chain));

    protected void Report(string output, double typical) => ReportAs(output, output, typical);

    protected void ReportAs(string name, string formula, double typical)
    {
        Outputs.Add($"{name}: {formula}");
        Typical[name] = typical;
    }
}
