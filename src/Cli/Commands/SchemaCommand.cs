namespace Flowsheet.Cli.Commands;

internal sealed class SchemaCommand : Command
{
    public override string Name => "schema";

    public override string Summary => "print the JSON Schema, with which editors complete and check a flowsheet";

    public override string? Operand => null;

    public override string Example => "> flowsheet.schema.json";

    public override ExitCode Execute(Invocation call)
    {
        call.Terminal.Out.Write(Plant.JsonSchema());
        return ExitCode.Done;
    }
}
