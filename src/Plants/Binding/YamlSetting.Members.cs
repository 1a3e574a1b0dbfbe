using Flowsheet.Reading.Text;
using Flowsheet.Reading.Yaml;
using Flowsheet.Units;

namespace Flowsheet.Binding;

// This part reads groups, maps and lists, and sees that no key is ignored.
internal sealed partial class YamlSetting
{
    private YamlSetting?[]? members;
    private List<YamlSetting>? entries;
    private bool hasUnknownKey;

    public override bool IsGroup => Node is Mapping && !IsSignal && Field.Members.Count > 0;

    public override IReadOnlyList<YamlSetting> Entries => entries ??= ReadEntries();

    public override YamlSetting this[Field member]
    {
        get
        {
            members ??= ReadMembers();
            int index = 0;
            while (Field.Members[index].Name != member.Name) index++;
            // Most members are absent, and a large plant cannot afford to keep a setting for each.
            return members[index] ?? new YamlSetting(Field.Members[index], member.Name, keyAt, null, this, Scope);
        }
    }

    /// <summary>The member of this name, if this kind of group has one and it is given.</summary>
    public YamlSetting? Given(string name)
    {
        foreach (YamlSetting? member in members ??= ReadMembers())
            if (member is { IsGiven: true } && member.Key == name) return member;
        return null;
    }

    /// <summary>Reports each key that was given but that nothing read.</summary>
    public void ReportUnused()
    {
        if (IsGroup) members ??= ReadMembers();
        if (Root.hasFault) return;
        foreach (YamlSetting? child in members ?? (IEnumerable<YamlSetting?>?)entries ?? [])
        {
            if (child is not { IsGiven: true }) continue;
            if (child.isUsed) child.ReportUnused();
            else Scope.Error(child.keyAt, $"{child.Label} would have no effect here.", $"Remove it, or check the keys beside it. {child.Field.Help}".TrimEnd());
        }
    }

    /// <summary>Accepts a key that only labels something, such as a description, if it is plain text.</summary>
    public void AcceptLabel(Field key)
    {
        if (Given(key.Name) is not { } given) return;
        given.isUsed = true;
        if (given.Node is Mapping or Sequence) given.Error($"{given.Label} must be plain text.", "Put it in quotes.");
    }

    private YamlSetting?[] ReadMembers()
    {
        isUsed = true;
        var found = new YamlSetting?[Field.Members.Count];
        if (Node is not Mapping mapping)
        {
            if (Node is not null) Error($"{Label} must be a map of keys and values.", Advice.ForGroup(Field, Key, Node));
            hasUnknownKey = Node is not null;
            return found;
        }

        foreach (Entry entry in mapping.Entries)
        {
            int index = IndexOfMember(Names.Normalize(entry.Key.Text));
            if (index < 0) index = ReportUnknownKey(entry, mapping);
            if (index < 0) continue;
            if (found[index] is { } first)
                ErrorAt(entry.Key.At, $"'{entry.Key.Text}' is given twice; the first is at line {first.keyAt.Line}.", "Keep one of them.");
            else found[index] = new YamlSetting(Field.Members[index], Field.Members[index].Name, entry.Key.At, entry.Value, this, Scope);
        }

        return found;
    }

    // An exact match comes first, since a user's type may have the parameters k and K.
    private int IndexOfMember(string key)
    {
        int loose = -1;
        for (int i = 0; i < Field.Members.Count; i++)
        {
            if (!Field.Members[i].Name.Equals(key, StringComparison.OrdinalIgnoreCase)) continue;
            if (Field.Members[i].Name == key) return i;
            loose = loose == -1 ? i : -2;
        }

        return loose;
    }

    /// <summary>A misspelt section of the file is then read as the one that was meant, whose index is returned. Otherwise -1.</summary>
    private int ReportUnknownKey(Entry entry, Mapping mapping)
    {
        hasUnknownKey = true;
        string key = entry.Key.Text;
        bool isTop = Key.Length == 0;
        string owner = isTop ? "a flowsheet" : parent?.Node is Sequence ? $"an item of '{parent.FullName}'" : FullName;
        var (meant, fix) = Scope.Build.Diagnostics.IsFull ? default : Advice.ForKey(entry, Field);
        ErrorAt(entry.Key.At, $"'{key}' is not a key of {owner}.", fix);
        if (!isTop) return -1;
        if (meant is not null && mapping[meant] is null) return IndexOfMember(meant);
        Scope.Build.Excused.Add(key);
        foreach (Entry inner in (entry.Value as Mapping)?.Entries ?? []) Scope.Build.Excused.Add(inner.Key.Text);
        return -1;
    }

    private List<YamlSetting> ReadEntries()
    {
        isUsed = true;
        Field item = Field.Item ?? Field;
        if (Node is null) return [];
        if (Node is Mapping mapping && Field.Kind != FieldKind.List) return ReadMap(mapping, item);
        if (Field.Kind is FieldKind.List or FieldKind.Free && (Node is not Mapping || item.Kind == FieldKind.Group)) return ReadList(item);
        Error($"{Label} must be a {(Field.Kind == FieldKind.List ? "list" : "map")}.", Advice.ForCollection(Field));
        return [];
    }

    private List<YamlSetting> ReadMap(Mapping mapping, Field item)
    {
        List<YamlSetting> found = new(mapping.Entries.Count);
        HashSet<string>? keys = null;
        foreach (var (key, value) in mapping.Entries)
        {
            string name = Names.Normalize(key.Text.Trim());
            if (name != key.Text) keys ??= [.. found.Select(entry => entry.Key)];
            if (keys?.Add(name) == false) ErrorAt(key.At, $"'{name}' is given twice.", "Keep one of them.");
            else found.Add(new YamlSetting(item, name, key.At, value, this, Scope));
        }

        return found;
    }

    /// <summary>One item may stand without its brackets.</summary>
    private List<YamlSetting> ReadList(Field item)
    {
        List<YamlSetting> found = [];
        foreach (Node node in Node is Sequence list ? list.Items : [Node!])
        {
            string key = node is Scalar text ? Names.Normalize(text.Text.Trim()) : $"{found.Count + 1}";
            var entry = new YamlSetting(item, key, node.At, node, this, Scope);
            if (item.Kind != FieldKind.Text || entry.Scalar() is not null) found.Add(entry);
        }

        return found;
    }
}
