using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Matter;
using static Flowsheet.Solver.Symbolic.Formula;

namespace Flowsheet.Units.Building;

/// <summary>What all the units of one plant share while they write their equations.</summary>
internal sealed class Site
{
    private readonly Variable typicalFlow;
    private readonly Variable networkTurnover;
    private readonly Variable[] typicalContent;
    private readonly Expr[] largestContent;
    private readonly HashSet<long> notedContent = [];
    private readonly Queue<Action> postponed;
    private Expr largestSetFlow;
    private Expr largestLawFlow;

    public Site(EquationSystem model, Fluid fluid, Expr gravity, Queue<Action> postponed)
    {
        (Model, Fluid, Gravity, this.postponed) = (model, fluid, gravity, postponed);
        typicalFlow = model.Add(Role.Alias, model.Time.Origin);
        networkTurnover = model.Add(Role.Alias, model.Time.Origin);
        largestContent = new Expr[fluid.Count];
        typicalContent = Array.ConvertAll(largestContent, _ => model.Add(Role.Alias, model.Time.Origin));
    }

    public EquationSystem Model { get; }

    public Fluid Fluid { get; }

    public Expr Gravity { get; }

    public List<Reaction> Reactions { get; } = [];

    /// <summary>By the node of a reactant's content, so that all its reactions in one vessel share one mode.</summary>
    public Dictionary<int, Expr> Throttles { get; } = [];

    /// <summary>The length of the run in seconds, as a scale for running totals.</summary>
    public double Duration { get; init; } = 1;

    /// <summary>The file has constraints, which may settle an initial value that is left out.</summary>
    public bool HasConstraints { get; init; }

    /// <summary>Some heads are found by iteration, so flows carry round-off of the typical flow's size even where they are zero.</summary>
    public bool HasNetwork { get; set; }

    /// <summary>The typical flow over the whole run if there is a network, and otherwise 0: the scale of that round-off.</summary>
    public Expr NetworkTurnover => networkTurnover.Value;

    public Expr NominalFlow => typicalFlow.Value;

    public Expr NominalContent(int quantity) => quantity < Fluid.FirstComponent ? 1 : typicalContent[quantity].Value;

    public void NoteSetFlow(Expr flow) => largestSetFlow = Max(largestSetFlow, Model.SizeOf(flow));

    public void NoteLawFlow(Expr flow) => largestLawFlow = Max(largestLawFlow, Abs(flow));

    public void NoteContent(int quantity, Expr content)
    {
        if (notedContent.Add((long)quantity << 32 | (uint)content.In(Model.Graph))) largestContent[quantity] = Max(largestContent[quantity], Model.SizeOf(content));
    }

    /// <summary>Puts off work that needs every unit's variables.</summary>
    public void Later(Action work) => postponed.Enqueue(work);

    /// <summary>Settles the typical sizes. A component that is nowhere given takes the least of those that are.</summary>
    public void Close()
    {
        typicalFlow.Definition = FirstPositive(largestSetFlow, FirstPositive(Model.SizeOf(largestLawFlow), 1e-3));
        networkTurnover.Definition = HasNetwork ? NominalFlow * Duration : 0;
        const double None = 1e300;
        Expr least = None;
        foreach (Component component in Fluid.Components) least = Min(least, FirstPositive(largestContent[component.Quantity], None));
        for (int k = 0; k < largestContent.Length; k++)
            typicalContent[k].Definition = FirstPositive(largestContent[k], k == Fluid.Energy ? Fluid.Default[k] : If(Less(least, None), least, 1));
    }

    private static Expr FirstPositive(Expr size, Expr otherwise) => If(Less(0, size), size, otherwise);
}
