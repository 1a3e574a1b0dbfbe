using Flowsheet.Reading.Text;
using Flowsheet.Reading.Yaml;
using Flowsheet.Units.Measures;

namespace Flowsheet.Reading.Syntax;

/// <summary>Reads a chain of streams, <c>a -> b.port -> c</c>.</summary>
internal static class ChainParser
{
    private const string Form = "Write a chain like feed -> T1.top -> drain.";

    /// <summary>Two or more names with their dots, or null after an error. Whether they name anything is for the caller.</summary>
    public static IReadOnlyList<Name>? Parse(Scalar text, Diagnostics diagnostics)
    {
        string plain = Typography.Plain(text.Text);
        List<Name> names = [];
        for (int start = 0; ;)
        {
            Arrow? arrow = Arrow.Find(plain, start);
            ReadOnlySpan<char> part = plain.AsSpan(start, (arrow?.Start ?? plain.Length) - start).TrimStart();
            int offset = (arrow?.Start ?? plain.Length) - part.Length;
            part = part.TrimEnd();
            int gap = part.IndexOfAny(" \n,;>");
            if (arrow is { Kind: not ArrowKind.Forward })
                return Fail(arrow.Start, "A stream's arrow points to the right.", "Write a -> b. A flow may still run against its arrow.");
            if (part.IsEmpty) return Fail(offset, "The name of a unit is missing here.", Form);
            if (gap >= 0)
                return Fail(offset + gap, "An arrow '->' is missing here.", part[gap] is ',' or ';' ? "Give each branch a line of its own." : Form);
            if (part[0] == '.' || part[^1] == '.') return Fail(offset, $"'{part}' lacks a name on one side of its dot.", Form);
            names.Add(new(Names.Normalize(part.ToString()), offset));
            if (arrow is null) return names.Count > 1 ? names : Fail(offset, "A stream needs two ends.", Form);
            start = arrow.End;
        }

        List<Name>? Fail(int offset, string message, string fix)
        {
            diagnostics.Error(text.At.Shifted(offset), message, fix);
            return null;
        }
    }
}
