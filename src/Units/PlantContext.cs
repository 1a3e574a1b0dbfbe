using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Media;
using Flowsheet.Units.Ports;
using Stream = Flowsheet.Units.Ports.Stream;

namespace Flowsheet.Units;

/// <summary>What all the units of one plant share while they write their equations.</summary>
internal sealed class PlantContext(EquationSystem model, Medium medium, Expr gravity, Queue<Action> postponed)
{
    private readonly List<Action> afterVenting = [];
    private readonly List<Action> afterNetwork = [];

    public EquationSystem Model => model;

    /// <summary>What flows in the plant.</summary>
    public Medium Medium => medium;

    public Hydrostatics Hydrostatics { get; } = new(medium, gravity);

    public List<Reaction> Reactions { get; } = [];

    /// <summary>By the node of a reactant's concentration, so that all its reactions in one vessel share one mode.</summary>
    public Dictionary<int, Expr> ReactantSupplies { get; } = [];

    /// <summary>The time at which the run starts.</summary>
    public Expr Start { get; init; }

    /// <summary>The length of the run in seconds, as a scale for running totals.</summary>
    public double Duration { get; init; } = 1;

    /// <summary>The file has constraints, which may settle an initial value that is left out.</summary>
    public bool HasConstraints { get; init; }

    public List<Unit> Units { get; } = [];

    public List<Stream> Streams { get; } = [];

    public List<Passage> Passages { get; } = [];

    public List<Link> Links { get; } = [];

    /// <summary>The sets of units that streams join. Known once the network is written.</summary>
    public List<Circuit> Circuits { get; } = [];

    /// <summary>Puts off work that needs every unit's variables.</summary>
    public void Later(Action work) => postponed.Enqueue(work);

    /// <summary>Puts off work that needs to know which passages are open. It may read no field.</summary>
    public void AfterVenting(Action work) => afterVenting.Add(work);

    /// <summary>Puts off work that needs every port's pressure. It may read no field.</summary>
    public void AfterNetwork(Action work) => afterNetwork.Add(work);

    public void VentingIsDecided() => Run(afterVenting);

    public void NetworkIsWritten() => Run(afterNetwork);

    private static void Run(List<Action> works)
    {
        foreach (Action work in works) work();
        works.Clear();
    }
}

/// <summary>Units that streams join. Nothing in one has any bearing on the scales of another.</summary>
/// <param name="Units">In the order of the file.</param>
/// <param name="NetworkTurnover">What its network usually passes in the whole run, or 0 if it has none.</param>
internal sealed record Circuit(List<Unit> Units, Expr NetworkTurnover);
