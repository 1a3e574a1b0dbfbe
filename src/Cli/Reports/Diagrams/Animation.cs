using Flowsheet.Cli.Writing;

namespace Flowsheet.Cli.Reports.Diagrams;

/// <summary>The levels and flows that diagram.js puts on a sketch, in the order of its tanks and streams.</summary>
internal sealed class Animation(Plant plant, Sketch sketch, IReadOnlyList<DiagramFrame> frames)
{
    /// <summary>A tank with no height never fills, so it is drawn this much higher than its level gets.</summary>
    private const double Headroom = 1.2;

    public void Write(JsonWriter json)
    {
        json.Object("frames")
            .Text("timeUnit", plant.TimeUnit)
            .Rounded("time", frames.Select(frame => frame.Time));
        WriteTanks(json);
        WriteFlows(json);
        json.End();
    }

    private static double Greatest(IEnumerable<double> values) =>
        values.Where(double.IsFinite).Select(Math.Abs).DefaultIfEmpty().Max();

    private void WriteTanks(JsonWriter json)
    {
        json.Array("tanks");
        foreach (Block tank in sketch.Blocks.Where(block => block.Type == "tank"))
        {
            int unit = tank.Units[0];
            double[] levels = [.. frames.Select(frame => frame.Levels[unit])];
            double height = plant.Layout.Units[unit].Height ?? Headroom * Greatest(levels);
            json.Object().Number("height", height).Rounded("levels", levels).End();
        }

        json.End();
    }

    private void WriteFlows(JsonWriter json)
    {
        double[] FlowOf(Wire wire) => [.. frames.Select(frame => wire.Streams.Sum(stream => frame.Flows[stream]))];

        double[][] flows = [.. sketch.Wires.Where(wire => !wire.IsSignal).Select(FlowOf)];
        var (unit, factor) = FlowUnit(Greatest(flows.SelectMany(flow => flow)));
        json.Text("flowUnit", unit).Array("flows");
        foreach (double[] flow in flows) json.Rounded(null, flow.Select(value => value * factor));
        json.End();
    }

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
        int thousands = (greatest * seconds) switch
        {
            0 or >= 1 => 0,
            >= 1e-3 => 1,
            _ => 2,
        };
        return ($"{measures[thousands]}/{time}", seconds * Math.Pow(1000, thousands));
    }
}
