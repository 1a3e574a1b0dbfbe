using Flowsheet.Binding;
using Flowsheet.Reading;
using Flowsheet.Reading.Yaml;
using Flowsheet.Solver;
using Flowsheet.Solver.Compiling;
using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Running;
using Flowsheet.Solver.Structure;
using Flowsheet.Solver.Symbolic;
using Flowsheet.Units;
using Flowsheet.Units.Building;
using Flowsheet.Units.Links;
using Stream = Flowsheet.Units.Building.Stream;

namespace Flowsheet.Assembly;

/// <summary>A flowsheet turned into equations, reduced and compiled. Runs share it and do not change it.</summary>
internal sealed class PlantModel
{
    /// <param name="tree">The file, with any overrides in place.</param>
    /// <param name="diagnostics">Holds what has been found wrong so far.</param>
    /// <param name="addedTypes">Unit types written in C#.</param>
    /// <param name="tunables">Parameters, or fields as <c>UNIT.field</c>, that runs may differ in.</param>
    /// <exception cref="FlowsheetException">The file is wrong.</exception>
    public PlantModel(Mapping tree, Diagnostics diagnostics, IEnumerable<UnitType> addedTypes, IEnumerable<string> tunables)
    {
        Build = new Build(diagnostics, tunables);
        File = new YamlSetting(FileFormat.Flowsheet, "", tree.At, tree, Build.Top);
        ReadHeading();
        var declarations = new UnitDeclarations(Build, addedTypes);
        declarations.Declare(File);
        if (File[FileFormat.Units].Entries.Count == 0) File.Missing("'units'", "'flowsheet examples' lists files to start from.");
        foreach (YamlSetting body in declarations.Bodies) EventReader.NoteTargets(body);
        foreach (Parameter parameter in Build.Top.Parameters.Values) _ = parameter.Value;

        Simulation = new SimulationSpec(File[SimulationSpec.Section]);
        Site site = Build.Site = MakeSite(declarations);
        Streams = WriteUnits(declarations, site);
        Units = declarations.Units.ConvertAll(member => member.Unit!);
        foreach (YamlSetting body in declarations.Bodies) ReadAssumptions(body);
        Outputs = OutputReader.Read(File[OutputReader.Section], Units);
        Build.CatchUp();
        Simulation.CheckRows(Outputs.Count);
        foreach (Member member in declarations.Units.Where(member => !member.Unit!.IsRefused)) member.Settings!.ReportUnused();
        diagnostics.ThrowIfErrors();

        Network.Write(site, Units, Streams);
        foreach (Stream stream in Streams) stream.Close();
        site.Close();
        Accounts = new Balance.Accounts(site, Units, Streams);
        System = Compile(diagnostics);
    }

    public Build Build { get; }

    /// <summary>The whole file. Studies read their own sections from it.</summary>
    public YamlSetting File { get; }

    public SimulationSpec Simulation { get; }

    public List<Unit> Units { get; }

    public List<Stream> Streams { get; }

    public List<OutputSpec> Outputs { get; }

    public Balance.Accounts Accounts { get; }

    public CompiledSystem System { get; }

    public IReadOnlyList<string> Warnings => Build.Diagnostics.Warnings;

    /// <summary>One of the names given to the constructor, or null if the file has no such constant.</summary>
    public Tunable? TunableNamed(string name) => Build.Tunables.GetValueOrDefault(name);

    /// <summary>The file's run, with a value in SI for each of <see cref="CompiledSystem.Parameters"/>, or else with the file's own.</summary>
    public RunSettings Settings(IReadOnlyList<double>? parameters = null) => Simulation.Settings(formula =>
    {
        if (formula.Number is { } number) return number;
        lock (Build.Model.Graph)
        {
            var values = new Substitution(Build.Model.Graph);
            for (int i = 0; i < parameters?.Count; i++) values.Put(System.Parameters[i].Value, parameters[i]);
            return Build.Model.Nominal(values.Apply(formula));
        }
    }) with { Parameters = parameters };

    /// <summary>An error in the file that shows only when it is used.</summary>
    public FlowsheetException Fault(SourcePosition at, string message, string? fix) => Build.Diagnostics.Alone(at, message, fix);

    public FlowsheetException Fault(Failure failure) => Fault(failure.Origin?.At ?? Simulation.At, $"{Wording.Capital(failure.Reason)}.", failure.Advice);

    private void ReadHeading()
    {
        foreach (Field label in (ReadOnlySpan<Field>)[FileFormat.Name, FileFormat.Description])
            if (File[label].Node is Mapping or Sequence) File[label].Error($"'{label.Name}' must be plain text.", "Put it in quotes.");
        if (File[FileFormat.Format].Text() != $"{FileFormat.Version}")
        {
            File[FileFormat.Format].Error($"This version of Flowsheet reads format {FileFormat.Version} only.", "A later format needs a later version of Flowsheet.");
            Build.Diagnostics.ThrowIfErrors();
        }

        Build.ChecksDimensions = File[FileFormat.CheckDimensions].Flag();
        foreach (YamlSetting written in File[FileFormat.Parameters].Entries)
        {
            if (Binder.BuiltInNames.Contains(written.Name())) written.Error($"'{written.Key}' has a meaning of its own, so it cannot be a parameter.", "Choose another name.");
            else Build.Top.Parameters[written.Key] = new Parameter(written.Key, written, () => ReadParameter(written));
        }

        Build.Tables.Read(File[TableColumns.Section]);
    }

    private Typed ReadParameter(YamlSetting written)
    {
        // One that follows from a parameter that an event sets changes with it.
        Typed value = written.Typed;
        bool followsEvent = Build.Settables.Count > 0 && value.Value.Graph is { } graph && graph.LeavesOf(value.Value.In(graph))
            .TrueForAll(leaf => Build.Model.Variables[leaf] is { Role: Role.Parameter } or { Role: Role.Discrete, Origin.Unit: "" });
        if (!followsEvent) value = value with { Value = written.Value() };
        if (!Build.Settables.ContainsKey(written.Key)) return value;
        Variable held = Build.Model.Add(Role.Discrete, new Origin("", written.Key, written.At));
        if (!Build.Model.IsFixed(value.Value)) written.Error($"An event sets '{written.Key}', so it cannot follow from another parameter that one sets.");
        held.Start = held.Typical = value.Value;
        Build.Settables[written.Key] = new Settable(held, null, other => other.Value(() => value.Dimension));
        return value with { Value = held.Value };
    }

    private Site MakeSite(UnitDeclarations declarations)
    {
        var fluid = MatterReader.Read(File, declarations.Units);
        if ((long)fluid.Count * declarations.Units.Count > 2L * Limits.States)
        {
            File[FileFormat.Units].Error($"With {fluid.Components.Count:N0} components in {declarations.Units.Count:N0} units, the plant is over the limit of {Limits.States:N0} states.");
            Build.Diagnostics.ThrowIfErrors();
        }

        return new Site(Build.Model, fluid, File[FileFormat.Gravity].Value(), Build.Postponed)
        {
            Duration = Simulation.Duration,
            HasConstraints = declarations.Bodies.Exists(body => body[FileFormat.Constraints].IsGiven),
        };
    }

    private List<Stream> WriteUnits(UnitDeclarations declarations, Site site)
    {
        foreach (YamlSetting reaction in File[ReactionReader.Section].Entries)
            site.Reactions.Add(new ReactionReader(reaction, site).Read() ?? new(reaction.Key, 0, new Dictionary<string, Expr>(), [], [], []));
        foreach (Member member in declarations.Units) member.Unit = new Unit(member.Name, member.Type!, member.Settings!, site, member.At);
        var wiring = new Wiring(site);
        wiring.Read(declarations.Bodies, declarations.Units);
        foreach (Member member in declarations.Units)
        {
            member.Type!.Write(member.Unit!);
            Wiring.ReportUnclaimed(member);
        }

        Build.CatchUp();
        foreach (Parameter parameter in declarations.Parameters) _ = parameter.Value;
        return wiring.Streams;
    }

    private void ReadAssumptions(YamlSetting body)
    {
        foreach (YamlSetting constraint in body[FileFormat.Constraints].Entries)
        {
            string place = body.Scope.Prefix.Length == 0 ? "" : $" in {body.Key}";
            Build.Model.Equate(constraint.Equation(_ => null), 0, new Origin("", $"constraint '{constraint.Key}'{place}", constraint.At), EquationKind.Constraint);
        }

        EventReader.Read(body, Simulation.Start);
    }

    private CompiledSystem Compile(Diagnostics diagnostics)
    {
        ReducedSystem reduced;
        try
        {
            reduced = new ReducedSystem(Build.Model);
        }
        catch (StructureException faults)
        {
            StructureFaults.Report(faults, Streams, diagnostics);
            diagnostics.ThrowIfErrors();
            throw;
        }

        foreach (Rule rule in Build.Model.Rules)
            foreach (var (target, _) in rule.Sets)
                if (target.Role == Role.Unknown && reduced.EquationFor(target) is { } equation)
                    diagnostics.Error(rule.Origin.At, $"An event cannot set {target.Name}, because {equation.Origin} gives it.", "Only a variable that is integrated can be set.");
        var system = new CompiledSystem(reduced);
        foreach (Variable state in system.Start.Unsettled)
        {
            if (state.IsOpenEnd) continue;
            string missing = state.Detail?.MissingStart ?? $"a value for {state.Name}";
            diagnostics.Error(state.Origin.At, $"{state.Origin.Unit} needs {missing} at the start.", state.Detail is null ? "Give it a variable of its own, with an initial value." : "Add it under 'initial'.");
        }

        diagnostics.ThrowIfErrors();
        return system;
    }
}
