namespace System;

/// <summary>What we use of the span in nanoFramework's mscorlib.</summary>
internal readonly ref struct SpanByte(byte[] array, int start, int length)
{
    public SpanByte(byte[] array)
        : this(array, 0, array.Length)
    {
    }

    public int Length => length;

    private Span<byte> Bytes => array.AsSpan(start, length);

    public byte[] ToArray() => Bytes.ToArray();

    public void CopyTo(SpanByte destination) => Bytes.CopyTo(destination.Bytes);
}
