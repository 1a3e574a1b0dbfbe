using Flowsheet.Cli.Parsing;

namespace Flowsheet.Cli.Commands;

/// <summary>One command. It is listed in <see cref="App.Commands"/> and made at every start, so it keeps no state.</summary>
internal abstract class Command
{
    public const string FileOperand = "FILE";

    public abstract string Name { get; }

    /// <summary>One line for help, starting with a verb in lower case.</summary>
    public abstract string Summary { get; }

    /// <summary><see cref="FileOperand"/> is required; anything else is optional; null takes none.</summary>
    public virtual string? Operand => FileOperand;

    public virtual Option[] Options => [];

    /// <summary>What follows the command's name in a typical use.</summary>
    public virtual string? Example => null;

    /// <exception cref="FlowsheetException">The file is wrong.</exception>
    /// <exception cref="UsageException">The command line is wrong.</exception>
    public abstract ExitCode Execute(Invocation call);
}
