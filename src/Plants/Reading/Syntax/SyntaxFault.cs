using Flowsheet.Reading.Yaml;

namespace Flowsheet.Reading.Syntax;

/// <summary>What stopped a parser, and where in its text.</summary>
internal sealed record SyntaxFault(int Offset, string Message, string? Fix = null)
{
    public void Report(Scalar text, Diagnostics diagnostics) => diagnostics.Error(text.At.Shifted(Offset), Message, Fix);
}
