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

        // The types are checked and their units counted first, so that a plant over a limit is never built.
        var types = new UserTypes(build, CountComponents(file), builtIn);
        TypeNames names = types.Declare(file, null);
        types.CountUnits(file, names, "");
        types.CheckUnused();
        Declare(file, names);
    }

    public static Equations EquationsType { get; } = new();

    /// <summary>The keys of a type's definition.</summary>
    public static Field Definition => field ??= Field.Group("",
        "A unit type: an 'equations' body, units and streams of its own, or a file with one of these.",
        [
            FileFormat.Format, FileFormat.Name, FileFormat.Description, TypeKey, UserTypes.File,
            FileFormat.Parameters, FileFormat.Types, FileFormat.Units, FileFormat.Streams, FileFormat.Constraints,
            EventReader.Section, .. EquationsType.Fields,
        ]);

    /// <summary>Those of a built-in type, in file order.</summary>
    public List<Member> Units { get; } = [];

    /// <summary>
    /// The top of the file and each use of a type that has units: where streams, constraints and events are written.
    /// </summary>
    public List<YamlSetting> Bodies { get; } = [];

    /// <summary>Every parameter of every use of a type.</summary>
    public List<Parameter> Parameters { get; } = [];

    /// <summary>The keys that every unit has.</summary>
    private static Field[] Labels => [TypeKey, FileFormat.Description];

    public static Field GroupOf(UnitType type) => Field.Group("", type.Summary, [.. Labels, .. type.Fields]);

    public static bool IsPortOfType(string typeName) => typeName.ToLowerInvariant() is "inlet" or "outlet";

    private static int CountComponents(YamlSetting file) => file[MatterReader.Components].Node switch
    {
        Sequence list => list.Items.Count,
        Mapping map => map.Entries.Count,
        _ => 0,
    };

    private static YamlSetting Labelled(Field group, Member member, Node? node, Scope scope)
    {
        var settings = new YamlSetting(group, member.Name, member.At, node, scope);
        settings.AcceptLabel(TypeKey);
        settings.AcceptLabel(FileFormat.Description);
        return settings;
    }

    private static void DeclarePort(Member member, YamlSetting unit, Scalar typeName)
    {
        string name = UserTypes.NameIn(typeName);
        if (unit.Scope.Prefix.Length == 0)
        {
            unit.Scope.Error(typeName.At, $"An '{name}' belongs inside a type.",
                "For the plant's own boundary, use a 'source' or a 'sink'.");
            return;
        }

        member.IsInlet = name.Equals("inlet", StringComparison.OrdinalIgnoreCase);
        Labelled(Field.Group("", "", Labels), member, unit.Node, unit.Scope);
    }

    private static bool IsKeyOfEquations(Entry entry) =>
        EquationsType.Fields.Any(key => key.Name.Equals(entry.Key.Text, StringComparison.OrdinalIgnoreCase));

    /// <summary>A value that the use gives must have the dimension of the default.</summary>
    private static Typed ReadParameter(YamlSetting value, YamlSetting? replacedDefault)
    {
        Dimension? due = replacedDefault?.Dimension;
        return value.Typed with
        {
            Value = due is { } dimension ? value.Value(dimension) : value.Value(),
            Dimension = due ?? value.Dimension,
        };
    }

    private void Declare(YamlSetting body, TypeNames types)
    {
        Bodies.Add(body);
        Scope scope = body.Scope;
        foreach (YamlSetting unit in body[FileFormat.Units].Entries)
        {
            var member = new Member(scope.Prefix + unit.Key, unit.At);
            scope.Members[unit.Name()] = member;
            if (UserTypes.TypeOf(unit) is not { } written)
            {
                ReportNoType(member, unit);
                continue;
            }

            string name = UserTypes.NameIn(written);
            if (types.Find(name) is { } own) Expand(member, unit, own);
            else if (builtIn.TryGetValue(name, out UnitType? type)) Add(member, type, unit.Node, scope);
            else if (IsPortOfType(name)) DeclarePort(member, unit, written);
            else scope.Error(written.At, $"There is no unit type '{name}'.", FixForType(name, types));
        }
    }

    private void ReportNoType(Member member, YamlSetting unit)
    {
        string example = unit.Node is Scalar { Text: var word } && builtIn.ContainsKey(word) ? word : "tank";
        unit.Error($"{member.Name} needs a 'type'.",
            $"Write {unit.Key}: {{type: {example}, ...}}, or indent its keys under it.");
    }

    private string? FixForType(string wrong, TypeNames types)
    {
        if (build.Diagnostics.IsFull) return null;
        if (Advice.Meant(wrong, [.. builtIn.Keys, .. types.All]) is { } meant) return $"Did you mean '{meant}'?";
        return $"The types are {string.Join(", ", builtIn.Keys)}, and your own under 'types'.";
    }

    private void Add(Member member, UnitType type, Node? node, Scope scope)
    {
        if (!groups.TryGetValue(type, out Field? group))
        {
            group = GroupOf(type);
            groups[type] = group;
        }

        member.Type = type;
        member.Settings = Labelled(group, member, node, scope);
        Units.Add(member);
    }

    private void Expand(Member member, YamlSetting use, UserType type)
    {
        if (type.IsSound != true) return;
        var scope = new Scope(build, member.Name + ".", type.ContextOfUse(member.Name, use.At));
        DeclareParameters(member, use, type, scope);
        var body = new YamlSetting(Definition, member.Name, use.At, type.Body, scope);
        if (body[FileFormat.Units].IsGiven)
        {
            member.Inside = scope;
            Declare(body, type.Visible);
            return;
        }

        Entry[] equations = [.. ((Mapping)type.Body).Entries.Where(IsKeyOfEquations)];
        Add(member, EquationsType, new Mapping(equations, type.Body.At), scope);
    }

    /// <summary>
    /// A field of the use takes the place of the default. It is read where the use stands, and a default inside the
    /// type.
    /// </summary>
    private void DeclareParameters(Member member, YamlSetting use, UserType type, Scope scope)
    {
        static Field KeyFor(string parameter) => new(parameter, FieldKind.Number, "") { Varies = true };

        type.Use ??= Field.Group("", "", [.. Labels, .. type.Defaults.Keys.Select(KeyFor)]);
        YamlSetting given = Labelled(type.Use, member, use.Node, use.Scope);
        foreach (Field key in type.Use.Members.Skip(Labels.Length))
        {
            YamlSetting declared = type.Defaults[key.Name];
            YamlSetting? byDefault = declared.Node is Scalar { Text: "" }
                ? null
                : new YamlSetting(key, $"{member.Name}.{key.Name}", declared.At, declared.Node, scope);
            bool takesDefault = !given[key].IsGiven && byDefault is not null;
            YamlSetting value = takesDefault ? byDefault! : given[key];

            var parameter = new Parameter(key.Name, value, () => ReadParameter(value, takesDefault ? null : byDefault));
            scope.Parameters[key.Name] = parameter;
            Parameters.Add(parameter);
        }
    }
}
