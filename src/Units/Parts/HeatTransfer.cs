using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Building;
using Flowsheet.Units.Measures;
using Flowsheet.Units.Media;
using static Flowsheet.Solver.Symbolic.Formula;

namespace Flowsheet.Units.Parts;

/// <summary>
/// The heat into a vessel: a duty Q; or UA (Tj - T) from a jacket, with C dTj/dt = heat - UA (Tj - T) if that has a
/// heat capacity; or whatever holds its temperature.
/// </summary>
internal sealed class HeatTransfer
{
    /// <summary>In K. Two temperatures that were written as one, in different units, differ by less.</summary>
    private const double SameTemperature = 1e-6;

    private static readonly Field Duty = new("heat", "W", "The heat put in.") { Varies = true };
    private static readonly Field Ua =
        new("ua", "W/K", "The heat transfer coefficient times the area.") { Range = FieldRange.NonNegative, Varies = true };
    private static readonly Field Temperature =
        new("temperature", "K", "A temperature that is held, whatever heat it takes.") { Range = FieldRange.Positive, Varies = true };
    private static readonly Field Capacity =
        new("heat_capacity", "J/K", "Of the whole jacket, if its temperature is a result.") { Range = FieldRange.Positive };
    private static readonly Field JacketStart =
        Field.Group(
            "initial",
            "The jacket at the start.",
            new Field("temperature", "K", "Its temperature.") { Range = FieldRange.Positive });
    private static readonly Field Jacket =
        Field.Group(
            "jacket",
            "A jacket at a given temperature, or with a heat balance of its own.",
            Ua, Temperature, Capacity, Duty, JacketStart);

    private readonly Unit unit;
    private readonly Field? way;

    private HeatTransfer(Unit unit)
    {
        this.unit = unit;
        way = unit.Settings.OneOf(needed: false, Duty, Jacket, Temperature);
        if (way == Temperature) HeldTemperature = unit.Read(Temperature);
        else if (way is not null && !unit.Medium.HasEnergy)
            unit[way].Error($"'{way.Name}' needs an energy balance.", "Give the fluid a 'heat_capacity'.");
    }

    public static Field[] Fields => [Duty, Jacket, Temperature];

    public Expr? HeldTemperature { get; }

    private int Energy => unit.Medium.Energy;

    public static HeatTransfer Read(Unit unit) => new(unit);

    /// <summary>Has the run warn if something that takes heat at any temperature cools a volume below 0 K.</summary>
    public static void WatchAbsoluteZero(Unit unit, ReadOnlySpan<Volume> volumes)
    {
        Expr coldest = volumes[0].Temperature;
        foreach (Volume volume in volumes[1..]) coldest = Min(coldest, volume.Temperature);
        const string Cause = "More heat is taken from it than it has";
        unit.Limit(-coldest, below => $"{unit.Name} is cooled below absolute zero, to {-below:g4} K. {Cause}");
    }

    /// <summary>Adds the heat, last of all. The volumes share it equally, and an empty one, with a wetness of 0, takes none.</summary>
    public void AddTo(Volume[] volumes, Setting initial, Expr? wetness = null)
    {
        if (way is null || !unit.Medium.HasEnergy) return;
        Expr share = (wetness ?? 1) / volumes.Length;
        Expr heat = way == Temperature ? HoldTemperature(volumes, initial)
            : way == Duty ? SupplyDuty(volumes, share)
            : HeatFromJacket(volumes, share);
        unit.Expose("heat", heat, Dimension.Power);
    }

    private Expr SupplyDuty(Volume[] volumes, Expr share)
    {
        Expr duty = unit.Read(Duty);
        if (!(duty.Number >= 0)) WatchAbsoluteZero(unit, volumes);
        return Surroundings.Supply(unit, volumes, Energy, _ => share * duty);
    }

    private Expr HoldTemperature(Volume[] volumes, Setting initial)
    {
        Setting held = unit[Temperature];
        Setting start = initial[Composition.Temperature];
        if (start.IsGiven && held.IsFixed && unit.Model.ValueAsWritten(Abs(start.Value() - HeldTemperature!.Value)) > SameTemperature)
            start.Error(
                $"This initial temperature contradicts the temperature at which {unit.Name} is held (line {held.At.Line}).",
                "Leave it out.");

        if (!held.IsFixed)
        {
            // A step in the held temperature takes its heat at an instant.
            unit.Ledger.Entries.Add(new LedgerEntry(Posting.Jump, Energy, unit.Model.Jumps.Count, 1));
            unit.Model.Jumps.Add(Sum(volumes, volume => volume.Amounts[Energy]));
            unit.Ledger.IsInexact = true;
        }

        return Surroundings.Supply(unit, volumes, Energy, volume => Der(volume.Amounts[Energy]) - volume.RateOf(Energy));
    }

    private Expr HeatFromJacket(Volume[] volumes, Expr share)
    {
        Setting jacket = unit[Jacket];
        Field? kind = jacket.OneOf(needed: true, Temperature, Capacity);
        Expr conductance = share * jacket[Ua].Value();
        if (kind == Capacity) return HeatFromJacketWithBalance(volumes, jacket, conductance);

        Expr temperature = kind is null ? 1 : jacket[Temperature].Value();
        unit.Expose("jacket.temperature", temperature, Dimension.Temperature);
        return Surroundings.Supply(unit, volumes, Energy, volume => conductance * (temperature - volume.Temperature));
    }

    private Expr HeatFromJacketWithBalance(Volume[] volumes, Setting jacket, Expr conductance)
    {
        Setting initial = jacket[JacketStart][Composition.Temperature];
        bool isLeftToConstraints = !initial.IsGiven && unit.Context.HasConstraints;
        Expr capacity = jacket[Capacity].Value();
        Expr start = capacity * (isLeftToConstraints ? Medium.RoomTemperature : initial.Value());
        Expr duty = jacket[Duty].ValueIfGiven() ?? 0;

        Variable stored = unit.State("jacket.energy", start, start);
        Expr temperature = stored.Value / capacity;
        Expr heat = Surroundings.Add(volumes, Energy, volume => conductance * (temperature - volume.Temperature));
        unit.Balance(Der(stored.Value), duty - heat, "jacket's energy balance");

        VariableDetail detail = stored.Detail!;
        detail.Reading = new Reading("jacket.temperature", temperature);
        detail.Min = 0;
        detail.StartIsDefault = isLeftToConstraints;
        if (isLeftToConstraints) detail.MissingStart = "its jacket's 'temperature'";

        if (!(duty.Number >= 0))
            unit.Limit(-temperature, below => $"the jacket of {unit.Name} is cooled below absolute zero, to {-below:g4} K");
        unit.Expose("jacket.temperature", temperature, Dimension.Temperature);
        unit.Ledger.Hold(Energy, stored.Value);
        unit.Ledger.Post(Posting.Transfer, Energy, duty);
        return heat;
    }
}
