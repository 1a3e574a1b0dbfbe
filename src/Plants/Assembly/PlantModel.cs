using Flowsheet.Balance;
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
using Flowsheet.Units.Network;
using Stream = Flowsheet.Units.Ports.Stream;

namespace Flowsheet.Assembly;

/// <summary>A flowsheet turned into equations, reduced and compiled. Runs share it and do not change it.</summary>
internal sealed class PlantModel
{
    private readonly Request request;

    private PlantModel(Request request, Diagnostics diagnostics)
    {
        this.request = request;
        Build = new Build(diagnostics, request.Tunables);
        if (request.HoldsInputs) Build.Model.HoldInputs();
        Rest = new RestModel(this, () => new PlantModel(request with { Tunables = Build.Tunables.Keys, HoldsInputs = true }, diagnostics));
        File = new YamlSetting(FileFormat.Flowsheet, "", request.Tree.At, request.Tree, Build.Top);

        // What the units may use: parameters, tables and the length of the run.
        Heading.Read(File);
        var declarations = new UnitDeclarations(File, request.AddedTypes);
        foreach (YamlSetting body in declarations.Bodies) EventReader.NoteTargets(body);
        Build.Tables.Read(File[TableColumns.Section]);
        foreach (Parameter parameter in Build.Top.Parameters.Values) _ = parameter.Value;
        Simulation = new SimulationSpec(File[SimulationSpec.Section]);
        Simulation.CheckRows(File[OutputReader.Section].Entries.Count);
        RequireUnits();

        // The units' own equations, and all that reads their variables.
        Context = MakeContext(declarations);
        WriteUnits(declarations);
        foreach (YamlSetting body in declarations.Bodies) ReadAssumptions(body);
        Outputs = OutputReader.Read(File[OutputReader.Section], Units);
        Build.CatchUp();
        CheckTheRest(declarations);

        // What only the whole plant can say.
        Network = new PlantNetwork(Context, request.OpensLines);
        MatterReader.WarnOfUnused(File, Context);
        diagnostics.ThrowIfErrors();
        Accounts = new Accounts(Context);

        if (request.HoldsInputs) Build.Model.Rules.RemoveAll(rule => RestModel.LeavesOut(rule, Simulation));
        request.Extend?.Invoke(Build.Model);
        System = Compile();
    }

    public Build Build { get; }

    /// <summary>The whole file. Studies read their own sections from it.</summary>
    public YamlSetting File { get; }

    public SimulationSpec Simulation { get; }

    public PlantContext Context { get; }

    public List<Unit> Units => Context.Units;

    public List<Stream> Streams => Context.Streams;

    public PlantNetwork Network { get; }

    public List<OutputSpec> Outputs { get; }

    public Accounts Accounts { get; }

    public CompiledSystem System { get; }

    public RestModel Rest { get; }

    public IReadOnlyList<string> Warnings => Build.Diagnostics.Warnings;

    /// <param name="tree">The file, with any overrides in place.</param>
    /// <param name="diagnostics">Holds what has been found wrong so far.</param>
    /// <param name="addedTypes">Unit types written in C#.</param>
    /// <param name="tunables">Parameters, or fields as <c>UNIT.field</c>, that runs may differ in.</param>
    /// <param name="extend">Adds to the equations before they are reduced.</param>
    /// <exception cref="FlowsheetException">The file is wrong.</exception>
    public static PlantModel From(
        Mapping tree,
        Diagnostics diagnostics,
        IEnumerable<UnitType> addedTypes,
        IEnumerable<string> tunables,
        Action<EquationSystem>? extend = null)
    {
        var request = new Request(tree, addedTypes, tunables, extend);
        Diagnostics untouched = diagnostics.Copy();
        try
        {
            return new PlantModel(request, diagnostics);
        }
        catch (ClosedLineConflict conflict)
        {
            return WithOpenLines(request, untouched) ?? throw conflict.Errors;
        }
    }

    /// <summary>One of the tunables that were asked for, or null if the file has no such constant.</summary>
    public Tunable? TunableNamed(string name) => Build.Tunables.GetValueOrDefault(name);

    /// <summary>
    /// The file's run, with a value in SI for each of <see cref="CompiledSystem.Parameters"/>, or else with the
    /// file's own.
    /// </summary>
    public RunSettings Settings(IReadOnlyList<double>? parameters = null) =>
        Simulation.Settings(formula => ValueOf(formula, parameters)) with
        {
            Parameters = parameters,
            Prelude = Simulation.StartsSteady ? Rest.MoveToSteadyState : null,
        };

    /// <summary>An error in the file that shows only when it is used.</summary>
    public FlowsheetException Fault(SourcePosition at, string message, string? fix) => Build.Diagnostics.Alone(at, message, fix);

    public FlowsheetException Fault(Failure failure) =>
        Fault(failure.Origin?.At ?? Simulation.At, $"{Wording.Capital(failure.Reason)}.", failure.Advice);

    /// <summary>
    /// A constraint may set a flow that pressure through a closed line would set too. Stored files may do that, so they are
    /// read with those lines open. Null if that does not help.
    /// </summary>
    private static PlantModel? WithOpenLines(Request request, Diagnostics diagnostics)
    {
        try
        {
            return new PlantModel(request with { OpensLines = true }, diagnostics);
        }
        catch (FlowsheetException)
        {
            return null;
        }
    }

    /// <summary>Without its units, every other name in the file would be reported as unknown.</summary>
    private void RequireUnits()
    {
        YamlSetting units = File[FileFormat.Units];
        if (units.Entries.Count > 0) return;
        if (units.Node is null or Mapping) File.Missing("'units'", "'flowsheet examples' lists files to start from.");
        Build.Diagnostics.ThrowIfErrors();
    }

    private PlantContext MakeContext(UnitDeclarations declarations)
    {
        var medium = MatterReader.Read(File, declarations.Units);
        PlantSize.Check(declarations.Units, medium);
        if (!File[OutputReader.Section].IsGiven) Simulation.CheckRows(PlantSize.LeastUsualOutputs(declarations.Units, medium));
        return new PlantContext(Build.Model, medium, File[FileFormat.Gravity].Value(), Build.Postponed)
        {
            Start = Simulation.Start,
            Duration = Simulation.Duration,
            HasConstraints = declarations.Bodies.Exists(body => body[FileFormat.Constraints].IsGiven),
        };
    }

    private void WriteUnits(UnitDeclarations declarations)
    {
        foreach (YamlSetting reaction in File[ReactionReader.Section].Entries)
            Context.Reactions.Add(new ReactionReader(reaction, Context).Read());
        foreach (Member member in declarations.Units)
        {
            member.Unit = new Unit(member.Name, member.Type!, member.Settings!, Context, member.At);
            Build.Units[member.Name] = member.Unit;
            Units.Add(member.Unit);
        }

        new Wiring(Context).Read(declarations.Bodies, declarations.Units);
        foreach (Member member in declarations.Units)
        {
            member.Unit!.Write();
            Wiring.ReportUnclaimed(member);
        }

        Build.CatchUp();
        foreach (Parameter parameter in declarations.Parameters) _ = parameter.Value;
    }

    private void ReadAssumptions(YamlSetting body)
    {
        string place = body.Scope.Prefix.Length == 0 ? "" : $" in {body.Key}";
        foreach (YamlSetting constraint in body[FileFormat.Constraints].Entries)
        {
            var origin = new Origin("", $"constraint '{constraint.Key}'{place}", constraint.At);
            Build.Model.Equate(constraint.Equation(_ => null), 0, origin, EquationKind.Constraint);
        }

        EventReader.Read(body, Simulation.Start);
    }

    /// <summary>Reports whatever else is wrong with the file as it is written, and ends the reading if anything is.</summary>
    private void CheckTheRest(UnitDeclarations declarations)
    {
        Simulation.CheckRows(Outputs.Count);
        StudySections.CheckKeys(File[FileFormat.Sweep]);
        StudySections.CheckKeys(File[FileFormat.Fit]);
        foreach (Member member in declarations.Units.Where(member => !member.Unit!.IsRefused)) member.Settings!.ReportUnused();
        Build.Diagnostics.ThrowIfErrors();
    }

    private CompiledSystem Compile()
    {
        ReducedSystem reduced = Reduce();
        EventReader.CheckTargets(reduced, Build.Diagnostics);
        var system = new CompiledSystem(reduced);
        foreach (Variable state in system.Start.Unsettled.Where(state => !state.IsOpenEnd))
        {
            string missing = state.Detail?.MissingStart ?? $"a value for {state.Name}";
            string fix = state.Detail is null ? "Give it a variable of its own, with an initial value." : "Add it under 'initial'.";
            Build.Top.Around(state.Origin.Unit).Error(state.Origin.At, $"{state.Origin.Unit} needs {missing} at the start.", fix);
        }

        Build.Diagnostics.ThrowIfErrors();
        return system;
    }

    private ReducedSystem Reduce()
    {
        try
        {
            return new ReducedSystem(Build.Model);
        }
        catch (StructureException faults)
        {
            new StructureFaults(Build.Top, Streams).Report(faults);
            ThrowErrors(mayBeFromClosedLine: faults.Conflicts.Count > 0 && Network.HasLineClosedByDefault && !request.HoldsInputs);
            throw;
        }
    }

    private void ThrowErrors(bool mayBeFromClosedLine)
    {
        try
        {
            Build.Diagnostics.ThrowIfErrors();
        }
        catch (FlowsheetException errors) when (mayBeFromClosedLine)
        {
            throw new ClosedLineConflict(errors);
        }
    }

    private double ValueOf(Expr formula, IReadOnlyList<double>? parameters)
    {
        if (formula.Number is { } number) return number;
        lock (Build.Model.Graph)
        {
            var values = new Substitution(Build.Model.Graph);
            for (int i = 0; i < parameters?.Count; i++) values.Put(System.Parameters[i].Value, parameters[i]);
            return Build.Model.ValueAsWritten(values.Apply(formula));
        }
    }

    private sealed record Request(
        Mapping Tree,
        IEnumerable<UnitType> AddedTypes,
        IEnumerable<string> Tunables,
        Action<EquationSystem>? Extend)
    {
        /// <summary>It is a model for steady states: see <see cref="EquationSystem.HoldInputs"/>.</summary>
        public bool HoldsInputs { get; init; }

        /// <summary>Every unit in a line that does not say otherwise is open.</summary>
        public bool OpensLines { get; init; }
    }

    private sealed class ClosedLineConflict(FlowsheetException errors) : Exception
    {
        public FlowsheetException Errors => errors;
    }
}
