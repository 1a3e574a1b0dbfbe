using System.Globalization;
using System.Text;
using Flowsheet.Cli.Writing;
using static Flowsheet.Cli.Writing.Html;

namespace Flowsheet.Cli.Reports.Diagrams;

/// <summary>A drawing as SVG, for a page or a file of its own. diagram.js finds its parts by their classes.</summary>
internal static class SvgDiagram
{
    public static string Draw(Drawing drawing, string title)
    {
        var svg = new StringBuilder($"""
            <svg xmlns="http://www.w3.org/2000/svg" class="flowsheet" role="img" aria-label="{Escape(title)}"
                width="{drawing.Width:0}" height="{drawing.Height:0}" viewBox="0 0 {drawing.Width:0} {drawing.Height:0}">
            <style>{Resources.Read("assets/diagram.css")}</style>
            <marker id="arrow" viewBox="0 0 10 10" refX="3" refY="5" markerWidth="10" markerHeight="10" markerUnits="userSpaceOnUse" orient="auto-start-reverse">
                <path d="M0 0.5 10 5 0 9.5Z"/></marker>
            <rect class="paper" width="100%" height="100%"/>

            """);
        for (int i = 0; i < drawing.Sketch.Wires.Count; i++)
            DrawWire(svg, drawing, i);
        for (int i = 0; i < drawing.Sketch.Blocks.Count; i++)
            DrawBlock(svg, drawing, i);
        return svg.Append("</svg>\n").ToString();
    }

    private static void DrawWire(StringBuilder svg, Drawing drawing, int index)
    {
        var wire = drawing.Sketch.Wires[index];
        string End(int block, string? port) => drawing.Sketch.Blocks[block].Name + (port is null ? "" : "." + port);
        svg.Append($"<g class=\"{(wire.IsSignal ? "signal" : "stream")}\"><title>{Escape($"{End(wire.From, wire.FromPort)} → {End(wire.To, wire.ToPort)}")}</title>");
        svg.Append($"<path d=\"{Route.Of(drawing, index)}\" marker-end=\"url(#arrow)\"/>");
        double x = drawing.X(drawing.Labels[index]), y = drawing.Labels[index].Y;
        if (!wire.IsSignal && drawing.WithValues)
            svg.Append($"<text class=\"flow\" x=\"{x:0.#}\" y=\"{y - 7:0.#}\"></text>");
        if (wire.Ports.Length > 0)
            svg.Append($"<text class=\"port\" x=\"{x:0.#}\" y=\"{y + 14:0.#}\">{Escape(Shortened(wire.Ports))}</text>");
        svg.Append("</g>\n");
    }

    private static void DrawBlock(StringBuilder svg, Drawing drawing, int index)
    {
        var (block, symbol, slot) = (drawing.Sketch.Blocks[index], drawing.Symbols[index], drawing.Blocks[index]);
        bool mirrored = drawing.Ranks.IsMirrored[index];
        svg.Append($"<g class=\"unit\" transform=\"translate({drawing.X(slot):0.#} {slot.Y:0.#})\"><title>{Escape($"{block.Name} ({block.Type})")}</title>");
        svg.Append(mirrored ? "<g transform=\"scale(-1 1)\">" : "<g>");

        // Nozzles run in under the body, so that a line meets a sloping wall too.
        var streams = drawing.Sketch.Wires.Where(wire => !wire.IsSignal && block.Type != "orifice").ToList();
        var nozzles = streams.Where(wire => wire.From == index).Select(wire => $"M0 {drawing.Drop(wire, true)}H{symbol.Reach}")
            .Union(streams.Where(wire => wire.To == index).Select(wire => $"M0 {drawing.Drop(wire, false)}H{-symbol.Reach}"));
        svg.Append($"<path class=\"nozzle\" d=\"{string.Concat(nozzles)}\"/><path class=\"{symbol.Fill}\" d=\"{symbol.Outline}\"/>");
        if (symbol.Brim > 0)
        {
            int depth = symbol.Brim + symbol.Bottom, shown = drawing.WithValues ? 0 : depth / 2;
            svg.Append($"<clipPath id=\"tank{index}\"><path d=\"{symbol.Outline}\"/></clipPath><g clip-path=\"url(#tank{index})\">");
            svg.Append($"<rect class=\"liquid\" data-depth=\"{depth}\" transform=\"scale(1 -1)\" x=\"-50\" y=\"{-symbol.Bottom}\" width=\"100\" height=\"{shown}\"/></g>");
        }

        svg.Append($"<path class=\"detail\" d=\"{(symbol.Brim > 0 ? symbol.Outline : symbol.Detail)}\"/></g>");
        if (symbol.Letters.Length > 0)
            svg.Append($"<text class=\"letters\" y=\"4\">{Escape(symbol.Letters)}</text>");
        svg.Append($"<text class=\"name\" y=\"{symbol.Bottom + 16}\">{Escape(Shortened(block.Name))}</text>");
        if (symbol.Brim > 0 && drawing.WithValues)
            svg.Append($"<text class=\"level\" y=\"{symbol.Bottom + 30}\"></text>");
        svg.Append("</g>\n");
    }

    private static string Shortened(string name)
    {
        var letters = new StringInfo(name);
        const int Half = Drawing.LongestName / 2;
        return letters.LengthInTextElements <= Drawing.LongestName
            ? name
            : letters.SubstringByTextElements(0, Half - 1) + "…" + letters.SubstringByTextElements(letters.LengthInTextElements - Half);
    }
}
