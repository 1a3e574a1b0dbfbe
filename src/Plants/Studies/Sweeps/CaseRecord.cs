using System.Runtime.InteropServices;

namespace Flowsheet.Studies.Sweeps;

/// <summary>
/// What is stored of one case. <see cref="Write"/> defines its bytes, so a change needs a new
/// <see cref="CaseFile.Format"/>.
/// </summary>
/// <param name="Index">Its place in the plan, from 0.</param>
/// <param name="Status">Done, failed or unbalanced.</param>
/// <param name="Problem">Why it is not done.</param>
/// <param name="Warnings">Those of its own run, not of the file.</param>
/// <param name="Closure">Of its balance.</param>
/// <param name="Audit">Of its balance.</param>
/// <param name="Figures">Each <see cref="Figure"/> of each output in turn; empty if it failed.</param>
/// <param name="BandRows">
/// Each summarised output in turn at the band times, NaN outside the run; empty if it is not in the bands.
/// </param>
internal sealed record CaseRecord(
    int Index,
    RunStatus Status,
    string? Problem,
    string[] Warnings,
    double Closure,
    double Audit,
    double[] Figures,
    double[] BandRows)
{
    private const int FiguresPerOutput = (int)Figure.TimeOfMax + 1;

    // A status is stored as its place in this list.
    private static readonly RunStatus[] Statuses = [RunStatus.Done, RunStatus.Failed, RunStatus.Unbalanced];

    /// <summary>NaN if the case failed.</summary>
    public double this[int output, Figure figure] =>
        Figures.Length == 0 ? double.NaN : Figures[output * FiguresPerOutput + (int)figure];

    /// <summary>Roughly, and without band rows.</summary>
    public static long Bytes(int outputs) => (outputs + 1L) * FiguresPerOutput * sizeof(double);

    public static CaseRecord Failed(int index, string problem, string[] warnings) =>
        new(index, RunStatus.Failed, problem, warnings, double.NaN, double.NaN, [], []);

    public static CaseRecord Of(int index, RunResult run, string? problem, string[] warnings, double[] bandRows)
    {
        if (run.Status == RunStatus.Failed) return Failed(index, problem!, warnings);

        var figures = new double[run.Outputs.Count * FiguresPerOutput];
        for (int i = 0; i < run.Outputs.Count; i++)
        {
            Output output = run.Outputs[i];
            ReadOnlySpan<double> own =
                [output.Initial, output.Min, output.Max, output.Final, output.Mean, output.TimeOfMin, output.TimeOfMax];
            own.CopyTo(figures.AsSpan(i * FiguresPerOutput));
        }

        return new CaseRecord(
            index,
            run.Status,
            problem,
            warnings,
            run.Balance.Closure,
            run.Balance.Audit,
            figures,
            bandRows);
    }

    public static CaseRecord Read(BinaryReader from)
    {
        int index = from.ReadInt32();
        RunStatus status = Statuses[from.ReadByte()];
        string problem = from.ReadString();
        var warnings = new string[from.ReadInt32()];
        for (int i = 0; i < warnings.Length; i++) warnings[i] = from.ReadString();
        double closure = from.ReadDouble();
        double audit = from.ReadDouble();
        double[] figures = ReadNumbers(from);
        double[] bandRows = ReadNumbers(from);
        return new CaseRecord(
            index,
            status,
            problem.Length == 0 ? null : problem,
            warnings,
            closure,
            audit,
            figures,
            bandRows);
    }

    public void Write(BinaryWriter to)
    {
        to.Write(Index);
        to.Write((byte)Array.IndexOf(Statuses, Status));
        to.Write(Problem ?? "");
        to.Write(Warnings.Length);
        foreach (string warning in Warnings) to.Write(warning);
        to.Write(Closure);
        to.Write(Audit);
        WriteNumbers(to, Figures);
        WriteNumbers(to, BandRows);
    }

    public SweepCase ToCase(SweepPlan plan)
    {
        var outputs = new Output[plan.Model.Outputs.Count];
        for (int i = 0; i < outputs.Length; i++)
        {
            outputs[i] = new Output
            {
                Name = plan.Model.Outputs[i].Name,
                Unit = plan.Model.Outputs[i].Unit.Text,
                Initial = this[i, Figure.Initial],
                Min = this[i, Figure.Min],
                Max = this[i, Figure.Max],
                Final = this[i, Figure.Final],
                Mean = this[i, Figure.Mean],
                TimeOfMin = this[i, Figure.TimeOfMin],
                TimeOfMax = this[i, Figure.TimeOfMax],
            };
        }

        return new SweepCase
        {
            Index = Index,
            Parameters = plan.ReportedValues(Index),
            Status = Status,
            Problem = Problem,
            Warnings = Warnings,
            Outputs = outputs,
            Closure = Closure,
            Audit = Audit,
        };
    }

    private static void WriteNumbers(BinaryWriter to, double[] numbers)
    {
        to.Write(numbers.Length);
        to.Write(MemoryMarshal.AsBytes(numbers.AsSpan()));
    }

    private static double[] ReadNumbers(BinaryReader from)
    {
        var numbers = new double[from.ReadInt32()];
        from.ReadExactly(MemoryMarshal.AsBytes(numbers.AsSpan()));
        return numbers;
    }
}

/// <summary>The figures of an output, in the order that they are stored.</summary>
internal enum Figure
{
    Initial,
    Min,
    Max,
    Final,
    Mean,
    TimeOfMin,
    TimeOfMax,
}
