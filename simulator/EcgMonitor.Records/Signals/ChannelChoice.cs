namespace EcgMonitor.Records.Signals;

/// <summary>A signal that is taken as an ECG lead, and the microvolts in one of its units.</summary>
internal sealed record Channel(int Signal, string Name, string Unit, double Microvolts);

/// <summary>Picks the ECG leads among a file's signals.</summary>
internal static class ChannelChoice
{
    public static Channel[] Choose(string path, IReadOnlyList<SignalInfo> signals, InputOptions options, List<string> warnings)
    {
        int[] all = [.. Enumerable.Range(0, signals.Count)];
        int[] chosen = options.Leads is { } leads
            ? [.. leads.Select(lead => all.FirstOrDefault(i => signals[i].Name == lead || LeadName.Canonical(signals[i].Name) == lead))]
            : [.. all.Where(i => LeadName.IsEcg(signals[i].Name) && !signals.Any(raw => signals[i].Name == raw.Name + " filtered"))];
        if (chosen.Length == 0)
        {
            chosen = [.. all.Where(i => !LeadName.IsOtherSignal(signals[i].Name) && Units.Microvolts(signals[i].Unit) is not null)];
            warnings.Add("No signal is named as an ECG lead, so every voltage is taken as one.");
        }

        return chosen.Length == 0
            ? throw new InputException($"{path}: no ECG among its signals.")
            : [.. chosen.Select(i => new Channel(i, signals[i].Name, signals[i].Unit!, Units.Microvolts(signals[i].Unit) ?? throw new InputException($"{path}: give --unit.")))];
    }
}
