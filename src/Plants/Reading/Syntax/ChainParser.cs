using Flowsheet.Reading.Text;
using Flowsheet.Reading.Yaml;
using Flowsheet.Units.Measures;

namespace Flowsheet.Reading.Syntax;

/// <summary>Reads a chain of streams, <c>a -> b.port -> c</c>.</summary>
internal static class ChainParser
{
    private const string Form = "Write a chain like feed -> T1.top -> drain.";

    /// <summary>
    /// Two or more names with their dots, or null after an error. Whether they name anything is for the caller.
    /// </summary>
    public static IReadOnlyList<Name>? Parse(Scalar text, Diagnostics diagnostics)
    {
        List<Name> names = [];
        SyntaxFault? fault = ReadNames(Typography.Plain(text.Text), names);
        fault?.Report(text, diagnostics);
        return fault is null ? names : null;
    }

    private static SyntaxFault? ReadNames(string text, List<Name> names)
    {
        int start = 0;
        while (true)
        {
            Arrow? arrow = Arrow.Find(text, start);
            if (arrow is { Kind: not ArrowKind.Forward })
            {
                return new(arrow.Start, "A stream's arrow points to the right.",
                    "Write a -> b. A flow may still run against its arrow.");
            }

            int end = arrow?.Start ?? text.Length;
            int offset = end - text.AsSpan(start..end).TrimStart().Length;
            ReadOnlySpan<char> name = text.AsSpan(offset..end).TrimEnd();
            if (FaultIn(name, offset) is { } fault) return fault;
            names.Add(new Name(Names.Normalize(name.ToString()), offset));

            if (arrow is null) return names.Count > 1 ? null : new(offset, "A stream needs two ends.", Form);
            start = arrow.End;
        }
    }

    private static SyntaxFault? FaultIn(ReadOnlySpan<char> name, int offset)
    {
        if (name.IsEmpty) return new(offset, "The name of a unit is missing here.", Form);

        int gap = name.IndexOfAny(" \n,;>");
        if (gap >= 0)
        {
            string fix = name[gap] is ',' or ';' ? "Give each branch a line of its own." : Form;
            return new(offset + gap, "An arrow '->' is missing here.", fix);
        }

        bool hasLooseDot = name[0] == '.' || name[^1] == '.';
        return hasLooseDot ? new(offset, $"'{name}' lacks a name on one side of its dot.", Form) : null;
    }
}
