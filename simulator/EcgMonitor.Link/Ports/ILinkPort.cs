namespace EcgMonitor.Link.Ports;

/// <summary>One end of a cable. One thread reads while another writes. Once the cable is gone, both throw <see cref="IOException"/>.</summary>
internal interface ILinkPort : IDisposable
{
    /// <summary>Takes what has arrived. Returns 0 if nothing does within about 100 ms.</summary>
    int Read(byte[] buffer);

    /// <summary>Bytes that the line will not take in good time are dropped.</summary>
    void Write(ReadOnlySpan<byte> bytes);
}
