namespace Flowsheet.Balance;

/// <summary>The integral of a rate over a run.</summary>
/// <param name="Stepped">As the method's own steps give it.</param>
/// <param name="Audited">By quadrature on the interpolated solution.</param>
/// <param name="Gross">That of its absolute value.</param>
internal readonly record struct Total(double Stepped, double Audited, double Gross)
{
    public static implicit operator Total((double Stepped, double Audited, double Gross) parts) => new(parts.Stepped, parts.Audited, parts.Gross);
}

/// <summary>The terms of the balance of one quantity, in one unit or in the plant.</summary>
internal struct Account
{
    public double Initial { get; private set; }

    public double Final { get; private set; }

    public double In { get; private set; }

    public double Out { get; private set; }

    public double Spilled { get; private set; }

    public double Generated { get; private set; }

    /// <summary>In + generated - out - spilled, by the audit's integrals.</summary>
    public double AuditedGain { get; private set; }

    /// <summary>What was there at the start, plus all that really came in or was made.</summary>
    public double Turnover { get; private set; }

    /// <summary>How far the two integrals of its flows differ, each taken as positive.</summary>
    public double Discrepancy { get; private set; }

    public readonly double Error => Initial + In + Generated - Out - Spilled - Final;

    public readonly double AuditedError => Initial - Final + AuditedGain;

    public void AddInventory(double initial, double final)
    {
        Initial += initial;
        Final += final;
        Turnover += Math.Abs(initial);
    }

    /// <summary>Only what really flowed inward counts as turnover, whichever way the arrow points.</summary>
    public void AddFlow(Total flow, bool entering)
    {
        if (entering) In += flow.Stepped;
        else Out += flow.Stepped;

        double gain = entering ? flow.Audited : -flow.Audited;
        AuditedGain += gain;
        Turnover += (flow.Gross + gain) / 2;
        Discrepancy += Math.Abs(flow.Stepped - flow.Audited);
    }

    public void AddReaction(Total extent, double yield)
    {
        Generated += yield * extent.Stepped;
        AuditedGain += yield * extent.Audited;
        Turnover += Math.Abs(yield) * extent.Gross;
    }

    public void AddSpill(Total spill)
    {
        Spilled += spill.Stepped;
        AuditedGain -= spill.Audited;
        Discrepancy += Math.Abs(spill.Stepped - spill.Audited);
    }

    public void Add(in Account other, double weight)
    {
        Initial += weight * other.Initial;
        Final += weight * other.Final;
        In += weight * other.In;
        Out += weight * other.Out;
        Spilled += weight * other.Spilled;
        Generated += weight * other.Generated;
        AuditedGain += weight * other.AuditedGain;
        Turnover += weight * other.Turnover;
        Discrepancy += weight * other.Discrepancy;
    }
}
