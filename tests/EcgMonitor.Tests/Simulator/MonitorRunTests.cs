using EcgMonitor.Analysis;
using EcgMonitor.Records;
using EcgMonitor.Simulator;

namespace EcgMonitor.Tests.Simulator;

public class MonitorRunTests
{
    [Fact]
    public void The_firmwares_first_frame_is_the_inputs_first_sample_on_every_lead()
    {
        float[][] leads = [.. Enumerable.Range(0, 8).Select(lead => Enumerable.Range(0, 300).Select(i => (1000f * lead) + (20 * i)).ToArray())];
        var run = new MonitorRun(new MemoryEcg("ramps", 250, [.. Enumerable.Range(0, 8).Select(lead => ((Lead)lead).ToString())], leads).Open());
        run.RunUntil(10);

        Assert.Equal(300, run.Loop.Analyzer.Frame);
        Assert.All(Enumerable.Range(8 * (300 - FrameHistory.Frames), 8 * FrameHistory.Frames), i => Assert.Equal(leads[i % 8][i / 8], run.Loop.Analyzer.History.Microvolts(i / 8, (Lead)(i % 8)), 3.0));
    }

    [Theory]
    [InlineData(128, 0, 8)]
    [InlineData(512.414, 0, 8)]
    [InlineData(360, 2, 6)]
    [InlineData(1000, -2, 4)]
    public void Beats_come_back_in_the_inputs_own_time(double rateHz, double clockErrorPercent, int channels)
    {
        var patient = new SyntheticPatient([new Scene(20), new Scene(40, HeartRhythm.Pvcs)], seed: 3, rateHz);
        var run = new MonitorRun(patient, new RunOptions { Chip = new ChipOptions { ClockErrorPercent = clockErrorPercent, Channels = channels }, StartFrame = int.MaxValue - 4999 });
        RunResult result = run.Finish();

        Assert.Equal(0, run.Loop.Health.Exceptions);
        Assert.Equal(60, result.HeartRate.Count);
        TrueBeat[] truth = [.. patient.Beats.Where(beat => beat.Seconds is > 3 and < 59.5)];
        Assert.All(truth, beat => Assert.Contains(result.Beats, found => Math.Abs((found.Sample / rateHz) - beat.Seconds) < 0.05 && found.Kind == beat.Kind));
        Assert.Empty(FalseBeats(result, patient));
    }

    [Theory]
    [InlineData(0.15)]
    [InlineData(0.3)]
    [InlineData(0.95)]
    public void The_last_beat_is_flushed_and_the_padding_adds_nothing(double secondsAfterLastBeat)
    {
        var patient = new SyntheticPatient(new Scene(30) { Bpm = 55, WanderMicrovolts = 500, MainsMicrovolts = 200 });
        MemoryEcg ecg = MemoryEcg.ReadAll(patient);
        double last = patient.Beats[20].Seconds;
        RunResult result = MonitorRun.Run(ecg.Slice(0, last + secondsAfterLastBeat).Open());

        Assert.Equal(last, result.Beats[^1].Seconds, 0.05);
        Assert.Equal(BeatKind.Normal, result.Beats[^1].Kind);
        Assert.Empty(result.Alarms);
        Assert.Equal((int)result.Seconds, result.HeartRate.Count);
    }

    [Fact]
    public void A_complex_that_the_end_cuts_off_is_not_called_ventricular()
    {
        var patient = new SyntheticPatient(new Scene(20));
        MemoryEcg ecg = MemoryEcg.ReadAll(patient);
        for (double after = -0.04; after < 0.15; after += 0.01)
        {
            Assert.All(MonitorRun.Run(ecg.Slice(0, patient.Beats[15].Seconds + after).Open()).Beats, beat => Assert.Equal(BeatKind.Normal, beat.Kind));
        }
    }

    [Theory]
    [InlineData("II", "II", true)]
    [InlineData("II,V1", "II,V1", true)]
    [InlineData("I,II,V1,V5", "I,II,V1,V5", true)]
    [InlineData("II,V1", "II", false)]
    [InlineData("II,V1", "V1", false)]
    [InlineData("I,II", "II", false)]
    public void A_gap_is_never_asystole_and_gives_no_false_beat(string leads, string lost, bool blind)
    {
        var patient = new SyntheticPatient(new Scene(50));
        MemoryEcg whole = MemoryEcg.ReadAll(patient);
        for (double start = 20; start < 20.9; start += 0.07)
        {
            double end = 15 + (2 * start) - 20;
            float[] Column(string name) => [.. whole.Leads[whole.LeadNames.ToList().IndexOf(name)].Select((value, i) =>
                !lost.Split(',').Contains(name) || i < start * 500 ? value : i < end * 500 ? float.NaN : value + 2000)];
            RunResult result = MonitorRun.Run(new MemoryEcg("gap", 500, leads.Split(','), [.. leads.Split(',').Select(Column)]).Open());

            Assert.Empty(FalseBeats(result, patient));
            Assert.Equal(blind ? [Condition.LeadOff, Condition.EcgLost] : [Condition.LeadOff], result.Alarms.Select(alarm => alarm.Kind).Distinct());
            Assert.Contains(result.Alarms, alarm => alarm.StartSeconds < start + 3 && alarm.EndSeconds > end);
            Assert.InRange(patient.Beats.Count(beat => beat.Seconds > 3) - result.Beats.Count(beat => beat.Seconds > 3), blind ? 17 : 0, blind ? 23 : 2);
        }
    }

    [Fact]
    public void A_read_error_is_thrown_and_not_taken_for_a_chip_fault() =>
        Assert.Equal("torn", Assert.Throws<InputException>(() => MonitorRun.Run(new TornSource())).Message);

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(5)]
    public void An_input_of_a_few_samples_ends(int samples)
    {
        RunResult result = MonitorRun.Run(new MemoryEcg("short", 360, ["II"], [new float[samples]]).Open());

        Assert.Equal(samples / 360.0, result.Seconds);
        Assert.Empty(result.Beats);
    }

    private static IEnumerable<FoundBeat> FalseBeats(RunResult result, SyntheticPatient patient) =>
        result.Beats.Where(found => patient.Beats.All(beat => Math.Abs(beat.Seconds - found.Seconds) > 0.15));

    private sealed class TornSource : IEcgSource
    {
        private int _reads;

        public string Name => "torn";

        public double SampleRateHz => 250;

        public IReadOnlyList<string> LeadNames => ["II"];

        public long? Length => null;

        public IReadOnlyList<string> Warnings => [];

        public int Read(Span<float> microvolts) => ++_reads < 4 ? microvolts.Length : throw new InputException("torn");

        public void Dispose()
        {
        }
    }
}
