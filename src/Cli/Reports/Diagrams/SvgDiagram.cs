using System.Globalization;
using System.Text;
using Flowsheet.Cli.Writing;
using static Flowsheet.Cli.Writing.Html;

namespace Flowsheet.Cli.Reports.Diagrams;

/// <summary>A drawing as SVG, for a page or a file of its own. diagram.js finds its parts by their classes.</summary>
internal sealed class SvgDiagram
{
    // The baselines of a wire's labels, from the wire, and of a block's, from its bottom.
    private const int FlowBaseline = -7;
    private const int PortBaseline = 14;
    private const int NameBaseline = 16;
    private const int LevelBaseline = 30;

    private readonly Drawing drawing;
    private readonly StringBuilder svg = new();

    private SvgDiagram(Drawing drawing) => this.drawing = drawing;

    public static string Draw(Drawing drawing, string title)
    {
        var diagram = new SvgDiagram(drawing);
        diagram.Open(title);
        for (int i = 0; i < drawing.Sketch.Wires.Count; i++) diagram.DrawWire(i);
        for (int i = 0; i < drawing.Sketch.Blocks.Count; i++) diagram.DrawBlock(i);
        return diagram.svg.Append("</svg>\n").ToString();
    }

    /// <summary>A long name loses its middle, since names in a series differ at their ends.</summary>
    private static string Shortened(string name)
    {
        const int Half = Drawing.MaxNameLength / 2;
        var letters = new StringInfo(name);
        int length = letters.LengthInTextElements;
        if (length <= Drawing.MaxNameLength) return name;
        return letters.SubstringByTextElements(0, Half - 1) + "…" + letters.SubstringByTextElements(length - Half);
    }

    private void Open(string title) => svg.Append($"""
        <svg xmlns="http://www.w3.org/2000/svg" class="flowsheet" role="img" aria-label="{Escape(title)}"
            width="{drawing.Width:0}" height="{drawing.Height:0}" viewBox="0 0 {drawing.Width:0} {drawing.Height:0}">
        <style>{Resources.Read("assets/diagram.css")}</style>
        <marker id="arrow" viewBox="0 0 10 10" refX="3" refY="5" markerWidth="10" markerHeight="10"
            markerUnits="userSpaceOnUse" orient="auto-start-reverse"><path d="M0 0.5 10 5 0 9.5Z"/></marker>
        <rect class="paper" width="100%" height="100%"/>

        """);

    private void DrawWire(int index)
    {
        Wire wire = drawing.Sketch.Wires[index];
        string End(int block, string? port) => drawing.Sketch.Blocks[block].Name + (port is null ? "" : "." + port);

        string title = $"{End(wire.From, wire.FromPort)} → {End(wire.To, wire.ToPort)}";
        svg.Append($"<g class=\"{(wire.IsSignal ? "signal" : "stream")}\"><title>{Escape(title)}</title>");
        svg.Append($"<path d=\"{Route.Of(drawing, index)}\" marker-end=\"url(#arrow)\"/>");

        Slot label = drawing.Labels[index];
        void AddLabel(string kind, int baseline, string text) => svg.Append(
            $"<text class=\"{kind}\" x=\"{drawing.X(label):0.#}\" y=\"{label.Y + baseline:0.#}\">{Escape(text)}</text>");

        if (!wire.IsSignal && drawing.WithValues) AddLabel("flow", FlowBaseline, "");
        if (wire.Ports.Length > 0) AddLabel("port", PortBaseline, Shortened(wire.Ports));
        svg.Append("</g>\n");
    }

    private void DrawBlock(int index)
    {
        Block block = drawing.Sketch.Blocks[index];
        Symbol symbol = drawing.Symbols[index];
        Slot slot = drawing.Blocks[index];
        svg.Append($"<g class=\"unit\" transform=\"translate({drawing.X(slot):0.#} {slot.Y:0.#})\">");
        svg.Append($"<title>{Escape($"{block.Name} ({block.Type})")}</title>");

        svg.Append(drawing.Ranks.IsMirrored[index] ? "<g transform=\"scale(-1 1)\">" : "<g>");
        AddPath("nozzle", block.Type == "orifice" ? "" : Nozzles(index));
        AddPath(symbol.Fill, symbol.Outline);
        if (symbol.ShowsLevel) DrawLiquid(index, symbol);
        AddPath("detail", symbol.ShowsLevel ? symbol.Outline : symbol.Detail);
        svg.Append("</g>");

        if (symbol.Letters.Length > 0) AddText("letters", 4, symbol.Letters);
        AddText("name", symbol.Bottom + NameBaseline, Shortened(block.Name));
        if (symbol.ShowsLevel && drawing.WithValues) AddText("level", symbol.Bottom + LevelBaseline, "");
        svg.Append("</g>\n");
    }

    /// <summary>They run in under the body, so that a line meets a sloping wall too.</summary>
    private string Nozzles(int block)
    {
        int reach = drawing.Symbols[block].Reach;
        List<Wire> streams = [.. drawing.Sketch.Wires.Where(wire => !wire.IsSignal)];
        var outlets = streams.Where(wire => wire.From == block).Select(wire => $"M0 {drawing.StartDrop(wire)}H{reach}");
        var inlets = streams.Where(wire => wire.To == block).Select(wire => $"M0 {drawing.EndDrop(wire)}H{-reach}");
        return string.Concat(outlets.Union(inlets));
    }

    /// <summary>With no values to show, a tank is half full.</summary>
    private void DrawLiquid(int index, Symbol symbol)
    {
        int depth = symbol.Brim + symbol.Bottom;
        int filled = drawing.WithValues ? 0 : depth / 2;
        svg.Append($"<clipPath id=\"tank{index}\"><path d=\"{symbol.Outline}\"/></clipPath>");
        svg.Append($"<g clip-path=\"url(#tank{index})\">");
        svg.Append($"<rect class=\"liquid\" data-depth=\"{depth}\" transform=\"scale(1 -1)\" ");
        svg.Append($"x=\"-50\" y=\"{-symbol.Bottom}\" width=\"100\" height=\"{filled}\"/></g>");
    }

    private void AddPath(string kind, string path) => svg.Append($"<path class=\"{kind}\" d=\"{path}\"/>");

    private void AddText(string kind, int baseline, string text) =>
        svg.Append($"<text class=\"{kind}\" y=\"{baseline}\">{Escape(text)}</text>");
}
