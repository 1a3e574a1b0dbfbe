using System.Runtime.InteropServices;

namespace Flowsheet.Studies.Sweeps;

/// <summary>What is kept of one case. <see cref="Write"/> defines the record of a case file, so a change needs a new <see cref="CaseFile.Format"/>.</summary>
/// <param name="Index">Its place in the plan, from 0.</param>
/// <param name="Status">Done, failed or unbalanced.</param>
/// <param name="Problem">Why it is not done.</param>
/// <param name="Warnings">Those of its own run, not of the file.</param>
/// <param name="Closure">Of its balance.</param>
/// <param name="Audit">Of its balance.</param>
/// <param name="Summary">The <see cref="Figures"/> of each output in turn; empty if it failed.</param>
/// <param name="Trace">Each charted output in turn at the plan's trace times, NaN outside the run; empty for most cases of a large sweep.</param>
internal sealed record CaseResult(int Index, RunStatus Status, string? Problem, string[] Warnings, double Closure, double Audit, double[] Summary, double[] Trace)
{
    public static readonly string[] Figures = ["initial", "min", "max", "final", "mean", "time_of_min", "time_of_max"];

    private static readonly RunStatus[] Statuses = [RunStatus.Done, RunStatus.Failed, RunStatus.Unbalanced];

    public static CaseResult Failed(int index, string problem, string[] warnings) => new(index, RunStatus.Failed, problem, warnings, double.NaN, double.NaN, [], []);

    public static CaseResult Of(int index, RunResult run, string[] warnings, double[] trace)
    {
        if (run.Status == RunStatus.Failed) return Failed(index, run.Problem!, warnings);
        var summary = new double[run.Outputs.Count * Figures.Length];
        for (int i = 0; i < run.Outputs.Count; i++)
        {
            Output output = run.Outputs[i];
            ReadOnlySpan<double> figures = [output.Initial, output.Min, output.Max, output.Final, output.Mean, output.TimeOfMin, output.TimeOfMax];
            figures.CopyTo(summary.AsSpan(i * Figures.Length));
        }

        return new CaseResult(index, run.Status, run.Problem, warnings, run.Balance.Closure, run.Balance.Audit, summary, trace);
    }

    public static CaseResult Read(BinaryReader from)
    {
        var (index, status, problem) = (from.ReadInt32(), Statuses[from.ReadByte()], from.ReadString());
        var warnings = new string[from.ReadInt32()];
        for (int i = 0; i < warnings.Length; i++) warnings[i] = from.ReadString();
        return new CaseResult(index, status, problem.Length == 0 ? null : problem, warnings, from.ReadDouble(), from.ReadDouble(), ReadNumbers(from),
            ReadNumbers(from));
    }

    /// <summary>NaN if the case failed.</summary>
    public double Figure(int output, int figure) => Summary.Length == 0 ? double.NaN : Summary[output * Figures.Length + figure];

    public void Write(BinaryWriter to)
    {
        to.Write(Index);
        to.Write((byte)Array.IndexOf(Statuses, Status));
        to.Write(Problem ?? "");
        to.Write(Warnings.Length);
        foreach (string warning in Warnings) to.Write(warning);
        to.Write(Closure);
        to.Write(Audit);
        WriteNumbers(to, Summary);
        WriteNumbers(to, Trace);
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
