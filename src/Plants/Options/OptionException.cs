namespace Flowsheet;

/// <summary>
/// An option cannot be used as it was given. <see cref="ArgumentException.ParamName"/> is the name of its property,
/// so that a program with other names for its options can tell its user in those.
/// </summary>
public sealed class OptionException : ArgumentException
{
    internal OptionException(string option, string reason, string fix)
        : base(null, option)
    {
        Reason = reason;
        Fix = fix;
    }

    /// <summary>What follows the option's name in a sentence, such as "needs a time with its unit".</summary>
    public string Reason { get; }

    /// <summary>The likely fix.</summary>
    public string Fix { get; }

    public override string Message => $"{ParamName} {Reason}. {Fix}";
}
