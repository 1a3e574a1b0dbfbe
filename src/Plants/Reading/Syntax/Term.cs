using Flowsheet.Units.Measures;

namespace Flowsheet.Reading.Syntax;

/// <summary>A parsed expression. The offset counts characters from the start of its text.</summary>
internal abstract record Term(int Offset);

/// <summary>A number as written, with its sign, and with no unit if it is bare.</summary>
internal sealed record Quantity(double Number, Measure? Unit, int Offset) : Term(Offset);

/// <summary>A name with its dots, such as <c>T1.concentration.A</c>.</summary>
internal sealed record Name(string Text, int Offset) : Term(Offset);

/// <summary>A call of any name, in lower case. The parser does not know which functions exist.</summary>
internal sealed record Call(string Function, IReadOnlyList<Term> Arguments, int Offset) : Term(Offset);

/// <summary>Negate or Not.</summary>
internal sealed record Prefix(Operator Operator, Term Operand, int Offset) : Term(Offset);

/// <summary>
/// Operators of one precedence, applied from the left. It is flat so that a long sum is not a deep tree.
/// A power or a comparison has one operator.
/// </summary>
internal sealed record Operation(Term First, IReadOnlyList<Applied> Rest, int Offset) : Term(Offset);

/// <summary>An operator and what stands to its right. The offset is the operator's.</summary>
internal readonly record struct Applied(Operator Operator, Term Operand, int Offset);

internal enum Operator
{
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Less,
    AtMost,
    Greater,
    AtLeast,
    Equal,
    NotEqual,
    And,
    Or,
    Not,
    Negate,
}

/// <summary>How tightly a term binds, loosest first.</summary>
internal enum Precedence
{
    Or,
    And,
    Not,
    Comparison,
    Sum,
    Product,
    Sign,
    Power,
    Atom,
}
