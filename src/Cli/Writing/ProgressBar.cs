using System.Diagnostics;
using Spectre.Console;

namespace Flowsheet.Cli.Writing;

/// <summary>A bar on standard error. Spectre is loaded only on a terminal, and only once the work has lasted a second.</summary>
internal sealed class ProgressBar(Terminal? terminal, string label) : IDisposable
{
    private readonly long started = Stopwatch.GetTimestamp();
    private Thread? painter;
    private int decided;
    private volatile float done;
    private volatile bool ended;

    /// <summary>Takes the fraction done, from any thread.</summary>
    public void Report(double fraction)
    {
        done = (float)fraction;
        if (Stopwatch.GetTimestamp() - started < Stopwatch.Frequency || Interlocked.Exchange(ref decided, 1) == 1 || terminal is not { CanAnimate: true })
            return;
        painter = new Thread(Paint) { IsBackground = true };
        painter.Start();
    }

    public void Dispose()
    {
        ended = true;
        painter?.Join();
    }

    private void Paint() => AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(Console.Error), Interactive = InteractionSupport.Yes })
        .Progress()
        .AutoClear(true)
        .Columns(new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn(), new RemainingTimeColumn())
        .Start(context =>
        {
            var task = context.AddTask(Markup.Escape(label), maxValue: 1);
            while (!ended)
            {
                task.Value = done;
                Thread.Sleep(50);
            }
        });
}
