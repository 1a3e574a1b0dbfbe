using Flowsheet.Reading;
using Flowsheet.Reading.Text;
using Flowsheet.Reading.Yaml;
using Flowsheet.Solver;
using Flowsheet.Units;
using Flowsheet.Units.Building;

namespace Flowsheet.Binding;

/// <summary>A part of the file, read as its <see cref="Field"/> declares. This half has its shape: groups, maps, lists and words.</summary>
internal sealed partial class YamlSetting : Setting
{
    private readonly YamlSetting? parent;
    private readonly SourcePosition keyAt;
    private YamlSetting?[]? members;
    private List<YamlSetting>? entries;
    private bool isUsed;
    private bool hasFault;
    private bool hasUnknownKey;

    /// <summary>The root of a unit or a section, which messages call by its key.</summary>
    public YamlSetting(Field field, string key, SourcePosition keyAt, Node? node, Scope scope)
        : this(field, key, keyAt, node, null, scope)
    {
    }

    private YamlSetting(Field field, string key, SourcePosition keyAt, Node? node, YamlSetting? parent, Scope scope)
    {
        (Field, Key, this.keyAt, this.parent, Scope) = (field, key, keyAt, parent, scope);
        // "initial:" with nothing after it is as good as absent.
        Node = node is Scalar { Text: "" } && field.Kind is FieldKind.Group or FieldKind.Map or FieldKind.List or FieldKind.Free ? null : node;
    }

    public Field Field { get; }

    public Node? Node { get; }

    public Scope Scope { get; }

    public override string Key { get; }

    public override SourcePosition At => Node is Scalar ? Node.At : keyAt;

    public override bool IsGiven => Node is not null;

    public override bool IsGroup => Node is Mapping && !IsSignal && Field.Members.Count > 0;

    /// <summary>Its dotted name, such as "T1.initial.level".</summary>
    public string FullName => parent is null or { Key: "" } ? Key : Field.Kind == FieldKind.Text && Field.Name == "" && parent.Field.Kind == FieldKind.List ? parent.FullName : $"{parent.FullName}.{Key}";

    public override IReadOnlyList<YamlSetting> Entries => entries ??= ReadEntries();

    private YamlSetting Root => parent?.Root ?? this;

    public override YamlSetting this[Field member]
    {
        get
        {
            members ??= ReadMembers();
            int index = 0;
            while (Field.Members[index].Name != member.Name) index++;
            return members[index] ??= new YamlSetting(Field.Members[index], member.Name, keyAt, null, this, Scope);
        }
    }

    /// <summary>The same text, read as another field.</summary>
    public YamlSetting As(Field field)
    {
        isUsed = true;
        return new YamlSetting(field, Key, keyAt, Node, parent, Scope);
    }

    public override bool Is(string word)
    {
        bool matches = Node is Scalar scalar && scalar.Text.Trim().Equals(word, StringComparison.OrdinalIgnoreCase);
        isUsed |= matches;
        return matches;
    }

    /// <summary>The key of an entry, checked for use as a name in expressions.</summary>
    public string Name()
    {
        if (!Names.IsValid(Key)) ErrorAt(keyAt, $"'{Key}' cannot be a name.", "Use letters, digits and _, and begin with a letter.");
        return Key;
    }

    /// <summary>Null, with an error, unless it is given as one piece of text or has a default.</summary>
    public Scalar? Scalar()
    {
        isUsed = true;
        if (Node is Scalar { Text.Length: > 0 } scalar) return scalar;
        if (Node is null && Field.Default is { } text) return new Scalar(text, keyAt);
        if (Node is null) parent?.Missing($"'{Key}'", Field.Help.Length > 0 ? $"{Key}: {Field.Help}" : null);
        else Error(Node is Scalar ? $"'{FullName}' has no value." : $"'{FullName}' must be a single value, not a {(Node is Mapping ? "map" : "list")}.");
        return null;
    }

    public string Text() => Scalar()?.Text.Trim() ?? "";

    /// <summary>A path, relative to the file that it is written in.</summary>
    public string? Path() =>
        Scalar() is { } path ? System.IO.Path.Combine(System.IO.Path.GetDirectoryName(path.At.File) ?? "", path.Text.Trim().Replace('\\', '/')) : null;

    public override string Word()
    {
        string? word = Scalar()?.Text.Trim().ToLowerInvariant();
        foreach (string known in Field.Words)
            if (known.Replace('-', '_') == word?.Replace('-', '_').Replace(' ', '_')) return known;
        if (word is not null) Error($"'{word}' is not a choice for '{FullName}'.", Suggest.Fix(word, Field.Words));
        return Field.Words[0];
    }

    public override bool Flag()
    {
        string? word = Scalar()?.Text.Trim().ToLowerInvariant();
        if (word is not (null or "true" or "yes" or "on" or "false" or "no" or "off")) Error($"'{FullName}' must be true or false.");
        return word is "true" or "yes" or "on";
    }

    public override void Error(string message, string? fix = null) => ErrorAt(At, message, fix);

    public override void Warning(string message) => Scope.Report(diagnostics => diagnostics.Warning(At, message));

    public override void Unknown(string what, IEnumerable<string> known)
    {
        Root.hasFault = true;
        Scope.Unknown(keyAt, $"There is no {what} '{Key}'.", Key, known, $"The file declares no {what} of that name.");
    }

    public override void Missing(string what, string? fix = null)
    {
        Root.hasFault = true;
        // A misspelt key is most likely the missing one.
        if (hasUnknownKey) return;
        if (Node is null && parent is not null) parent.Missing($"'{Key}' with {what}", fix);
        else ErrorAt(keyAt, $"{(Key.Length == 0 ? "The file" : FullName)} needs {what}.", fix);
    }

    /// <summary>Reports each key that was given but that nothing read, so that none is ignored in silence.</summary>
    public void ReportUnused()
    {
        if (Node is Mapping && Field.Members.Count > 0 && !IsSignal) members ??= ReadMembers();
        if (Root.hasFault) return;
        foreach (YamlSetting? child in members ?? (IEnumerable<YamlSetting?>?)entries ?? [])
        {
            if (child is not { IsGiven: true }) continue;
            if (child.isUsed) child.ReportUnused();
            else Scope.Error(child.keyAt, $"'{child.FullName}' would have no effect here.", $"Remove it, or check the keys beside it. {child.Field.Help}".TrimEnd());
        }
    }

    private void ErrorAt(SourcePosition at, string message, string? fix)
    {
        Root.hasFault = true;
        Scope.Error(at, message, fix);
    }

    private YamlSetting?[] ReadMembers()
    {
        isUsed = true;
        var found = new YamlSetting?[Field.Members.Count];
        if (Node is not Mapping mapping)
        {
            if (Node is not null) Error($"'{FullName}' must be a map of keys and values.", $"Its keys are {string.Join(", ", Field.Members.Select(member => member.Name))}.");
            hasUnknownKey = Node is not null;
            return found;
        }

        foreach (var (key, value) in mapping.Entries)
        {
            int index = found.Length - 1;
            while (index >= 0 && !Field.Members[index].Name.Equals(key.Text, StringComparison.OrdinalIgnoreCase)) index--;
            if (index < 0)
            {
                hasUnknownKey = Root.hasFault = true;
                string[] known = [.. Field.Members.Select(member => member.Name)];
                string owner = Key.Length == 0 ? "a flowsheet" : FullName;
                Scope.Unknown(key.At, $"'{key.Text}' is not a key of {owner}.", key.Text, known, $"Its keys are {string.Join(", ", known)}.");
            }
            else if (found[index] is { } first) ErrorAt(key.At, $"'{key.Text}' is given twice; the first is on line {first.keyAt.Line}.", "Keep one of them.");
            else found[index] = new YamlSetting(Field.Members[index], Field.Members[index].Name, key.At, value, this, Scope);
        }

        return found;
    }

    private List<YamlSetting> ReadEntries()
    {
        isUsed = true;
        List<YamlSetting> found = [];
        Field item = Field.Item ?? Field;
        if (Node is Mapping mapping && Field.Kind != FieldKind.List)
        {
            HashSet<string>? keys = null;
            foreach (var (key, value) in mapping.Entries)
            {
                string name = Names.Normalize(key.Text.Trim());
                if (name != key.Text) keys ??= [.. found.Select(entry => entry.Key)];
                if (keys?.Add(name) == false) ErrorAt(key.At, $"'{name}' is given twice.", "Keep one of them.");
                else found.Add(new YamlSetting(item, name, key.At, value, this, Scope));
            }
        }
        else if (Node is not null && Field.Kind is FieldKind.List or FieldKind.Free && (Node is not Mapping || item.Kind == FieldKind.Group))
        {
            // One item may stand without its brackets.
            foreach (Node node in Node is Sequence list ? list.Items : [Node])
            {
                var entry = new YamlSetting(item, node is Scalar text ? Names.Normalize(text.Text.Trim()) : $"{found.Count + 1}", node.At, node, this, Scope);
                if (item.Kind != FieldKind.Text || entry.Scalar() is not null) found.Add(entry);
            }
        }
        else if (Node is not null)
            Error($"'{FullName}' must be a {(Field.Kind == FieldKind.List ? "list" : "map")}.", Field.Kind == FieldKind.List ? "Write [a, b], or each item on a line that begins with '- '." : "Write {name: value, ...}.");
        return found;
    }
}
