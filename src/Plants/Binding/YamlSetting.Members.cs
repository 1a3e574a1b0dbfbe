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
            else child.ReportNoEffect();
        }
    }

    /// <summary>Accepts a key that only labels something, such as a description, if it is plain text.</summary>
    public void AcceptLabel(Field key)
    {
        if (Given(key.Name) is not { } given) return;
        given.isUsed = true;
        if (given.Node is Mapping or Sequence) given.Error($"{given.Label} must be plain text.", "Put it in quotes.");
    }

    private void ReportNoEffect() => Scope.Error(keyAt, $"{Label} would have no effect here.",
        $"Remove it, or check the keys beside it. {Field.Help}".TrimEnd());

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
            if ((IndexOfMember(Names.Normalize(entry.Key.Text)) ?? ReportUnknownKey(entry, mapping)) is not { } index)
                continue;
            Field member = Field.Members[index];
            if (found[index] is { } first)
            {
                ErrorAt(entry.Key.At, $"'{entry.Key.Text}' is given twice; the first is at line {first.keyAt.Line}.",
                    "Keep one of them.");
            }

            found[index] ??= new YamlSetting(member, member.Name, entry.Key.At, entry.Value, this, Scope);
        }

        return found;
    }

    /// <summary>
    /// Another letter case counts only where one member fits, since a user's type may have the parameters k and K.
    /// </summary>
    private int? IndexOfMember(string key)
    {
        int? inOtherCase = null;
        int countInOtherCase = 0;
        for (int i = 0; i < Field.Members.Count; i++)
        {
            if (Field.Members[i].Name == key) return i;
            if (!Field.Members[i].Name.Equals(key, StringComparison.OrdinalIgnoreCase)) continue;
            inOtherCase = i;
            countInOtherCase++;
        }

        return countInOtherCase == 1 ? inOtherCase : null;
    }

    /// <summary>A misspelt section of the file is then read as the one that was meant, whose index is returned.</summary>
    private int? ReportUnknownKey(Entry entry, Mapping mapping)
    {
        hasUnknownKey = true;
        bool isWholeFile = Key.Length == 0;
        string owner = parent?.Node is Sequence ? $"an item of '{parent.FullName}'" : FullName;
        var (meant, fix) = Build.Diagnostics.IsFull ? default : Advice.ForKey(entry, Field);
        ErrorAt(entry.Key.At, $"'{entry.Key.Text}' is not a key of {(isWholeFile ? "a flowsheet" : owner)}.", fix);
        if (!isWholeFile) return null;
        if (meant is not null && mapping[meant] is null) return IndexOfMember(meant);

        // It may be a unit that is not indented, or a section of names.
        Build.Misdeclared.Add(entry.Key.Text);
        foreach (Entry inner in (entry.Value as Mapping)?.Entries ?? []) Build.Misdeclared.Add(inner.Key.Text);
        return null;
    }

    private List<YamlSetting> ReadEntries()
    {
        isUsed = true;
        if (Node is null) return [];
        Field item = Field.Item ?? Field;
        if (Node is Mapping mapping && Field.Kind != FieldKind.List) return ReadMap(mapping, item);

        bool takesList = Field.Kind is FieldKind.List or FieldKind.Free;
        bool couldBeItems = Node is not Mapping || item.Kind == FieldKind.Group;
        if (takesList && couldBeItems) return ReadList(item);
        Error($"{Label} must be a {(Field.Kind == FieldKind.List ? "list" : "map")}.", Advice.ForCollection(Field));
        return [];
    }

    private List<YamlSetting> ReadMap(Mapping mapping, Field item)
    {
        List<YamlSetting> found = new(mapping.Entries.Count);
        // The YAML reader has refused equal keys, so names can clash only once one has been trimmed or normalised.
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
