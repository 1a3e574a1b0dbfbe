using System.Text;

namespace Flowsheet.Studies;

/// <summary>64-bit FNV-1a. It notices accidents, not forgeries. Case files depend on it, so it must not change.</summary>
internal readonly record struct Hash(ulong Value)
{
    private const ulong Prime = 0x100000001B3;

    public Hash()
        : this(0xCBF29CE484222325)
    {
    }

    public Hash Add(ReadOnlySpan<byte> bytes)
    {
        ulong value = Value;
        foreach (byte one in bytes) value = (value ^ one) * Prime;
        return new Hash(value);
    }

    public Hash Add(ulong number)
    {
        Span<byte> bytes = stackalloc byte[sizeof(ulong)];
        System.Buffers.Binary.BinaryPrimitives.WriteUInt64LittleEndian(bytes, number);
        return Add(bytes);
    }

    public Hash Add(string text) => Add((ulong)text.Length).Add(Encoding.UTF8.GetBytes(text));
}
