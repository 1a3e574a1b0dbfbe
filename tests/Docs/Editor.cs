using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using Json.Schema;
using YamlDotNet.Core;
using YamlDotNet.RepresentationModel;

namespace Flowsheet.Tests.Docs;

/// <summary>Checks YAML against the schema as an editor does, which types plain scalars by YAML's own rules.</summary>
internal static class Editor
{
    private static readonly JsonSchema Schema = JsonSchema.FromText(Reference.Schema.Text());

    /// <summary>Empty if the text is valid; otherwise the deepest place at fault.</summary>
    public static string Fault(string yaml)
    {
        JsonElement file = JsonSerializer.SerializeToElement(Read(yaml));
        if (Schema.Evaluate(file).IsValid) return "";
        return Faults(Schema.Evaluate(file, new EvaluationOptions { OutputFormat = OutputFormat.Hierarchical })).MaxBy(place => place.Count('/')) is { Length: > 0 } deepest ? deepest : "/";
    }

    public static JsonNode Read(string yaml)
    {
        var stream = new YamlStream();
        stream.Load(new StringReader(yaml));
        return Json(stream.Documents[0].RootNode);
    }

    private static IEnumerable<string> Faults(EvaluationResults results) => results.IsValid || results.EvaluationPath.ToString().EndsWith("/if", StringComparison.Ordinal)
        ? []
        : [results.InstanceLocation.ToString(), .. (results.Details ?? []).SelectMany(Faults)];

    /// <summary>Its own entries first, since they win over merged ones.</summary>
    private static IEnumerable<KeyValuePair<string, JsonNode>> Entries(YamlNode node) => node is YamlMappingNode map
        ? map.Children.OrderBy(entry => entry.Key.ToString() == "<<")
            .SelectMany(entry => entry.Key.ToString() == "<<" ? Entries(entry.Value) : [KeyValuePair.Create(entry.Key.ToString(), Json(entry.Value))])
        : ((YamlSequenceNode)node).SelectMany(Entries);

    private static JsonNode Json(YamlNode node) => node switch
    {
        YamlMappingNode map => new JsonObject(Entries(map).DistinctBy(entry => entry.Key)),
        YamlSequenceNode list => new JsonArray([.. list.Children.Select(Json)]),
        YamlScalarNode { Style: ScalarStyle.Plain, Value: "" or "null" or "~" } => null,
        YamlScalarNode { Style: ScalarStyle.Plain } word when bool.TryParse(word.Value, out bool flag) => flag,
        YamlScalarNode { Style: ScalarStyle.Plain } word when double.TryParse(word.Value, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) => number,
        _ => node.ToString(),
    };
}
