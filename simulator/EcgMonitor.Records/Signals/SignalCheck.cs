namespace EcgMonitor.Records.Signals;

/// <summary>Watches the leads go by, for gaps and for a size that points to a wrong unit.</summary>
internal sealed class SignalCheck(IReadOnlyList<string> leads, double rateHz)
{
    // A QRS spans 0.2 to 5 mV, and a wrong unit is out by a factor of 1,000.
    private const float SmallestMicrovolts = 20;
    private const float LargestMicrovolts = 100_000;
    private const int CheckedSeconds = 60;

    private readonly double[] _missingRows = new double[leads.Count];
    private readonly long[] _rows = new long[leads.Count];
    private float _smallestSpan = float.PositiveInfinity;
    private float _largestSpan;

    /// <summary>Takes the next samples of a lead, which cover <paramref name="rows"/> rows.</summary>
    public void Add(int lead, ReadOnlySpan<float> microvolts, int missing, int rows)
    {
        _missingRows[lead] += missing == 0 ? 0 : (double)missing * rows / microvolts.Length;
        if (_rows[lead] < CheckedSeconds * rateHz && Span(microvolts) is > 0 and var span)
        {
            _smallestSpan = Math.Min(_smallestSpan, span);
            _largestSpan = Math.Max(_largestSpan, span);
        }

        _rows[lead] += rows;
    }

    public IEnumerable<string> Warnings()
    {
        foreach (var alike in leads.Zip(_missingRows).Where(lead => lead.Second > 0).GroupBy(lead => lead.Second, lead => lead.First))
        {
            yield return $"Gaps in {InputFile.List(alike)}: {alike.Key / rateHz:0.###} s without values.";
        }

        if (_largestSpan is > 0 and < SmallestMicrovolts)
        {
            yield return $"At its start the signal spans only {_largestSpan:G2} uV, too little for an ECG. Is the unit right?";
        }

        if (_largestSpan > 0 && _smallestSpan > LargestMicrovolts)
        {
            yield return $"At its start the signal spans {_smallestSpan / 1000:N0} mV, too much for an ECG. Is the unit right?";
        }
    }

    private static float Span(ReadOnlySpan<float> samples)
    {
        (float low, float high) = (float.PositiveInfinity, float.NegativeInfinity);
        foreach (float sample in samples)
        {
            low = sample < low ? sample : low;
            high = sample > high ? sample : high;
        }

        return high - low;
    }
}
