using Flowsheet.Solver;
using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Links;
using static Flowsheet.Solver.Symbolic.Formula;

namespace Flowsheet.Units.Building;

/// <summary>
/// One arrow of the flowsheet. Each end offers what would leave through it, and the stream carries the offer
/// of whichever end is upstream. Both ends' balances use the same flux, so nothing is lost between them.
/// </summary>
internal sealed class Stream
{
    private readonly Site site;

    public Stream(Site site, (Unit Unit, string? Port, SourcePosition At) from, (Unit Unit, string? Port, SourcePosition At) to)
    {
        this.site = site;
        From = new Terminal(this, from.Unit, from.Port, from.At, isInlet: false);
        To = new Terminal(this, to.Unit, to.Port, to.At, isInlet: true);
        Variable = site.Model.Add(Role.Unknown, new Origin("", $"flow from {From} to {To}", to.At));
        (Variable.IsOpenEnd, Variable.Nominal, Variable.Start) = (true, site.NominalFlow, 10 * site.NominalFlow);
        Flux = new Expr[site.Fluid.Count];
        Content = new Expr[Flux.Length];
        Expr reversed = Less(Flow, 0);
        for (int k = 0; k < Flux.Length; k++) Flux[k] = Flow * (Content[k] = If(reversed, To.Offered[k], From.Offered[k]));
    }

    public Terminal From { get; }

    public Terminal To { get; }

    public Variable Variable { get; }

    /// <summary>Of the fluid's carrier, positive along the arrow.</summary>
    public Expr Flow => Variable.Value;

    public Expr[] Content { get; }

    /// <summary>Of each conserved quantity, along the arrow.</summary>
    public Expr[] Flux { get; }

    /// <summary>The flow as users read it: by volume, or by moles for a gas.</summary>
    public Expr ShownFlow => Flow * site.Fluid.FlowPerCarrier(Content);

    /// <summary>Called when both ends are written. An end that offers nothing cannot feed a reverse flow.</summary>
    public void Close()
    {
        if (!From.Offers) From.Offer(site.Fluid.Default);
        if (To.Offers) return;
        To.Offer(From.Offered);
        if (From.Link is not null || To.MayReverse) return;
        string reason = $"the {Variable.Origin.What} would have to run backwards, but nothing can flow back from there";
        site.Model.Rules.Add(new Rule(Not(AtLeast(Flow, -1e-9 * site.NominalFlow)), Variable.Origin) { Failure = reason });
    }

    public override string ToString() => $"{From} -> {To}";
}

/// <summary>One end of a stream, as its unit sees it.</summary>
internal sealed class Terminal
{
    public Terminal(Stream stream, Unit unit, string? writtenPort, SourcePosition at, bool isInlet)
    {
        (Stream, Unit, WrittenPort, At, IsInlet) = (stream, unit, writtenPort, at, isInlet);
        Offered = new Expr[unit.Fluid.Count];
        for (int k = 0; k < Offered.Length; k++) Offered[k] = k < unit.Fluid.FirstComponent ? 1 : unit.Model.Add(Role.Alias, unit.Origin).Value;
        unit.Terminals.Add(this);
    }

    public Stream Stream { get; }

    public Unit Unit { get; }

    /// <summary>Null where the file names no port.</summary>
    public string? WrittenPort { get; }

    /// <summary>The port that took this stream; null while none has.</summary>
    public string? Port { get; set; }

    public SourcePosition At { get; }

    /// <summary>The arrow points into the unit.</summary>
    public bool IsInlet { get; }

    public Terminal Other => IsInlet ? Stream.From : Stream.To;

    public Expr Inflow => IsInlet ? Stream.Flow : -Stream.Flow;

    /// <summary>The inflow, or 0 if it is an outflow; by the same test as picks the stream's content, so that the two agree at zero.</summary>
    public Expr Entering => IsInlet ? If(Less(Stream.Flow, 0), 0, Inflow) : If(Less(Stream.Flow, 0), Inflow, 0);

    /// <summary>The content of what would leave the unit here.</summary>
    public Expr[] Offered { get; }

    public bool Offers { get; private set; }

    /// <summary>The content of what would enter the unit here.</summary>
    public Expr[] Arriving => Other.Offered;

    /// <summary>The user's own equations say what a reverse flow means.</summary>
    public bool MayReverse { get; set; }

    /// <summary>Null at a free discharge, and at an outlet that has no head of its own.</summary>
    public Head? Head { get; set; }

    public Link? Link { get; set; }

    /// <summary>What a link that is fed from here takes as its own elevation.</summary>
    public Expr Elevation { get; set; }

    /// <summary>For the inlet of a link that holds liquid: the flow by its own law, which its node's balance makes equal to the stream's.</summary>
    public Expr? OwnInflow { get; set; }

    public Expr Influx(int quantity) => OwnInflow is { } own ? own * Stream.Content[quantity] : IsInlet ? Stream.Flux[quantity] : -Stream.Flux[quantity];

    public void Offer(Expr[] content)
    {
        Offers = true;
        for (int k = Unit.Fluid.FirstComponent; k < content.Length; k++) Unit.Model.VariableOf(Offered[k])!.Definition = content[k];
    }

    public override string ToString() => WrittenPort is null ? Unit.Name : $"{Unit.Name}.{WrittenPort}";
}
