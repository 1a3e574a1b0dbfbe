using Flowsheet.Binding;
using Flowsheet.Reading;
using Flowsheet.Reading.Text;
using Flowsheet.Reading.Yaml;
using Flowsheet.Units;

namespace Flowsheet.Assembly;

/// <summary>Checks each user's type once, loads its file, and counts its units before any of them is made.</summary>
internal sealed class UserTypes(Build build, int components, IReadOnlyDictionary<string, UnitType> builtIn)
{
    private readonly Dictionary<string, Node?> files = [];
    private readonly HashSet<Node> bodiesSeen = new(ReferenceEqualityComparer.Instance);
    private readonly Queue<UserType> declared = [];

    /// <summary>The types being resolved, each used by the one before.</summary>
    private readonly List<UserType> open = [];

    private int typeCount;

    public static Field File { get; } = new("file", FieldKind.Text, "A file that holds the definition, relative to this one.");

    /// <summary>The value of a unit's key <c>type</c>, before its other keys can be known.</summary>
    public static Scalar? TypeOf(YamlSetting unit) =>
        (unit.Node as Mapping)?[UnitDeclarations.TypeKey.Name] is Scalar { Text.Length: > 0 } type ? type : null;

    public static string NameIn(Scalar written) => Names.Normalize(written.Text.Trim());

    /// <summary>The names that the units of this body can use.</summary>
    public TypeNames Declare(YamlSetting body, TypeNames? outer)
    {
        var names = new TypeNames(outer);
        // Only once for each file, since one may name itself in a type that it never uses.
        bool isNew = bodiesSeen.Add(body.Node!);
        foreach (YamlSetting entry in body[FileFormat.Types].Entries)
        {
            if (++typeCount > Limits.Types) Refuse(entry, $"The file is over the limit of {Limits.Types:N0} types.");
            var type = new UserType(entry.Name(), entry.At, entry.Node ?? new Mapping([], entry.At), names);
            // It may take the name of a built-in type, so that a new one of those breaks no file.
            if (UnitDeclarations.IsPortOfType(entry.Key) || !names.Own.TryAdd(entry.Key, type))
                entry.KeyError($"There is a type '{entry.Key}' already.", "Choose another name; letter case does not count here.");
            else if (isNew)
                declared.Enqueue(type);
        }

        return names;
    }

    /// <summary>Resolves the types of these units, and returns how many units and vessels they come to.</summary>
    public (long Units, long Vessels) CountUnits(YamlSetting body, TypeNames names, string prefix)
    {
        long units = 0;
        long vessels = 0;
        foreach (YamlSetting unit in body[FileFormat.Units].Entries)
        {
            string name = TypeOf(unit) is { } written ? NameIn(written) : "";
            units++;
            if (names.Find(name) is { } type)
            {
                bool isSound = Resolve(type, unit, prefix + unit.Key);
                if (isSound && open is [.., var outer]) outer.Height = Math.Max(outer.Height, type.Height + 1);
                units += type.Size;
                vessels += type.Vessels;
            }
            else if (builtIn.GetValueOrDefault(name) is { HoldsEveryComponent: true })
            {
                vessels++;
            }

            // Nested types multiply, so the counts stop just over the limit and cannot overflow.
            units = Math.Min(units, Limits.Units + 1);
            vessels = Math.Min(vessels, units);
            if (open.Count == 0) CheckSize(unit, units, vessels);
        }

        return (units, vessels);
    }

    /// <summary>A wrong key is an error in a type that nothing uses, too.</summary>
    public void CheckUnused()
    {
        while (declared.TryDequeue(out UserType? type)) Resolve(type, null, type.Name);
    }

    /// <summary>A body is either equations or units, and has no key of the other kind.</summary>
    private static void CheckKind(YamlSetting body)
    {
        Heading.CheckLabels(body);
        YamlSetting kind = body[UnitDeclarations.TypeKey];
        bool hasUnits = body[FileFormat.Units].IsGiven;
        bool hasEquations = (body.Node as Mapping)?["equations"] is not null;
        if (kind.IsGiven && (hasUnits || !kind.Is("equations")))
        {
            kind.Error("A type cannot be based on another type.",
                "Put that one under its 'units', between an 'inlet' and an 'outlet'.");
        }
        else if (!hasUnits && !hasEquations)
        {
            body.Missing("'equations', 'units' or a 'file'");
        }

        if (!hasUnits && !hasEquations) return;
        Field[] keysOfUnits = [FileFormat.Types, FileFormat.Streams, FileFormat.Constraints, EventReader.Section];
        foreach (Field key in hasUnits ? UnitDeclarations.EquationsType.Fields : keysOfUnits)
        {
            if (!body[key].IsGiven) continue;
            body[key].KeyError($"A type {(hasUnits ? "with" : "without")} 'units' cannot have '{key.Name}'.",
                "Put the equations in a unit of type 'equations'.");
        }
    }

    private static void CheckKeysBesideFile(YamlSetting layer)
    {
        foreach (Field key in UnitDeclarations.Definition.Members)
        {
            if (layer[key].IsGiven && key.Name is not ("file" or "parameters" or "description"))
                layer[key].KeyError($"A type with a 'file' cannot have '{key.Name}' too.", "Move it into that file.");
        }
    }

    private static void GatherDefaults(YamlSetting layer, UserType type)
    {
        foreach (YamlSetting parameter in layer[FileFormat.Parameters].Entries)
        {
            bool isKeyOfEveryUnit = parameter.Key.ToLowerInvariant() is "type" or "description";
            if (Heading.IsParameterName(parameter, isKeyOfEveryUnit)) type.Defaults.TryAdd(parameter.Key, parameter);
        }
    }

    private void CheckSize(YamlSetting unit, long units, long vessels)
    {
        if (units > Limits.Units)
            Refuse(unit, $"With {unit.Key} the plant is over the limit of {Limits.Units:N0} units.");
        if (vessels * components > Limits.States)
            Refuse(unit, $"With {unit.Key} the plant is over the limit of {Limits.States:N0} states.");
    }

    private void Refuse(YamlSetting place, string message)
    {
        place.KeyError(message);
        build.Diagnostics.ThrowIfErrors();
    }

    /// <summary>False if the type cannot be used, which has then been reported.</summary>
    private bool Resolve(UserType type, YamlSetting? use, string user)
    {
        if (use is not null && open.Count + type.Height > Limits.TypeDepth)
            Refuse(use, $"Types are nested deeper than the limit of {Limits.TypeDepth}.");
        if (type.IsSound is { } known) return known;

        int errorsBefore = build.Diagnostics.ErrorCount;
        var scope = new Scope(build, user + ".", use is null ? null : type.ContextOfUse(user, use.At));
        YamlSetting? body = open.Contains(type) ? null : ReadBody(type, scope);
        if (CircleThrough(type) is { } circle)
        {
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

        type.IsSound = body is not null && build.Diagnostics.ErrorCount == errorsBefore;
        return type.IsSound.Value;
    }

    /// <summary>Types are compared by their bodies, since one file may be named under several names.</summary>
    private string? CircleThrough(UserType type)
    {
        int first = open.FindIndex(other => ReferenceEquals(other.Body, type.Body));
        return first < 0 ? null : string.Join(" -> ", open.Skip(first).Append(type).Select(member => member.Name));
    }

    /// <summary>Follows the <c>file</c> keys to the body, gathering parameters on the way. Null after an error.</summary>
    private YamlSetting? ReadBody(UserType type, Scope scope)
    {
        for (int depth = 0; ; depth++)
        {
            var layer = new YamlSetting(UnitDeclarations.Definition, type.Name, type.At, type.Body, scope);
            GatherDefaults(layer, type);
            if (!layer[File].IsGiven) return layer;

            CheckKeysBesideFile(layer);
            if (depth == Limits.TypeDepth)
            {
                layer[File].Error("This file leads back to itself.", "One file must hold the type's 'equations' or 'units'.");
                return null;
            }

            if (Load(layer[File]) is not { } loaded) return null;
            type.Body = loaded;
        }
    }

    private Node? Load(YamlSetting file)
    {
        if (file.Path() is not { } path) return null;
        // One that cannot be a path is reported as it is read.
        string fullPath = path.Length == 0 || path.Contains('\0') ? path : Path.GetFullPath(path);
        if (files.TryGetValue(fullPath, out Node? known)) return known;

        string? text = TextFile.Read(path, build.Diagnostics, file.At);
        Node? node = text is null ? null : YamlReader.Read(text, path, build.Diagnostics);
        files[fullPath] = node;
        return node;
    }
}
