using Flowsheet.Cli.Writing;

namespace Flowsheet.Cli.Reports.Diagrams;

/// <summary>The diagram as a file. DOT and Mermaid hold every unit and leave the layout to their own tools.</summary>
internal static class DiagramFile
{
    public static Action<TextWriter, string, PlantLayout> WriterFor(string path) =>
        Path.GetExtension(path).ToLowerInvariant() switch
        {
            ".svg" => (to, title, plant) => to.Write(SvgDiagram.Draw(Drawing.Of(plant, withValues: false), title)),
            ".dot" or ".gv" => WriteDot,
            ".mmd" or ".mermaid" => (to, _, plant) => WriteMermaid(to, plant),
            _ => throw new UsageException(
                $"cannot tell what kind of diagram '{path}' should be",
                "End its name with .svg, .dot (Graphviz) or .mmd (Mermaid)."),
        };

    private static void WriteDot(TextWriter to, string title, PlantLayout plant)
    {
        // Graphviz reads backslash escapes and HTML entities even inside quotes.
        static string Quoted(string text) =>
            '"' + Plain.Line(text).Replace("\\", "\\\\").Replace("\"", "\\\"").Replace("&", "&amp;") + '"';

        var sketch = Sketch.Of(plant);
        to.WriteLine($"digraph {{\n  label={Quoted(title)};\n  rankdir=LR;");
        foreach (var (i, block) in sketch.Blocks.Index())
        {
            string shape = Shapes(block.Type).Dot;
            to.WriteLine($"  u{i} [label={Quoted(block.Name)}, tooltip={Quoted(block.Type)}, shape={shape}];");
        }

        foreach (var wire in sketch.Wires)
        {
            string label = wire.Ports.Length > 0 ? $" [label={Quoted(wire.Ports)}]" : "";
            to.WriteLine($"  u{wire.From} -> u{wire.To}{(wire.IsSignal ? " [style=dashed]" : label)};");
        }

        to.WriteLine("}");
    }

    private static void WriteMermaid(TextWriter to, PlantLayout plant)
    {
        // Mermaid reads HTML and Markdown inside quotes, so all ASCII punctuation that could mean something goes as an
        // entity.
        static string Escaped(char c, int place)
        {
            bool isHarmless = char.IsLetterOrDigit(c) || c is ' ' or '.' or > '~' || (c == '_' && place > 0);
            return isHarmless ? c.ToString() : $"#{(int)c};";
        }

        static string Quoted(string text) => '"' + string.Concat(Plain.Line(text).Select(Escaped)) + '"';

        var sketch = Sketch.Of(plant);
        to.WriteLine("flowchart LR");
        foreach (var (i, block) in sketch.Blocks.Index())
            to.WriteLine($"  u{i}{Shapes(block.Type).Mermaid.Replace("_", Quoted(block.Name))}");
        foreach (var wire in sketch.Wires)
        {
            string arrow = wire.IsSignal ? "-.->" : "-->";
            string label = wire.Ports.Length > 0 ? $"|{Quoted(wire.Ports)}|" : "";
            to.WriteLine($"  u{wire.From} {arrow}{label} u{wire.To}");
        }
    }

    private static (string Dot, string Mermaid) Shapes(string type) => type switch
    {
        "source" or "sink" => ("cds", "([_])"),
        "tank" or "cstr" or "drum" or "settler" or "contactor" => ("cylinder", "[(_)]"),
        "pump" or "pid" or "switch" => ("circle", "((_))"),
        "valve" or "regulator" or "orifice" => ("hexagon", "{{_}}"),
        "mixer" or "splitter" or "separator" or "junction" => ("diamond", "{_}"),
        _ => ("box", "[_]"),
    };
}
