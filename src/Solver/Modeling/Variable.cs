using Flowsheet.Solver.Symbolic;

namespace Flowsheet.Solver.Modeling;

/// <summary>Where a piece of the model comes from, so that messages can use the user's names.</summary>
/// <param name="Unit">The unit's name; empty for what belongs to the plant.</param>
/// <param name="What">A noun phrase that follows "the", such as "volume balance".</param>
/// <param name="At">The place in the file.</param>
internal sealed record Origin(string Unit, string What, SourcePosition At)
{
    public override string ToString() => Unit.Length == 0 ? $"the {What}" : $"the {What} of {Unit}";
}

internal enum Role
{
    Time,

    /// <summary>Constant in a run, but it may differ between runs.</summary>
    Parameter,

    /// <summary>Constant between events.</summary>
    Discrete,

    /// <summary>Constant in a run, and found at its start so that the initial values agree with the equations.</summary>
    Open,

    /// <summary>Found from the equations; a state if its rate of change occurs in them.</summary>
    Unknown,

    /// <summary>Another name for its definition, which may be given after it has been used.</summary>
    Alias,

    /// <summary>The usual size of its definition, as a constant.</summary>
    Size,

    /// <summary>Scratch space of a loop's solver.</summary>
    Work,
}

internal sealed class Variable(int number, Expr value, Role role, Origin origin)
{
    public int Number { get; } = number;

    public Expr Value { get; } = value;

    public Role Role { get; set; } = role;

    /// <summary>Its What is the variable's own name, such as "volume".</summary>
    public Origin Origin { get; } = origin;

    public string Name => RateOf is { } parent ? $"der({parent.Name})" : Origin.Unit.Length == 0 ? Origin.What : $"{Origin.Unit}.{Origin.What}";

    public Expr? Definition { get; set; }

    /// <summary>Its usual size, and for a parameter its value in the file.</summary>
    public Expr Nominal { get; set; } = 1;

    /// <summary>A state's or a discrete variable's initial value; the first guess for any other.</summary>
    public Expr Start { get; set; }

    /// <summary>Null for most; what only states, user's variables and heads have.</summary>
    public VariableDetail? Detail { get; set; }

    public Variable? Rate { get; set; }

    public Variable? RateOf { get; set; }

    /// <summary>It waits for something to set it: a stream's flow, a free field or a user's variable.</summary>
    public bool IsOpenEnd { get; set; }
}

internal sealed class VariableDetail
{
    /// <summary>It is meant to be integrated, if its rate of change occurs in an equation.</summary>
    public bool MayBeState { get; set; }

    /// <summary>Start is only a default, which a constraint may overrule.</summary>
    public bool StartIsDefault { get; set; }

    /// <summary>Start was written as the initial value, so it holds even if the variable is not integrated.</summary>
    public bool StartIsExplicit { get; set; }

    /// <summary>Where the initial value is, or should be, written.</summary>
    public SourcePosition? StartAt { get; set; }

    /// <summary>If no constraint settles the start, this is what the user must add.</summary>
    public string? MissingStart { get; set; }

    public Expr? Min { get; set; }

    public Expr? Max { get; set; }

    /// <summary>What atol is a fraction of, if that changes during a run. Otherwise it is Nominal.</summary>
    public Expr? ErrorScale { get; set; }

    /// <summary>An absolute error that never matters.</summary>
    public Expr Resolution { get; set; }

    /// <summary>A running total: it has no steady state, and is no part of the plant's dynamics.</summary>
    public bool IsTotal { get; set; }

    /// <summary>A head, whose equation is net outflow = 0 and rises with it. Cut off from all else, it sinks to Start.</summary>
    public bool IsPotential { get; set; }

    /// <summary>For a state that is an amount of matter, and so cannot be negative: its SI unit.</summary>
    public string? AmountUnit { get; set; }

    /// <summary>For a potential: what to try if its network has no solution.</summary>
    public string? Advice { get; set; }

    /// <summary>What an engineer reads in place of this state, such as a level for a volume.</summary>
    public Reading? Reading { get; set; }
}

/// <param name="Name">Within the unit, such as "concentration.A".</param>
/// <param name="Value">In SI.</param>
internal sealed record Reading(string Name, Expr Value);
