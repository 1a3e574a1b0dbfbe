using System.Diagnostics;
using Spectre.Console;

namespace Flowsheet.Cli.Writing;

/// <summary>A bar on standard error. Spectre is loaded only on a terminal, once the work has lasted a while.</summary>
internal sealed class ProgressBar(Terminal? terminal, string label) : IDisposable
{
    private static readonly TimeSpan Delay = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan RepaintInterval = TimeSpan.FromMilliseconds(50);

    private readonly long began = Stopwatch.GetTimestamp();
    private Thread? painter;
    private bool isPastDelay;
    private volatile float done;
    private volatile bool hasEnded;

    /// <summary>Takes the fraction done, from any thread.</summary>
    public void Report(double fraction)
    {
        done = (float)fraction;
        if (Stopwatch.GetElapsedTime(began) < Delay) return;

        bool isFirstPastDelay = !Interlocked.Exchange(ref isPastDelay, true);
        if (!isFirstPastDelay || terminal is not { CanAnimate: true }) return;
        painter = new Thread(Paint) { IsBackground = true };
        painter.Start();
    }

    public void Dispose()
    {
        hasEnded = true;
        painter?.Join();
    }

    private void Paint()
    {
        var settings = new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(Console.Error),
            Interactive = InteractionSupport.Yes,
        };
        AnsiConsole.Create(settings)
            .Progress()
            .AutoClear(true)
            .Columns(new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn(), new RemainingTimeColumn())
            .Start(context => Follow(context.AddTask(Markup.Escape(label), maxValue: 1)));
    }

    private void Follow(ProgressTask task)
    {
        while (!hasEnded)
        {
            task.Value = done;
            Thread.Sleep(RepaintInterval);
        }
    }
}
