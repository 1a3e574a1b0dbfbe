using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Building;
using Flowsheet.Units.Matter;
using Flowsheet.Units.Measures;
using Flowsheet.Units.Routing;
using static Flowsheet.Solver.Symbolic.Formula;

namespace Flowsheet.Units.Vessels;

/// <summary>
/// The layered clarifier of Takacs, Patry and Nolasco (Water Research 25, 1991). With x = X_i - unsettleable X_feed,
/// v_i = clamp(vesilind (exp(-hindered x) - exp(-flocculant x)), 0, max) and G_i = v_i X_i. The flux down from
/// layer i is min(G_i, G_i+1), but above the feed it is G_i while X_i+1 is at most the threshold.
/// </summary>
internal sealed class Settler() : UnitType("settler", "A layered clarifier that is always full.")
{
    private static readonly Field Area = new("area", "m^2", "The surface area.") { Range = FieldRange.Positive };
    private static readonly Field Height = new("height", "m", "The depth of liquid.") { Range = FieldRange.Positive };
    private static readonly Field Layers = new("layers", FieldKind.Count, "The number of layers.") { Range = FieldRange.Positive };
    private static readonly Field FeedLayer =
        new("feed_layer", FieldKind.Count, "The layer that is fed, counted from the top.") { Range = FieldRange.Positive };
    private static readonly Field Solids = Field.Map(
        "solids",
        "The components that settle, each with its weight in the solids concentration.",
        new Field("", FieldKind.Number, "") { Range = FieldRange.NonNegative });

    private static readonly Field Fastest = new("max", "m/s", "The greatest settling velocity.") { Range = FieldRange.NonNegative, Varies = true };
    private static readonly Field Vesilind = new("vesilind", "m/s", "The Vesilind velocity.") { Range = FieldRange.NonNegative, Varies = true };
    private static readonly Field Hindered = new("hindered", "m^3/kg", "The hindered-zone parameter.") { Range = FieldRange.NonNegative, Varies = true };
    private static readonly Field Flocculant = new("flocculant", "m^3/kg", "The flocculant-zone parameter.") { Range = FieldRange.NonNegative, Varies = true };
    private static readonly Field Unsettleable =
        new("unsettleable", "", "The fraction of the feed's solids that cannot settle.") { Range = FieldRange.Fraction, Varies = true };
    private static readonly Field Velocity = Field.Group("velocity", "The settling law.", Fastest, Vesilind, Hindered, Flocculant, Unsettleable);
    private static readonly Field Threshold =
        new("threshold", "kg/m^3", "Above the feed, a layer hinders the one over it only beyond this.") { Range = FieldRange.NonNegative };
    private static readonly Field Particulates = Field.Choice(
        "particulates", "Whether each layer holds each settling component, or only solids in the feed's present proportions.", "tracked", "as_feed");

    public override IReadOnlyList<Field> Fields => [Area, Height, Layers, FeedLayer, Solids, Velocity, Threshold, Particulates, Cstr.Initial, Reaction.Choice];

    public override void Write(Unit unit)
    {
        if (!unit.Handles(FluidModel.Dilute)) return;
        int count = unit[Layers].Count(), fed = unit[FeedLayer].Count() - 1;
        if (fed >= count) unit[FeedLayer].Error($"There is no layer {fed + 1}: the settler has {count}.");
        fed = Math.Min(fed, count - 1);
        List<Terminal> inlets = unit.Inlets(), effluent = unit.Outlets("effluent"), underflow = unit.Outlets("underflow", isDefault: false);
        var weights = Weights(unit);
        Expr SolidsIn(Expr[] content) => Sum(weights.Select(pair => pair.Weight * content[pair.Quantity]));

        Expr area = unit.Read(Area), volume = area * unit.Read(Height) / count;
        Expr[] feed = Mixing.Of(unit, inlets);
        Expr feedSolids = SolidsIn(feed);
        var initial = Cells.Primed(unit, unit[Cstr.Initial], inlets);
        bool asFeed = unit[Particulates].Word() == "as_feed";
        var layers = new Holdup[count];
        var solids = new Expr[count];
        var lumps = new Variable[asFeed ? count : 0];
        for (int i = 0; i < count; i++)
        {
            var imposed = new Expr?[unit.Fluid.Count];
            if (asFeed)
            {
                Expr typical = Sum(weights.Select(pair => pair.Weight * unit.Site.NominalContent(pair.Quantity)));
                lumps[i] = unit.State($"layer{i + 1}.solids", SolidsIn(initial.Content), typical);
                lumps[i].Detail!.Min = 0;
                foreach (var (k, _) in weights) imposed[k] = lumps[i].Value * feed[k] / Max(feedSolids, 1e-300);
            }

            layers[i] = Holdup.Full(unit, $"layer{i + 1}", volume, initial, imposed);
            solids[i] = asFeed ? lumps[i].Value : SolidsIn(layers[i].Content);
            unit.Expose($"layer{i + 1}.solids", solids[i], Dimension.Density);
        }

        layers[fed].Connect(inlets, offers: false);
        for (int i = fed; i > 0; i--) Holdup.Join(layers[i], layers[i - 1], mayReverse: false);
        for (int i = fed; i < count - 1; i++) Holdup.Join(layers[i], layers[i + 1], mayReverse: false);
        layers[0].Connect(effluent);
        layers[^1].Connect(underflow);

        Expr[] falling = Velocities(unit, solids, feedSolids, fed);
        if (asFeed) Lump(unit, lumps, falling, fed, feedSolids, Mixing.FlowOf(effluent), Mixing.FlowOf(underflow), area, volume);
        for (int i = 0; i < count - 1 && !asFeed; i++)
        {
            foreach (var (k, _) in weights)
            {
                Expr flux = area * falling[i] * layers[i].Content[k];
                layers[i].Add(k, -flux);
                layers[i + 1].Add(k, flux);
            }
        }

        if (asFeed) unit.Ledger.Excused = weights.ConvertAll(pair => pair.Quantity);
        Holdup.React(unit, layers);
        Cells.Close(unit, layers, layers[0]);
        unit.PassesSuction = true;
        unit.ExposeFlow("flow", [.. effluent, .. underflow]);
    }

    private static List<(int Quantity, Expr Weight)> Weights(Unit unit)
    {
        if (!unit[Solids].IsGiven) unit.Settings.Missing("'solids'");
        return [.. Composition.ByComponent(unit.Fluid, unit[Solids]).Select(pair => (pair.Component.Quantity, pair.Component.MassOfOne is { } mass
            ? pair.Setting.Value(new Conversion(Dimension.None, mass), new Conversion(Dimension.Mass / pair.Component.Amount, 1))
            : pair.Setting.Value(Dimension.MolarMass)))];
    }

    /// <summary>The velocity at which each layer's solids pass to the next: the flux over their concentration.</summary>
    private static Expr[] Velocities(Unit unit, Expr[] solids, Expr feedSolids, int fed)
    {
        Setting law = unit[Velocity];
        Expr fastest = law[Fastest].Value(), vesilind = law[Vesilind].Value(), hindered = law[Hindered].Value(), flocculant = law[Flocculant].Value();
        Expr unsettleable = law[Unsettleable].Value() * feedSolids, threshold = unit.Read(Threshold);
        Expr[] own = Array.ConvertAll(solids, x => Clamp(vesilind * (Exp(-hindered * (x - unsettleable)) - Exp(-flocculant * (x - unsettleable))), 0, fastest));
        var falling = new Expr[solids.Length];
        for (int i = 0; i < solids.Length - 1; i++)
        {
            Expr below = own[i + 1] * solids[i + 1], hinders = Less(Max(0, below), own[i] * solids[i]);
            // The flux jumps at the threshold, and a blanket can rest just there; so it is phased in over the next 0.01 %.
            Expr held = If(hinders, below / solids[i], own[i]);
            falling[i] = i < fed ? own[i] + (held - own[i]) * Clamp((solids[i + 1] - threshold) / Max(1e-4 * threshold, 1e-12), 0, 1) : held;
        }

        return falling;
    }

    /// <summary>The benchmark's simplification: one balance of solids for each layer.</summary>
    private static void Lump(Unit unit, Variable[] layers, Expr[] falling, int fed, Expr feedSolids, Expr up, Expr down, Expr area, Expr volume)
    {
        unit[Particulates].Warning($"With 'as_feed', {unit.Name} conserves solids but not each settling component. "
            + "The balance shows those errors and leaves them out of its closure.");
        for (int i = 0; i < layers.Length; i++)
        {
            Expr own = layers[i].Value;
            Expr carried = i < fed ? up * (layers[i + 1].Value - own) : i > fed ? down * (layers[i - 1].Value - own) : (up + down) * (feedSolids - own);
            Expr settled = (i > 0 ? falling[i - 1] * layers[i - 1].Value : 0) - falling[i] * own;
            unit.Integrate(layers[i], (carried + area * settled) / volume, "solids balance");
        }
    }
}
