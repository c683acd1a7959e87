using CsvHelper;

namespace EcgMonitor.Records.Text;

/// <summary>Writes an ECG as CSV: a column of seconds, then one of millivolts for each lead, empty where there is no value.</summary>
internal sealed class CsvEcgWriter : IDisposable
{
    private readonly CsvWriter _csv;
    private readonly int _leads;
    private readonly double _rateHz;
    private long _rows;

    public CsvEcgWriter(Stream stream, IReadOnlyList<string> leads, double rateHz)
    {
        _csv = CsvWriter.Create(stream, new CsvWriterOptions { NewLine = "\n", Injection = CsvInjection.Escape }, leaveOpen: true);
        _leads = leads.Count;
        _rateHz = rateHz;
        _csv.WriteField("time (s)");
        foreach (string lead in leads)
        {
            _csv.WriteField($"{lead} (mV)");
        }

        _csv.EndRecord();
    }

    public void Write(ReadOnlySpan<float> microvolts)
    {
        for (; microvolts.Length >= _leads; microvolts = microvolts[_leads..])
        {
            WriteMillionths(_rows++ * 1e6 / _rateHz);
            foreach (float value in microvolts[.._leads])
            {
                if (float.IsNaN(value))
                {
                    _csv.WriteField("");
                }
                else
                {
                    WriteMillionths(value * 1e3);
                }
            }

            _csv.EndRecord();
        }
    }

    public void Dispose() => _csv.Dispose();

    /// <summary>As a decimal, which has no exponent and no negative zero.</summary>
    private void WriteMillionths(double count) => _csv.WriteField((long)Math.Round(count) / 1_000_000m);
}
