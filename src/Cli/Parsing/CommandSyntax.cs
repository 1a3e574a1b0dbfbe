namespace Flowsheet.Cli.Parsing;

/// <summary>How a command is typed: what the parser and the help need to know of it.</summary>
internal abstract class CommandSyntax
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
}
