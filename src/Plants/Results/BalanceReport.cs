namespace Flowsheet;

/// <summary>Where everything went, for the plant and for each unit.</summary>
public sealed class BalanceReport
{
    internal BalanceReport()
    {
    }

    /// <summary>The largest error relative to turnover, with totals integrated by the solver's own steps.</summary>
    public double Closure { get; internal init; }

    /// <summary>The same, with the totals integrated again from the interpolated solution.</summary>
    public double Audit { get; internal init; }

    public IReadOnlyList<BalanceLine> Plant { get; internal init; } = [];

    /// <summary>By the name of the unit, in file order.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<BalanceLine>> Units => UnitLines.Value;

    /// <summary>A closure above this fails the run.</summary>
    public double ClosureLimit { get; internal init; }

    /// <summary>An audit above this is a warning.</summary>
    public double AuditLimit { get; internal init; }

    /// <summary>Drawn up only if asked for, since a sweep of a large plant never does.</summary>
    internal Lazy<IReadOnlyDictionary<string, IReadOnlyList<BalanceLine>>> UnitLines { get; init; } =
        new(new Dictionary<string, IReadOnlyList<BalanceLine>>());
}

/// <summary>The account of one quantity: volume, mass, a component or energy.</summary>
public readonly struct BalanceLine
{
    public string Quantity { get; internal init; }

    /// <summary>m^3, kg, mol or J.</summary>
    public string Unit { get; internal init; }

    public double Initial { get; internal init; }

    public double In { get; internal init; }

    public double Out { get; internal init; }

    public double Spilled { get; internal init; }

    public double Generated { get; internal init; }

    public double Final { get; internal init; }

    public double Error => Initial + In + Generated - Out - Spilled - Final;

    /// <summary>The error relative to turnover.</summary>
    public double Closure { get; internal init; }

    /// <summary>The same, with the totals integrated again from the interpolated solution.</summary>
    public double Audit { get; internal init; }

    /// <summary>The model is known not to conserve this, so it is left out of the report's closure.</summary>
    public bool Excused { get; internal init; }

    /// <summary>
    /// How far the audit's flows differ from the solver's, one by one, relative to turnover.
    /// In the audit itself such errors can cancel.
    /// </summary>
    internal double Discrepancy { get; init; }
}
