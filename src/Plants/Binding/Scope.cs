using Flowsheet.Reading;
using Flowsheet.Solver;
using Flowsheet.Units;

namespace Flowsheet.Binding;

/// <summary>
/// The names that can be used at the top of the file, or inside one use of a type. The inside also sees the top.
/// </summary>
/// <param name="Build">The reading under way.</param>
/// <param name="Prefix">Empty, or the dotted name of the use with a final dot.</param>
/// <param name="Context">What messages from here add about the use.</param>
internal sealed record Scope(Build Build, string Prefix, string? Context)
{
    public Dictionary<string, Parameter> Parameters { get; } = [];

    public OrderedDictionary<string, Member> Members { get; } = [];

    public void Error(SourcePosition at, string message, string? fix = null) =>
        Report(diagnostics => diagnostics.Error(at, message, fix));

    public void Warning(SourcePosition at, string message) => Report(diagnostics => diagnostics.Warning(at, message));

    /// <summary>
    /// Reports a name that is not among the known ones, with the nearest as its fix, or else <paramref
    /// name="otherwise"/>.
    /// </summary>
    public void Unknown(SourcePosition at, string message, string wrong, IEnumerable<string> known, string? otherwise = null)
    {
        if (Build.Misdeclared.Contains(wrong)) return;
        Error(at, message, Build.Diagnostics.IsFull ? null : Suggest.Fix(wrong, known) ?? otherwise);
    }

    /// <summary>Runs something that may report, with this scope's context.</summary>
    public void Report(Action<Diagnostics> work)
    {
        string? outer = Build.Diagnostics.Context;
        Build.Diagnostics.Context = Context;
        work(Build.Diagnostics);
        Build.Diagnostics.Context = outer;
    }

    public Parameter? ParameterNamed(string name) =>
        Parameters.GetValueOrDefault(name) ?? Build.Top.Parameters.GetValueOrDefault(name);

    public Member? MemberNamed(string name) => Members.GetValueOrDefault(name) ?? Build.Top.Members.GetValueOrDefault(name);

    /// <summary>The scope in which the unit of this full dotted name is written.</summary>
    public Scope Around(string unit)
    {
        Scope scope = this;
        foreach (string name in unit.Split('.'))
            if (scope.Members.GetValueOrDefault(name) is { } member) scope = member.Inside ?? member.Settings?.Scope ?? scope;
        return scope;
    }
}

/// <summary>Something declared under <c>units</c>. With none of its parts set, its type was unknown.</summary>
internal sealed class Member(string name, SourcePosition at)
{
    /// <summary>The full dotted name.</summary>
    public string Name { get; } = name;

    public SourcePosition At { get; } = at;

    public UnitType? Type { get; set; }

    public YamlSetting? Settings { get; set; }

    /// <summary>Made once the fluid is known.</summary>
    public Unit? Unit { get; set; }

    /// <summary>For a use of a type that has units of its own.</summary>
    public Scope? Inside { get; set; }

    /// <summary>True for a type's inlet, false for its outlet, null for anything else.</summary>
    public bool? IsInlet { get; set; }
}
