using System.Globalization;

namespace Flowsheet.Reading.Tables;

/// <summary>A reading of some clock.</summary>
/// <param name="Local">Seconds since 1970 began on that clock; or since midnight, if it has no date.</param>
/// <param name="Zone">How many seconds that clock is ahead of UTC, if that is known.</param>
internal sealed record Moment(double Local, int? Zone)
{
    public bool HasDate { get; init; } = true;

    /// <summary>What it is with the month first, if nothing in its file shows that the day comes first.</summary>
    public double? IfMonthFirst { get; init; }

    /// <summary>To the millisecond.</summary>
    public DateTime OnItsClock
    {
        get
        {
            double earliest = (DateTime.MinValue - DateTime.UnixEpoch).TotalSeconds;
            double latest = (DateTime.MaxValue.Date - DateTime.UnixEpoch).TotalSeconds;
            return DateTime.UnixEpoch.AddMilliseconds(Math.Round(1000 * Math.Clamp(Local, earliest, latest)));
        }
    }

    public Moment Plus(double seconds) => this with { Local = Local + seconds, IfMonthFirst = IfMonthFirst + seconds };

    /// <summary>Seconds since 1970 in UTC.</summary>
    public double Instant(int zoneIfUnknown, bool monthFirst = false) =>
        (monthFirst ? IfMonthFirst ?? Local : Local) - (Zone ?? zoneIfUnknown);

    public override string ToString()
    {
        string text = OnItsClock.ToString(HasDate ? "yyyy-MM-dd HH:mm:ss.FFF" : "HH:mm:ss.FFF", CultureInfo.InvariantCulture);
        return Zone is { } offset ? $"{text} {Zones.Text(offset)}" : text;
    }
}
