namespace Flowsheet.Tests.Plants.Networks;

/// <summary>Tanks at different heights that start empty, run dry and overflow, joined through pipe networks with shut valves and greedy pumps.</summary>
internal sealed class HarshPlant : RandomPlant
{
    private readonly List<string> tanks = [];
    private readonly List<string> nodes = [];
    private readonly bool isHeated;

    public HarshPlant(int seed)
        : base(seed)
    {
        isHeated = Chance(0.2);
        Heading.Add("components: [A, B]");
        if (isHeated) Heading.Add("fluid: {heat_capacity: 4 kJ/(kg*K)}");
        if (Chance(0.4)) Heading.Add($"reactions: {{r: {{equation: A -> B, {Pick($"k: {N(Decades(-3, -1))} 1/s", $"rate: {N(Decades(-3, -2))} mol/(m^3*s)")}}}}}");
        for (int count = Dice.Next(1, 6); count > 0; count--) AddTank();
        for (int count = Dice.Next(1, 3); count > 0; count--) Join(Add("source", $"flow: {Feed()}", Content()), Pick(tanks) + Pick(".top", ""));
        for (int count = Dice.Next(0, 4); count > 0; count--)
        {
            string junction = Add("junction", $"elevation: {N(Between(-1, 2))} m");
            Join(Pick(nodes), FlowLaw(), junction);
            nodes.Add(junction);
        }

        for (int count = Dice.Next(2, 8); count > 0; count--) AddBranch();
    }

    private string Content() => $"concentration: {{A: {N(Between(0.1, 2))} mol/m^3}}{(isHeated ? $", temperature: {N(Between(280, 360))} K" : "")}";

    private string Signal(Func<string> value)
    {
        string points = string.Join(", ", Enumerable.Range(0, 4).Select(point => $"{N(Between(point, point + 0.9) * End / 4)} s: {(Chance(0.35) ? "0" : value())}"));
        return $"{{{Pick("steps", "steps", "linear")}: {{{points}}}}}";
    }

    private string Feed()
    {
        string Flow() => $"{N(Between(1, 15))} L/s";
        if (Chance(0.8)) return Chance(0.3) ? Flow() : Signal(Flow);
        string measure = Chance(0.5) ? $"{Pick(tanks)}.level" : $"{Add("lag", $"input: {Pick(tanks)}.level", "time: 5 s")}.output";
        return Add("pid", $"measure: {measure}", "setpoint: 0.6 m", "gain: 20 L/(s*m)", "integral_time: 100 s", "min: 0", $"max: {Flow()}") + ".output";
    }

    private void AddTank()
    {
        double area = Chance(0.85) ? Decades(-1, 0.5) : Decades(-5, -1), height = Math.Round(Between(0.8, 2), 2), width = Math.Sqrt(area);
        int kind = Dice.Next(9);
        bool fills = kind < 4 || Chance(0.7);
        string shape = kind switch
        {
            0 => $"shape: sphere, diameter: {N(height)} m",
            1 => $"shape: horizontal_cylinder, diameter: {N(height)} m, length: {N(area)} m",
            2 => $"shape: cone, bottom_diameter: {N(Pick(0, width / 2))} m, top_diameter: {N(2 * width)} m",
            3 => $"strapping: {{0.4 m: {N(0.2 * area)} m^3, 1 m: {N(area)} m^3}}",
            _ => $"area: {N(area)} m^2",
        };
        bool hasPort = Chance(0.3);
        string tank = Add(
            "tank",
            shape,
            fills ? $"height: {N(height)} m" : "",
            fills ? Pick("", "", "overflow: {rate: 1 1/s}", "overflow: {weir_width: 0.3 m}") : "",
            $"elevation: {N(Pick(0, 0, Between(0, 3)))} m",
            hasPort ? $"ports: {{side: {N(Between(0.1, 0.7))} m}}" : "",
            Chance(0.5) ? "" : $"initial: {{level: {N(Pick(height, Between(0, 0.8), Between(0, 0.8)))} m, {Content()}}}");
        if (fills && Chance(0.7)) Join($"{tank}.overflow", tanks.Count > 0 && Chance(0.6) ? $"{Pick(tanks)}.top" : Add("sink"));
        tanks.Add(tank);
        nodes.AddRange(hasPort ? [tank, $"{tank}.side"] : [tank]);
        double volume = kind == 0 ? 0.5 * height * height * height : area;
        Report($"{tank}.volume", volume);
        Report($"{tank}.amount.A", volume);
    }

    private string FlowLaw() => Dice.Next(5) switch
    {
        0 => Add("orifice", $"diameter: {N(Between(2, 8))} cm"),
        1 => Add("orifice", Pick("coefficient: 5 L/(s*m), exponent: 1", "coefficient: 5 L/(s*m^0.7), exponent: 0.7")),
        2 => Add(
            "pipe",
            $"length: {N(Between(2, 50))} m, diameter: {N(Between(4, 15))} cm",
            Pick("roughness: 0.1 mm", "friction_factor: 0.02", "hazen_williams: 120"),
            Pick("", "minor_loss: 3"),
            Pick("", "", "cells: 2")),
        _ => Add(
            "valve",
            $"kv: {N(Decades(1, 2.5))} m^3/h",
            Chance(0.7) ? $"opening: {Signal(() => N(Between(0.05, 1)))}" : "",
            Pick("", "", "check: true"),
            Pick("", "", "characteristic: equal_percentage", "characteristic: quick_opening")),
    };

    private string Pump()
    {
        string Float(string tank) => Add("switch", $"on_when: {tank}.level > 0.6 m", $"off_when: {tank}.level < 0.2 m") + ".output";
        string speed = Dice.Next(4) switch { 0 => $"speed: {Signal(() => N(Between(0.5, 1)))}", 1 when Chance(0.5) => $"speed: {Float(Pick(tanks))}", _ => "" };
        string law = Dice.Next(4) switch
        {
            0 => $"head: {N(Between(1, 6))} m - 2e4 s^2/m^5 * flow^2",
            1 => "curve: {0 L/s: 4 m, 5 L/s: 3.5 m, 15 L/s: 0.5 m}",
            _ => $"flow: {N(Between(2, 30))} L/s",
        };
        return Add("pump", law, speed);
    }

    private void AddBranch()
    {
        string from = Chance(0.1) ? Add("source", $"head: {N(Between(0, 4))} m", Content()) : Pick(nodes);
        bool isPumped = Chance(0.45);
        List<string> links = [.. Enumerable.Range(0, isPumped ? Pick(0, 0, 1, 2) : Pick(1, 1, 1, 2, 3)).Select(_ => FlowLaw())];
        if (isPumped) links.Insert(Dice.Next(links.Count + 1), Pump());
        string to = Dice.Next(8) switch
        {
            0 => Add("sink"),
            1 => Add("sink", $"head: {N(Between(0, 3))} m", Content()),
            2 => $"{Pick(tanks)}.top",
            3 => Treatment(),
            _ => Pick(nodes),
        };
        Join([from, .. links, to == from ? Add("sink") : to]);
    }

    /// <summary>The inlet of a reactor and a separator, whose outlets lead to a tank and out of the plant.</summary>
    private string Treatment()
    {
        string reactor = Add("cstr", $"volume: {N(Decades(-4, 0))} m^3", $"initial: {{{Content()}}}");
        string divider = Chance(0.5) ? Add("separator", "outlets: {a: {flow: 30 %, recovery: {A: 80 %}}, b: rest}") : Add("splitter", "outlets: {a: 2 L/s, b: rest}");
        Join(reactor, divider);
        Join($"{divider}.a", Add("sink"));
        Join($"{divider}.b", $"{Pick(tanks)}.top");
        return reactor;
    }
}
