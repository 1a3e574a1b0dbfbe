using System.Globalization;
using Serilog;
using Serilog.Core;
using Serilog.Events;

namespace Flowsheet.Cli.Writing;

/// <summary>
/// The log of <c>--verbose</c> and <c>--log</c>. Only this class names Serilog, so that nothing else loads it.
/// </summary>
internal sealed class Journal : IDisposable
{
    private readonly Logger logger;

    public Journal(TextWriter? screen, string? path)
    {
        var configuration = new LoggerConfiguration().MinimumLevel.Debug();
        if (screen is not null)
            configuration.WriteTo.Sink(new ScreenSink(screen));
        if (path is not null)
        {
            ProveWritable(path);
            configuration.WriteTo.File(path, outputTemplate: "{Timestamp:yyyy-MM-dd HH:mm:ss.fff} {Message:l}{NewLine}",
                formatProvider: CultureInfo.InvariantCulture);
        }

        logger = configuration.CreateLogger();
    }

    /// <summary>For the screen and the file.</summary>
    public void Note(string message) => logger.Debug("{Text:l}", Plain.Lines(message));

    /// <summary>For the file alone, because the screen shows it anyway.</summary>
    public void Record(string message) => logger.Information("{Text:l}", Plain.Lines(message));

    public void Dispose() => logger.Dispose();

    // Serilog keeps quiet about a file that it cannot write.
    private static void ProveWritable(string path)
    {
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path)) ?? ".");
            File.AppendAllText(path, "");
        }
        catch (Exception fault) when (WriteFaults.Is(fault))
        {
            string reason = Directory.Exists(path) ? "it is a folder" : WriteFaults.Reason(fault);
            throw new UsageException($"cannot write the log '{path}': {reason}", "Name another file.");
        }
    }

    private sealed class ScreenSink(TextWriter screen) : ILogEventSink
    {
        public void Emit(LogEvent logEvent)
        {
            if (logEvent.Level != LogEventLevel.Debug)
                return;
            lock (screen)
                screen.WriteLine(
                    $"{logEvent.Timestamp:HH:mm:ss.fff} {logEvent.RenderMessage(CultureInfo.InvariantCulture)}");
        }
    }
}
