using EcgMonitor.Analysis;

namespace EcgMonitor.Simulator;

/// <summary>What the in-process firmware made of a scenario, how its checks came out, and which keys it refused.</summary>
internal sealed record ScenarioRun(Findings Findings, IReadOnlyList<CheckResult> Checks, IReadOnlyList<string> Refusals)
{
    private const int ReadingsPerSecond = 5;

    public bool Passed => Checks.All(check => check.Passed);

    public static ScenarioRun Of(Scenario scenario, Mains mains = Mains.Either)
    {
        using var patient = new ScriptedPatient(scenario);
        var run = new MonitorRun(patient, new RunOptions { Mains = mains });
        run.Board.KeepLogs = false;
        bool withSt = scenario.Checks.OfType<StExpectation>().Any();
        List<Reading> readings = [];
        while (!run.Monitor.Ended)
        {
            double seconds = (readings.Count + 1.0) / ReadingsPerSecond;
            run.RunUntil(seconds);
            readings.Add(Reading.Of(run.Loop, seconds, withSt));
        }

        RunResult result = run.Finish();
        var findings = new Findings(result, readings);
        return new ScenarioRun(findings, [.. scenario.Checks.Select(check => check.Check(findings, result.Seconds))], [.. run.Answers.Select(answer => answer.Key.Refusal(answer.Result)).OfType<string>()]);
    }
}
