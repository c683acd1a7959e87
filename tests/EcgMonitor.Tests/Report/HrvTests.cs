using EcgMonitor.Analysis;
using EcgMonitor.Records;
using EcgMonitor.Review.Hrv;
using EcgMonitor.Simulator;

namespace EcgMonitor.Tests.Report;

public class HrvTests
{
    [Fact]
    public void The_time_measures_are_those_worked_out_by_hand()
    {
        HrvMeasures hrv = Measure(Beats([800, 850, 780, 840, 830, 820]));

        // Deviations -20, 30, -40, 20, 10, 0 and steps 50, -70, 60, -10, -10. A step of exactly 50 does not count.
        Assert.Equal(820, hrv.MeanNnMs, 1e-6);
        Assert.Equal(Math.Sqrt(3400 / 5.0), hrv.SdnnMs, 1e-6);
        Assert.Equal(Math.Sqrt(11_200 / 5.0), hrv.RmssdMs.Value, 1e-6);
        Assert.Equal(40, hrv.Pnn50Percent.Value, 1e-6);
        Assert.Null(hrv.Spectrum);
        Assert.Null(hrv.SdannMs);
    }

    /// <summary>A sine of amplitude A has the power A²/2.</summary>
    [Theory]
    [InlineData(130, 800, 40, 20)]
    [InlineData(300, 1000, 10, 50)]
    [InlineData(3600, 600, 30, 30)]
    public void Two_sines_come_out_as_LF_and_HF_within_3_percent(double seconds, double meanMs, double lfMs, double hfMs)
    {
        HrvMeasures hrv = Measure(Modulated(seconds, time => meanMs + (lfMs * Sine(0.1, time)) + (hfMs * Sine(0.25, time))));

        Assert.Equal(1, hrv.Spectrum.LfMs2 / (lfMs * lfMs / 2), 0.03);
        Assert.Equal(1, hrv.Spectrum.HfMs2 / (hfMs * hfMs / 2), 0.03);
        Assert.Equal(1, hrv.SdnnMs / Math.Sqrt(((lfMs * lfMs) + (hfMs * hfMs)) / 2), 0.03);
    }

    [Fact]
    public void A_slow_drift_is_in_SDANN_and_in_neither_band()
    {
        HrvMeasures hrv = Measure(Modulated(899, time => 700 + (time / 3)));

        Assert.Equal(100, hrv.SdannMs.Value, 1.0);
        Assert.InRange(hrv.Spectrum.LfMs2 + hrv.Spectrum.HfMs2, 0, 0.01);
    }

    [Fact]
    public void Ectopic_missed_and_false_beats_add_no_variability()
    {
        List<FoundBeat> beats = Beats(Enumerable.Repeat(800.0, 400));
        beats[50] = beats[50] with { Kind = BeatKind.Ventricular, Seconds = beats[50].Seconds - 0.1 };
        beats[100] = beats[100] with { Kind = BeatKind.Supraventricular, Seconds = beats[100].Seconds - 0.1 };
        beats[150] = beats[150] with { Seconds = beats[150].Seconds - 0.15 };
        beats.RemoveAt(200);
        beats.Insert(300, beats[300] with { Seconds = beats[300].Seconds - 0.4 });

        HrvMeasures hrv = Measure(beats);

        Assert.Equal(400 - 9, hrv.Intervals);
        Assert.InRange(hrv.SdnnMs + hrv.RmssdMs.Value + hrv.Spectrum.HfMs2, 0, 1e-6);
    }

    [Fact]
    public void No_step_and_no_spectrum_spans_a_stretch_of_noise()
    {
        List<FoundBeat> beats = Modulated(220, time => time < 105 ? 800 : 900);

        HrvMeasures hrv = HrvMeasures.Of(Tachogram.Of(beats, [new AlarmEpisode(Condition.Noise, 100, 110)]));

        Assert.Equal(0, hrv.RmssdMs.Value, 1e-6);
        Assert.Null(hrv.Spectrum);
    }

    [Fact]
    public void Too_few_beats_give_no_measures() => Assert.Null(Measure(Beats([800, 800, 800])));

    /// <summary>Holds the figures of docs/report.md.</summary>
    [DataFact]
    public void The_firmwares_beats_give_the_HRV_of_the_reference_labels()
    {
        // The records that were picked at random, and not for their arrhythmias, without the paced ones.
        (HrvMeasures Found, HrvMeasures Reference)[] records = [.. EcgFiles.Expand(Repo.Data("mitdb"))
            .Where(record => Path.GetFileName(record) is ['1', ..] and not ("102" or "104" or "107")).Select(FoundAndReference)];
        double[] Errors(Func<HrvMeasures, double?> measure) => [.. records.Select(record => 100 * Math.Abs((measure(record.Found) / measure(record.Reference)).Value - 1)).Order()];

        Assert.Equal(20, records.Length);
        Assert.InRange(Errors(hrv => hrv.SdnnMs)[10], 0, 1);
        Assert.InRange(Errors(hrv => hrv.SdnnMs)[^1], 0, 12);
        Assert.InRange(Errors(hrv => hrv.RmssdMs)[10], 0, 4);
        Assert.InRange(Errors(hrv => hrv.RmssdMs)[^3], 0, 10);
    }

    private static (HrvMeasures Found, HrvMeasures Reference) FoundAndReference(string record)
    {
        static BeatKind Kind(int code) =>
            code is AnnotationCode.Normal or AnnotationCode.LeftBundleBranchBlock or AnnotationCode.RightBundleBranchBlock ? BeatKind.Normal : BeatKind.Unknown;

        using IEcgSource source = EcgFiles.Open(record);
        RunResult run = MonitorRun.Run(source);
        IEnumerable<Annotation> labels = AnnotationFile.Read(record + ".atr").Where(label => AnnotationCode.IsBeat(label.Code));
        return (HrvMeasures.Of(Tachogram.Of(run.Beats, run.Alarms)), Measure([.. labels.Select(label => new FoundBeat(label.Sample, label.Sample / run.SampleRateHz, Kind(label.Code)))]));
    }

    private static double Sine(double hertz, double seconds) => Math.Sin(2 * Math.PI * hertz * seconds);

    private static HrvMeasures Measure(List<FoundBeat> beats) => HrvMeasures.Of(Tachogram.Of(beats, []));

    private static List<FoundBeat> Beats(IEnumerable<double> intervalsMs)
    {
        double seconds = 0;
        return [.. intervalsMs.Prepend(0).Select(ms => new FoundBeat(0, seconds += ms / 1000, BeatKind.Normal))];
    }

    /// <summary>Beats whose interval is the function's value at the time when the interval ends.</summary>
    private static List<FoundBeat> Modulated(double seconds, Func<double, double> intervalMs)
    {
        List<double> intervals = [];
        for (double time = 0; time < seconds; time += intervals[^1] / 1000)
        {
            intervals.Add(Enumerable.Range(0, 5).Aggregate(800.0, (ms, _) => intervalMs(time + (ms / 1000))));
        }

        return Beats(intervals);
    }
}
