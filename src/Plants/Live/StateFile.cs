using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using Flowsheet.Reading;
using Flowsheet.Solver;
using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Running;

namespace Flowsheet.Live;

/// <summary>A saved state as it is stored: the format that docs/live.md describes. All values are in SI.</summary>
internal sealed class StateFile
{
    public const string FormatName = "flowsheet-state";
    public const int LatestVersion = 1;

    private const string SaveAgain = "Save the state again.";

    private static readonly JsonSerializerOptions Options = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
        AllowDuplicateProperties = false,
        RespectNullableAnnotations = true,
        Encoder = JavaScriptEncoder.Create(System.Text.Unicode.UnicodeRanges.All),
        WriteIndented = true,
        NewLine = "\n",
    };

    public required string Format { get; init; }

    public required int Version { get; init; }

    public required double Time { get; init; }

    /// <summary>When the first of the runs that led here began.</summary>
    public required double Start { get; init; }

    /// <summary>Of the run that saved it, which says how closely the states meet their constraints.</summary>
    public required double Rtol { get; init; }

    /// <summary>What is integrated, or would be if no constraint fixed it.</summary>
    public required Dictionary<string, double> States { get; init; }

    /// <summary>What units hold between events, such as a switch's output.</summary>
    public required Dictionary<string, double> Held { get; init; }

    /// <summary>The fields and parameters that an event or a program has set.</summary>
    public required Dictionary<string, double> Set { get; init; }

    /// <summary>The events whose conditions are true, and which so do not happen again until they have been false.</summary>
    public required List<string> Happened { get; init; }

    public required Dictionary<string, SavedDelay> Delays { get; init; }

    /// <summary>
    /// Modes, the unknowns of loops, and values found at the start. A plant can find each again if it is missing.
    /// </summary>
    public required Dictionary<string, double> Hints { get; init; }

    /// <exception cref="FlowsheetException">It is not a state that this version can read.</exception>
    public static StateFile Read(string json, string path)
    {
        var diagnostics = new Diagnostics();
        diagnostics.AddSource(path, json);
        var whole = new SourcePosition(path, 0, 0);
        StateFile state;
        try
        {
            CheckHeading(json, whole, diagnostics);
            state = JsonSerializer.Deserialize<StateFile>(json, Options)!;
        }
        catch (JsonException fault)
        {
            var at = new SourcePosition(path, (int)(fault.LineNumber ?? -1) + 1, 1);
            string what = fault.Path switch
            {
                null => "This is not a saved state: it is not JSON, or it has been cut short.",
                "$" => "This state is damaged: it lacks one of its parts.",
                _ => $"This state is damaged at '{fault.Path.TrimStart('$', '.')}'.",
            };
            throw diagnostics.Alone(at, what, SaveAgain);
        }

        return state.FindDamage() is { } part ? throw diagnostics.Alone(whole, $"This state is damaged in '{part}'.", SaveAgain) : state;
    }

    public string ToJson() => JsonSerializer.Serialize(this, Options) + "\n";

    /// <summary>The heading is read first, since a later version may have parts that this one does not know.</summary>
    private static void CheckHeading(string json, SourcePosition at, Diagnostics diagnostics)
    {
        using JsonDocument document = JsonDocument.Parse(json);
        JsonElement root = document.RootElement;
        bool isState = root.ValueKind == JsonValueKind.Object
            && root.TryGetProperty("format", out JsonElement format)
            && format.ValueKind == JsonValueKind.String
            && format.ValueEquals(FormatName);
        if (!isState) throw diagnostics.Alone(at, "This is not a saved state.", $"A state has \"format\": \"{FormatName}\".");

        if (!root.TryGetProperty("version", out JsonElement version) || version.GetRawText() == $"{LatestVersion}") return;
        throw diagnostics.Alone(
            at,
            $"This state has version {version.GetRawText()}, but this version of Flowsheet reads only version {LatestVersion}.",
            "A later format needs a later version of Flowsheet.");
    }

    private string? FindDamage()
    {
        if (!double.IsFinite(Time - Start) || Time < Start) return "time";
        if (Rtol is not (> 0 and < 1)) return "rtol";
        if (Happened.Contains(null!)) return "happened";
        foreach (var (name, value) in States.Concat(Held).Concat(Set).Concat(Hints))
            if (!double.IsFinite(value)) return name;
        foreach (var (name, delay) in Delays)
            if (delay?.IsSound(Start, Time) != true) return name;
        return null;
    }
}

/// <summary>The content of one dead time, oldest first.</summary>
internal sealed class SavedDelay
{
    /// <summary>Pieces join, and end at the saved time, to within this fraction of the times involved.</summary>
    private const double Seam = 1e-9;

    public required double DeadTime { get; init; }

    /// <summary>For each step: its start, its length, and the input at the Chebyshev-Lobatto points.</summary>
    public required double[][] Pieces { get; init; }

    /// <summary>For each jump or kink: its time, and how often it has been delayed already.</summary>
    public required double[][] Breaks { get; init; }

    public static SavedDelay Of(DelayContent content) => new()
    {
        DeadTime = content.DeadTime,
        Pieces = Array.ConvertAll(content.Pieces, piece => (double[])[piece.Start, piece.Length, .. piece.Inputs]),
        Breaks = Array.ConvertAll(content.Breaks, each => (double[])[each.Time, each.Age]),
    };

    public DelayContent Content() => new(
        DeadTime,
        Array.ConvertAll(Pieces, piece => new DelayPiece(piece[0], piece[1], piece.AsSpan(2))),
        Array.ConvertAll(Breaks, each => new DelayBreak(each[0], (int)each[1])));

    /// <summary>
    /// Whether the pieces cover all that is still to come out, with no gap, and the breaks lie among them in order.
    /// </summary>
    public bool IsSound(double start, double time)
    {
        static bool HasNumbers(double[]? row, int count) => row?.Length == count && Array.TrueForAll(row, double.IsFinite);

        if (!(DeadTime > 0 && double.IsFinite(DeadTime))) return false;
        double slack = Seam * (Math.Abs(time) + DeadTime);
        double oldest = Math.Max(start, time - DeadTime);
        double covered = oldest;
        foreach (double[] piece in Pieces)
        {
            if (!HasNumbers(piece, 2 + History.Points) || piece[1] <= 0 || piece[0] > covered + slack) return false;
            covered = piece[0] + piece[1];
        }

        double lastBreak = oldest - slack;
        foreach (double[] each in Breaks)
        {
            if (!HasNumbers(each, 2) || each[0] < lastBreak || each[0] > time) return false;
            lastBreak = each[0];
        }

        return Math.Abs(covered - time) <= slack;
    }
}
