namespace EcgMonitor.Records.Wfdb;

/// <summary>The samples of one signal file, in the order in which they are stored.</summary>
internal sealed class SampleStream : IDisposable
{
    private const int BlockGroups = 8192;

    private readonly FileStream _file;
    private readonly SampleFormat _format;
    private readonly byte[] _bytes;
    private readonly int[] _samples;
    private int _count;
    private int _next;

    public SampleStream(string path, SampleFormat format, long byteOffset)
    {
        _file = InputFile.Open(path);
        _file.Position = Math.Min(byteOffset, _file.Length);
        _format = format;
        Length = format.SamplesIn(_file.Length - _file.Position);
        int groups = (int)Math.Min(BlockGroups, (Length / format.Samples) + 1);
        _bytes = new byte[groups * format.Bytes];
        _samples = new int[groups * format.Samples];
    }

    /// <summary>The samples that the file holds, of all its signals together.</summary>
    public long Length { get; }

    /// <summary>Fills the span, unless the file ends first, and returns the count.</summary>
    public int Read(Span<int> samples)
    {
        int done = 0;
        while (done < samples.Length && (_next < _count || Refill()))
        {
            int count = Math.Min(samples.Length - done, _count - _next);
            _samples.AsSpan(_next, count).CopyTo(samples[done..]);
            _next += count;
            done += count;
        }

        return done;
    }

    public void Dispose() => _file.Dispose();

    private bool Refill()
    {
        int read = _file.ReadAtLeast(_bytes, _bytes.Length, throwOnEndOfStream: false);
        int groups = (read + _format.Bytes - 1) / _format.Bytes;
        _format.Decode(_bytes.AsSpan(0, groups * _format.Bytes), _samples);
        _count = (int)_format.SamplesIn(read);
        _next = 0;
        return _count > 0;
    }
}
