using Flowsheet.Cli.Writing;

namespace Flowsheet.Cli.Reports;

/// <summary>What <c>run</c> prints for a person.</summary>
internal static class RunSummary
{
    public const int MostOutputs = 40;

    /// <summary>Enough for the small charts of a file that asks for few rows.</summary>
    public const int Frames = 21;

    public static void Write(Terminal terminal, FinishedRun run)
    {
        var result = run.Result;
        terminal.Say(Plain.Line(run.Plant.Name), Ink.Heading);
        terminal.Say(run.Outcome + ".", run.EndedEarly ? Ink.Bad : Ink.Plain);
        if (result.Outputs.Count > 0)
            WriteOutputs(terminal, run);
        if (result.Events.Count > 0)
        {
            terminal.Say();
            terminal.Say("Events", Ink.Heading);
            run.EventTable(mostNames: 20, mostTimes: 5).Write(terminal.Out);
        }

        if (result.Balance.Plant.Count > 0)
        {
            terminal.Say();
            terminal.Say("Balance", Ink.Heading);
            BalanceText.Table(result.Balance.Plant, most: 25).Write(terminal.Out);
            var (ink, headline, detail) = BalanceText.Verdict(result.Balance);
            terminal.Say("  " + headline, ink);
            foreach (string line in Plain.Wrap(detail, 98))
                terminal.Say("  " + line);
        }

        var solver = result.Solver;
        terminal.Say();
        terminal.Say("Solver", Ink.Heading);
        terminal.Say($"  {Figures.Count(solver.States, "state")}{(solver.Methods.Count > 0 ? " by " + string.Join(", ", solver.Methods) : "")}: {run.Work}");
        terminal.Say($"  {Figures.Seconds(solver.SetupSeconds)} to set up, {Figures.Seconds(run.Seconds)} to run");
    }

    private static void WriteOutputs(Terminal terminal, FinishedRun run)
    {
        var outputs = run.Result.Outputs;
        var table = new TextTable("<output", "<unit", "initial", "least", "greatest", "final", "<");

        // If some must be left out, constants go first.
        int constantsToSkip = outputs.Count - MostOutputs;
        for (int i = 0; i < outputs.Count && table.Rows.Count < MostOutputs; i++)
        {
            var output = outputs[i];
            if (!FinishedRun.Changes(output) && constantsToSkip-- > 0)
                continue;
            table.Add(output.Name, output.Unit, Figures.Short(output.Initial), FinishedRun.Least(output), Figures.Short(output.Max), Figures.Short(output.Final),
                Sparkline.Draw(run.CurveOf(i, mostRows: 200)));
        }

        terminal.Say();
        terminal.Say("Outputs", Ink.Heading);
        table.Write(terminal.Out);
        if (outputs.Count > MostOutputs)
            terminal.Say($"  and {outputs.Count - MostOutputs:N0} more: --out DIR or --json gives them all, and 'outputs' in the file chooses.", Ink.Faint);
    }
}
