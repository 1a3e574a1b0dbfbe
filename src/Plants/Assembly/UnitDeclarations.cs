using Flowsheet.Binding;
using Flowsheet.Reading;
using Flowsheet.Reading.Text;
using Flowsheet.Reading.Yaml;
using Flowsheet.Units;
using Flowsheet.Units.Measures;

namespace Flowsheet.Assembly;

/// <summary>Finds the type of every unit, and expands each use of a user's type into the units inside it.</summary>
internal sealed class UnitDeclarations
{
    public static readonly Field TypeKey = new("type", FieldKind.Text, "The kind of unit.");

    private static readonly Field File = new("file", FieldKind.Text, "A file that holds the definition, relative to this one.");
    private static readonly Equations EquationsType = new();

    private readonly Build build;
    private readonly Dictionary<string, (UnitType Type, Field? Group)> builtIn = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<string, Node?> files = [];
    private readonly List<(Node Definition, string Name)> expanding = [];
    private int count;

    public UnitDeclarations(Build build, IEnumerable<UnitType> added)
    {
        this.build = build;
        foreach (UnitType type in BuiltInTypes.All.Concat(added)) builtIn[type.Name] = (type, null);
    }

    /// <summary>The keys of a type's definition.</summary>
    public static Field Definition => field ??= Field.Group("", "A unit type: an 'equations' body, units and streams of its own, or a file with one of these.", [
        FileFormat.Format, FileFormat.Name, FileFormat.Description, TypeKey, File, FileFormat.Parameters, FileFormat.Types,
        FileFormat.Units, FileFormat.Streams, FileFormat.Constraints, EventReader.Section, .. EquationsType.Fields]);

    /// <summary>Those of a built-in type, in file order.</summary>
    public List<Member> Units { get; } = [];

    /// <summary>The top of the file and each use of a type that has units: where streams, constraints and events are written.</summary>
    public List<YamlSetting> Bodies { get; } = [];

    /// <summary>Every parameter of every use of a type.</summary>
    public List<Parameter> Parameters { get; } = [];

    public static Field GroupOf(UnitType type) => Field.Group("", type.Summary, [TypeKey, FileFormat.Description, .. type.Fields]);

    public void Declare(YamlSetting body, Dictionary<string, Node>? outerTypes = null)
    {
        Bodies.Add(body);
        Dictionary<string, Node> types = TypesOf(body, outerTypes);
        foreach (YamlSetting unit in body[FileFormat.Units].Entries)
        {
            if (++count == Limits.Units + 1) unit.Error($"The plant is over the limit of {Limits.Units:N0} units.");
            if (count > Limits.Units) build.Diagnostics.ThrowIfErrors();
            var member = body.Scope.Members[unit.Name()] = new Member(body.Scope.Prefix + unit.Key, unit.At);
            if (build.Tables.Has(unit.Key)) unit.Error($"'{unit.Key}' is the name of a table too.", "Rename one of them.");
            if ((unit.Node as Mapping)?[TypeKey.Name] is not Scalar { Text.Length: > 0 } written)
            {
                unit.Error($"{member.Name} needs a 'type'.", $"Write {unit.Key}: {{type: {(unit.Node is Scalar { Text: var word } && builtIn.ContainsKey(word) ? word : "tank")}, ...}}.");
                continue;
            }

            string name = Names.Normalize(written.Text.Trim());
            if (types.TryGetValue(name, out Node? definition)) Expand(member, unit, name, definition, types);
            else if (builtIn.TryGetValue(name, out var known))
            {
                if (known.Group is null) builtIn[name] = known = (known.Type, GroupOf(known.Type));
                Add(member, known.Type, new YamlSetting(known.Group, member.Name, unit.At, unit.Node, body.Scope));
            }
            else if (name.ToLowerInvariant() is not ("inlet" or "outlet")) body.Scope.Unknown(written.At, $"There is no unit type '{name}'.", name, [.. builtIn.Keys, .. types.Keys], $"The types are {string.Join(", ", builtIn.Keys)}.");
            else if (body.Scope.Prefix.Length == 0) body.Scope.Error(written.At, $"An '{name}' belongs inside a type.", "For the plant's own boundary, use a 'source' or a 'sink'.");
            else
            {
                member.IsInlet = name.Length == "inlet".Length;
                Touch(new YamlSetting(Field.Group("", "", TypeKey, FileFormat.Description), member.Name, unit.At, unit.Node, body.Scope));
            }
        }
    }

    /// <summary>Reads the keys that only label something.</summary>
    private static void Touch(YamlSetting group)
    {
        foreach (Field label in (ReadOnlySpan<Field>)[TypeKey, FileFormat.Description])
            if (group[label] is { IsGiven: true } given) given.As(label);
    }

    private void Add(Member member, UnitType type, YamlSetting settings)
    {
        Touch(member.Settings = settings);
        member.Type = type;
        Units.Add(member);
    }

    private Dictionary<string, Node> TypesOf(YamlSetting body, Dictionary<string, Node>? outer)
    {
        if (outer is not null && !body[FileFormat.Types].IsGiven) return outer;
        var types = new Dictionary<string, Node>(outer ?? [], StringComparer.OrdinalIgnoreCase);
        HashSet<string> own = new(StringComparer.OrdinalIgnoreCase);
        foreach (YamlSetting type in body[FileFormat.Types].Entries)
        {
            if (builtIn.ContainsKey(type.Name()) || !own.Add(type.Key)) type.Error($"There is a type '{type.Key}' already.", "Choose another name; letter case does not count here.");
            else if (type.Node is Mapping) types[type.Key] = type.Node;
            else type.Error($"The type '{type.Key}' needs 'equations', 'units' or a 'file'.");
        }

        return types;
    }

    private void Expand(Member member, YamlSetting use, string name, Node definition, Dictionary<string, Node> types)
    {
        if (expanding.FindIndex(open => ReferenceEquals(open.Definition, definition) || open.Definition.At == definition.At) is >= 0 and var first)
        {
            use.Error($"The type '{name}' contains itself: {string.Join(" -> ", [.. expanding.Skip(first).Select(open => open.Name), name])}.");
            return;
        }

        if (expanding.Count == Limits.TypeDepth)
        {
            use.Error($"Types are nested more than {Limits.TypeDepth} deep.");
            return;
        }

        var scope = new Scope(build, member.Name + ".", $"in the type '{name}', used by {member.Name} at {use.At}");
        List<YamlSetting> layers = [new YamlSetting(Definition, member.Name, use.At, definition, scope)];
        while (layers[^1][File].IsGiven)
        {
            if (Load(layers[^1], layers.Count) is not { } loaded) return;
            layers.Add(new YamlSetting(Definition, member.Name, use.At, loaded, scope));
        }

        DeclareParameters(member, use, layers, scope);
        YamlSetting body = layers[^1];
        bool hasUnits = body[FileFormat.Units].IsGiven;
        Field[] foreign = hasUnits ? [.. EquationsType.Fields] : [FileFormat.Streams, FileFormat.Constraints, EventReader.Section];
        foreach (Field key in foreign.Where(key => body[key].IsGiven)) body[key].Error($"A type {(hasUnits ? "with" : "without")} 'units' cannot have '{key.Name}'.");
        if (!hasUnits)
        {
            List<Entry> own = body.Node is Mapping map ? [.. map.Entries.Where(entry => EquationsType.Fields.Any(key => key.Name.Equals(entry.Key.Text, StringComparison.OrdinalIgnoreCase)))] : [];
            Add(member, EquationsType, new YamlSetting(GroupOf(EquationsType), member.Name, use.At, new Mapping(own, definition.At), scope));
            return;
        }

        member.Inside = scope;
        expanding.Add((definition, name));
        Declare(body, types);
        expanding.RemoveAt(expanding.Count - 1);
    }

    private Node? Load(YamlSetting definition, int depth)
    {
        YamlSetting file = definition[File];
        if (Definition.Members.FirstOrDefault(key => definition[key].IsGiven && key.Name is not ("file" or "parameters" or "description")) is { } extra)
            definition[extra].Error($"A type with a 'file' cannot have '{extra.Name}' too.");
        if (depth > Limits.TypeDepth) file.Error("This file leads back to itself.");
        if (depth > Limits.TypeDepth || file.Path() is not { } path) return null;
        string key = path.Contains('\0') ? path : Path.GetFullPath(path);
        if (!files.TryGetValue(key, out Node? node))
            files[key] = node = TextFile.Read(path, build.Diagnostics, file.At) is { } text ? YamlReader.Read(text, path, build.Diagnostics) : null;
        return node;
    }

    /// <summary>A field of the use takes the place of the default, and must have its dimension. It is read where the use stands.</summary>
    private void DeclareParameters(Member member, YamlSetting use, List<YamlSetting> layers, Scope scope)
    {
        var defaults = new OrderedDictionary<string, YamlSetting>();
        foreach (YamlSetting parameter in layers.SelectMany(layer => layer[FileFormat.Parameters].Entries)) defaults.TryAdd(parameter.Name(), parameter);
        Field[] fields = [.. defaults.Keys.Select(name => new Field(name, FieldKind.Number, "") { Varies = true })];
        var given = new YamlSetting(Field.Group("", "", [TypeKey, FileFormat.Description, .. fields]), member.Name, use.At, use.Node, use.Scope);
        Touch(given);
        foreach (Field key in fields)
        {
            YamlSetting fallback = defaults[key.Name], value = given[key].IsGiven ? given[key] : new YamlSetting(key, $"{member.Name}.{key.Name}", fallback.At, fallback.Node, scope);
            Parameters.Add(scope.Parameters[key.Name] = new Parameter(key.Name, value, () =>
            {
                Dimension? dimension = given[key].IsGiven && fallback.Node is not Scalar { Text: "" } ? fallback.As(key).Dimension : null;
                return value.Typed with { Value = dimension is { } due ? value.Value(due) : value.Value(), Dimension = dimension ?? value.Dimension };
            }));
        }
    }
}
