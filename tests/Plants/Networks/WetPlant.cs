namespace Flowsheet.Tests.Plants.Networks;

/// <summary>A train of vessels from a microlitre to a cubic metre, with side feeds and recycles, that never runs dry.</summary>
internal sealed class WetPlant : RandomPlant
{
    private readonly bool isMixture;

    public WetPlant(int seed)
        : base(seed)
    {
        isMixture = Chance(0.3);
        Heading.Add(isMixture ? "components: {A: {molar_mass: 30 g/mol}, B: {molar_mass: 60 g/mol}}" : "components: [A, B]");
        Heading.Add($"reactions: {{r: {{equation: 2 A <=> B, k: {N(Decades(-4, -1) * (isMixture ? 1e-4 : 1))} m^3/(mol*s), k_reverse: {N(Decades(-4, 0))} 1/s}}}}");
        if (isMixture) Heading.Add("fluid: {model: mixture, density: 900 kg/m^3}");

        string last = Feed();
        List<string> entries = [];
        for (int stages = Dice.Next(3, 12); stages > 0; stages--)
        {
            var (inlet, outlet) = Dice.Next(5) switch { 0 => Mixer(), 1 => ReactorsWithRecycle(), 2 => Reactor(), _ => Tanks() };
            Join(last, inlet);
            entries.Add(inlet);
            last = outlet;
            if (!Chance(0.4)) continue;
            string splitter = Add("splitter", $"outlets: {{side: {N(Between(5, 70))} %, on: rest}}");
            Join(last, splitter);
            Join($"{splitter}.side", Chance(0.7) ? Pick(entries) : Add("sink"));
            last = $"{splitter}.on";
        }

        string drain = Add("sink");
        Join(last, drain);
        Report($"{drain}.flow", 0);
    }

    private string Composition() => isMixture && Math.Round(Between(0.1, 0.9), 2) is var a
        ? $"mass_fraction: {{A: {N(a)}, B: {N(1 - a)}}}"
        : $"concentration: {{A: {N(Between(0.1, 2))} mol/m^3}}";

    private string Feed()
    {
        string Flow() => $"{N(Between(0.5, 2))} L/s";
        return Add("source", Chance(0.5) ? $"flow: {Flow()}" : $"flow: {{steps: {{0 s: {Flow()}, {N(Between(1, End))} s: {Flow()}}}}}", Composition());
    }

    private (string, string) Mixer()
    {
        string mixer = Add("mixer");
        Join(Feed(), mixer);
        return (mixer, mixer);
    }

    private (string, string) Reactor()
    {
        string reactor = Add("cstr", $"volume: {N(Decades(-9, 0))} m^3", $"initial: {{{Composition()}}}");
        Report($"{reactor}.concentration.A", 0);
        return (reactor, reactor);
    }

    private (string, string) ReactorsWithRecycle()
    {
        var ((first, _), (second, _)) = (Reactor(), Reactor());
        Join(first, second, Add("pump", $"flow: {N(Between(0.1, 20))} L/s"), first);
        return (first, second);
    }

    /// <summary>One tank, or several that interact through their bottoms.</summary>
    private (string, string) Tanks()
    {
        string first = null, outlet = null;
        for (int count = Dice.Next(1, 4); count > 0; count--)
        {
            double area = Decades(-9, 0), diameter = Math.Sqrt(area);
            string shape = Pick(
                $"area: {N(area)} m^2",
                $"area: {N(area)} m^2 * (1 + (level / 3 m)^2)",
                $"shape: cone, bottom_diameter: {N(diameter)} m, top_diameter: {N(30 * diameter)} m, height: 1e4 m");
            string tank = Add("tank", shape, $"initial: {{level: {N(Between(0.5, 3))} m, {Composition()}}}"), orifice = Add("orifice", $"coefficient: {N(Between(1, 3))} L/(s*m^0.5)");
            if (outlet is not null) Join(outlet, tank);
            Join(tank, outlet = orifice);
            first ??= $"{tank}.top";
            Report($"{tank}.level", 0);
            Report($"{tank}.concentration.A", 0);
        }

        return (first, outlet);
    }
}
