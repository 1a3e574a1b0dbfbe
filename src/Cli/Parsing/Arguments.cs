using System.Globalization;
using Flowsheet.Cli.Commands;

namespace Flowsheet.Cli.Parsing;

/// <summary>A parsed command line. System.CommandLine would add 10 ms to every start, a ninth of what a small run may take.</summary>
internal sealed class Arguments
{
    private readonly Dictionary<Option, List<string>> values = [];

    /// <summary>The one argument that is not an option, usually the flowsheet's path.</summary>
    public string? Operand { get; private set; }

    /// <param name="command">The command that the first word names.</param>
    /// <param name="words">The whole command line.</param>
    public static Arguments Parse(Command command, string[] words)
    {
        var parsed = new Arguments();
        var options = command.Options;
        bool optionsEnded = false;
        for (int i = 1; i < words.Length; i++)
        {
            string word = words[i];
            if (optionsEnded || word.Length < 2 || word[0] != '-')
            {
                if (command.Operand is null || parsed.Operand is not null)
                    throw Unexpected(command, words, i);
                parsed.Operand = word;
            }
            else if (word == "--")
            {
                optionsEnded = true;
            }
            else
            {
                int equals = word.IndexOf('=');
                string name = equals < 0 ? word : word[..equals];
                var option = Array.Find(options, known => known.Name == name) ?? throw Unknown(command, name);
                bool takesNext = equals < 0 && option.Value is not null && i + 1 < words.Length && !words[i + 1].StartsWith("--", StringComparison.Ordinal);
                parsed.Add(option, takesNext ? words[++i] : equals < 0 ? null : word[(equals + 1)..]);
            }
        }

        if (string.IsNullOrEmpty(parsed.Operand) && command.Operand == Command.FileOperand)
            throw new UsageException($"'{command.Name}' needs a flowsheet file",
                $"Write: flowsheet {command.Name} FILE. 'flowsheet examples' lists some to start from.");
        return parsed;
    }

    public bool Has(Option option) => values.ContainsKey(option);

    public string? Text(Option option) => values.TryGetValue(option, out var given) ? given[0] : null;

    public IReadOnlyList<string> All(Option option) => values.TryGetValue(option, out var given) ? given : [];

    public int Integer(Option option, int otherwise, int least = 1) => Text(option) switch
    {
        null => otherwise,
        var text when int.TryParse(text, CultureInfo.InvariantCulture, out int number) && number >= least => number,
        var text => throw new UsageException($"{option.Name} needs a whole number of at least {least}, not '{text}'"),
    };

    public double Positive(Option option, double otherwise) => Text(option) switch
    {
        null => otherwise,
        var text => ParsePositive(text) ?? throw new UsageException($"{option.Name} needs a number above zero, such as 0.001 or 1e-3, not '{text}'"),
    };

    /// <summary>A time on the clock: seconds, or a number and s, min or h.</summary>
    public TimeSpan? Duration(Option option)
    {
        if (Text(option)?.Trim() is not { } text)
            return null;
        int split = text.Length;
        while (split > 0 && char.IsLetter(text[split - 1]))
            split--;
        double? seconds = ParsePositive(text[..split])
            * text[split..] switch { "ms" => 1e-3, "" or "s" or "sec" => 1, "min" => 60, "h" or "hr" => 3600, "d" => 86400, _ => null };
        return seconds is { } limit
            ? TimeSpan.FromSeconds(Math.Min(limit, 1e9))
            : throw new UsageException($"{option.Name} needs a time such as 30s, 5min or 2h, not '{text}'");
    }

    private static double? ParsePositive(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) && number > 0 && double.IsFinite(number) ? number : null;

    private static UsageException Unknown(Command command, string name) => new(
        $"'{command.Name}' has no option '{name}'",
        Suggestion.Nearest(name, command.Options.Select(option => option.Name)) is { } near
            ? $"Did you mean '{near}'?" : $"'flowsheet {command.Name} --help' lists its options.");

    private static UsageException Unexpected(Command command, string[] words, int at) => new(
        $"'{command.Name}' did not expect '{words[at]}'",
        words[at - 1].Length > 0 && char.IsAsciiDigit(words[at - 1][^1])
            ? $"Put a value with a space in quotes: \"{words[at - 1]} {words[at]}\""
            : "Write: " + Help.Usage(command));

    private void Add(Option option, string? value)
    {
        if (option.Value is null && value is not null)
            throw new UsageException($"{option.Name} takes no value");
        if (option.Value is not null && string.IsNullOrWhiteSpace(value))
            throw new UsageException($"{option.Name} needs a value", "Write: " + option.Usage);
        if (!values.TryGetValue(option, out var given))
            values[option] = given = [];
        else if (option.Value is not null && !option.Repeats)
            throw new UsageException($"{option.Name} is given twice", "Keep one of them.");
        given.Add(value ?? "");
    }
}
