using System.Runtime.CompilerServices;
using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Rhythm;
using EcgMonitor.Analysis.St;
using EcgMonitor.Link;
using EcgMonitor.Simulator;

namespace EcgMonitor.Bedside.Memory;

/// <summary>One step of a trend. Values are null where nothing was known.</summary>
internal sealed record TrendPoint(int? Bpm, int? LowestBpm, int? HighestBpm, int? Pvcs, int? StMicrovolts, string Alarm);

/// <summary>Heart rate, PVCs, ST and alarms, once a second for a day.</summary>
internal sealed class Trends
{
    public const int SecondsKept = 24 * 3600;
    public const int Points = 300;

    private const short Unknown = short.MinValue;

    private readonly Row[] _rows = new Row[SecondsKept];
    private long _firstSecond;
    private long _lastSecond = -1;

    public void Add(long frame, DeviceState state)
    {
        if (state is not { Vitals: { } vitals, Alarms: { } alarms })
        {
            return;
        }

        long second = frame / Timing.FramesPerSecond;
        ref Row row = ref _rows[second % SecondsKept];
        Priority alarm = ConditionMask.HighestPriority(alarms.Active & ~ConditionMask.Low);
        row.Alarm = row.SecondPlusOne == second + 1 && row.Alarm > alarm ? row.Alarm : alarm;
        row.SecondPlusOne = second + 1;
        row.Bpm = (short?)vitals.HeartRateBpm ?? Unknown;
        row.Pvcs = short.CreateSaturating(vitals.PvcsPerMinute);
        for (int lead = 0; lead < StLead.Count; lead++)
        {
            row.St[lead] = (short?)state.St[lead]?.LevelMicrovolts ?? Unknown;
        }

        _lastSecond = Math.Max(_lastSecond, second);
    }

    public void Clear() => _firstSecond = _lastSecond + 1;

    /// <summary>The last <paramref name="seconds"/> in <see cref="Points"/> steps, oldest first. The steps keep their places as time passes, so the curve does not shimmer.</summary>
    public TrendPoint[] Last(int seconds, int stLead)
    {
        int step = Math.Clamp(seconds, Points, SecondsKept) / Points;
        long first = ((_lastSecond / step) + 1 - Points) * step;
        return [.. Enumerable.Range(0, Points).Select(point => Summarise(first + ((long)point * step), step, stLead))];
    }

    private TrendPoint Summarise(long firstSecond, int seconds, int stLead)
    {
        Tally bpm = default, pvcs = default, st = default;
        Priority alarm = Priority.None;
        for (long second = Math.Max(firstSecond, _firstSecond); second < firstSecond + seconds; second++)
        {
            ref Row row = ref _rows[second % SecondsKept];
            if (row.SecondPlusOne == second + 1)
            {
                bpm.Add(row.Bpm);
                pvcs.Add(row.Pvcs);
                st.Add(row.St[stLead]);
                alarm = row.Alarm > alarm ? row.Alarm : alarm;
            }
        }

        return new TrendPoint(bpm.Mean, bpm.Lowest, bpm.Highest, pvcs.Highest, st.Mean, alarm.Name());
    }

    private struct Row
    {
        /// <summary>Tells this second's row from an empty one and from yesterday's.</summary>
        public long SecondPlusOne;
        public short Bpm;
        public short Pvcs;
        public Priority Alarm;
        public StLevels St;
    }

    [InlineArray(StLead.Count)]
    private struct StLevels
    {
        private short _first;
    }

    private struct Tally
    {
        private int _sum;
        private int _count;

        public int? Lowest { get; private set; }

        public int? Highest { get; private set; }

        public readonly int? Mean => _count == 0 ? null : (int)Math.Round((double)_sum / _count);

        public void Add(short value)
        {
            if (value != Unknown)
            {
                (_sum, _count) = (_sum + value, _count + 1);
                (Lowest, Highest) = (Math.Min(Lowest ?? value, value), Math.Max(Highest ?? value, value));
            }
        }
    }
}
