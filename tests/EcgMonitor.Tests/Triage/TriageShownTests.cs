using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Rhythm;
using EcgMonitor.Analysis.Triage;
using EcgMonitor.Device;
using EcgMonitor.Simulator;
using EcgMonitor.Tests.Alarms;

namespace EcgMonitor.Tests.Triage;

/// <summary>How a verdict reaches the lamps and a person's eyes.</summary>
public class TriageShownTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(ConditionMask.HrHigh)]
    [InlineData(ConditionMask.Vt)]
    public void The_abnormal_lamp_flashes_only_in_an_emergency(int conditions)
    {
        foreach (Urgency urgency in new[] { Urgency.Routine, Urgency.Urgent, Urgency.Emergency })
        {
            var panel = new Panel();
            (panel.Analyzer.Triage.Verdict, panel.Analyzer.Triage.Urgency) = (Verdict.Abnormal, Urgency.Routine);
            panel.Hold(conditions, 2);
            int before = panel.Flashes(Lamps.TriageAbnormal).Count;
            panel.Analyzer.Triage.Urgency = urgency;
            panel.Run(10);

            int flashes = panel.Flashes(Lamps.TriageAbnormal).Count - before;
            Assert.True(urgency == Urgency.Emergency ? flashes is >= 18 and <= 21 : flashes == 0 && panel.Lit.HasFlag(Lamps.TriageAbnormal), $"{urgency}: {flashes} flashes");
        }
    }

    [Theory]
    [InlineData(ConditionMask.ExtremeBradycardia)]
    [InlineData(ConditionMask.EcgLost)]
    public void Only_an_urgency_that_does_not_reassure_is_shown_beside_a_grave_alarm(int conditions)
    {
        var panel = new Panel();
        panel.Hold(conditions, 1);

        Assert.Equal([Urgency.Unknown, Urgency.Unknown, Urgency.Unknown, Urgency.Urgent, Urgency.Emergency], Enum.GetValues<Urgency>().Select(urgency =>
        {
            panel.Analyzer.Triage.Urgency = urgency;
            return panel.Alarms.Urgency;
        }));
    }

    [Theory]
    [InlineData("analyze", "--json")]
    [InlineData("hil", "--port", "virtual")]
    public void A_scenario_checks_the_urgency_and_the_findings_in_process_and_over_the_link(params string[] command)
    {
        using var folder = new TempFolder();
        int ExitCode(string urgency)
        {
            File.WriteAllText(folder.File("s.json"), $$"""
                { "format": 2, "rhythms": [{ "rhythm": "sinus", "for_s": 25, "st_uv": 500 }],
                  "expect": [{ "urgency": "{{urgency}}", "from_s": 20 }, { "finding": "st_elevation", "from_s": 20 }, { "no_finding": "af" }] }
                """);
            return Ecgmon.Run([command[0], folder.File("s.json"), .. command[1..]]).ExitCode;
        }

        Assert.Equal((0, 1), (ExitCode("emergency"), ExitCode("routine")));
    }

    [Fact]
    public void The_lines_put_the_gravest_first_name_walls_and_leads_and_repeat_nothing()
    {
        int reasons = new[] { TriageReason.FastRate, TriageReason.StElevation, TriageReason.Finding, TriageReason.PoorLead }.Sum(reason => 1 << (int)reason);
        int findings = FindingMask.Infarct | FindingMask.Af | FindingMask.StElevation;

        Assert.Equal(
            ["ST elevation: anterior, inferior", "Atrial fibrillation", TriageText.Words(Finding.Infarct), "Too poor to read: II, V3", "Rate over 100"],
            TriageLines.Of(reasons, findings, Wall.Anterior | Wall.Inferior, LeadMask.Of(Lead.V3, Lead.II)));
    }

    [Fact]
    public void Every_reason_and_finding_alone_gives_one_line()
    {
        Assert.All(Enum.GetValues<TriageReason>(), reason => Assert.Single(TriageLines.Of(1 << (int)reason, 0, 0, 0)));
        Assert.All(Enum.GetValues<Finding>(), finding => Assert.Single(TriageLines.Of(1 << (int)TriageReason.Finding, 1 << (int)finding, 0, 0)));
    }
}
