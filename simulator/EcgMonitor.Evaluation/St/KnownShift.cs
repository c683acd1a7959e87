using EcgMonitor.Evaluation.Triage;
using EcgMonitor.Records;

namespace EcgMonitor.Evaluation.St;

/// <summary>Errors of the ST level in microvolts under one kind of wander. A reading that is withheld counts as outside the tolerance.</summary>
internal sealed record ShiftScore(string Wander, int Readings, double? WithinTolerance, double? Withheld, double? MeanAbsoluteMicrovolts, int? WorstMicrovolts);

/// <summary>Adds a known ST shift and baseline wander to real sinus rhythm, and compares the level with that of the untouched record.</summary>
internal static class KnownShift
{
    private const int Seconds = 60;

    /// <summary>Every reading from this second on is scored.</summary>
    private const int SettledSecond = 30;

    private static readonly int[] ShiftsMicrovolts = [-800, -400, -200, -100, 0, 100, 200, 400, 800];

    public static double ToleranceMicrovolts(double shift) => Math.Max(20, Math.Abs(shift) / 10);

    public static IReadOnlyList<ShiftScore> Run(DataFolder data, IEnumerable<string> sinusRecords)
    {
        IReadOnlyList<Subject> subjects = data.Map(sinusRecords, Subject.Load);
        return subjects.Count == 0 ? [] : [.. Wanders(data).Select(wander => Score(data, subjects, wander.Name, wander.Microvolts))];
    }

    /// <summary>Level from 50 to 200 ms after the beat's mark. It rises within the QRS complex and falls within the T wave.</summary>
    public static double Plateau(double secondsAfterQrs) => Math.Clamp(Math.Min((secondsAfterQrs - 0.01) / 0.04, (0.3 - secondsAfterQrs) / 0.1), 0, 1);

    /// <summary>Each as a function of the lead's number and the time.</summary>
    private static IEnumerable<(string Name, Func<int, double, double> Microvolts)> Wanders(DataFolder data)
    {
        yield return ("none", (_, _) => 0);
        yield return ("sine, 0.3 Hz, 1 mV peak to peak", (_, seconds) => 500 * Math.Sin(2 * Math.PI * 0.3 * seconds));
        yield return ("triangle, 0.1 Hz, 4 mV peak to peak", (_, seconds) => 800 * Math.Abs((seconds % 10) - 5));
        if (data.Find("noise") is { } folder)
        {
            MemoryEcg noise = EcgFiles.Load(Path.Join(folder, "bw"));
            yield return ("recorded (noise/bw)", (lead, seconds) => noise.Leads[lead % noise.Leads.Length][(int)(seconds * noise.SampleRateHz) % noise.Length]);
        }
    }

    private static ShiftScore Score(DataFolder data, IReadOnlyList<Subject> subjects, string name, Func<int, double, double> wander)
    {
        (int? Error, int Shift)[] readings =
        [
            .. data.Map(subjects.SelectMany(_ => ShiftsMicrovolts, (subject, shift) => (subject, shift)), item => item.subject.Errors(item.shift, wander)).SelectMany(errors => errors),
        ];
        int[] errors = [.. readings.Select(reading => reading.Error).OfType<int>().Select(Math.Abs)];
        return new ShiftScore(
            name, readings.Length, Share.Percent(readings, reading => reading.Error is { } error && Math.Abs(error) <= ToleranceMicrovolts(reading.Shift)),
            Share.Percent(readings, reading => reading.Error is null), errors.Length > 0 ? Math.Round(errors.Average(), 1) : null, errors.Length > 0 ? errors.Max() : null);
    }

    private sealed record Subject(MemoryEcg Ecg, double[] Shape, StTrend Untouched)
    {
        public static Subject Load(string record)
        {
            MemoryEcg ecg = EcgFiles.Load(record).Slice(0, Seconds);
            double[] shape = new double[ecg.Length];
            foreach (Annotation beat in AnnotationFile.Read(record + ".atr").Where(mark => AnnotationCode.IsBeat(mark.Code) && mark.Sample >= 0))
            {
                for (long sample = beat.Sample; sample < Math.Min(ecg.Length, beat.Sample + ecg.SampleRateHz); sample++)
                {
                    shape[sample] += Plateau((sample - beat.Sample) / ecg.SampleRateHz);
                }
            }

            return new Subject(ecg, shape, StTrend.Of(ecg));
        }

        public (int? Error, int Shift)[] Errors(int shift, Func<int, double, double> wander)
        {
            float[][] leads = [.. Ecg.Leads.Select((lead, number) => lead.Select((value, at) => (float)(value + (shift * Shape[at]) + wander(number, at / Ecg.SampleRateHz))).ToArray())];
            return
            [
                .. StTrend.Of(Ecg with { Leads = leads }).Leads.Zip(Untouched.Leads)
                    .SelectMany(lead => lead.First.Zip(lead.Second).Skip(SettledSecond - 1))
                    .Where(level => level.Second is not null).Select(level => (level.First - level.Second - shift, shift)),
            ];
        }
    }
}
