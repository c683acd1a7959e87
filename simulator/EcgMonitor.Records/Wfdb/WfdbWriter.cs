using System.Text;

namespace EcgMonitor.Records.Wfdb;

/// <summary>Writes a WFDB record with one signal file, in format 16 or 24.</summary>
internal sealed class WfdbWriter(Stream signalFile, IReadOnlyList<string> leads, int bits, double stepMicrovolts)
{
    private readonly int[] _first = new int[leads.Count];
    private readonly int[] _sums = new int[leads.Count];
    private byte[] _bytes = [];
    private long _rows;

    /// <summary>Adds whole rows of one value a lead, NaN where there is none.</summary>
    public void Write(ReadOnlySpan<float> microvolts)
    {
        (int width, int max) = (bits / 8, (1 << (bits - 1)) - 1);
        Array.Resize(ref _bytes, microvolts.Length * width);
        for (int at = 0; at < microvolts.Length; _rows++)
        {
            for (int lead = 0; lead < _sums.Length; lead++, at++)
            {
                int sample = float.IsNaN(microvolts[at]) ? ~max : (int)Math.Clamp(Math.Round(microvolts[at] / stepMicrovolts), -max, max);
                _first[lead] = _rows == 0 ? sample : _first[lead];
                _sums[lead] += sample;
                for (int part = 0; part < width; part++)
                {
                    _bytes[(at * width) + part] = (byte)(sample >> (8 * part));
                }
            }
        }

        signalFile.Write(_bytes);
    }

    /// <summary>The header for what has been written to NAME.dat.</summary>
    public string Header(string name, double rateHz)
    {
        var text = new StringBuilder(FormattableString.Invariant($"{name} {leads.Count} {rateHz:0.######} {_rows}\n"));
        for (int lead = 0; lead < leads.Count; lead++)
        {
            text.Append(FormattableString.Invariant(
                $"{name}.dat {bits} {1000 / stepMicrovolts:0.##########}(0)/mV {bits} 0 {_first[lead]} {(short)_sums[lead]} 0 {InputFile.Plain(leads[lead])}\n"));
        }

        return text.ToString();
    }
}
