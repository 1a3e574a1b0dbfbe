using System.Runtime.CompilerServices;
using Flowsheet.Assembly;
using Flowsheet.Binding;
using Flowsheet.Solver.Compiling;
using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Running;

namespace Flowsheet.Live;

/// <summary>
/// The names under which a model's memory is saved. It goes by the role of each variable, so it needs no word from
/// a unit type. Signals follow from the time, and warnings are given afresh by each run, so neither is saved.
/// </summary>
internal sealed class StateCatalogue
{
    private static readonly ConditionalWeakTable<PlantModel, StateCatalogue> Known = [];

    private readonly Formulas stateValues;
    private readonly Formulas settableStarts;

    private StateCatalogue(PlantModel plant)
    {
        System = plant.System;
        EquationSystem model = System.Model;
        States = ByName([.. System.Reduced.States, .. System.Reduced.Dropped], state => state.Name);
        Settables = ByName(plant.Build.Settables.Values.OfType<Settable>(), settable => settable.Held.Name);
        Delays = ByName(model.Delays, delay => delay.Origin.Unit);
        Events = ByName(
            model.Rules.Where(rule => rule is { Warning: null, Failure: null }),
            rule => rule.Event ?? rule.Origin.ToString());

        HashSet<Variable> elsewhere = [.. System.States, .. NotSaved(model)];
        foreach (Settable settable in Settables.Values) elsewhere.UnionWith([settable.Held, settable.Active ?? settable.Held]);
        List<Variable> rest = model.Variables.FindAll(variable =>
            variable.Role is Role.Discrete or Role.Open or Role.Unknown && !elsewhere.Contains(variable) && HasSlot(variable));

        Dictionary<Variable, Mode> modes = model.Modes.ToDictionary(mode => mode.Variable);
        bool IsHeld(Variable variable) => variable.Role == Role.Discrete && !modes.ContainsKey(variable);
        Held = ByName(rest.Where(IsHeld), variable => variable.Name);
        Hints = ByName(
            rest.Where(variable => !IsHeld(variable)),
            variable => modes.TryGetValue(variable, out Mode? mode) ? NameOf(mode) : variable.Name);

        stateValues = System.Layout.Compile([.. States.Values.Select(state => state.Value)]);
        settableStarts = System.Layout.Compile([.. Settables.Values.Select(settable => settable.Held.Start)]);
    }

    public CompiledSystem System { get; }

    /// <summary>With those that a constraint fixes, which have no slot.</summary>
    public OrderedDictionary<string, Variable> States { get; }

    public OrderedDictionary<string, Variable> Held { get; }

    public OrderedDictionary<string, Settable> Settables { get; }

    public OrderedDictionary<string, Rule> Events { get; }

    public OrderedDictionary<string, Delay> Delays { get; }

    public OrderedDictionary<string, Variable> Hints { get; }

    public static StateCatalogue Of(PlantModel plant)
    {
        lock (plant.System.Reduced.Graph) return Known.GetValue(plant, model => new StateCatalogue(model));
    }

    public bool HasSlot(Variable variable) => System.Layout.SlotOf(variable) >= 0;

    /// <summary>The present value of each of <see cref="States"/>.</summary>
    public double[] ReadStates(Workspace workspace) => workspace.Probe(stateValues).Read().ToArray();

    public StateFile Capture(Simulation simulation)
    {
        Workspace workspace = simulation.Workspace;
        HashSet<Rule> holding = [.. simulation.Starter.Switches.Holding];
        return new StateFile
        {
            Format = StateFile.FormatName,
            Version = StateFile.LatestVersion,
            Time = workspace.Time,
            Start = simulation.FirstStart,
            Rtol = simulation.RelativeTolerance,
            States = States.Keys.Zip(ReadStates(workspace)).ToDictionary(),
            Held = Held.ToDictionary(pair => pair.Key, pair => workspace[pair.Value]),
            Set = ReadWhatIsSet(workspace),
            Happened = [.. Events.Where(pair => holding.Contains(pair.Value)).Select(pair => pair.Key)],
            Delays = Delays.Keys.Zip(simulation.Delays.Save().Select(SavedDelay.Of)).ToDictionary(),
            Hints = Hints
                .Where(pair => double.IsFinite(workspace[pair.Value]))
                .ToDictionary(pair => pair.Key, pair => workspace[pair.Value]),
        };
    }

    /// <summary>Namesakes are numbered in the order in which they were written.</summary>
    private static OrderedDictionary<string, T> ByName<T>(IEnumerable<T> items, Func<T, string> nameOf)
    {
        var named = new OrderedDictionary<string, T>();
        var counts = new Dictionary<string, int>();
        foreach (T item in items)
        {
            string name = nameOf(item);
            int count = counts.GetValueOrDefault(name) + 1;
            while (!named.TryAdd(count == 1 ? name : $"{name}#{count}", item)) count++;
            counts[name] = count;
        }

        return named;
    }

    /// <summary>A test in a formula is numbered within its unit, so that a change elsewhere does not rename it.</summary>
    private static string NameOf(Mode mode) =>
        mode.IsComparison || mode.Kind == ModeKind.Whole ? $"{mode.Variable.Origin.Unit}.test".TrimStart('.') : mode.Variable.Name;

    private static IEnumerable<Variable> NotSaved(EquationSystem model)
    {
        List<Variable?> found = [model.StartTime];
        foreach (Signal signal in model.Signals) found.AddRange(signal.Level, signal.Slope, signal.Since);

        HashSet<Variable> modes = [.. model.Modes.Select(mode => mode.Variable)];
        foreach (Rule rule in model.Rules.Where(rule => rule.Warning is not null))
        {
            found.AddRange(rule.Sets.Select(set => set.Target));
            if (model.VariableOf(rule.Test) is { } latch && modes.Contains(latch)) found.Add(latch);
        }

        return found.OfType<Variable>();
    }

    /// <summary>What still has the file's value is left out, so that the next run may give it another.</summary>
    private Dictionary<string, double> ReadWhatIsSet(Workspace workspace)
    {
        ReadOnlySpan<double> starts = workspace.Probe(settableStarts).Read();
        var set = new Dictionary<string, double>();
        for (int i = 0; i < Settables.Count; i++)
        {
            var (name, settable) = Settables.GetAt(i);
            double value = workspace[settable.Held];
            bool isSet = settable.Active is { } active ? workspace[active] != 0 : value != starts[i];
            if (isSet) set[name] = value;
        }

        return set;
    }
}
