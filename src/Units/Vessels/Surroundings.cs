using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Building;
using Flowsheet.Units.Matter;
using Flowsheet.Units.Measures;
using static Flowsheet.Solver.Symbolic.Formula;

namespace Flowsheet.Units.Vessels;

/// <summary>
/// What a vessel exchanges other than through streams.
/// Gas transfer: kla (saturation - c) V. Jacket: UA (Tj - T), and C dTj/dt = heat - UA (Tj - T) if it has a heat capacity.
/// </summary>
internal sealed class Surroundings
{
    public static readonly Field Saturation =
        new("saturation", FieldKind.Number, "The concentration at equilibrium.") { Range = FieldRange.NonNegative, Varies = true };

    private static readonly Field Kla = new("kla", "1/s", "The transfer coefficient.") { Range = FieldRange.NonNegative, Varies = true };
    private static readonly Field Duty = new("heat", "W", "The heat put in.") { Varies = true };
    private static readonly Field Ua = new("ua", "W/K", "The heat transfer coefficient times the area.") { Range = FieldRange.NonNegative, Varies = true };
    private static readonly Field Temperature =
        new("temperature", "K", "A temperature that is held, whatever heat it takes.") { Range = FieldRange.Positive, Varies = true };
    private static readonly Field Capacity =
        new("heat_capacity", "J/K", "Of the whole jacket, if its temperature is a result.") { Range = FieldRange.Positive };
    private static readonly Field JacketStart =
        Field.Group("initial", "The jacket at the start.", new Field("temperature", "K", "Its temperature.") { Range = FieldRange.Positive });
    private static readonly Field Jacket =
        Field.Group("jacket", "A jacket at a given temperature, or with a heat balance of its own.", Ua, Temperature, Capacity, Duty, JacketStart);

    private readonly Unit unit;
    private readonly Field? heating;
    private readonly Expr? held;

    public Surroundings(Unit unit)
    {
        this.unit = unit;
        heating = unit.Settings.OneOf(needed: false, Duty, Jacket, Temperature);
        if (heating == Temperature) held = unit.Read(Temperature);
        else if (heating is not null && !unit.Fluid.HasEnergy)
            unit[heating].Error($"'{heating.Name}' needs an energy balance.", "Give the fluid a 'heat_capacity'.");
        if (held is not { } temperature || !unit.Fluid.HasEnergy) return;
        Imposed = new Expr?[unit.Fluid.Count];
        Imposed[unit.Fluid.Energy] = unit.Fluid.HeatPerCarrier * temperature;
    }

    public static Field Transfer { get; } = Field.Map("transfer", "Gas transfer of each component.", Field.Group("", "", Kla, Saturation));

    public static Field[] Fields => [Reaction.Choice, Transfer, Duty, Jacket, Temperature];

    /// <summary>The energy content, where the temperature is held.</summary>
    public Expr?[]? Imposed { get; }

    /// <summary>Adds reactions and gas transfer.</summary>
    public void AddMatter(params Holdup[] cells)
    {
        Fluid fluid = unit.Fluid;
        foreach (Holdup cell in cells) cell.Sample = cell.Sample with { Temperature = held };
        Holdup.React(unit, cells);
        foreach (var (component, transfer) in Composition.ByComponent(fluid, unit[Transfer]))
        {
            Expr saturation = transfer[Saturation].Value(Composition.Concentrations(component)), kla = transfer[Kla].Value();
            Expr Rate(Holdup cell) =>
                kla * (saturation - fluid.Read(cell.Sample, $"concentration.{component.Name}")!.Value) * cell.ActiveVolume / fluid.PerHeld(component);

            Take(cells, component.Quantity, Rate);
            if (fluid.Model == FluidModel.Dilute) unit.Site.NoteContent(component.Quantity, saturation);
            else if (fluid.HasEnergy) Take(cells, fluid.Energy, cell => Rate(cell) * cell.Content[fluid.Energy]);
        }
    }

    public void AddHeat(Holdup holdup, Expr wetness, Setting initial) => AddHeat([holdup], wetness, initial);

    /// <summary>Adds heat, last of all. An empty vessel, with a <paramref name="wetness"/> of 0, takes none.</summary>
    public void AddHeat(Holdup[] cells, Expr wetness, Setting initial)
    {
        if (heating is null || !unit.Fluid.HasEnergy) return;
        Expr share = wetness / cells.Length, duty = heating == Duty ? unit.Read(Duty) : 0;
        Expr heat = heating == Temperature ? HoldTemperature(cells, initial)
            : heating == Duty ? Take(cells, unit.Fluid.Energy, _ => share * duty)
            : JacketHeat(cells, share);
        unit.Expose("heat", heat, Dimension.Power);
    }

    /// <summary>Adds a rate to each cell, and gives their sum.</summary>
    private static Expr Add(Holdup[] cells, int quantity, Func<Holdup, Expr> rateIn)
    {
        var rates = new Expr[cells.Length];
        for (int i = 0; i < cells.Length; i++) cells[i].Add(quantity, rates[i] = rateIn(cells[i]));
        return Sum(rates);
    }

    /// <summary>The same, for what the balance counts as coming from outside the plant.</summary>
    private Expr Take(Holdup[] cells, int quantity, Func<Holdup, Expr> rateIn)
    {
        Expr taken = Add(cells, quantity, rateIn);
        unit.Ledger.Post(Posting.Transfer, quantity, taken);
        return taken;
    }

    private Expr HoldTemperature(Holdup[] cells, Setting initial)
    {
        int energy = unit.Fluid.Energy;
        Setting start = initial[Composition.Temperature];
        if (start.IsGiven && unit[Temperature].IsFixed && unit.Model.ValueAsWritten(Abs(start.Value() - held!.Value)) > 1e-6)
            start.Error(
                $"This initial temperature contradicts the temperature at which {unit.Name} is held (line {unit[Temperature].At.Line}).", "Leave it out.");
        if (!unit[Temperature].IsFixed)
        {
            // A step in the held temperature takes its heat at an instant.
            unit.Ledger.Entries.Add(new LedgerEntry(Posting.Jump, energy, unit.Model.Jumps.Count, 1));
            unit.Model.Jumps.Add(Sum(cells.Select(cell => cell.Amounts[energy])));
            unit.Ledger.IsInexact = true;
        }

        return Take(cells, energy, cell => Der(cell.Amounts[energy]) - cell.RateOf(energy));
    }

    private Expr JacketHeat(Holdup[] cells, Expr share)
    {
        Setting jacket = unit[Jacket];
        int energy = unit.Fluid.Energy;
        Field? kind = jacket.OneOf(needed: true, Temperature, Capacity);
        Expr conductance = share * jacket[Ua].Value();
        if (kind != Capacity)
        {
            Expr given = kind is null ? 1 : jacket[Temperature].Value();
            unit.Expose("jacket.temperature", given, Dimension.Temperature);
            return Take(cells, energy, cell => conductance * (given - cell.Temperature));
        }

        Setting first = jacket[JacketStart][Composition.Temperature];
        bool isOpen = !first.IsGiven && unit.Site.HasConstraints;
        Expr capacity = jacket[Capacity].Value(), start = capacity * (isOpen ? unit.Fluid.Default[energy] / unit.Fluid.HeatPerCarrier : first.Value());
        Expr duty = jacket[Duty].ValueIfGiven() ?? 0;
        Variable stored = unit.State("jacket.energy", start, start);
        Expr temperature = stored.Value / capacity, heat = Add(cells, energy, cell => conductance * (temperature - cell.Temperature));
        (stored.Detail!.Reading, stored.Detail.Min) = (new Reading("jacket.temperature", temperature), 0);
        if (isOpen) (stored.Detail.StartIsDefault, stored.Detail.MissingStart) = (true, "its jacket's 'temperature'");
        unit.Integrate(stored, duty - heat, "jacket's energy balance");
        unit.Expose("jacket.temperature", temperature, Dimension.Temperature);
        unit.Ledger.Hold(energy, stored.Value);
        unit.Ledger.Post(Posting.Transfer, energy, duty);
        return heat;
    }
}
