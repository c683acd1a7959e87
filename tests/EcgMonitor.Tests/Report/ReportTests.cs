using System.Globalization;
using System.Text.RegularExpressions;
using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Triage;
using EcgMonitor.Evaluation.Results;
using EcgMonitor.Records;
using EcgMonitor.Review.Report;
using EcgMonitor.Review.Wavelets;
using EcgMonitor.Simulator;
using EcgMonitor.Tests.Records;

namespace EcgMonitor.Tests.Report;

public class ReportTests : FileTest
{
    [Fact]
    public void The_page_has_every_part_a_strip_for_each_alarm_and_nothing_from_outside()
    {
        Scene[] script = [new(150), new(40, HeartRhythm.Bigeminy), new(20), new(15, HeartRhythm.Asystole), new(60)];
        EcgReport report = EcgReport.Of(() => new SyntheticPatient(script), new ReportOptions(), _ => { });

        string page = Page(report);

        Assert.All(["Triage verdict", "Heart rate", "Ectopic beats", "ST level", "Beat shapes", "Tachogram", "Poincar", "Spectrum", "RMSSD", WaveletOpinion.Caveat], part => Assert.Contains(part, page));
        Assert.Matches("Most urgent alarm</h3><b>Asystole", page);
        Assert.Contains(TriageText.NormalCaveat, page);
        Assert.Equal(report.Run.Alarms.Count, Regex.Count(page, "class=\"episode\""));
        Assert.DoesNotMatch("<script|src=|url\\(|href=\"(?!#|data:)|NaN|Infinity|∞|\\{[A-Z]\\w+}", Regex.Replace(page, "base64,[^\"]*", ""));
        Assert.Equal(
            [(BeatKind.Normal, false), (BeatKind.Ventricular, true)],
            report.Shapes.Where(shape => shape.Beats > 5).Select(shape => (shape.Kind, shape.Exact)));
    }

    [Theory]
    [InlineData(Urgency.Emergency, null, "class=\"emergency\".*<b>Emergency</b>", true)]
    [InlineData(Urgency.Urgent, Condition.Af, "<b>Abnormal, urgent</b>", true)]
    [InlineData(Urgency.Routine, Condition.Pvc, "<b>Abnormal, routine</b>", true)]
    [InlineData(Urgency.Routine, Condition.Vt, "<b>Abnormal</b>", false)]
    public void The_summary_has_the_urgency_findings_and_scores_but_nothing_reassures_beside_a_red_alarm(object urgency, Condition? alarm, string heading, bool hasScores)
    {
        var last = new TriageChange(10, Verdict.Abnormal, 0) { Urgency = (Urgency)urgency, Findings = FindingMask.StElevation, Walls = Wall.Inferior };
        var run = new RunResult("a", 250, 60, [], [], alarm is { } kind ? [new(kind, 5, 8)] : []);
        var boxes = new VerdictBoxes(new RecordAnalysis("a", "", [], run, [last], [], []) { LastMeasurements = new(70, 90, 400, 410, []) { Scores = [0.5, 0.25, 0, 0, 1] } });

        Assert.Matches(heading, boxes.Boxes().ToString());
        Assert.Contains("<li>ST elevation: inferior</li>", boxes.Boxes().ToString());
        Assert.Equal(hasScores, boxes.Scores().ToString().Contains("Infarct</dt><dd><b>0.25", StringComparison.Ordinal));
    }

    [Fact]
    public void Af_is_named_before_the_irregular_rhythm() =>
        Assert.Equal([Condition.Af, Condition.Irregular], StripChoice.ByUrgency([new(Condition.Irregular, 1, null), new(Condition.Af, 2, null)]).Select(kind => kind.Key));

    [Fact]
    public void An_earlier_emergency_is_named_and_takes_the_green_from_a_normal_end()
    {
        TriageChange[] changes = [new(70, Verdict.Abnormal, 0) { Urgency = Urgency.Emergency, Findings = FindingMask.StElevation }, new(200, Verdict.Normal, 0) { Urgency = Urgency.None }];

        string boxes = new VerdictBoxes(new RecordAnalysis("a", "", [], new RunResult("a", 250, 300, [], [], []), changes, [], [])).Boxes().ToString();

        Assert.Matches("An emergency from [0:]*1:10: ST elevation", boxes);
        Assert.DoesNotContain("class=\"normal\"", boxes);
    }

    [Fact]
    public void An_alarms_strip_shows_the_signal_of_its_time()
    {
        EcgReport report = EcgReport.Of(() => new SyntheticPatient(new Scene(40), new Scene(30, HeartRhythm.Asystole)), new ReportOptions(), _ => { });

        Excerpt[] strips = report.AlarmStrips.Single(pair => pair.Key.Kind == Condition.Asystole).Value;

        Assert.Equal(["II", "V1"], strips[0].Ecg.LeadNames);
        Assert.InRange(strips[0].Ecg.Leads[0].Max(), 800, 2000);
        Assert.InRange(strips[1].Ecg.Leads[0].Max(), -200, 200);
    }

    [Fact]
    public void A_ventricular_beat_in_the_last_second_of_a_strip_is_in_the_verdict()
    {
        MemoryEcg ecg = MemoryEcg.ReadAll(new SyntheticPatient(new Scene(20), new Scene(20, HeartRhythm.Pvcs)));
        double first = MonitorRun.Run(ecg.Open()).Beats.First(beat => beat.Kind == BeatKind.Ventricular).Seconds;

        Assert.Equal(Verdict.Abnormal, EcgReport.Of(ecg.Slice(0, first + 0.5).Open, new ReportOptions(), _ => { }).Analysis.LastVerdict.Verdict);
    }

    [Fact]
    public void A_strip_is_drawn_at_25_mm_a_second_and_10_mm_a_millivolt_with_its_gaps()
    {
        // 2 mV from 1 s to 2 s, and no values from 4 s to 5 s.
        float[] lead = [.. Enumerable.Range(0, 3600).Select(i => i is >= 500 and <= 1000 ? 2000 : i is > 2000 and < 2500 ? float.NaN : 0f)];

        string svg = new PaperStrip("test", new MemoryEcg("a", 500, ["II"], [lead]), 0).Draw().ToString();

        // 20 units a millimetre, after 10 mm for the calibration pulse.
        Assert.Matches("width=\"190mm\" height=\"40mm\" viewBox=\"0 0 3800 800\"", svg);
        Assert.Contains("d=\"M200 600l0 0 499 0 1-400 500 0 1 400 999 0M2700 600l0 0 1099 0\"", svg);
    }

    [Fact]
    public void Leaving_out_points_moves_a_trace_by_no_more_than_10_microvolts()
    {
        MemoryEcg ecg = MemoryEcg.ReadAll(new SyntheticPatient(new Scene(PaperStrip.Seconds, HeartRhythm.Bigeminy)));
        string svg = new PaperStrip("test", ecg with { LeadNames = ["II"], Leads = [ecg.Leads[1]] }, 0).Draw().ToString();
        int[] numbers = [.. Regex.Matches(Regex.Match(svg, "trace\" d=\"([^\"]*)").Groups[1].Value, "-?\\d+").Select(number => int.Parse(number.Value, CultureInfo.InvariantCulture))];

        // At 500 Hz a sample is one unit wide, and a unit is 5 uV high.
        List<double> drawn = [numbers[1]];
        foreach (int[] step in numbers[4..].Chunk(2))
        {
            double from = drawn[^1];
            drawn.AddRange(Enumerable.Range(1, step[0]).Select(i => from + ((double)step[1] * i / step[0])));
        }

        double[] errors = [.. drawn.Zip(ecg.Leads[1], (y, microvolts) => (5 * y) + microvolts)];
        Assert.Equal(ecg.Length, drawn.Count);
        Assert.InRange(errors.Max() - errors.Min(), 0, 20);
        Assert.InRange(numbers.Length / 2, 1, ecg.Length / 2);
    }

    [Fact]
    public void With_too_many_alarms_every_kind_keeps_its_first_and_longest_and_high_priority_goes_first()
    {
        IEnumerable<AlarmEpisode> Many(Condition kind, int count) => Enumerable.Range(0, count).Select(i => new AlarmEpisode(kind, i * 10, (i * 10) + (i == 7 ? 9 : 1)));
        var run = new RunResult("a", 250, 86_400, [], [], [.. Many(Condition.Pvc, 8000), .. Many(Condition.Pause, 300), .. Many(Condition.Vt, 50), .. Many(Condition.Noise, 1)]);

        HashSet<AlarmEpisode> chosen = StripChoice.Choose(run, 101);

        Assert.Equal([50, 25, 25, 1], new[] { Condition.Vt, Condition.Pause, Condition.Pvc, Condition.Noise }.Select(kind => chosen.Count(alarm => alarm.Kind == kind)));
        Assert.Superset(new HashSet<double> { 0, 70, 79_990 }, chosen.Where(alarm => alarm.Kind == Condition.Pvc).Select(alarm => alarm.StartSeconds).ToHashSet());
    }

    [Fact]
    public void Alarms_without_a_strip_are_still_listed()
    {
        EcgReport report = EcgReport.Of(() => new SyntheticPatient(new Scene(120, HeartRhythm.Pvcs)), new ReportOptions(MostStrips: 2), _ => { });

        string page = Page(report);

        Assert.Equal(2, Regex.Count(page, "class=\"episode\""));
        Assert.True(report.Run.Alarms.Count > 5);
        Assert.All(report.Run.Alarms.Except(report.AlarmStrips.Keys), alarm => Assert.Contains($"{Words.Clock(alarm.StartSeconds)} (", page));
    }

    [Fact]
    public void A_day_with_thousands_of_alarms_gives_a_page_of_a_few_megabytes()
    {
        SaveRecord("part", MemoryEcg.ReadAll(new SyntheticPatient([new Scene(600, HeartRhythm.Pvcs) { EctopicEvery = 20 }], seed: 1, sampleRateHz: 250)).Leads[1]);
        string day = Save("day.hea", "day/144 1 250\n" + string.Concat(Enumerable.Repeat("part 150000\n", 144)));

        var run = Ecgmon.Run("report", day, "--out", PathOf("day.html"), "--json");

        string page = File.ReadAllText(PathOf("day.html"));
        Assert.InRange(run.JsonLines[0].GetProperty("alarms").GetInt32(), 3000, 10_000);
        Assert.Equal(ReportOptions.DefaultStrips, Regex.Count(page, "class=\"episode\""));
        Assert.Contains("<td class=\"text\">23:00</td>", page);
        Assert.InRange(page.Length, 0, 8_000_000);
    }

    [Theory]
    [InlineData(10, "0.5")]
    [InlineData(10_000, "0")]
    [InlineData(10_000, "NaN")]
    public void A_tiny_flat_or_empty_recording_still_gets_a_page(int rows, string value)
    {
        string input = Save("a.csv", CsvTests.Table("time,II (mV)\n", "{0}," + value, rows: rows));

        Assert.Equal(0, Ecgmon.Run("report", input, "--out", PathOf("a.html")).ExitCode);

        string page = File.ReadAllText(PathOf("a.html"));
        Assert.Contains("too few intervals", page);
        Assert.Contains("no second opinion", page);
        Assert.DoesNotMatch("NaN|<b>Normal</b>", page);
    }

    [Fact]
    public void A_files_text_stays_text()
    {
        string input = Save("R&D's {0}.csv", CsvTests.Table("time,ECG <i>x</i> (mV)\n", "{0},{1}", rows: 5000));

        var run = Ecgmon.Run("report", input, "--out", PathOf("a.html"), "--json");

        string page = File.ReadAllText(PathOf("a.html"));
        Assert.Equal("R&D's {0}", run.JsonLines[0].GetProperty("name").GetString());
        Assert.Contains("<h1>R&amp;D&#39;s {0}</h1>", page);
        Assert.Contains("ECG &lt;i&gt;x", page);
        Assert.DoesNotContain("<i>", page);
    }

    [Theory]
    [InlineData("missing", "a.html", "no such file")]
    [InlineData("r", "r.dat", "would replace the input")]
    [InlineData("r", "", "not a file name")]
    public void A_bad_path_gets_one_line_and_no_file(string input, string output, string cause)
    {
        SaveRecord("r", Wave(1000));

        var run = Ecgmon.Run("report", PathOf(input), "--out", PathOf(output));

        Assert.Equal(2, run.ExitCode);
        Assert.Contains(cause, Assert.Single(run.Error.Split('\n', StringSplitOptions.RemoveEmptyEntries)));
        Assert.Equal(2, Directory.GetFileSystemEntries(Folder).Length);
    }

    private static string Page(EcgReport report)
    {
        using var writer = new StringWriter();
        ReportPage.Write(writer, report);
        return writer.ToString();
    }
}
