namespace Flowsheet.Cli.Slurm;

/// <summary>The user's options for sbatch, sorted by the job that they belong to.</summary>
internal sealed class SbatchOptions
{
    /// <summary>Sets <c>--array</c> from the environment.</summary>
    public const string ArrayVariable = "SBATCH_ARRAY_INX";

    private const string LongArray = "--array";
    private const string ShortArray = "-a";

    // Such as "0-39%8" or just "%8".
    private readonly string array = Environment.GetEnvironmentVariable(ArrayVariable) ?? "";

    public SbatchOptions(IReadOnlyList<string> words)
    {
        for (int i = 0; i < words.Count; i++)
        {
            string word = words[i];

            // The job's number is all that it would hide, and the merge needs that.
            if (word is "--quiet" or "-Q") continue;

            if (word is LongArray or ShortArray && i + 1 < words.Count) array = words[++i];
            else if (word.StartsWith(LongArray + "=", StringComparison.Ordinal)) array = word[(LongArray.Length + 1)..];
            else if (word.StartsWith(ShortArray, StringComparison.Ordinal)) array = word[ShortArray.Length..];
            else ForBothJobs.Add(word);
        }
    }

    public List<string> ForBothJobs { get; } = [];

    /// <summary>The sweep sets the indices, and the user any limit, %N, on how many run at once.</summary>
    /// <exception cref="UsageException">The user's indices are not the sweep's.</exception>
    public string ArrayOption(int shards)
    {
        string indices = $"0-{shards - 1}";
        string[] parts = array.Trim().Split('%', 2);
        if (parts[0].Length > 0 && parts[0] != indices)
        {
            throw new UsageException(
                $"sbatch's array is given as '{array}', but {shards} shards have the indices {indices}",
                $"To run at most 8 at a time, write --sbatch={LongArray}=%8. Nothing was submitted.");
        }

        return parts is [_, var limit] ? $"{LongArray}={indices}%{limit}" : $"{LongArray}={indices}";
    }
}
