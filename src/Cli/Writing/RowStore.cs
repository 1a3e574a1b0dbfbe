using System.Runtime.InteropServices;

namespace Flowsheet.Cli.Writing;

/// <summary>
/// Takes a run's rows and gives back its columns. Rows gather in a block that is laid out by column. Given a folder,
/// full blocks go to a working file there, so memory does not grow with the number of rows.
/// </summary>
/// <param name="outputs">How many of each row's outputs to keep.</param>
/// <param name="folder">Null keeps everything in memory.</param>
/// <param name="blockValues">The size of a full block.</param>
internal sealed class RowStore(int outputs, OutputFolder? folder, int blockValues = 1 << 20) : IDisposable
{
    /// <summary>The column that holds the time. Outputs count from 0.</summary>
    public const int Time = -1;

    // At least 32 rows, so that reading a column of a very wide plant is not all system calls.
    private readonly int blockRows = Math.Max(32, blockValues / (outputs + 1));
    private readonly List<double[]> blocks = [];
    private FileStream? file;
    private double[] current = [];
    private double[]? buffer;
    private int capacity;
    private int filled;
    private int fullBlocks;

    public int Outputs => outputs;

    public long Count => ((long)fullBlocks * blockRows) + filled;

    /// <summary>A column comes in this many pieces.</summary>
    public int Pieces => fullBlocks + 1;

    public void Add(double time, ReadOnlySpan<double> values)
    {
        if (filled == capacity)
            MakeRoom();
        current[filled] = time;
        for (int i = 0; i < outputs; i++)
            current[((i + 1) * capacity) + filled] = values[i];
        filled++;
    }

    /// <summary>Part of a column, valid until the next call.</summary>
    public ReadOnlySpan<double> Read(int column, int piece)
    {
        int start = (column + 1) * capacity;
        if (piece == fullBlocks)
            return new ReadOnlySpan<double>(current, start, filled);
        return file is null
            ? new ReadOnlySpan<double>(blocks[piece], start, blockRows)
            : ReadBack(file, ((long)piece * current.Length) + start);
    }

    public void Clear()
    {
        blocks.Clear();
        filled = fullBlocks = 0;
    }

    public void Dispose() => file?.Dispose();

    private double[] ReadBack(FileStream from, long place)
    {
        buffer ??= new double[blockRows];
        from.Position = place * sizeof(double);
        from.ReadExactly(MemoryMarshal.AsBytes(buffer.AsSpan()));
        return buffer;
    }

    private void MakeRoom()
    {
        if (capacity == blockRows)
        {
            SetAside();
            return;
        }

        int larger = Math.Min(blockRows, Math.Max(256, capacity * 4));
        var grown = new double[larger * (outputs + 1)];
        for (int i = 0; i <= outputs; i++)
            Array.Copy(current, i * capacity, grown, i * larger, filled);
        current = grown;
        capacity = larger;
    }

    private void SetAside()
    {
        if (folder is null)
        {
            blocks.Add(current);
            current = new double[current.Length];
        }
        else
        {
            file ??= folder.CreateScratch();
            file.Position = (long)fullBlocks * current.Length * sizeof(double);
            file.Write(MemoryMarshal.AsBytes(current.AsSpan()));
        }

        fullBlocks++;
        filled = 0;
    }
}
