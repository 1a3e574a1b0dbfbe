using System.Collections.Concurrent;
using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Roots;
using Flowsheet.Solver.Running;
using Flowsheet.Solver.Steady;
using Flowsheet.Solver.Symbolic;

namespace Flowsheet.Assembly;

/// <summary>
/// A plant with its inputs held as at the start. Most plants are that already; any other is compiled again when first
/// needed.
/// </summary>
internal sealed class RestModel(PlantModel plant, Func<PlantModel> compileHeld)
{
    private readonly Lock gate = new();
    private ConcurrentBag<SteadySolver>? idle;

    public PlantModel Model
    {
        get
        {
            lock (gate) return field ??= ChangesWithTime() ? compileHeld() : plant;
        }
    }

    /// <summary>
    /// Nothing stops a search for a steady state. A run that starts from one meets the events at its start
    /// afterwards, as a step test needs.
    /// </summary>
    public static bool LeavesOut(Rule rule, SimulationSpec simulation) =>
        rule.Stops || (simulation.StartsSteady && rule is { FiresAtStart: true, Origin.Unit: "", Event: not null });

    /// <summary>The prelude of a run with <c>initial: steady</c>. Safe on several threads.</summary>
    public Failure? MoveToSteadyState(Starter starter, Workspace run)
    {
        PlantModel held = Model;
        var parameters = plant.System.Parameters.ToDictionary(parameter => parameter.Name, parameter => run[parameter]);
        RunSettings settings = held.Settings(held.System.Parameters.ConvertAll(parameter => parameters[parameter.Name]));
        var idleSolvers = LazyInitializer.EnsureInitialized(ref idle, () => []);
        if (!idleSolvers.TryTake(out SteadySolver? solver)) solver = new SteadySolver(held.System);
        Failure? failure = solver.Settle(settings);
        if (failure is null)
        {
            run.TakeFrom(solver.Workspace);
            EquationSystem model = run.System.Model;
            for (int i = 0; i < model.Delays.Count; i++)
            {
                Variable before = model.VariableOf(model.Delays[i].Before)!;
                run[before] = solver.Workspace[held.System.Model.DelayLags[i].Output];
            }
        }

        idle.Add(solver);
        if (failure is null) return starter.Switches.SettleModes();
        string reason = failure.BlamesInput ? failure.Reason : $"it is to start steady, but {failure.Reason}";
        return failure with { Reason = reason };
    }

    private bool ChangesWithTime()
    {
        EquationSystem model = plant.System.Model;
        if (model.HoldsInputs) return false;
        if (model.Signals.Count + model.Delays.Count > 0 || model.Rules.Exists(rule => LeavesOut(rule, plant.Simulation))) return true;
        ExprGraph graph = model.Graph;
        lock (graph)
        {
            int time = model.Time.Value.In(graph);
            for (int node = time; node < graph.Count; node++)
                for (int i = 0; i < graph.OpOf(node).Arity(); i++)
                    if (graph.Operand(node, i) == time) return true;
            return model.Outputs.Exists(output => plant.System.Reduced.Resolve(output.Value) == time);
        }
    }
}
