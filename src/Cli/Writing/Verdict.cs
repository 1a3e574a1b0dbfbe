namespace Flowsheet.Cli.Writing;

/// <summary>A judgement of a result, as the terminal and the page both give it.</summary>
internal sealed record Verdict(Ink Ink, string Headline, string Detail)
{
    public override string ToString() => $"{Headline} {Detail}".TrimEnd();
}
