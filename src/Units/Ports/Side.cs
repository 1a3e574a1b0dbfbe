using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Media;
using Flowsheet.Units.Numerics;

namespace Flowsheet.Units.Ports;

/// <summary>
/// The part of a unit within which matter mixes: the whole of most, and either half of an exchanger. It has one medium,
/// and nominal sizes of its own, which come only from what can reach it.
/// </summary>
internal sealed class Side(EquationSystem model, Origin origin, Medium medium, Hydrostatics hydrostatics)
{
    private readonly Late?[] nominals = new Late?[medium.Count];
    private Expr[]? settled;

    public Medium Medium => medium;

    public Hydrostatics Hydrostatics => hydrostatics;

    /// <summary>The stream ends that belong to it.</summary>
    public List<FluidPort> Ports { get; } = [];

    /// <summary>The specific amounts that the file gives here, as in a feed or at the start.</summary>
    public List<(int Quantity, Expr Specific)> Given { get; } = [];

    /// <summary>The greatest nominal flow of its streams.</summary>
    public Late NominalFlow => field ??= new Late(model, origin);

    /// <summary>What its circuit's network passes in the whole run, or 0 if there is none: the scale of that network's round-off.</summary>
    public Late NetworkTurnover => field ??= new Late(model, origin);

    /// <summary>The usual size of a quantity per unit of the basis.</summary>
    public Expr NominalSpecific(int quantity)
    {
        if (quantity < medium.FirstComponent) return 1;
        return settled?[quantity] ?? (nominals[quantity] ??= new Late(model, origin)).Value;
    }

    public void SettleNominals(Expr[] specific)
    {
        settled = specific;
        for (int k = 0; k < nominals.Length; k++) nominals[k]?.Define(specific[k]);
    }
}
