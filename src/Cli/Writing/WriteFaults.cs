namespace Flowsheet.Cli.Writing;

/// <summary>Tells a file that cannot be written from a defect, and says why in the user's terms.</summary>
internal static class WriteFaults
{
    private const int SharingViolation = unchecked((int)0x80070020);

    public static bool Is(Exception fault)
    {
        // A missing assembly is an IOException too, but it is a defect.
        if (fault is FileLoadException or FileNotFoundException { FusionLog: not null }) return false;
        return fault is UnauthorizedAccessException or IOException || IsTooLarge(fault);
    }

    /// <summary>The system's reason, without the draft's name.</summary>
    public static string Reason(Exception fault) => fault switch
    {
        UnauthorizedAccessException => "permission denied",
        DirectoryNotFoundException or FileNotFoundException => "no such folder can be made",
        IOException { HResult: SharingViolation } => "another program has it open",
        _ when IsTooLarge(fault) => "a file would be larger than this disk allows",
        _ => fault.Message.Split(" : '")[0],
    };

    // This is how .NET reports EFBIG.
    private static bool IsTooLarge(Exception fault) =>
        fault is ArgumentOutOfRangeException
            && fault.Message.Contains("too large for the file system", StringComparison.Ordinal);
}
