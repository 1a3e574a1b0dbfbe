using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;

namespace Flowsheet.Cli.Parsing;

/// <summary>A parsed command line. System.CommandLine splits it, and the messages here add the likely fix.</summary>
internal sealed class Arguments
{
    /// <summary>Thirty years, which is as good as no limit and still fits a <see cref="TimeSpan"/>.</summary>
    private const double MaxSeconds = 1e9;

    private readonly Dictionary<Option, string[]> values = [];

    /// <summary>The one argument that is not an option, usually the flowsheet's path.</summary>
    public string? Operand { get; private set; }

    /// <param name="command">The command that the first word names.</param>
    /// <param name="words">The whole command line.</param>
    public static Arguments Parse(CommandSyntax command, string[] words)
    {
        Option[] options = command.Options;
        var operands = new Argument<string[]>("operands");
        var grammar = new Command(command.Name) { operands };
        foreach (Option option in options) grammar.Add(Declare(option));

        // A word that starts with @ is a path like any other.
        var configuration = new ParserConfiguration { ResponseFileTokenReplacer = null, EnablePosixBundling = false };
        ParseResult parsed = new Command("flowsheet") { grammar }.Parse(words, configuration);

        var arguments = new Arguments();
        for (int i = 0; i < options.Length; i++)
        {
            if (parsed.GetResult(grammar.Options[i]) is { Implicit: false } given)
                arguments.values[options[i]] = ReadValues(options[i], given, words);
        }

        arguments.Operand = ReadOperand(command, Texts(parsed.GetResult(operands)), words);
        return arguments;
    }

    /// <summary>
    /// The command, option or example that a word is most likely meant to be: a slip, or a longer form such as
    /// --output.
    /// </summary>
    public static string? Meant(string word, string[] known)
    {
        string[] bare = Array.ConvertAll(known, name => name.TrimStart('-'));
        word = word.TrimStart('-');
        string? meant = bare.Contains(word) ? word : Spelling.Closest(word, bare);
        if (word.All(char.IsLetter))
            meant ??= Array.Find(bare, name => word.StartsWith(name, StringComparison.OrdinalIgnoreCase));
        return meant is null ? null : known[Array.IndexOf(bare, meant)];
    }

    public bool Has(Option option) => values.ContainsKey(option);

    public string? Text(Option option) => All(option) is [var first, ..] ? first : null;

    public IReadOnlyList<string> All(Option option) => values.GetValueOrDefault(option) ?? [];

    public int? Count(Option option)
    {
        if (Text(option) is not { } text) return null;
        if (int.TryParse(text, CultureInfo.InvariantCulture, out int count) && count >= 1) return count;
        throw new UsageException($"{option.Name} needs a whole number of at least 1, not '{text}'");
    }

    public double? Positive(Option option)
    {
        if (Text(option) is not { } text) return null;
        return ParsePositive(text)
            ?? throw new UsageException($"{option.Name} needs a number above zero, such as 0.001 or 1e-3, not '{text}'");
    }

    /// <summary>A time on the clock: seconds, or a number and s, min or h.</summary>
    public TimeSpan? Duration(Option option)
    {
        if (Text(option)?.Trim() is not { } text) return null;

        int unitStart = text.Length;
        while (unitStart > 0 && char.IsLetter(text[unitStart - 1])) unitStart--;
        double? seconds = ParsePositive(text[..unitStart]) * SecondsIn(text[unitStart..]);
        if (seconds is null)
            throw new UsageException($"{option.Name} needs a time such as 30s, 5min or 2h, not '{text}'");
        return TimeSpan.FromSeconds(Math.Min(seconds.Value, MaxSeconds));
    }

    private static System.CommandLine.Option Declare(Option option) => option.IsFlag
        ? new Option<bool>(option.Name) { Arity = ArgumentArity.Zero }
        : new Option<string[]>(option.Name);

    private static string[] Texts(SymbolResult? result) =>
        result is null ? [] : [.. result.Tokens.Select(token => token.Value)];

    private static string[] ReadValues(Option option, OptionResult given, string[] words)
    {
        if (option.IsFlag)
        {
            bool hasValue = Array.Exists(words, word => word.StartsWith(option.Name + "=", StringComparison.Ordinal));
            return hasValue ? throw new UsageException($"{option.Name} takes no value") : [];
        }

        // A value may start with two dashes only if it is joined to its option. Otherwise it is the next option,
        // misspelt.
        bool IsMissing(string value) =>
            string.IsNullOrWhiteSpace(value)
                || (value.StartsWith("--", StringComparison.Ordinal) && !words.Contains($"{option.Name}={value}"));

        string[] texts = Texts(given);
        if (texts.Length < given.IdentifierTokenCount || Array.Exists(texts, IsMissing) || words.Contains(option.Name + "="))
            throw new UsageException($"{option.Name} needs a value", "Write: " + option.Usage);
        if (texts.Length > 1 && !option.Repeats)
            throw new UsageException($"{option.Name} is given twice", "Keep one of them.");
        return texts;
    }

    /// <param name="command">Says whether it takes one.</param>
    /// <param name="found">Every word that is neither a known option nor its value.</param>
    /// <param name="words">The whole command line.</param>
    private static string? ReadOperand(CommandSyntax command, string[] found, string[] words)
    {
        string[] beforeEndOfOptions = [.. words.TakeWhile(word => word != "--")];
        if (Array.Find(found, word => word is ['-', _, ..] && beforeEndOfOptions.Contains(word)) is { } unknown)
            throw UnknownOption(command, unknown.Split('=')[0]);

        int allowed = command.Operand is null ? 0 : 1;
        if (found.Length > allowed) throw Unexpected(command, found[allowed], words);

        string? operand = found.FirstOrDefault();
        if (string.IsNullOrEmpty(operand) && command.Operand == CommandSyntax.FileOperand)
        {
            throw new UsageException(
                $"'{command.Name}' needs a flowsheet file",
                $"Write: flowsheet {command.Name} FILE. 'flowsheet examples' lists some to start from.");
        }

        return operand;
    }

    private static UsageException UnknownOption(CommandSyntax command, string name)
    {
        string? meant = Meant(name, Array.ConvertAll(command.Options, option => option.Name));
        string fix = meant is null ? $"'flowsheet {command.Name} --help' lists its options." : $"Did you mean '{meant}'?";
        return new UsageException($"'{command.Name}' has no option '{name}'", fix);
    }

    private static UsageException Unexpected(CommandSyntax command, string word, string[] words)
    {
        string before = words[Math.Max(0, Array.LastIndexOf(words, word) - 1)];
        bool followsNumber = before is [.., >= '0' and <= '9'];
        string fix = followsNumber
            ? $"Put a value with a space in quotes: \"{before} {word}\""
            : "Write: " + Help.Usage(command);
        return new UsageException($"'{command.Name}' did not expect '{word}'", fix);
    }

    private static double? SecondsIn(string unit) => unit switch
    {
        "ms" => 1e-3,
        "" or "s" or "sec" => 1,
        "min" => 60,
        "h" or "hr" => 3600,
        "d" => 86400,
        _ => null,
    };

    private static double? ParsePositive(string text)
    {
        bool isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number);
        return isNumber && number > 0 && double.IsFinite(number) ? number : null;
    }
}
