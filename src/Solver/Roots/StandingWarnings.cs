using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Running;

namespace Flowsheet.Solver.Roots;

/// <summary>The warnings of a plant's rules that hold at one point, whatever happened on the way there.</summary>
internal sealed class StandingWarnings
{
    private readonly Simulation simulation;
    private readonly Rule[] rules;
    private readonly Probe tests;
    private readonly List<int> warned;

    /// <summary>The modes that are such a rule's whole test. They may stay on once they are set.</summary>
    private readonly List<Variable> latches;

    public StandingWarnings(Simulation simulation)
    {
        this.simulation = simulation;
        var system = simulation.Workspace.System;
        rules = system.Switches.Rules;
        tests = simulation.Workspace.Probe(system.Switches.Tests);
        warned = [.. Enumerable.Range(0, rules.Length).Where(i => rules[i].Warning is not null)];
        lock (system.Reduced.Graph)
        {
            var wholeTests = warned.Select(i => system.Model.VariableOf(rules[i].Test)).OfType<Variable>();
            latches = [.. wholeTests.Intersect(system.Switches.Modes.Select(mode => mode.Variable))];
        }
    }

    /// <summary>Clauses, for the workspace's present point.</summary>
    public List<string> Read()
    {
        Workspace workspace = simulation.Workspace;
        if (!latches.Exists(latch => workspace[latch] != 0)) return Holding();
        double[] inputs = [.. workspace.Inputs];
        foreach (Variable latch in latches) workspace[latch] = 0;
        simulation.Starter.Switches.SettleModes();
        List<string> holding = Holding();
        workspace.Restore(inputs);
        return holding;
    }

    private List<string> Holding()
    {
        double[] now = warned.Count == 0 ? [] : tests.Read().ToArray();
        return [.. warned.FindAll(i => now[i] != 0).ConvertAll(i => rules[i].Warning!), .. simulation.Limits.Standing()];
    }
}
