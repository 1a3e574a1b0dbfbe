using Flowsheet.Cli.Writing;

namespace Flowsheet.Cli.Reports.Diagrams;

/// <summary>The levels and flows that diagram.js puts on a sketch, in the order of its tanks and streams.</summary>
internal sealed class Animation(Plant plant, Sketch sketch, IReadOnlyList<DiagramFrame> frames)
{
    public void Write(JsonWriter json)
    {
        json.Object("frames").Text("timeUnit", plant.TimeUnit).Rounded("time", frames.Select(frame => frame.Time)).Array("tanks");
        foreach (int unit in sketch.Blocks.Where(block => block.Type == "tank").Select(block => block.Units[0]))
        {
            // A tank with no height never fills, so it is drawn a little higher than it gets.
            double[] levels = [.. frames.Select(frame => frame.Levels[unit])];
            json.Object().Number("height", plant.Layout.Units[unit].Height ?? (1.2 * Greatest(levels))).Rounded("levels", levels).End();
        }

        double[][] flows = [.. sketch.Wires.Where(wire => !wire.IsSignal).Select(wire => frames.Select(frame => wire.Streams.Sum(i => frame.Flows[i])).ToArray())];
        var (flowUnit, factor) = FlowUnit(Greatest(flows.SelectMany(flow => flow)));
        json.End().Text("flowUnit", flowUnit).Array("flows");
        foreach (double[] flow in flows)
            json.Rounded(null, flow.Select(value => value * factor));
        json.End().End();
    }

    private static double Greatest(IEnumerable<double> values) => values.Where(double.IsFinite).Select(Math.Abs).DefaultIfEmpty().Max();

    /// <summary>Per the run's own unit of time, in the largest measure that keeps the greatest flow at 1 or more.</summary>
    private (string Unit, double Factor) FlowUnit(double greatest)
    {
        var (time, seconds) = plant.TimeUnit switch
        {
            "min" or "minute" or "minutes" => ("min", 60),
            "h" or "hr" or "hour" or "hours" => ("h", 3600),
            "d" or "day" or "days" or "week" or "weeks" or "yr" or "year" or "years" => ("d", 86400),
            _ => ("s", 1),
        };
        string[] measures = plant.Layout.FlowUnit == "mol/s" ? ["mol", "mmol", "µmol"] : ["m³", "L", "mL"];
        int step = greatest == 0 || greatest * seconds >= 1 ? 0 : greatest * seconds >= 1e-3 ? 1 : 2;
        return ($"{measures[step]}/{time}", seconds * Math.Pow(1000, step));
    }
}
