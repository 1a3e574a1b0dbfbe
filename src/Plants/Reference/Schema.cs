using System.Text.Json.Nodes;
using Flowsheet.Assembly;
using Flowsheet.Binding;
using Flowsheet.Units;

namespace Flowsheet.Reference;

/// <summary>
/// The JSON Schema of a flowsheet, made from the field declarations. It checks keys and shapes; expressions and
/// dimensions are left to the reader. It is draft 7, which editors support best.
/// </summary>
internal static class Schema
{
    public static string Text() => IndentedJson.Of(Root());

    private static JsonObject Root()
    {
        var root = new JsonObject { ["$schema"] = "http://json-schema.org/draft-07/schema#", ["title"] = $"Flowsheet, format {FileFormat.Version}" };
        root["type"] = "object";
        root["required"] = Texts(FileFormat.Units.Name);
        AddMembers(root, FileFormat.Flowsheet.Members);

        // Only a file that declares no types of its own can be told that a type does not exist.
        root["if"] = new JsonObject { ["required"] = Texts(FileFormat.Types.Name) };
        root["else"] = With(FileFormat.Units, new() { ["additionalProperties"] = With(UnitDeclarations.TypeKey, new() { ["enum"] = Texts(TypeNames()) }) });
        root["definitions"] = Definitions();
        return root;
    }

    private static JsonObject Definitions()
    {
        JsonObject signal = AddMembers(new() { ["type"] = "object" }, YamlSetting.Signal.Members);
        signal["oneOf"] = All(YamlSetting.Signal.Members.Where(key => key.Kind == FieldKind.Points).Select(key => new JsonObject { ["required"] = Texts(key.Name) }));

        // A type's parameter becomes a field of each use, so it may vary, or have no default.
        JsonObject type = AddMembers(new() { ["type"] = "object" }, UnitDeclarations.Definition.Members);
        type["properties"]![FileFormat.Parameters.Name]!["additionalProperties"] = AnyOf(Link("varying"), new() { ["type"] = "null" });

        var definitions = new JsonObject
        {
            ["text"] = new JsonObject { ["type"] = Texts("string", "number", "boolean") },
            ["expression"] = new JsonObject { ["type"] = Texts("string", "number"), ["minLength"] = 1 },
            ["constant"] = new JsonObject { ["allOf"] = All([Link("expression")]), ["not"] = new JsonObject { ["const"] = "free" } },
            ["varying"] = AnyOf(Link("expression"), new() { ["const"] = "free" }, Link("signal")),
            ["signal"] = signal,
            ["own_type"] = type,
            ["unit"] = AnyUnit(),
        };
        foreach (UnitType known in BuiltInTypes.All) definitions[$"{known.Name}_unit"] = Of(UnitDeclarations.GroupOf(known));
        return definitions;
    }

    /// <summary>
    /// A built-in type has its own fields; any other has parameters, whose names the schema cannot know.
    /// </summary>
    private static JsonObject AnyUnit()
    {
        Field key = UnitDeclarations.TypeKey;
        JsonObject When(JsonObject name, string branch, JsonObject rule)
        {
            JsonObject test = With(key, name);
            test["required"] = Texts(key.Name);
            return new() { ["if"] = test, [branch] = rule };
        }

        var choices = BuiltInTypes.All.Select(type => new JsonObject { ["const"] = type.Name, ["description"] = type.Summary });
        JsonObject unit = With(key, AnyOf([.. choices, new() { ["type"] = "string", ["description"] = "A type of your own; inside one, also 'inlet' or 'outlet'." }]));
        (unit["type"], unit["required"]) = ("object", Texts(key.Name));
        unit["allOf"] = All([
            .. BuiltInTypes.All.Select(type => When(new() { ["const"] = type.Name }, "then", Link($"{type.Name}_unit"))),
            When(new() { ["enum"] = Texts(TypeNames()) }, "else", new() { ["additionalProperties"] = Link("varying") })]);
        return unit;
    }

    private static JsonObject Of(Field field)
    {
        JsonObject schema = Shape(field);
        if (field.Help.Length == 0) return schema;

        // In draft 7 a reference hides whatever stands beside it.
        if (schema.ContainsKey("$ref")) schema = new() { ["allOf"] = All([schema]) };
        schema.Insert(0, "description", field is { Kind: FieldKind.Number, Unit.Length: > 0 } ? $"{field.Help} In {field.Unit} or a like unit." : field.Help);
        if (field.Default is { } value) schema["default"] = field.Kind == FieldKind.Flag ? value == "true" : (JsonNode)value;
        return schema;
    }

    private static JsonObject Shape(Field field) => field.Kind switch
    {
        _ when field == FileFormat.Units => MapOf(Link("unit")),
        _ when field == FileFormat.Types => MapOf(Link("own_type")),
        FieldKind.Number when field.Members.Count > 0 => AnyOf(Number(field), Group(field)),
        FieldKind.Number or FieldKind.Count => Number(field),
        FieldKind.Choice => Words(field.Words),
        FieldKind.Flag => Words(["true", "false", "yes", "no", "on", "off"]),
        FieldKind.Test or FieldKind.Text => Link("text"),
        FieldKind.Group when field.Words.Count > 0 => AnyOf(Words(field.Words), Group(field)),
        FieldKind.Group => Group(field),
        FieldKind.Map => MapOf(Of(field.Item!)),
        FieldKind.Points => new() { ["type"] = "object", ["minProperties"] = 1, ["additionalProperties"] = Link("expression") },
        FieldKind.List => ListOf(field.Item!),
        _ when field is { Item: { } item, Members.Count: > 0 } => AnyOf(Group(field), ListOf(item)),
        _ when field.Item is { } item => AnyOf(MapOf(Of(item)), ListOf(new Field("", FieldKind.Text, ""))),
        _ => [],
    };

    /// <summary>The range binds only a bare number: JSON Schema applies no bound to text.</summary>
    private static JsonObject Number(Field field)
    {
        JsonObject link = Link(field.Varies ? "varying" : "constant");
        if (field is { Range: FieldRange.Any, Words.Count: 0, Kind: FieldKind.Number }) return link;
        var schema = new JsonObject { ["allOf"] = All([link]) };
        if (field.Kind == FieldKind.Count) schema["multipleOf"] = 1;
        if (field.Range != FieldRange.Any) schema[field.Range == FieldRange.Positive ? "exclusiveMinimum" : "minimum"] = 0;
        if (field.Range == FieldRange.Fraction) schema["maximum"] = 1;
        if (field.Words.Count > 0) schema["examples"] = Texts([.. field.Words]);
        return schema;
    }

    /// <summary>Other YAML readers turn words such as 'on' and 'true' into booleans.</summary>
    private static JsonObject Words(IReadOnlyList<string> words)
    {
        JsonObject choice = new() { ["enum"] = Texts([.. words]) };
        return words.Contains("on") ? AnyOf(new() { ["type"] = "boolean" }, choice) : choice;
    }

    // A group, map or list with nothing after its key counts as absent, and one item may stand without its brackets.
    private static JsonObject Group(Field field) => AddMembers(new() { ["type"] = Texts("object", "null") }, field.Members);

    private static JsonObject MapOf(JsonObject item) => new() { ["type"] = Texts("object", "null"), ["additionalProperties"] = item };

    private static JsonObject ListOf(Field item) => AnyOf(new() { ["type"] = Texts("array", "null"), ["items"] = Of(item) }, Of(item));

    private static JsonObject AddMembers(JsonObject schema, IReadOnlyList<Field> members)
    {
        var properties = new JsonObject();
        foreach (Field member in members) properties[member.Name] = Of(member);
        (schema["additionalProperties"], schema["properties"]) = (false, properties);
        return schema;
    }

    private static JsonObject With(Field key, JsonObject schema) => new() { ["properties"] = new JsonObject { [key.Name] = schema } };

    private static JsonObject Link(string definition) => new() { ["$ref"] = $"#/definitions/{definition}" };

    private static JsonObject AnyOf(params JsonObject[] choices) => new() { ["anyOf"] = All(choices) };

    private static JsonArray All(IEnumerable<JsonObject> schemas) => [.. schemas];

    private static JsonArray Texts(params string[] texts) => [.. texts.Select(text => JsonValue.Create(text))];

    private static string[] TypeNames() => [.. BuiltInTypes.All.Select(type => type.Name)];
}
