using System.Runtime.Intrinsics;
using EcgMonitor.Analysis;

namespace EcgMonitor.Simulator;

/// <summary>
/// Takes invalid samples out of a signal without making a step, which would look like a beat. A lead holds its level
/// through a gap, and glides back to the signal afterwards. Once a gap is too long to ignore, its rows are marked.
/// </summary>
internal sealed class GapFiller(double rateHz)
{
    /// <summary>Shorter gaps are mostly a recorder's clipping, and could hide one beat at most.</summary>
    public const double LongGapSeconds = 0.2;

    private const double LongestGlideSeconds = 2;

    /// <summary>A glide takes this many times as long as its gap did.</summary>
    private const int GlidePerGap = 4;

    private readonly LeadState[] _leads = new LeadState[FrameHistory.Leads];
    private readonly long _longGapRows = (long)Math.Ceiling(LongGapSeconds * rateHz);
    private readonly long _longestGlideRows = (long)Math.Ceiling(LongestGlideSeconds * rateHz);
    private Vector256<float> _last;
    private bool _started;
    private bool _busy;

    /// <summary>Mends the rows in place, and gives each a mask of the leads that are in a long gap.</summary>
    public void Fill(Span<Vector256<float>> rows, Span<byte> missing)
    {
        if (!_started && !rows.IsEmpty)
        {
            Begin(rows);
        }

        missing.Clear();
        for (int row = 0; row < rows.Length; row++)
        {
            if (_busy || Invalid(rows[row]) != 0)
            {
                _last = row > 0 ? rows[row - 1] : _last;
                missing[row] = Mend(ref rows[row]);
            }
        }

        _last = rows.IsEmpty ? _last : rows[^1];
    }

    /// <summary>A mask of the leads that are not a number, or beyond anything that electrodes could carry.</summary>
    private static uint Invalid(Vector256<float> row) => Vector256.LessThan(Vector256.Abs(row), Vector256.Create(1e12f)).ExtractMostSignificantBits() ^ 0xFF;

    /// <summary>A lead that starts with a gap holds its first valid level, if that is in sight.</summary>
    private void Begin(ReadOnlySpan<Vector256<float>> rows)
    {
        _started = true;
        for (int row = rows.Length - 1; row >= 0; row--)
        {
            uint invalid = Invalid(rows[row]);
            for (int lead = 0; invalid != 0xFF && lead < _leads.Length && Invalid(rows[0]) != 0; lead++)
            {
                _last = ((invalid >> lead) & 1) == 0 ? _last.WithElement(lead, rows[row][lead]) : _last;
            }
        }
    }

    private byte Mend(ref Vector256<float> row)
    {
        uint invalid = Invalid(row);
        int missing = 0;
        _busy = false;
        for (int lead = 0; lead < _leads.Length; lead++)
        {
            ref LeadState state = ref _leads[lead];
            if (((invalid >> lead) & 1) != 0)
            {
                missing |= ++state.GapRows > _longGapRows ? 1 << lead : 0;
                row = row.WithElement(lead, _last[lead]);
            }
            else if (state.GapRows > 0 || state.GlideRows > 0)
            {
                row = row.WithElement(lead, row[lead] + Glide(ref state, _last[lead] - row[lead]));
            }

            _busy |= state.GapRows > 0 || state.GlideRows > 0;
        }

        return (byte)missing;
    }

    private float Glide(ref LeadState state, float step)
    {
        if (state.GapRows > 0)
        {
            state.GlideRows = Math.Min(state.GapRows * GlidePerGap, _longestGlideRows);
            state.OffsetPerRow = step / state.GlideRows;
            state.GapRows = 0;
        }

        return --state.GlideRows * state.OffsetPerRow;
    }

    private struct LeadState
    {
        public long GapRows;
        public long GlideRows;
        public float OffsetPerRow;
    }
}
