using EcgMonitor.Analysis;
using EcgMonitor.Analysis.St;
using EcgMonitor.Analysis.Triage;
using EcgMonitor.Records;
using EcgMonitor.Simulator;

namespace EcgMonitor.Evaluation.St;

/// <summary>The device's intervals, axis and findings at the end of a strip. What it withholds is null.</summary>
internal sealed record StripWaves(int? PrMs, int? QrsMs, int? QtMs, int? AxisDegrees, int Findings, int Walls)
{
    /// <summary>The firmware goes on for this long after the end, to finish the findings of the last whole second.</summary>
    private const double DecidingSeconds = 0.2;

    public static StripWaves Of(IEcgSource source)
    {
        static int? Known(int ms) => ms == StMonitor.UnknownMs ? null : ms;

        var run = new MonitorRun(source);
        run.Board.KeepLogs = false;
        run.RunUntil(double.PositiveInfinity);
        for (double end = run.Seconds + DecidingSeconds; run.Seconds < end;)
        {
            run.Step();
        }

        Analyzer analyzer = run.Loop.Analyzer;
        TwelveLeadReading? reading = analyzer.Triage.Reading.IsValid ? analyzer.Triage.Reading : null;
        return new StripWaves(
            Known(reading?.PrMs ?? 0) ?? Known(analyzer.St.PrMs),
            Known(reading?.QrsMs ?? analyzer.St.QrsMs),
            Known(analyzer.St.QtMs),
            reading is { AxisDegrees: not TwelveLeadReading.UnknownAxis } ? reading.AxisDegrees : null,
            analyzer.Triage.Findings,
            analyzer.Triage.Walls);
    }

    public bool Has(Finding finding) => ((Findings >> (int)finding) & 1) != 0;
}
