using System.Runtime.CompilerServices;
using Flowsheet.Solver.Modeling;

namespace Flowsheet.Solver.Running;

/// <summary>One dead time. It feeds the history that formulas read, and keeps what is still inside, to be saved.</summary>
internal sealed class DelayLine(History history)
{
    private readonly Queue<DelayPiece> pieces = new();
    private readonly Queue<DelayBreak> breaks = new();

    public double DeadTime { get; private set; }

    public double LatestInput => history.Latest;

    /// <summary>When the next break reaches the output.</summary>
    public double NextBreakOut => history.NextBreak + DeadTime;

    public void Begin(double time, double deadTime, double before)
    {
        DeadTime = deadTime;
        history.Begin(time, before);
        pieces.Clear();
        breaks.Clear();
    }

    public void Add(in DelayPiece piece)
    {
        history.Append(piece.Start, piece.Length, piece.Inputs);
        pieces.Enqueue(piece);
    }

    public void Add(DelayBreak added)
    {
        history.Break(added.Time, added.Age);
        breaks.Enqueue(added);
    }

    /// <summary>Lets the next break out, and gives its age.</summary>
    public int PassBreak()
    {
        double time = breaks.Dequeue().Time;
        while (pieces.TryPeek(out DelayPiece oldest) && oldest.Start < time) pieces.Dequeue();
        return history.PassBreak();
    }

    public void ForgetWhatIsOut(double time)
    {
        double entered = time - DeadTime;
        history.Forget(entered);
        while (pieces.TryPeek(out DelayPiece oldest) && oldest.Start + oldest.Length < entered) pieces.Dequeue();
    }

    public DelayContent Save() => new(DeadTime, [.. pieces], [.. breaks]);

    /// <summary>Feeds the content in again, in the order in which it entered.</summary>
    public void Restore(DelayContent content)
    {
        var waiting = new Queue<DelayBreak>(content.Breaks);
        foreach (DelayPiece piece in content.Pieces)
        {
            while (waiting.TryPeek(out DelayBreak next) && next.Time <= piece.Start) Add(waiting.Dequeue());
            Add(piece);
        }

        foreach (DelayBreak last in waiting) Add(last);
    }
}

/// <summary>What has entered a dead time and not yet come out, oldest first.</summary>
internal sealed record DelayContent(double DeadTime, DelayPiece[] Pieces, DelayBreak[] Breaks);

/// <summary>A jump or kink in the input. Its age is the number of times that it has been delayed already.</summary>
internal readonly record struct DelayBreak(double Time, int Age);

/// <summary>The input over one step.</summary>
internal readonly struct DelayPiece
{
    /// <summary>At each of <see cref="History.Nodes"/>.</summary>
    public readonly NodeValues Inputs;

    public DelayPiece(double start, double length, ReadOnlySpan<double> inputs)
    {
        Start = start;
        Length = length;
        inputs.CopyTo(Inputs);
    }

    public double Start { get; }

    public double Length { get; }

    [InlineArray(History.Points)]
    public struct NodeValues
    {
        private double first;
    }
}
