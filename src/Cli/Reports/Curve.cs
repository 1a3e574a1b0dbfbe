namespace Flowsheet.Cli.Reports;

/// <summary>Values at rising times.</summary>
internal sealed record Curve(double[] Times, double[] Values)
{
    /// <summary>Both curves' points in order. At the same time, the other's comes first.</summary>
    public Curve MergedWith(Curve other)
    {
        int count = Times.Length + other.Times.Length;
        var merged = new Curve(new double[count], new double[count]);
        int mine = 0;
        int theirs = 0;
        for (int i = 0; i < count; i++)
        {
            bool mineIsNext = theirs == other.Times.Length || (mine < Times.Length && Times[mine] < other.Times[theirs]);
            Curve source = mineIsNext ? this : other;
            int point = mineIsNext ? mine++ : theirs++;
            merged.Times[i] = source.Times[point];
            merged.Values[i] = source.Values[point];
        }

        return merged;
    }

    /// <summary>With the output's least value, unless a point has it already.</summary>
    public Curve WithMin(Output output) =>
        Array.Exists(Values, value => value <= output.Min) ? this : WithPoint(output.TimeOfMin, output.Min);

    /// <summary>With the output's greatest value, unless a point has it already.</summary>
    public Curve WithMax(Output output) =>
        Array.Exists(Values, value => value >= output.Max) ? this : WithPoint(output.TimeOfMax, output.Max);

    private Curve WithPoint(double time, double value)
    {
        bool canBeDrawn = double.IsFinite(time) && double.IsFinite(value) && Values.Length > 0;
        return canBeDrawn ? MergedWith(new Curve([time], [value])) : this;
    }
}
