using Flowsheet.Solver;
using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Media;
using Flowsheet.Units.Numerics;
using static Flowsheet.Solver.Symbolic.Formula;

namespace Flowsheet.Units.Ports;

/// <summary>One end of an arrow, as the file has it.</summary>
/// <param name="Unit">The unit there.</param>
/// <param name="Port">Null where the file names none.</param>
/// <param name="At">Its place in the file.</param>
internal readonly record struct WrittenEnd(Unit Unit, string? Port, SourcePosition At);

/// <summary>
/// One arrow of the flowsheet. Each end offers the state that would leave through it, and the stream carries the offer
/// of whichever end is upstream. Both ends' balances use the same flux, so nothing is lost between them.
/// </summary>
internal sealed class Stream
{
    private readonly EquationSystem model;

    public Stream(EquationSystem model, WrittenEnd from, WrittenEnd to)
    {
        this.model = model;
        From = new FluidPort(this, from, isInlet: false);
        To = new FluidPort(this, to, isInlet: true);
        Variable = model.Add(Role.Unknown, new Origin("", $"flow from {From} to {To}", to.At));
        Variable.IsOpenEnd = true;
        Variable.Nominal = 0;
        State = State.If(Less(Flow, 0), To.Offered, From.Offered);
        Flux = Array.ConvertAll(State.Specific, specific => Flow * specific);
    }

    public FluidPort From { get; }

    public FluidPort To { get; }

    public Variable Variable { get; }

    /// <summary>Of the medium's basis, positive along the arrow.</summary>
    public Expr Flow => Variable.Value;

    /// <summary>Of what it carries.</summary>
    public State State { get; }

    /// <summary>Of each conserved quantity, along the arrow.</summary>
    public Expr[] Flux { get; }

    /// <summary>The flow as users read it: by volume, or by moles for a gas.</summary>
    public Expr ShownFlow => Flow * State.Medium.ShownPerBasis(State);

    /// <summary>The usual size of its flow, from what sets that.</summary>
    public Late NominalFlow => field ??= new Late(model, Variable.Origin);

    /// <summary>Less than this is only round-off.</summary>
    public Expr NoFlow => Thresholds.NoFlow * NominalFlow.Value;

    /// <summary>Called when both ends are written. An end that offers nothing cannot feed a reverse flow.</summary>
    public void Close()
    {
        if (!From.Offers) From.Offer(State.Medium.Default);
        if (To.Offers) return;
        To.PassOn(To);
        if (From.Link is not null || To.MayReverse) return;
        string reason = $"the {Variable.Origin.What} would have to run backwards, but nothing can flow back from there";
        model.Rules.Add(new Rule(Not(AtLeast(Flow, -NoFlow)), Variable.Origin) { Failure = reason });
    }

    public override string ToString() => $"{From} -> {To}";
}
