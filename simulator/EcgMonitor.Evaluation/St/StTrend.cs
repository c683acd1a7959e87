using EcgMonitor.Analysis;
using EcgMonitor.Records;
using EcgMonitor.Simulator;

namespace EcgMonitor.Evaluation.St;

/// <summary>The firmware's ST level for each lead of an ECG, in the ECG's order, once a second from 1 s on; null where unmeasured.</summary>
internal sealed record StTrend(IReadOnlyList<int?[]> Leads, IReadOnlyList<AlarmEpisode> Alarms)
{
    public static StTrend Of(MemoryEcg ecg)
    {
        IReadOnlyList<LeadRoute> routes = new LeadMap(ecg.LeadNames).Routes;
        Lead[] leads = [.. Enumerable.Range(0, ecg.Leads.Length).Select(column => routes.Where(route => route.Column == column && route.OtherColumn < 0).Select(route => route.Lead).FirstOrDefault(Lead.None))];
        List<int?>[] levels = [.. leads.Select(_ => new List<int?>())];
        RunResult run = MonitorRun.Run(ecg.Open(), new RunOptions
        {
            OnSecond = (loop, _) =>
            {
                foreach ((Lead lead, List<int?> trend) in leads.Zip(levels))
                {
                    trend.Add(lead != Lead.None && ((loop.Analyzer.St.MeasuredLeads >> (int)lead) & 1) != 0 ? loop.Analyzer.St.LevelMicrovolts[(int)lead] : null);
                }
            },
        });
        return new StTrend([.. levels.Select(trend => trend.ToArray())], run.Alarms);
    }
}
