using System.Runtime.InteropServices;
using System.Text;
using Flowsheet.Cli.Writing;

namespace Flowsheet.Cli;

/// <summary>Where a command's results and messages go, and how it is interrupted.</summary>
internal sealed class Terminal(TextWriter output, TextWriter error, Func<CancellationToken> listenForInterrupt)
{
    private const int LineWidth = 100;

    // Kept, since a registration ends when it is collected.
    private static readonly List<PosixSignalRegistration> Signals = [];

    private CancellationToken cancellation;

    public TextWriter Out => output;

    public TextWriter Error => error;

    /// <summary>Ctrl-C ends the process at once until a command asks for this, and so promises to watch it.</summary>
    public CancellationToken Cancellation =>
        cancellation.CanBeCanceled ? cancellation : cancellation = listenForInterrupt();

    public bool CanAnimate => IsProcess && !Console.IsErrorRedirected && !IsDumb;

    private static bool IsDumb => Environment.GetEnvironmentVariable("TERM") == "dumb";

    private bool IsProcess { get; init; }

    private static bool IsColourUnwanted => !string.IsNullOrEmpty(Environment.GetEnvironmentVariable("NO_COLOR"));

    /// <summary>Only Windows Terminal obeys the colour codes without being asked to.</summary>
    private static bool IsOldWindowsConsole =>
        OperatingSystem.IsWindows() && Environment.GetEnvironmentVariable("WT_SESSION") is null;

    private bool HasColour =>
        IsProcess && !Console.IsOutputRedirected && !IsDumb && !IsColourUnwanted && !IsOldWindowsConsole;

    public static Terminal OfProcess()
    {
        // The console's own streams ignore a closed pipe, which is what `flowsheet run ... | head` needs.
        var utf8 = new UTF8Encoding(false);
        if (OperatingSystem.IsWindows())
            UseCodePage(utf8);
        var output = new StreamWriter(Console.OpenStandardOutput(), utf8, 1 << 14);
        var error = new StreamWriter(Console.OpenStandardError(), utf8) { AutoFlush = true };
        return new Terminal(output, error, ListenForSignals) { IsProcess = true };
    }

    /// <summary>Writes a line of results. Control characters in it are shown, not obeyed.</summary>
    public void Say(string text = "", Ink ink = Ink.Plain) =>
        output.WriteLine(ink != Ink.Plain && HasColour ? $"\e[{(int)ink}m{Plain.Lines(text)}\e[0m" : Plain.Lines(text));

    /// <summary>The first line of a summary.</summary>
    public void Title(string name) => Say(Plain.Line(name), Ink.Heading);

    public void Heading(string text)
    {
        Say();
        Say(text, Ink.Heading);
    }

    /// <summary>A table under its heading, or nothing if it has no rows.</summary>
    public void Show(string heading, TextTable table)
    {
        if (table.Rows.Count == 0) return;
        Heading(heading);
        table.Write(output);
    }

    /// <summary>Small print under a table.</summary>
    public void Note(string text) => Say("  " + text, Ink.Faint);

    public void Paragraph(string text, string indent = "")
    {
        foreach (string line in Plain.Wrap(text, LineWidth - indent.Length)) Say(indent + line);
    }

    /// <summary>Writes a message to standard error, after the results so far.</summary>
    public void Tell(string message)
    {
        output.Flush();
        error.WriteLine(Plain.Lines(message));
    }

    private static void UseCodePage(Encoding encoding)
    {
        if (!Console.IsOutputRedirected)
            Console.OutputEncoding = encoding;
    }

    private static CancellationToken ListenForSignals()
    {
        var source = new CancellationTokenSource();
        void Interrupt(PosixSignalContext context)
        {
            // A second signal is not caught, so there is always a way out.
            context.Cancel = !source.IsCancellationRequested;
            source.Cancel();
        }

        Signals.Add(PosixSignalRegistration.Create(PosixSignal.SIGINT, Interrupt));
        Signals.Add(PosixSignalRegistration.Create(PosixSignal.SIGTERM, Interrupt));
        return source.Token;
    }
}

/// <summary>The values are ANSI codes.</summary>
internal enum Ink
{
    Plain = 0,
    Heading = 1,
    Faint = 2,
    Bad = 31,
    Good = 32,
    Doubtful = 33,
}
