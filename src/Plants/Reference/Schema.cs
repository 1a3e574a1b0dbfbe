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
        var root = new JsonObject
        {
            ["$schema"] = "http://json-schema.org/draft-07/schema#",
            ["title"] = $"Flowsheet, format {FileFormat.Version}",
            ["type"] = "object",
            ["required"] = Texts(FileFormat.Units.Name),
        };
        AllowOnly(root, FileFormat.Flowsheet.Members);

        // Only a file that declares no types of its own can be told that a type does not exist.
        JsonObject isBuiltIn = Property(UnitDeclarations.TypeKey, BuiltInTypeName());
        root["if"] = new JsonObject { ["required"] = Texts(FileFormat.Types.Name) };
        root["else"] = Property(FileFormat.Units, new() { ["additionalProperties"] = isBuiltIn });
        root["definitions"] = Definitions();
        return root;
    }

    private static JsonObject Definitions()
    {
        var definitions = new JsonObject
        {
            ["text"] = new JsonObject { ["type"] = Texts("string", "number", "boolean") },
            ["expression"] = new JsonObject { ["type"] = Texts("string", "number"), ["minLength"] = 1 },
            ["constant"] = new JsonObject { ["allOf"] = All([Ref("expression")]), ["not"] = Exactly("free") },
            ["varying"] = AnyOf(Ref("expression"), Exactly("free"), Ref("signal")),
            ["signal"] = Signal(),
            ["own_type"] = OwnType(),
            ["unit"] = AnyUnit(),
        };
        foreach (UnitType type in BuiltInTypes.All) definitions[DefinitionOf(type)] = Of(UnitDeclarations.GroupOf(type));
        return definitions;
    }

    /// <summary>A signal has exactly one list of points.</summary>
    private static JsonObject Signal()
    {
        IEnumerable<Field> kinds = YamlSetting.Signal.Members.Where(key => key.Kind == FieldKind.Points);
        JsonObject signal = AllowOnly(new() { ["type"] = "object" }, YamlSetting.Signal.Members);
        signal["oneOf"] = All(kinds.Select(key => new JsonObject { ["required"] = Texts(key.Name) }));
        return signal;
    }

    /// <summary>A type's parameter becomes a field of each use, so it may vary, or have no default.</summary>
    private static JsonObject OwnType()
    {
        JsonObject type = AllowOnly(new() { ["type"] = "object" }, UnitDeclarations.Definition.Members);
        JsonNode parameters = type["properties"]![FileFormat.Parameters.Name]!;
        parameters["additionalProperties"] = AnyOf(Ref("varying"), new() { ["type"] = "null" });
        return type;
    }

    /// <summary>
    /// A built-in type has its own fields; any other has parameters, whose names the schema cannot know.
    /// </summary>
    private static JsonObject AnyUnit()
    {
        var builtInNames = BuiltInTypes.All.Select(type => new JsonObject
        {
            ["const"] = type.Name,
            ["description"] = type.Summary,
        });
        var ownName = new JsonObject
        {
            ["type"] = "string",
            ["description"] = "A type of your own; inside one, also 'inlet' or 'outlet'.",
        };

        var builtInFields = BuiltInTypes.All.Select(type => new JsonObject
        {
            ["if"] = HasType(Exactly(type.Name)),
            ["then"] = Ref(DefinitionOf(type)),
        });
        var ownFields = new JsonObject
        {
            ["if"] = HasType(BuiltInTypeName()),
            ["else"] = new JsonObject { ["additionalProperties"] = Ref("varying") },
        };

        JsonObject unit = Property(UnitDeclarations.TypeKey, AnyOf([.. builtInNames, ownName]));
        unit["type"] = "object";
        unit["required"] = Texts(UnitDeclarations.TypeKey.Name);
        unit["allOf"] = All([.. builtInFields, ownFields]);
        return unit;
    }

    private static JsonObject HasType(JsonObject name)
    {
        JsonObject test = Property(UnitDeclarations.TypeKey, name);
        test["required"] = Texts(UnitDeclarations.TypeKey.Name);
        return test;
    }

    /// <summary>A field's shape, with its help and its default.</summary>
    private static JsonObject Of(Field field)
    {
        JsonObject schema = Shape(field);
        if (field.Help.Length == 0) return schema;

        // In draft 7 a reference hides whatever stands beside it.
        if (schema.ContainsKey("$ref")) schema = new() { ["allOf"] = All([schema]) };

        bool hasUnit = field is { Kind: FieldKind.Number, Unit.Length: > 0 };
        schema.Insert(0, "description", hasUnit ? $"{field.Help} In {field.Unit} or a like unit." : field.Help);
        if (field.Default is { } value)
            schema["default"] = field.Kind == FieldKind.Flag ? value == "true" : (JsonNode)value;
        return schema;
    }

    private static JsonObject Shape(Field field) => field.Kind switch
    {
        _ when field == FileFormat.Units => MapOf(Ref("unit")),
        _ when field == FileFormat.Types => MapOf(Ref("own_type")),
        FieldKind.Number when field.Members.Count > 0 => AnyOf(Number(field), Group(field)),
        FieldKind.Number or FieldKind.Count => Number(field),
        FieldKind.Choice => Words(field.Words),
        FieldKind.Flag => Words(["true", "false", "yes", "no", "on", "off"]),
        FieldKind.Test or FieldKind.Text => Ref("text"),
        FieldKind.Group when field.Words.Count > 0 => AnyOf(Words(field.Words), Group(field)),
        FieldKind.Group => Group(field),
        FieldKind.Map => MapOf(Of(field.Item!)),
        FieldKind.Points => Points(),
        FieldKind.List => ListOf(field.Item!),
        _ when field is { Item: { } item, Members.Count: > 0 } => AnyOf(Group(field), ListOf(item)),
        _ when field.Item is { } item => AnyOf(MapOf(Of(item)), ListOf(new Field("", FieldKind.Text, ""))),
        _ => [],
    };

    /// <summary>The range binds only a bare number: JSON Schema applies no bound to text.</summary>
    private static JsonObject Number(Field field)
    {
        JsonObject expression = Ref(field.Varies ? "varying" : "constant");
        if (field is { Range: FieldRange.Any, Words.Count: 0, Kind: FieldKind.Number }) return expression;

        var schema = new JsonObject { ["allOf"] = All([expression]) };
        if (field.Kind == FieldKind.Count) schema["multipleOf"] = 1;
        if (field.Range == FieldRange.Positive) schema["exclusiveMinimum"] = 0;
        if (field.Range is FieldRange.NonNegative or FieldRange.Fraction) schema["minimum"] = 0;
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

    private static JsonObject Points() => new()
    {
        ["type"] = "object",
        ["minProperties"] = 1,
        ["additionalProperties"] = Ref("expression"),
    };

    // A group, map or list with nothing after its key counts as absent, and one item may stand without its brackets.
    private static JsonObject Group(Field field) => AllowOnly(new() { ["type"] = Texts("object", "null") }, field.Members);

    private static JsonObject MapOf(JsonObject item) =>
        new() { ["type"] = Texts("object", "null"), ["additionalProperties"] = item };

    private static JsonObject ListOf(Field item) =>
        AnyOf(new() { ["type"] = Texts("array", "null"), ["items"] = Of(item) }, Of(item));

    /// <summary>Gives an object these keys, and no others.</summary>
    private static JsonObject AllowOnly(JsonObject schema, IReadOnlyList<Field> members)
    {
        var properties = new JsonObject();
        foreach (Field member in members) properties[member.Name] = Of(member);
        schema["additionalProperties"] = false;
        schema["properties"] = properties;
        return schema;
    }

    private static JsonObject Property(Field key, JsonObject schema) =>
        new() { ["properties"] = new JsonObject { [key.Name] = schema } };

    private static string DefinitionOf(UnitType type) => $"{type.Name}_unit";

    private static JsonObject BuiltInTypeName() => Words([.. BuiltInTypes.All.Select(type => type.Name)]);

    private static JsonObject Ref(string definition) => new() { ["$ref"] = $"#/definitions/{definition}" };

    private static JsonObject Exactly(string text) => new() { ["const"] = text };

    private static JsonObject AnyOf(params JsonObject[] choices) => new() { ["anyOf"] = All(choices) };

    private static JsonArray All(IEnumerable<JsonObject> schemas) => [.. schemas];

    private static JsonArray Texts(params string[] texts) => [.. texts.Select(text => JsonValue.Create(text))];
}
