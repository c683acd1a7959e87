using EcgMonitor.Records;
using EcgMonitor.Simulator;
using EcgMonitor.Tests.Records;
using static EcgMonitor.Tests.Hazards.Trial;

namespace EcgMonitor.Tests.Hazards;

public class FileHazardTests : FileTest
{
    [Fact]
    public void Rows_that_a_table_lacks_raise_no_red_alarm_and_a_later_arrest_keeps_its_time() => Repeat(8, trial =>
    {
        const double Onset = 70;
        double from = trial.Between(5, 25), to = from + Math.Pow(10, trial.Between(-1, 1.5));
        MemoryEcg ecg = Samples(trial.Patient(trial.Sinus() with { Seconds = Onset }, new(RhythmKind.Asystole, 12)));
        IEnumerable<string> rows = ecg.Leads[ecg.LeadNames.ToList().IndexOf("II")].Select((value, i) => (Seconds: i / ecg.SampleRateHz, value))
            .Where(row => row.Seconds < from || row.Seconds > to).Select(row => FormattableString.Invariant($"{row.Seconds:F3},{row.value:F0}\n"));
        using IEcgSource source = EcgFiles.Open(Save("gap.csv", "time (s),II (uV)\n" + string.Concat(rows)));

        RunResult run = MonitorRun.Run(source);

        AssertNever(run, Red, 0, Onset + 2.5);
        AssertStays(run, AlarmChoice.Of("asystole"), Onset, 5);
    });

    [Fact]
    public void Any_flipped_bit_of_a_record_warns() => Repeat(60, trial =>
    {
        string record = SaveRecord("r", Wave(1000));
        byte[] bytes = Format16(Wave(1000));
        bytes[(int)trial.Between(0, bytes.Length - 1)] ^= (byte)(1 << (int)trial.Between(0, 7.9));
        Save("r.dat", bytes);

        Assert.Contains("checksum in r.hea is wrong", Read(record).Warnings);
    });
}
