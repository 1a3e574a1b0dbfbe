using Flowsheet.Binding;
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

/// <summary>A type that the user declared. All but its name and place are filled in by <see cref="UserTypes"/>.</summary>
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

    /// <summary>What a message from inside the type adds about one use of it.</summary>
    public string ContextOfUse(string user, SourcePosition usedAt) => $"in the type '{Name}', used by {user} at {usedAt}";
}
