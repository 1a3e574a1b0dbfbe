namespace Flowsheet.Solver;

/// <summary>A place in a user's file. Lines and columns count from 1; a line of 0 means the file as a whole.</summary>
internal readonly record struct SourcePosition(string File, int Line, int Column)
{
    public SourcePosition Shifted(int columns) => this with { Column = Column + columns };

    public override string ToString() => Line > 0 ? $"{File}:{Line}:{Column}" : File;
}
