namespace Flowsheet.Tests.Plants.Networks;

/// <summary>A change to a plant that physics says has no effect.</summary>
internal enum Change
{
    None,
    IdleUnits,
    RiverBeside,
    Raised,
    ArrowsTurned,
}

/// <summary>Tanks, reservoirs and junctions at different heights, with mixtures of unequal density, and no pump or set flow.</summary>
internal sealed class PassivePlant : RandomPlant
{
    public const double Water = 1000;

    private const double Raise = 100;

    private readonly Change change;

    /// <summary>The choices of the change, apart from those of the plant, so that each change starts from the same plant.</summary>
    private readonly Random changeDice;

    public PassivePlant(int seed, Change change = Change.None)
        : base(seed)
    {
        this.change = change;
        changeDice = new Random(seed);
        Other = Math.Round(Pick(Between(600, 950), Between(1050, 1600)));
        Heading.Add($"components: {{A: {{density: {N(Water)} kg/m^3}}, B: {{density: {N(Other)} kg/m^3}}}}");
        Heading.Add("fluid: {model: mixture, heat_capacity: 4 kJ/(kg*K)}");

        for (int count = Dice.Next(2, 5); count > 0; count--) AddTank();
        for (int count = Dice.Next(0, 3); count > 0; count--) AddJunction();
        for (int i = 1; i < Places.Count; i++) AddLine(Places[i], Places[Dice.Next(i)]);
        for (int count = Dice.Next(0, 3); count > 0; count--) AddLine(Pick(Places), Pick(Places));
        if (Chance(0.3)) AddLine(Pick(Places), AddReservoir());
        if (change == Change.RiverBeside) AddRiver();
    }

    /// <summary>The density of the second liquid.</summary>
    public double Other { get; }

    public List<Place> Places { get; } = [];

    public List<Line> Lines { get; } = [];

    private static string Named(string stem, int number) => $"{stem}{number}";

    private string Elevation(double height) => FormattableString.Invariant($"elevation: {height + (change == Change.Raised ? Raise : 0)} m");

    private string Content()
    {
        double share = Pick(0, 1, Math.Round(Between(0, 1), 2));
        return $"mass_fraction: {{A: {N(1 - share)}, B: {N(share)}}}, temperature: {N(Between(280, 360))} K";
    }

    private double Height() => Pick(0, Math.Round(Between(0, 3), 2), Math.Round(Between(0, 1), 2));

    private Place AddPlace(string type, double height, params string[] fields)
    {
        var place = new Place(Named(type, Places.Count), type, height);
        Declare(place.Name, type, [Elevation(height), .. fields]);
        Report($"{place.Name}.pressure", Plants.Atmosphere);
        Places.Add(place);
        return place;
    }

    private void AddTank()
    {
        double area = Decades(-1.5, 0);
        Place tank = AddPlace("tank", Height(), $"area: {N(area)} m^2", $"initial: {{level: {N(Between(0.5, 4))} m, {Content()}}}");
        Report($"{tank.Name}.level", 1);
        Report($"{tank.Name}.amount.B", Water * area);
        Report($"{tank.Name}.mass", Water * area);
        Report($"{tank.Name}.volume", area);
    }

    private void AddJunction() => AddPlace("junction", Height());

    private Place AddReservoir() => AddPlace("sink", Height(), $"pressure: {N(Between(1.05, 1.4))} bar", Content());

    private string FlowLaw() => Dice.Next(5) switch
    {
        0 => $"orifice, diameter: {N(Between(2, 6))} cm",
        1 => $"orifice, coefficient: {N(Between(2, 8))} L/(s*m), exponent: 1",
        2 => $"valve, kv: {N(Decades(1.2, 2))} m^3/h",
        _ => $"pipe, length: {N(Between(2, 30))} m, diameter: {N(Between(4, 10))} cm, "
            + Pick("roughness: 0.1 mm", "friction_factor: 0.02", "hazen_williams: 120"),
    };

    private void AddLine(Place from, Place to)
    {
        if (from == to) return;
        string[] laws = Chance(0.25) ? [FlowLaw(), FlowLaw()] : [FlowLaw()];
        List<string> chain = [.. laws.Select((law, i) => Declare($"link{Lines.Count}_{i}", law))];
        string link = chain[0];
        bool isTurned = change == Change.ArrowsTurned && to.Type != "sink" && changeDice.Next(2) == 0;
        if (change == Change.IdleUnits) chain.Insert(changeDice.Next(chain.Count + 1), IdleUnit(from.Height));

        chain = [from.Name, .. chain, to.Name];
        if (isTurned) chain.Reverse();
        Join([.. chain]);

        Lines.Add(new Line($"flow{Lines.Count}", from, to));
        ReportAs(Lines[^1].Flow, $"{(isTurned ? "-" : "")}{link}.flow", Line.UsualFlow);
    }

    private string IdleUnit(double height) => Declare(Named("idle", Lines.Count), changeDice.Next(3) switch
    {
        0 => "heater, heat: 0 W, open: false",
        1 => "mixer, open: false",
        _ => $"junction, {Elevation(height)}",
    });

    /// <summary>A billion times the flows and the volumes.</summary>
    private void AddRiver() => Join(
        Declare("river", "source, flow: 1e7 m^3/s", Content()),
        Declare("lake", "tank, area: 1e9 m^2", $"initial: {{level: 2 m, {Content()}}}"),
        Declare("gorge", "orifice, area: 3e6 m^2"),
        Declare("bend", "junction"),
        Declare("delta", "orifice, area: 3e6 m^2"),
        Declare("sea", "sink"));

    internal sealed record Place(string Name, string Type, double Height);

    /// <summary>Links in series, and the output that has their flow from one place to the other.</summary>
    internal sealed record Line(string Flow, Place From, Place To)
    {
        /// <summary>In m^3/s: what the links pass under a few metres of head.</summary>
        public const double UsualFlow = 0.01;
    }
}
