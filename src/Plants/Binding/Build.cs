using Flowsheet.Reading;
using Flowsheet.Reading.Syntax;
using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Symbolic;
using Flowsheet.Units;
using Flowsheet.Units.Measures;

namespace Flowsheet.Binding;

/// <summary>A parameter or field that is left as a slot, so that runs can differ in it without compiling again.</summary>
/// <param name="Name">That of a parameter, or UNIT.field.</param>
/// <param name="Variable">Its slot; Nominal is its value in the file, in SI.</param>
/// <param name="Unit">The unit that the file writes it in, or else SI.</param>
internal sealed record Tunable(string Name, Variable Variable, Measure Unit);

/// <summary>A field or parameter that an event sets.</summary>
/// <param name="Held">Takes the new value.</param>
/// <param name="Active">Becomes 1, so that the held value counts in place of the written one.</param>
/// <param name="Read">Checks and converts a new value.</param>
internal sealed record Settable(Variable Held, Variable? Active, Func<YamlSetting, Expr> Read);

/// <summary>What is shared while one file is turned into a model.</summary>
internal sealed class Build
{
    public Build(Diagnostics diagnostics, IEnumerable<string> tunables)
    {
        Diagnostics = diagnostics;
        Dependencies = new Dependencies(diagnostics);
        Top = new Scope(this, "", null);
        Tables = new TableColumns(this);
        foreach (string name in tunables) Tunables[name] = null;
    }

    public Diagnostics Diagnostics { get; }

    public EquationSystem Model { get; } = new();

    public Scope Top { get; }

    public Dependencies Dependencies { get; }

    public TableColumns Tables { get; }

    public bool ChecksDimensions { get; set; } = true;

    /// <summary>By their full names, once the fluid has been read.</summary>
    public Dictionary<string, Unit> Units { get; } = [];

    /// <summary>From now on any unit's variables can be looked up.</summary>
    public bool UnitsAreWritten { get; set; }

    /// <summary>By name; null until it has been met.</summary>
    public OrderedDictionary<string, Tunable?> Tunables { get; } = [];

    /// <summary>What the events set, by full name; null until it has been met.</summary>
    public Dictionary<string, Settable?> Settables { get; } = [];

    /// <summary>The fields written <c>free</c>, by full name, so that what is found for them can be read.</summary>
    public Dictionary<string, Typed> FreeFields { get; } = [];

    /// <summary>The parameters being worked out, outermost first.</summary>
    public OrderedDictionary<Parameter, string> OpenParameters { get; } = [];

    /// <summary>Large plants repeat the same few texts.</summary>
    public Dictionary<string, (Term Term, Typed Value)> Literals { get; } = [];

    /// <summary>Which unit reads a variable of which other.</summary>
    public HashSet<(string Read, string Reader)> Readings { get; } = [];

    /// <summary>Names whose declaration has been reported as wrong. Their uses are not reported too.</summary>
    public HashSet<string> Misdeclared { get; } = [];

    /// <summary>Work that waits until all units are written.</summary>
    public Queue<Action> Postponed { get; } = new();

    /// <summary>Whether it is made of parameters alone, in a file whose events may set some.</summary>
    public bool FollowsEvent(Expr value)
    {
        if (Settables.Count == 0 || value.Graph is not { } graph) return false;
        return graph.LeavesOf(value.In(graph)).TrueForAll(leaf => IsParameter(Model.Variables[leaf]));
    }

    public void Later(Action work) => Postponed.Enqueue(work);

    /// <summary>Does the postponed work, now that all units are written.</summary>
    public void CatchUp()
    {
        UnitsAreWritten = true;
        while (Postponed.TryDequeue(out Action? work)) work();
    }

    private bool IsParameter(Variable leaf) =>
        leaf.Role == Role.Parameter || Settables.GetValueOrDefault(leaf.Name)?.Held == leaf;
}
