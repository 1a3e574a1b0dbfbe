using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Building;
using Flowsheet.Units.Measures;
using Flowsheet.Units.Media;
using Flowsheet.Units.Numerics;
using Flowsheet.Units.Parts;
using Flowsheet.Units.Ports;
using static Flowsheet.Solver.Symbolic.Formula;

namespace Flowsheet.Units.Equipment;

/// <summary>
/// Full layers, from the top down. Liquid rises from the feed layer to the effluent and sinks to the underflow, and
/// solids also fall from layer to layer by the <see cref="SettlingLaw"/>.
/// </summary>
internal sealed class Settler() : UnitType("settler", "A layered clarifier that is always full.")
{
    private static readonly PortSpec Effluent = new("effluent", Arrows.Out) { IsDefault = true };
    private static readonly PortSpec Underflow = new("underflow", Arrows.Out);

    private static readonly Field Area = new("area", "m^2", "The surface area.") { Range = FieldRange.Positive };
    private static readonly Field Height = new("height", "m", "The depth of liquid.") { Range = FieldRange.Positive };
    private static readonly Field Layers = new("layers", FieldKind.Count, "The number of layers.") { Range = FieldRange.Positive };
    private static readonly Field FeedLayer =
        new("feed_layer", FieldKind.Count, "The layer that is fed, counted from the top.") { Range = FieldRange.Positive };
    private static readonly Field Solids = Field.Map(
        "solids",
        "The components that settle, each with its weight in the solids concentration.",
        new Field("", FieldKind.Number, "") { Range = FieldRange.NonNegative });
    private static readonly Field Particulates = Field.Choice(
        "particulates",
        "Whether each layer holds each settling component, or only solids in the feed's present proportions.",
        "tracked",
        "as_feed");

    public override IReadOnlyList<Field> Fields =>
        [Area, Height, Layers, FeedLayer, Solids, .. SettlingLaw.Fields, Particulates, Cells.Initial, Reactions.Choice];

    internal override Traits Needs => Traits.Solutes;

    public override void Write(Unit unit)
    {
        var basin = new Basin(unit);
        Volume[] layers = unit[Particulates].Word() == "as_feed" ? basin.WithLumpedSolids() : basin.WithTrackedSolids();
        Reactions.RunIn(unit, layers);
        Cells.Close(unit, layers, layers[0]);
        layers[0].Balance(basin.Passage);
        unit.ExposeFlow("flow", [.. basin.Passage.Outlets]);
    }

    internal override IReadOnlyList<PortSpec> PortsOf(Setting settings) => [PortSpec.In, Effluent, Underflow];

    internal override long StatesOf(Setting settings, Medium medium) => Cells.StatesOf(settings[Layers], medium);

    private sealed class Basin
    {
        private readonly Unit unit;
        private readonly int count;
        private readonly int feedLayer;
        private readonly List<FluidPort> inlets;
        private readonly List<FluidPort> effluent;
        private readonly List<FluidPort> underflow;
        private readonly List<(int Quantity, Expr Weight)> weights;
        private readonly Expr area;
        private readonly Expr layerSize;
        private readonly State feed;
        private readonly Composition initial;

        public Basin(Unit unit)
        {
            this.unit = unit;
            count = unit[Layers].Count();
            int fed = unit[FeedLayer].Count();
            if (fed > count) unit[FeedLayer].Error($"There is no layer {fed}: the settler has {count}.");
            feedLayer = Math.Min(fed, count) - 1;

            inlets = unit.Connect(PortSpec.In);
            effluent = unit.Connect(Effluent);
            underflow = unit.Connect(Underflow);
            Passage = Passage.Vented(unit, [.. inlets, .. effluent, .. underflow]);

            if (!unit[Solids].IsGiven) unit.Settings.Missing("'solids'");
            var solids = Composition.ByComponent(unit.Medium, unit[Solids]);
            weights = [.. solids.Select(pair => (pair.Component.Quantity, Weight(pair.Component, pair.Setting)))];
            area = unit.Read(Area);
            layerSize = area * unit.Read(Height) / count;
            feed = Mixing.Solved(unit, inlets);
            initial = Composition.Primed(unit, unit[Cells.Initial], inlets);
        }

        public Passage Passage { get; }

        /// <summary>Each layer has a balance of each component.</summary>
        public Volume[] WithTrackedSolids()
        {
            Volume[] layers = [.. Enumerable.Range(0, count).Select(i => Layer(i, imposed: null))];
            Expr[] falling = Stack(layers, Array.ConvertAll(layers, layer => SolidsIn(layer.State)));
            for (int i = 0; i < count - 1; i++)
            {
                foreach (var (k, _) in weights)
                {
                    Expr flux = area * falling[i] * layers[i].State[k];
                    layers[i].Add(k, -flux);
                    layers[i + 1].Add(k, flux);
                }
            }

            return layers;
        }

        /// <summary>The benchmark's simplification: one balance of solids for each layer, made up as the feed's are now.</summary>
        public Volume[] WithLumpedSolids()
        {
            Expr feedSolids = SolidsIn(feed);
            Expr nominal = Sum(weights, pair => pair.Weight * unit.Side.NominalSpecific(pair.Quantity));
            var lumps = new Variable[count];
            var layers = new Volume[count];
            for (int i = 0; i < count; i++)
            {
                Variable lump = lumps[i] = unit.State($"layer{i + 1}.solids", SolidsIn(initial.State), nominal);
                lump.Detail!.Min = 0;
                Expr Share(int k) => lump.Value * feed[k] / Max(feedSolids, Thresholds.LeastDivisor);
                layers[i] = Layer(i, weights.ToDictionary(pair => pair.Quantity, pair => Share(pair.Quantity)));
            }

            Expr[] solids = Array.ConvertAll(lumps, lump => lump.Value);
            Expr[] falling = Stack(layers, solids);
            Expr up = effluent.Flow();
            Expr down = underflow.Flow();
            for (int i = 0; i < count; i++)
            {
                Expr carried = i < feedLayer ? up * (solids[i + 1] - solids[i])
                    : i > feedLayer ? down * (solids[i - 1] - solids[i])
                    : (up + down) * (feedSolids - solids[i]);
                Expr settled = (i > 0 ? falling[i - 1] * solids[i - 1] : 0) - falling[i] * solids[i];
                unit.Balance(Der(solids[i]), (carried + area * settled) / layerSize, "solids balance");
            }

            unit.Ledger.Excused = weights.ConvertAll(pair => pair.Quantity);
            unit[Particulates].Warning($"With 'as_feed', {unit.Name} conserves solids but not each settling component. "
                + "The balance shows those errors and leaves them out of its closure.");
            return layers;
        }

        /// <summary>The mass of solids in one of a component's own count.</summary>
        private static Expr Weight(Component component, Setting written) => component.MassOfOne is { } mass
            ? written.Value(new Conversion(Dimension.None, mass), new Conversion(Dimension.Mass / component.Amount, 1))
            : written.Value(Dimension.MolarMass);

        private Expr SolidsIn(State state) => Sum(weights, pair => pair.Weight * state[pair.Quantity]);

        private Volume Layer(int index, Dictionary<int, Expr>? imposed) =>
            Volume.Full(new VolumeSpec(unit, initial) { Part = $"layer{index + 1}", Imposed = imposed }, layerSize);

        /// <summary>Leads the liquid through the layers, and returns the velocity at which the solids of each fall.</summary>
        private Expr[] Stack(Volume[] layers, Expr[] solids)
        {
            layers[feedLayer].Receive(inlets);
            for (int i = feedLayer; i > 0; i--) Volume.Join(layers[i], layers[i - 1], mayReverse: false);
            for (int i = feedLayer; i < count - 1; i++) Volume.Join(layers[i], layers[i + 1], mayReverse: false);
            layers[0].Connect(effluent);
            layers[^1].Connect(underflow);

            for (int i = 0; i < count; i++) unit.Expose($"layer{i + 1}.solids", solids[i], Dimension.Density);
            return SettlingLaw.Velocities(unit, solids, SolidsIn(feed), feedLayer);
        }
    }
}
