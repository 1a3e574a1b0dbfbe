using Flowsheet.Binding;
using Flowsheet.Reading.Yaml;
using Flowsheet.Units;
using Flowsheet.Units.Equipment;
using Flowsheet.Units.Measures;

namespace Flowsheet.Assembly;

/// <summary>Finds the type of every unit, and expands each use of a user's type into the units inside it.</summary>
internal sealed class UnitDeclarations
{
    public static readonly Field TypeKey = new("type", FieldKind.Text, "The kind of unit.");

    private readonly Build build;
    private readonly Dictionary<string, UnitType> builtIn = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<UnitType, Field> groups = [];

    public UnitDeclarations(YamlSetting file, IEnumerable<UnitType> added)
    {
        build = file.Scope.Build;
        foreach (UnitType type in BuiltInTypes.All.Concat(added)) builtIn[type.Name] = type;
        int components = file[MatterReader.Components].Node switch { Sequence list => list.Items.Count, Mapping map => map.Entries.Count, _ => 0 };
        var types = new UserTypes(build, components, builtIn);
        TypeNames names = types.Declare(file, null);
        types.CountUnits(file, names, "");
        types.CheckUnused();
        Declare(file, names);
    }

    public static Equations EquationsType { get; } = new();

    /// <summary>The keys of a type's definition.</summary>
    public static Field Definition =>
        field ??= Field.Group("", "A unit type: an 'equations' body, units and streams of its own, or a file with one of these.", [
        FileFormat.Format, FileFormat.Name, FileFormat.Description, TypeKey, UserTypes.File, FileFormat.Parameters, FileFormat.Types,
        FileFormat.Units, FileFormat.Streams, FileFormat.Constraints, EventReader.Section, .. EquationsType.Fields]);

    /// <summary>Those of a built-in type, in file order.</summary>
    public List<Member> Units { get; } = [];

    /// <summary>The top of the file and each use of a type that has units: where streams, constraints and events are written.</summary>
    public List<YamlSetting> Bodies { get; } = [];

    /// <summary>Every parameter of every use of a type.</summary>
    public List<Parameter> Parameters { get; } = [];

    public static Field GroupOf(UnitType type) => Field.Group("", type.Summary, [TypeKey, FileFormat.Description, .. type.Fields]);

    private static YamlSetting Labelled(Field group, Member member, Node? node, Scope scope)
    {
        var settings = new YamlSetting(group, member.Name, member.At, node, scope);
        settings.AcceptLabel(TypeKey);
        settings.AcceptLabel(FileFormat.Description);
        return settings;
    }

    private void Declare(YamlSetting body, TypeNames types)
    {
        Bodies.Add(body);
        Scope scope = body.Scope;
        foreach (YamlSetting unit in body[FileFormat.Units].Entries)
        {
            Member member = scope.Members[unit.Name()] = new Member(scope.Prefix + unit.Key, unit.At);
            if (UserTypes.TypeOf(unit) is not { } written)
            {
                string example = unit.Node is Scalar { Text: var word } && builtIn.ContainsKey(word) ? word : "tank";
                unit.Error($"{member.Name} needs a 'type'.", $"Write {unit.Key}: {{type: {example}, ...}}, or indent its keys under it.");
                continue;
            }

            string name = UserTypes.NameIn(written);
            if (types.Find(name) is { } own) Expand(member, unit, own);
            else if (builtIn.TryGetValue(name, out UnitType? type)) Add(member, type, unit.Node, scope);
            else if (name.ToLowerInvariant() is not ("inlet" or "outlet"))
                scope.Error(written.At, $"There is no unit type '{name}'.", AdviceOnType(name, types));
            else if (scope.Prefix.Length == 0)
                scope.Error(written.At, $"An '{name}' belongs inside a type.", "For the plant's own boundary, use a 'source' or a 'sink'.");
            else
            {
                member.IsInlet = name.Equals("inlet", StringComparison.OrdinalIgnoreCase);
                Labelled(Field.Group("", "", TypeKey, FileFormat.Description), member, unit.Node, scope);
            }
        }
    }

    private string? AdviceOnType(string wrong, TypeNames types) =>
        build.Diagnostics.IsFull ? null
        : Advice.Meant(wrong, [.. builtIn.Keys, .. types.All]) is { } meant ? $"Did you mean '{meant}'?"
        : $"The types are {string.Join(", ", builtIn.Keys)}, and your own under 'types'.";

    private void Add(Member member, UnitType type, Node? node, Scope scope)
    {
        if (!groups.TryGetValue(type, out Field? group)) groups[type] = group = GroupOf(type);
        (member.Type, member.Settings) = (type, Labelled(group, member, node, scope));
        Units.Add(member);
    }

    private void Expand(Member member, YamlSetting use, UserType type)
    {
        if (type.IsSound != true) return;
        var scope = new Scope(build, member.Name + ".", $"in the type '{type.Name}', used by {member.Name} at {use.At}");
        DeclareParameters(member, use, type, scope);
        var body = new YamlSetting(Definition, member.Name, use.At, type.Body, scope);
        if (body[FileFormat.Units].IsGiven)
        {
            member.Inside = scope;
            Declare(body, type.Visible);
            return;
        }

        static bool IsOwn(Entry entry) => EquationsType.Fields.Any(key => key.Name.Equals(entry.Key.Text, StringComparison.OrdinalIgnoreCase));
        Add(member, EquationsType, new Mapping([.. ((Mapping)type.Body).Entries.Where(IsOwn)], type.Body.At), scope);
    }

    /// <summary>A field of the use takes the place of the default, and must have its dimension. It is read where the use stands.</summary>
    private void DeclareParameters(Member member, YamlSetting use, UserType type, Scope scope)
    {
        type.Use ??= Field.Group("", "", [TypeKey, FileFormat.Description,
            .. type.Defaults.Keys.Select(name => new Field(name, FieldKind.Number, "") { Varies = true })]);
        YamlSetting given = Labelled(type.Use, member, use.Node, use.Scope);
        foreach (Field key in type.Use.Members.Skip(2))
        {
            YamlSetting written = type.Defaults[key.Name];
            YamlSetting? fallback = written.Node is Scalar { Text: "" }
                ? null
                : new YamlSetting(key, $"{member.Name}.{key.Name}", written.At, written.Node, scope);
            YamlSetting value = given[key].IsGiven ? given[key] : fallback ?? given[key];
            Parameters.Add(scope.Parameters[key.Name] = new Parameter(key.Name, value, () =>
            {
                Dimension? due = value == fallback ? null : fallback?.Dimension;
                return value.Typed with { Value = due is { } dimension ? value.Value(dimension) : value.Value(), Dimension = due ?? value.Dimension };
            }));
        }
    }
}
