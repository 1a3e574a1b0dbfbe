using Flowsheet.Cli.Writing;

namespace Flowsheet.Cli.Reports;

/// <summary>What <c>run</c> prints for a person. Each table is cut to about a screen.</summary>
internal static class RunSummary
{
    public const int MaxOutputs = 40;

    /// <summary>Enough for the sparklines of a file that asks for few rows.</summary>
    public const int Frames = 21;

    private const int MaxEventNames = 20;
    private const int MaxTimesOfEvent = 5;
    private const int MaxQuantities = 25;
    private const int MaxSparklineRows = 200;

    public static void Write(Terminal terminal, FinishedRun run)
    {
        RunResult result = run.Result;
        terminal.Title(run.Plant.Name);
        terminal.Say(run.Ending, run.EndedEarly ? Ink.Bad : Ink.Plain);
        WriteOutputs(terminal, run);
        if (result.Events.Count > 0) terminal.Show("Events", run.EventTable(MaxEventNames, MaxTimesOfEvent));
        if (result.Balance.Plant.Count > 0) WriteBalance(terminal, result.Balance);
        WriteSolver(terminal, run);
    }

    private static void WriteOutputs(Terminal terminal, FinishedRun run)
    {
        IReadOnlyList<Output> outputs = run.Result.Outputs;
        var table = new TextTable("<output", "<unit", "initial", "least", "greatest", "final", "<");
        foreach (int i in ChooseOutputs(outputs))
        {
            Output output = outputs[i];
            table.Add(
                output.Name,
                output.Unit,
                Figures.Short(output.Initial),
                FinishedRun.Least(output),
                Figures.Short(output.Max),
                Figures.Short(output.Final),
                Sparkline.Draw(run.CurveOf(i, MaxSparklineRows)));
        }

        terminal.Show("Outputs", table);
        if (outputs.Count > MaxOutputs)
            terminal.Note($"and {outputs.Count - MaxOutputs:N0} more: --out DIR or --json gives them all, "
                + "and 'outputs' in the file chooses.");
    }

    /// <summary>If some must be left out, constants go first.</summary>
    private static List<int> ChooseOutputs(IReadOnlyList<Output> outputs)
    {
        List<int> chosen = [];
        int toLeaveOut = outputs.Count - MaxOutputs;
        for (int i = 0; i < outputs.Count && chosen.Count < MaxOutputs; i++)
        {
            if (toLeaveOut > 0 && !FinishedRun.Changes(outputs[i])) toLeaveOut--;
            else chosen.Add(i);
        }

        return chosen;
    }

    private static void WriteBalance(Terminal terminal, BalanceReport balance)
    {
        Verdict verdict = BalanceText.Judge(balance);
        terminal.Show("Balance", BalanceText.Table(balance.Plant, MaxQuantities));
        terminal.Say("  " + verdict.Headline, verdict.Ink);
        terminal.Paragraph(verdict.Detail, indent: "  ");
    }

    private static void WriteSolver(Terminal terminal, FinishedRun run)
    {
        SolverReport solver = run.Result.Solver;
        string methods = solver.Methods.Count > 0 ? " by " + string.Join(", ", solver.Methods) : "";
        terminal.Heading("Solver");
        terminal.Say($"  {Figures.Count(solver.States, "state")}{methods}: {run.Work}");
        terminal.Say($"  {Figures.Seconds(solver.SetupSeconds)} to set up, {Figures.Seconds(run.Seconds)} to run");
    }
}
