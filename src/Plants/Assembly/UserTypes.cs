using Flowsheet.Binding;
using Flowsheet.Reading;
using Flowsheet.Reading.Text;
using Flowsheet.Reading.Yaml;
using Flowsheet.Solver;
using Flowsheet.Units;

namespace Flowsheet.Assembly;

/// <summary>The types declared under one <c>types</c> key, with those around them. Letter case does not count.</summary>
internal sealed class TypeNames(TypeNames? outer)
{
    public Dictionary<string, UserType> Own { get; } = new(StringComparer.OrdinalIgnoreCase);

    public IEnumerable<string> All => outer is null ? Own.Keys : Own.Keys.Concat(outer.All);

    public UserType? Find(string name) => Own.GetValueOrDefault(name) ?? outer?.Find(name);
}

/// <summary>A type that the user declared. All but its name and place are filled in by <see cref="UserTypes.Resolve"/>.</summary>
internal sealed class UserType(string name, SourcePosition at, Node declared, TypeNames around)
{
    public string Name { get; } = name;

    public SourcePosition At { get; } = at;

    /// <summary>What is written under its name, or at the end of its <c>file</c> keys.</summary>
    public Node Body { get; set; } = declared;

    /// <summary>The types that its units can have.</summary>
    public TypeNames Visible { get; set; } = around;

    /// <summary>Its parameters. One beside a <c>file</c> key takes the place of the file's own.</summary>
    public OrderedDictionary<string, YamlSetting> Defaults { get; } = [];

    /// <summary>The keys of a use.</summary>
    public Field? Use { get; set; }

    /// <summary>Null until it has been resolved.</summary>
    public bool? IsSound { get; set; }

    /// <summary>The units that one use adds, if that is within the limit, or else some number over it.</summary>
    public long Size { get; set; }

    /// <summary>How many of those hold every component.</summary>
    public long Vessels { get; set; }

    /// <summary>How deep types are nested in it, itself included.</summary>
    public int Height { get; set; } = 1;
}

/// <summary>Checks each user's type once, loads its file, and counts its units before any of them is made.</summary>
internal sealed class UserTypes(Build build, int components, IReadOnlyDictionary<string, UnitType> builtIn)
{
    private readonly Dictionary<string, Node?> files = [];
    private readonly HashSet<Node> bodies = new(ReferenceEqualityComparer.Instance);
    private readonly List<UserType> open = [];
    private readonly Queue<UserType> declared = [];
    private int count;

    public static Field File { get; } = new("file", FieldKind.Text, "A file that holds the definition, relative to this one.");

    public static Scalar? TypeOf(YamlSetting unit) => (unit.Node as Mapping)?[UnitDeclarations.TypeKey.Name] is Scalar { Text.Length: > 0 } type ? type : null;

    public static string NameIn(Scalar written) => Names.Normalize(written.Text.Trim());

    /// <summary>The names that the units of this body can use.</summary>
    public TypeNames Declare(YamlSetting body, TypeNames? outer)
    {
        var names = new TypeNames(outer);
        // Only once for each file, since one may name itself in a type that it never uses.
        bool isNew = bodies.Add(body.Node!);
        foreach (YamlSetting entry in body[FileFormat.Types].Entries)
        {
            if (++count > Limits.Types) Refuse(entry, $"The file is over the limit of {Limits.Types:N0} types.");
            var type = new UserType(entry.Name(), entry.At, entry.Node ?? new Mapping([], entry.At), names);
            // It may take the name of a built-in type, so that a new one of those breaks no file.
            if (entry.Key.ToLowerInvariant() is "inlet" or "outlet" || !names.Own.TryAdd(entry.Key, type))
                entry.KeyError($"There is a type '{entry.Key}' already.", "Choose another name; letter case does not count here.");
            else if (isNew) declared.Enqueue(type);
        }

        return names;
    }

    /// <summary>Resolves the types of these units, and returns how many units and vessels they come to.</summary>
    public (long Units, long Vessels) CountUnits(YamlSetting body, TypeNames names, string prefix)
    {
        long units = 0, vessels = 0;
        foreach (YamlSetting unit in body[FileFormat.Units].Entries)
        {
            string name = TypeOf(unit) is { } written ? NameIn(written) : "";
            UserType? type = names.Find(name);
            if (type is not null && Resolve(type, unit, prefix + unit.Key) && open.Count > 0) open[^1].Height = Math.Max(open[^1].Height, type.Height + 1);
            units = Math.Min(units + 1 + (type?.Size ?? 0), Limits.Units + 1);
            vessels = Math.Min(vessels + (type?.Vessels ?? (builtIn.GetValueOrDefault(name) is { HoldsEveryComponent: true } ? 1 : 0)), units);
            if (open.Count > 0) continue;
            if (units > Limits.Units) Refuse(unit, $"With {unit.Key} the plant is over the limit of {Limits.Units:N0} units.");
            if (vessels * components > Limits.States) Refuse(unit, $"With {unit.Key} the plant is over the limit of {Limits.States:N0} states.");
        }

        return (units, vessels);
    }

    /// <summary>A wrong key is an error in a type that nothing uses, too.</summary>
    public void CheckUnused()
    {
        while (declared.TryDequeue(out UserType? type)) Resolve(type, null, type.Name);
    }

    private void Refuse(YamlSetting place, string message)
    {
        place.KeyError(message);
        build.Diagnostics.ThrowIfErrors();
    }

    /// <summary>False if the type cannot be used, which has then been reported.</summary>
    private bool Resolve(UserType type, YamlSetting? use, string user)
    {
        if (use is not null && open.Count + type.Height > Limits.TypeDepth) Refuse(use, $"Types are nested deeper than the limit of {Limits.TypeDepth}.");
        if (type.IsSound is { } known) return known;
        int errors = build.Diagnostics.ErrorCount;
        var scope = new Scope(build, user + ".", use is null ? null : $"in the type '{type.Name}', used by {user} at {use.At}");
        YamlSetting? body = open.Contains(type) ? null : ReadLayers(type, scope);
        if (open.FindIndex(other => ReferenceEquals(other.Body, type.Body)) is >= 0 and var first)
        {
            string circle = string.Join(" -> ", open.Skip(first).Append(type).Select(member => member.Name));
            use!.KeyError($"The type '{type.Name}' contains itself: {circle}.", "A type can only be made of other types.");
        }
        else if (body is not null)
        {
            CheckKind(body);
            type.Visible = Declare(body, type.Visible);
            open.Add(type);
            (type.Size, type.Vessels) = CountUnits(body, type.Visible, scope.Prefix);
            open.RemoveAt(open.Count - 1);
        }

        type.IsSound = body is not null && build.Diagnostics.ErrorCount == errors;
        return type.IsSound.Value;
    }

    /// <summary>Follows the <c>file</c> keys to the body, gathering parameters on the way.</summary>
    private YamlSetting? ReadLayers(UserType type, Scope scope)
    {
        for (int depth = 0; ; depth++)
        {
            var layer = new YamlSetting(UnitDeclarations.Definition, type.Name, type.At, type.Body, scope);
            foreach (YamlSetting parameter in layer[FileFormat.Parameters].Entries)
            {
                bool isKey = parameter.Key.ToLowerInvariant() is "type" or "description";
                if (Heading.IsParameterName(parameter, isKey)) type.Defaults.TryAdd(parameter.Key, parameter);
            }

            if (!layer[File].IsGiven) return layer;
            foreach (Field key in UnitDeclarations.Definition.Members)
            {
                if (layer[key].IsGiven && key.Name is not ("file" or "parameters" or "description"))
                    layer[key].KeyError($"A type with a 'file' cannot have '{key.Name}' too.", "Move it into that file.");
            }

            if (depth == Limits.TypeDepth) layer[File].Error("This file leads back to itself.", "One file must hold the type's 'equations' or 'units'.");
            if (depth == Limits.TypeDepth || Load(layer[File]) is not { } loaded) return null;
            type.Body = loaded;
        }
    }

    private Node? Load(YamlSetting file)
    {
        if (file.Path() is not { } path) return null;
        string key = path.Length == 0 || path.Contains('\0') ? path : Path.GetFullPath(path);
        if (!files.TryGetValue(key, out Node? node))
            files[key] = node = TextFile.Read(path, build.Diagnostics, file.At) is { } text ? YamlReader.Read(text, path, build.Diagnostics) : null;
        return node;
    }

    /// <summary>A body is either equations or units, and has no key of the other kind.</summary>
    private static void CheckKind(YamlSetting body)
    {
        Heading.CheckLabels(body);
        YamlSetting kind = body[UnitDeclarations.TypeKey];
        bool hasUnits = body[FileFormat.Units].IsGiven;
        if (kind.IsGiven && (hasUnits || !kind.Is("equations")))
            kind.Error("A type cannot be based on another type.", "Put that one under its 'units', between an 'inlet' and an 'outlet'.");
        else if (!hasUnits && (body.Node as Mapping)?["equations"] is null) body.Missing("'equations', 'units' or a 'file'");
        Field[] ofUnits = [FileFormat.Types, FileFormat.Streams, FileFormat.Constraints, EventReader.Section];
        foreach (Field key in hasUnits ? UnitDeclarations.EquationsType.Fields : ofUnits)
        {
            if (body[key].IsGiven && (hasUnits || (body.Node as Mapping)?["equations"] is not null))
                body[key].KeyError($"A type {(hasUnits ? "with" : "without")} 'units' cannot have '{key.Name}'.",
                    "Put the equations in a unit of type 'equations'.");
        }
    }
}
