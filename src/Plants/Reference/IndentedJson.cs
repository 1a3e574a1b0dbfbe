using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Flowsheet.Reference;

/// <summary>
/// JSON in which whatever is short stays on one line, so that a change to a field is a line or two in a diff.
/// </summary>
internal static class IndentedJson
{
    private const int MaxInlineLength = 200;

    private static readonly JsonSerializerOptions Readable = new()
    {
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    public static string Of(JsonNode node) => Of(node, indent: "") + "\n";

    private static string Of(JsonNode node, string indent)
    {
        string inline = node.ToJsonString(Readable);
        if (inline.Length <= MaxInlineLength || node is JsonValue) return inline;

        string inner = indent + "  ";
        IEnumerable<string> parts = node is JsonObject members
            ? members.Select(member => $"{Of(member.Key, inner)}: {Of(member.Value!, inner)}")
            : node.AsArray().Select(item => Of(item!, inner));
        string lines = string.Join(",\n", parts.Select(part => inner + part));
        return $"{inline[0]}\n{lines}\n{indent}{inline[^1]}";
    }
}
