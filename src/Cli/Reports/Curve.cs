namespace Flowsheet.Cli.Reports;

/// <summary>Values at rising times.</summary>
internal sealed record Curve(double[] Times, double[] Values)
{
    /// <summary>Both curves' points in order. At the same time, the other's comes first.</summary>
    public Curve With(Curve other)
    {
        var both = new Curve(new double[Times.Length + other.Times.Length], new double[Times.Length + other.Times.Length]);
        for (int mine = 0, theirs = 0, i = 0; i < both.Times.Length; i++)
        {
            bool takeMine = theirs == other.Times.Length || (mine < Times.Length && Times[mine] < other.Times[theirs]);
            (both.Times[i], both.Values[i]) = takeMine ? (Times[mine], Values[mine++]) : (other.Times[theirs], other.Values[theirs++]);
        }

        return both;
    }

    /// <summary>Adds a least (-1) or greatest (+1) value, unless a point has it already.</summary>
    public Curve Reaching(double time, double extreme, int direction)
    {
        foreach (double value in Values)
        {
            if (direction * (value - extreme) >= 0)
                return this;
        }

        return double.IsFinite(time + extreme) && Values.Length > 0 ? With(new Curve([time], [extreme])) : this;
    }
}
