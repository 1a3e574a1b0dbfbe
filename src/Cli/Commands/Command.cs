using Flowsheet.Cli.Parsing;

namespace Flowsheet.Cli.Commands;

/// <summary>
/// One command. It is listed in <see cref="App.Commands"/> and made at every start, so it keeps no state.
/// </summary>
internal abstract class Command : CommandSyntax
{
    /// <exception cref="FlowsheetException">The file is wrong.</exception>
    /// <exception cref="UsageException">The command line is wrong.</exception>
    /// <exception cref="OptionException">The library refuses the value of an option.</exception>
    public abstract ExitCode Execute(Invocation call);
}
