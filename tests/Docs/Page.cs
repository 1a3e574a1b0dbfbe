using System.Text.RegularExpressions;

namespace Flowsheet.Tests.Docs;

/// <summary>A fenced block, with the two words after its opening fence and the line at which it stands.</summary>
internal sealed record Block(string Language, string Mark, string Text, string Place);

/// <summary>A Markdown page of the manual.</summary>
internal sealed class Page(string path)
{
    private const string Fenced = @"(?ms)^```(\S*) *([^\n]*)\n(.*?)^```$";

    private readonly string text = Repository.Read(path);

    public static IEnumerable<string> All => ["README.md", .. Repository.Files("docs", "*.md")];

    public IEnumerable<Block> Blocks => Regex.Matches(text, Fenced).Select(found =>
        new Block(found.Groups[1].Value, found.Groups[2].Value, found.Groups[3].Value, $"{path}:{text.AsSpan(0, found.Index).Count('\n') + 1}"));

    /// <summary>The targets of its links and pictures, other than on the web.</summary>
    public IEnumerable<string> Links => Regex.Matches(Regex.Replace(Prose, "`[^`\n]*`", ""), @"\]\(([^):\s]+)\)").Select(found => found.Groups[1].Value);

    /// <summary>Its headings, as GitHub turns them into anchors.</summary>
    public IEnumerable<string> Anchors =>
        Regex.Matches(Prose, "(?m)^#+ (.*)$").Select(found => Regex.Replace(found.Groups[1].Value.ToLowerInvariant(), @"[^\w -]", "").Replace(' ', '-'));

    private string Prose => Regex.Replace(text, Fenced, "");
}
