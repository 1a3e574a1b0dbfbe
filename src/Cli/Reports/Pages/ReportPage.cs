using System.Text;
using Flowsheet.Cli.Reports.Diagrams;
using Flowsheet.Cli.Writing;
using static Flowsheet.Cli.Writing.Html;

namespace Flowsheet.Cli.Reports.Pages;

/// <summary>
/// report.html: one file that needs no network. Blocks appear in the order they are added, and all take plain text.
/// </summary>
/// <param name="plant">Gives the heading, and the input file at the end.</param>
/// <param name="kind">What this is a report of, such as "Dynamic simulation".</param>
internal sealed class ReportPage(Plant plant, string kind)
{
    private const int MaxSourceLength = 4 << 20;
    private const int MaxSourceLengthUnfolded = 6000;
    private const int MaxWarnings = 50;

    private const string NothingFromOutside =
        "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:";

    private readonly StringBuilder body = new();
    private readonly List<string> sections = [];
    private readonly List<Chart> charts = [];
    private Animation? animation;

    public ReportPage Section(string heading)
    {
        sections.Add(heading);
        return Add($"<h2 id=\"section{sections.Count}\">{Escape(heading)}</h2>");
    }

    public ReportPage Paragraph(string text) => Add($"<p>{Escape(text)}</p>");

    /// <summary>Small print.</summary>
    public ReportPage Note(string text) => Add($"<p class=\"note\">{Escape(text)}</p>");

    public ReportPage Verdict(Verdict verdict) =>
        Add($"<p class=\"verdict {Class(verdict.Ink)}\">"
            + $"<strong>{Escape(verdict.Headline)}</strong> {Escape(verdict.Detail)}</p>");

    public ReportPage Warnings(IReadOnlyList<string> warnings)
    {
        foreach (string warning in warnings.Take(MaxWarnings))
            Verdict(new Verdict(Ink.Doubtful, "Warning:", warning));
        return warnings.Count > MaxWarnings
            ? Note($"result.json lists {warnings.Count - MaxWarnings:N0} more warnings.")
            : this;
    }

    /// <summary>A row of headline figures.</summary>
    public ReportPage Facts(params (string Label, string Value)[] facts)
    {
        var items = facts.Select(fact => $"<div><dt>{Escape(fact.Label)}</dt><dd>{Escape(fact.Value)}</dd></div>");
        return Add($"<dl class=\"facts\">{string.Concat(items)}</dl>");
    }

    public ReportPage Table(TextTable table)
    {
        string Cell(string tag, string text, int column)
        {
            string alignment = table.IsLeft(column) ? " class=\"left\"" : "";
            string shown = table.Headings[column] == "unit" ? Unit(text) : text;
            return $"<{tag}{alignment}>{Escape(shown)}</{tag}>";
        }

        string Row(string tag, string[] cells) =>
            $"<tr>{string.Concat(cells.Select((text, i) => Cell(tag, text, i)))}</tr>";

        Add("<div class=\"table\"><table>" + (table.HasHeadings ? $"<thead>{Row("th", table.Headings)}</thead>" : ""));
        foreach (string[] cells in table.Rows) Add(Row("td", cells));
        return Add("</table></div>");
    }

    /// <summary>Side by side where there is room.</summary>
    public ReportPage Charts(params IEnumerable<Chart> group)
    {
        Add("<div class=\"charts\">");
        foreach (var chart in group)
        {
            charts.Add(chart);
            Add($"<figure class=\"chart\"><figcaption>{Escape(chart.Title)}</figcaption>"
                + "<div class=\"plot\"></div><div class=\"legend\"></div>");
            if (chart.Note is not null)
                Note(chart.Note);
            Add("</figure>");
        }

        return Add("</div>");
    }

    /// <summary>Level bars in the order given. Negative ones go left.</summary>
    public ReportPage Ranking(string title, IReadOnlyList<(string Label, double Value)> bars)
    {
        double[] finite = [0, .. bars.Select(bar => bar.Value).Where(double.IsFinite)];
        double low = finite.Min();
        double span = Math.Max(finite.Max() - low, double.Epsilon);
        Add($"<figure class=\"ranking\"><figcaption>{Escape(title)}</figcaption><div>");
        foreach (var (label, value) in bars)
        {
            double length = double.IsFinite(value) ? value : 0;
            double left = (Math.Min(length, 0) - low) / span * 100;
            double width = Math.Abs(length) / span * 100;
            string sign = length < 0 ? " class=\"negative\"" : "";
            string bar = $"<i{sign} style=\"margin-left:{left:0.#}%;width:{width:0.#}%\"></i>";
            Add($"<span>{Escape(label)}</span><span>{bar}</span><span>{Figures.Short(value, 3)}</span>");
        }

        return Add("</div></figure>");
    }

    /// <summary>Whatever <paramref name="content"/> adds is folded under one line.</summary>
    public ReportPage Folded(string summary, Action content, string aside = "", Ink ink = Ink.Plain, bool open = false)
    {
        string line = $"{Escape(summary)} <span class=\"{Class(ink)}\">{Escape(aside)}</span>";
        Add($"<details{(open ? " open" : "")}><summary>{line}</summary>");
        content();
        return Add("</details>");
    }

    /// <summary>The block diagram. One frame puts levels and flows on it, and more add a slider.</summary>
    public ReportPage Diagram(IReadOnlyList<DiagramFrame>? frames = null)
    {
        var drawing = Drawing.Of(plant.Layout, withValues: frames is { Count: > 0 });
        animation = frames is { Count: > 0 } ? new Animation(plant, drawing.Sketch, frames) : null;
        string svg = SvgDiagram.Draw(drawing, plant.Name);
        Add($"<figure class=\"diagram\"><div class=\"canvas\" style=\"--width:{drawing.Width:0}px\">{svg}</div>");
        if (frames is { Count: > 1 })
        {
            int last = frames.Count - 1;
            Add("<div class=\"clock\"><button id=\"play\" type=\"button\">Play</button>"
                + "<input id=\"slider\" type=\"range\" aria-label=\"Time\" min=\"0\" "
                + $"max=\"{last}\" value=\"{last}\" autocomplete=\"off\"><output id=\"now\"></output></div>");
        }

        Add("</figure>");
        if (!drawing.Sketch.IsGrouped) return this;
        int units = plant.Layout.Units.Count;
        return Note($"The {units:N0} units are drawn in groups. A line between groups carries the sum of its streams.");
    }

    /// <summary>Ends the page with the input file and what the command line changed in it, and writes it.</summary>
    public void Write(TextWriter to, string fileName, IDictionary<string, string> changes)
    {
        AddInput(fileName, changes);
        string changed = string.Join("; ", changes.Select(change => $"{change.Key} = {change.Value}"));
        var links = sections.Select((heading, i) => $"<a href=\"#section{i + 1}\">{Escape(heading)}</a>");
        to.Write($"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="{NothingFromOutside}">
            <link rel="icon" href="data:,">
            <title>{Escape(plant.Name)}</title>
            <style>{Asset("uPlot.min.css")}{Asset("report.css")}</style>
            </head>
            <body>
            <header>
            <p class="kind">{Escape(kind)}</p>
            <h1>{Escape(plant.Name)}</h1>
            {(plant.Description is { } description ? $"<p class=\"description\">{Escape(description)}</p>" : "")}
            {(changes.Count > 0 ? $"<p class=\"note\">With {Escape(changed)}</p>" : "")}
            <nav>{string.Concat(links)}</nav>
            </header>
            <main>

            """);
        to.Write(body);
        to.Write("</main>\n");
        to.Write(
            $"<footer>Made by Flowsheet {Product.Version}. Charts by uPlot, © Leon Sorokin, MIT licence.</footer>\n");
        WriteScripts(to);
        to.Write("</body>\n</html>\n");
    }

    private void WriteScripts(TextWriter to)
    {
        to.Write("<script id=\"data\" type=\"application/json\">");
        using var json = new JsonWriter(to);
        json.Object().Array("charts");
        charts.ForEach(chart => chart.Write(json));
        json.End();
        animation?.Write(json);
        json.End();
        to.Write($"</script>\n<script>/*\n{Asset("uPlot.LICENSE.txt")}*/\n{Asset("uPlot.iife.min.js")}</script>\n");
        to.Write($"<script>{Asset("page.js")}{Asset("series.js")}{Asset("charts.js")}{Asset("diagram.js")}</script>\n");
    }

    private static string Asset(string name) => Resources.Read("assets/" + name);

    private static string Class(Ink ink) => ink switch
    {
        Ink.Good => "good",
        Ink.Doubtful => "doubtful",
        Ink.Bad => "bad",
        _ => "neutral",
    };

    private void AddInput(string fileName, IDictionary<string, string> changes)
    {
        string source = plant.SourceText.ReplaceLineEndings("\n");
        Section("Input");
        if (changes.Count > 0)
        {
            var table = new TextTable("<set on the command line", "<value");
            foreach (var (name, value) in changes)
                table.Add(name, value);
            Table(table);
        }

        bool isCut = source.Length > MaxSourceLength;
        string shown = isCut ? source[..(source.LastIndexOf('\n', MaxSourceLength) + 1)] : source;
        bool isShort = shown.Length <= MaxSourceLengthUnfolded;
        Folded(fileName, () => Add($"<pre>{Escape(shown)}</pre>"), isCut ? "its first 4 MiB" : "", open: isShort);
    }

    private ReportPage Add(string markup)
    {
        body.Append(markup).Append('\n');
        return this;
    }
}
