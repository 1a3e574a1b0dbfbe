namespace Flowsheet;

/// <summary>The true error of a run, estimated from two far tighter runs by methods of different families.</summary>
public sealed class VerifyResult
{
    internal VerifyResult(RunResult run) => Run = run;

    /// <summary>Every error is accepted, the references agree, and the balance closes.</summary>
    public bool IsTrusted => Problem is null;

    /// <summary>Why the run is not trusted.</summary>
    public string? Problem { get; internal set; }

    /// <summary>The time limit came before there was a verdict.</summary>
    public bool IsOutOfTime { get; internal set; }

    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <summary>The run that was judged.</summary>
    public RunResult Run { get; }

    /// <summary>The best solution known; null if any of the three runs failed.</summary>
    public RunResult? Reference { get; internal set; }

    public IReadOnlyList<string> ReferenceMethods { get; internal init; } = [];

    public double ReferenceTolerance { get; internal init; }

    /// <summary>They differ by under a tenth of the accepted error, in every output.</summary>
    public bool ReferencesAgree => Reference is not null && Errors.All(error => error.ReferencesAgree);

    /// <summary>In the order of <see cref="Plant.Columns"/>; empty without a <see cref="Reference"/>.</summary>
    public IReadOnlyList<OutputError> Errors { get; internal set; } = [];

    /// <summary>The stiffness ratio at times along the run.</summary>
    public IReadOnlyList<(double Time, double Ratio)> Stiffness { get; internal init; } = [];

    /// <summary>A tighter <c>rtol</c> that was tried and passed; null if none is needed or none was found.</summary>
    public double? SufficientTolerance { get; internal set; }

    /// <summary>The same for a fixed step, in the reporting time unit.</summary>
    public double? SufficientStep { get; internal set; }
}

/// <summary>How far one output of a run is from the reference, in the output's unit.</summary>
public sealed class OutputError
{
    internal OutputError()
    {
    }

    public string Name { get; internal init; } = "";

    /// <summary>The greatest difference over the rows; infinite if only one of the two runs has a value.</summary>
    public double Absolute { get; internal init; }

    /// <summary>
    /// What it is measured against: the output's greatest size, or its nominal size if that is round-off.
    /// </summary>
    public double Size { get; internal init; }

    public double Relative => Absolute == 0 ? 0 : Absolute / Size;

    /// <summary>How many leading digits of <see cref="Size"/> hold.</summary>
    public int Digits => (int)Math.Clamp(Math.Floor(-Math.Log10(Relative)), 0, 15);

    /// <summary>When it is worst.</summary>
    public double Time { get; internal init; }

    /// <summary>The error of the final value, relative to that value itself.</summary>
    public double FinalRelative { get; internal init; }

    /// <summary>The error at each row of the run.</summary>
    public IReadOnlyList<double> Differences { get; internal init; } = [];

    /// <summary>The difference between the two references at each row: how far the error itself may be off.</summary>
    public IReadOnlyList<double> Uncertainties { get; internal init; } = [];

    public bool IsAccepted { get; internal init; }

    public bool ReferencesAgree { get; internal init; }
}
