using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Flowsheet.Reference;

/// <summary>
/// JSON in which whatever is short stays on one line, so that a change to a field is a line or two in a diff.
/// </summary>
internal static class IndentedJson
{
    private const int LongestInline = 200;

    private static readonly JsonSerializerOptions Readable = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public static string Of(JsonNode node) => Of(node, "\n") + "\n";

    private static string Of(JsonNode node, string newLine)
    {
        string inline = node.ToJsonString(Readable), inner = newLine + "  ";
        string Block(IEnumerable<string> lines) => inline[0] + inner + string.Join("," + inner, lines) + newLine + inline[^1];
        return inline.Length <= LongestInline ? inline : node switch
        {
            JsonObject members => Block(members.Select(member => $"{Of(member.Key, inner)}: {Of(member.Value!, inner)}")),
            JsonArray items => Block(items.Select(item => Of(item!, inner))),
            _ => inline,
        };
    }
}
