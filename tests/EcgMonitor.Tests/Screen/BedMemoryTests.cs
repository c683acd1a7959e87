using System.Runtime.InteropServices;
using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Rhythm;
using EcgMonitor.Bedside.Memory;
using EcgMonitor.Link;

namespace EcgMonitor.Tests.Screen;

public class BedMemoryTests
{
    private readonly BedMemory _memory = new();

    [Fact]
    public void A_reader_gets_each_sample_and_beat_once_and_a_gap_as_no_signal()
    {
        Cursor cursor = default;
        _memory.Add(Samples(0, code: 21));
        Assert.Equal([1, 1, 1, 1], LeadII(_memory.Read(ref cursor).Signal));

        _memory.Add(Samples(6, code: 42));
        _memory.Add(new BeatMessage(0, 1, BeatKind.Ventricular, 0, 0, 0, 0, false));
        Stretch next = _memory.Read(ref cursor).Signal;
        Assert.Equal([float.NaN, float.NaN, 2, 2, 2, 2], LeadII(next));
        Assert.Equal([new BeatMark(1, "V")], next.Beats);
        Assert.Empty(_memory.Read(ref cursor).Signal.Beats);
    }

    [Fact]
    public void A_VT_keeps_its_strip_through_any_number_of_PVCs()
    {
        for (int frame = 0; frame < 100_000; frame += 4)
        {
            _memory.Add(Samples(frame, code: frame is >= 4000 and < 5000 ? 21 : 0));
            _memory.Add(new AlarmChangeMessage(0, frame, frame is >= 5000 and < 6000 ? ConditionMask.Vt : frame % 500 < 100 ? ConditionMask.Pvc : 0));
        }

        PastAlarm[] alarms = _memory.PastAlarms();
        float[] strip = LeadII(_memory.Strip(alarms[^1].Id));
        Assert.Equal(AlarmHistory.KeptPerPriority + 1, alarms.Length);
        Assert.Equal(("Ventricular tachycardia", 4), (alarms[^1].Title, alarms[^1].Seconds));
        Assert.Equal((4000, 2000, 2999), (strip.Length, Array.IndexOf(strip, 1), Array.LastIndexOf(strip, 1)));
    }

    [Fact]
    public void A_days_trend_shows_a_short_event_and_not_yesterday()
    {
        for (int second = 0; second < 100_000; second++)
        {
            _memory.Add(Report(second, bpm: second switch { < 10_000 => 30, 50_000 => 190, > 99_000 => null, _ => 70 }, second == 50_000 ? ConditionMask.Vt : 0));
        }

        TrendPoint[] day = _memory.Trend(24 * 3600, (int)Lead.II);
        Assert.Equal(new TrendPoint(70, 70, 190, 0, null, "high"), Assert.Single(day, point => point.Alarm != "none"));
        Assert.Equal(70, day.Min(point => point.LowestBpm));
        Assert.Null(day[^1].Bpm);
    }

    [Fact]
    public void A_restart_keeps_the_past_and_a_lost_device_leaves_no_numbers()
    {
        Cursor cursor = default;
        _memory.Add(Report(1, 70, ConditionMask.Vt, patient: 5));
        _memory.Add(new RestartMessage(500));
        _memory.Add(Report(3, 70, 0, patient: 0));
        Assert.Single(_memory.PastAlarms());

        _memory.Add(new ConnectionMessage(false, "Gone."));
        Assert.Null(_memory.Read(ref cursor).State.Vitals);
    }

    private static SamplesMessage Samples(long frame, int code) => new(frame, [.. Enumerable.Repeat(code, 32)]);

    private static StateMessage Report(int second, int? bpm, int active, int patient = 0) => new(second * 250L, new DeviceState
    {
        Vitals = new Vitals(bpm, 0, 0, 0xFF, Lead.II, Lead.V1, false, patient),
        Alarms = new AlarmState(active, 0, 0, Priority.None, Priority.None, 0),
    });

    private static float[] LeadII(Stretch stretch) => [.. MemoryMarshal.Cast<byte, float>(stretch.Samples).ToArray().Chunk(8).Select(row => MathF.Round(row[(int)Lead.II]))];
}
