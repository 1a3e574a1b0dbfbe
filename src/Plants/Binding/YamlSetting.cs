using Flowsheet.Reading;
using Flowsheet.Reading.Text;
using Flowsheet.Reading.Yaml;
using Flowsheet.Solver;
using Flowsheet.Units;
using Flowsheet.Units.Building;

namespace Flowsheet.Binding;

/// <summary>
/// A part of the file, read as its <see cref="Field"/> declares. This part has its name and place, plain words, and
/// errors.
/// </summary>
internal sealed partial class YamlSetting : Setting
{
    private readonly YamlSetting? parent;
    private readonly SourcePosition keyAt;
    private string? label;
    private bool isUsed;
    private bool hasFault;

    /// <summary>The root of a unit or a section, which messages call by its key.</summary>
    public YamlSetting(Field field, string key, SourcePosition keyAt, Node? node, Scope scope)
        : this(field, key, keyAt, node, null, scope)
    {
    }

    private YamlSetting(Field field, string key, SourcePosition keyAt, Node? node, YamlSetting? parent, Scope scope)
    {
        this.keyAt = keyAt;
        this.parent = parent;
        Field = field;
        Key = key;
        Scope = scope;

        // "initial:" with nothing after it is as good as absent.
        bool isSection = field.Kind is FieldKind.Group or FieldKind.Map or FieldKind.List or FieldKind.Free;
        Node = isSection && node is Scalar { Text: "" } ? null : node;
    }

    public Field Field { get; }

    public Node? Node { get; }

    public Scope Scope { get; }

    public override string Key { get; }

    public override SourcePosition At => Node is Scalar ? Node.At : keyAt;

    public SourcePosition KeyAt => keyAt;

    public YamlSetting? Parent => parent;

    public override bool IsGiven => Node is not null;

    /// <summary>Its dotted name, such as "T1.initial.level". An item of a list is numbered from 1.</summary>
    public string FullName => parent is null or { Key: "" } ? Key : $"{parent.FullName}.{Key}";

    /// <summary>What a message that begins with it calls it.</summary>
    private string Label => label ?? parent switch
    {
        { Node: Sequence } => $"This item of '{parent.FullName}'",
        { Key: "set" } => $"The new value of {Key}",
        _ => $"'{FullName}'",
    };

    private YamlSetting Root => parent?.Root ?? this;

    /// <summary>The same text, read as another field.</summary>
    public YamlSetting As(Field field)
    {
        isUsed = true;
        return new YamlSetting(field, Key, keyAt, Node, parent, Scope) { label = label };
    }

    public override bool Is(string word)
    {
        bool matches = Node is Scalar scalar && scalar.Text.AsSpan().Trim().Equals(word, StringComparison.OrdinalIgnoreCase);
        isUsed |= matches;
        return matches;
    }

    public override string Name()
    {
        if (!Names.IsValid(Key)) KeyError($"'{Key}' cannot be a name.", Advice.ForName(Key));
        return Key;
    }

    /// <summary>Null, with an error, unless it is given as one piece of text or has a default.</summary>
    public Scalar? Scalar()
    {
        isUsed = true;
        if (Node is Scalar { Text.Length: > 0 } scalar) return scalar;
        if (Node is null && Field.Default is { } text) return new Scalar(text, keyAt);

        string shape = Node is Mapping ? "map" : "list";
        if (Node is null) ReportAbsent();
        else if (Node is Scalar) Error($"{Label} has no value.", "Write one after the colon, or remove the key.");
        else Error($"{Label} must be a single value, not a {shape}.", Advice.ForSingleValue(Field, parent?.Key));
        return null;
    }

    public string Text() => Scalar()?.Text.Trim() ?? "";

    /// <summary>A path, relative to the file that it is written in.</summary>
    public string? Path()
    {
        if (Scalar() is not { } path) return null;
        string folder = System.IO.Path.GetDirectoryName(path.At.File) ?? "";
        return System.IO.Path.Combine(folder, path.Text.Trim().Replace('\\', '/'));
    }

    /// <summary>After an error it gives the likeliest word, so that the keys which depend on it cause no more.</summary>
    public override string Word()
    {
        if (Scalar()?.Text.Trim() is not { } written) return Field.Words[0];
        string word = written.ToLowerInvariant().Replace('-', '_').Replace(' ', '_');
        foreach (string known in Field.Words)
            if (known.Replace('-', '_') == word) return known;

        string? meant = Advice.Meant(word, Field.Words);
        string? fix = meant is null ? Suggest.Fix(word, Field.Words) : $"Did you mean '{meant}'?";
        Error($"'{written}' is not a choice for '{FullName}'.", fix);
        return meant ?? Field.Words[0];
    }

    public override bool Flag()
    {
        if (Scalar()?.Text.Trim().ToLowerInvariant() is not { } word) return false;
        if (word is "true" or "yes" or "on") return true;
        if (word is not ("false" or "no" or "off")) Error($"{Label} must be true or false.");
        return false;
    }

    public override void Error(string message, string? fix = null) => ErrorAt(At, message, fix);

    /// <summary>Reports a fault at the key, where the value is not to blame.</summary>
    public void KeyError(string message, string? fix = null) => ErrorAt(keyAt, message, fix);

    public override void Warning(string message) => Scope.Warning(At, message);

    public override void Unknown(string what, IEnumerable<string> known)
    {
        Root.hasFault = true;
        bool hasSection = what is "component" or "reaction" or "parameter" or "unit";
        string advice = hasSection ? $"Declare it under '{what}s'." : "Check its spelling.";
        Scope.Unknown(keyAt, $"There is no {what} '{Key}'.", Key, known, advice);
    }

    public override void Missing(string what, string? fix = null)
    {
        Root.hasFault = true;
        // A misspelt key is most likely the missing one.
        if (hasUnknownKey) return;
        if (Node is null && parent is not null) parent.Missing($"'{Key}' with {what}", fix);
        else if (Key.Length == 0) KeyError($"The file needs {what}.", fix);
        else KeyError($"{(parent?.Node is Sequence ? Label : FullName)} needs {what}.", fix);
    }

    private void ReportAbsent() => parent?.Missing($"'{Key}'", Advice.ToAdd(Field));

    private void ErrorAt(SourcePosition at, string message, string? fix)
    {
        Root.hasFault = true;
        Scope.Error(at, message, fix);
    }
}
