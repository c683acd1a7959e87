namespace EcgMonitor.Records.Signals;

/// <summary>A signal that is taken as an ECG lead, and the microvolts in one of its units.</summary>
internal sealed record Channel(int Signal, string Name, string Unit, double Microvolts);

/// <summary>Picks the ECG leads among a file's signals, by their names and units and by the user's flags.</summary>
internal sealed class ChannelChoice(string path, IReadOnlyList<SignalInfo> signals, InputOptions options, ICollection<string> warnings)
{
    private const string SkipMark = "-";

    private IEnumerable<int> All => Enumerable.Range(0, signals.Count);

    public Channel[] Choose()
    {
        (int Signal, string Name)[] chosen = options.Leads is { Count: > 0 } leads ? ByFlag(leads) : [.. ByName().Select(i => (i, signals[i].Name))];
        if (chosen.Length == 0)
        {
            throw new InputException(signals.Count == 0 ? $"{path}: no ECG: the file has no signals." : $"{path}: no ECG among its signals: {Names(All)}.");
        }

        Limits.CheckLeads(path, chosen.Length);
        return [.. chosen.Select(lead => WithUnit(lead.Signal, lead.Name))];
    }

    private int[] ByName()
    {
        int[] candidates = Candidates();
        if (candidates.Length > 0 && !LeadName.IsEcg(signals[candidates[0]].Name))
        {
            warnings.Add($"No signal is named as an ECG lead; taken as ECG: {Names(candidates)}. --leads chooses or names leads.");
        }

        return candidates;
    }

    /// <summary>The signals named as ECG or, if there are none, those that nothing marks as anything else.</summary>
    private int[] Candidates()
    {
        int[] named = [.. All.Where(i => LeadName.IsEcg(signals[i].Name))];
        int[] found = named.Length > 0 ? named : [.. All.Where(i => !LeadName.IsOtherSignal(signals[i].Name) && MayBeVoltage(i))];
        found = Prefer(found, i => Units.Microvolts(signals[i].Unit ?? signals[i].DefaultUnit) is not null);
        found = Prefer(found, i => !LeadName.IsProcessed(signals[i].Name));
        return Prefer(found, i => !signals[i].Idle);
    }

    private static int[] Prefer(int[] all, Func<int, bool> better) => all.Any(better) ? [.. all.Where(better)] : all;

    /// <summary>--leads picks signals that the file names, or else names, in order, those that it leaves unnamed.</summary>
    private (int Signal, string Name)[] ByFlag(IReadOnlyList<string> leads)
    {
        List<(int Signal, string Name)> picked = [];
        foreach (string lead in leads)
        {
            string[] parts = lead.Split('=', 2, StringSplitOptions.TrimEntries);
            if (Find(parts[0], [.. All.Except(picked.Select(one => one.Signal))]) is not { } signal)
            {
                return NameInOrder(leads) ?? throw new InputException(
                    $"{path}: it has no lead {InputFile.Quote(parts[0])}. Its signals are {Names(All)}. --leads takes their names or numbers, as in 1=II.");
            }

            // Only an outright SIGNAL=LEAD overrules the name, as for an ECG that was taken on an EEG input.
            bool renamed = parts is [_, [_, ..]];
            if (!LeadName.IsEcg(signals[signal].Name) && (!MayBeVoltage(signal) || (!renamed && LeadName.IsOtherSignal(signals[signal].Name))))
            {
                throw new InputException($"{path}: {InputFile.Quote(signals[signal].Name)} is not an ECG lead.");
            }

            picked.Add((signal, renamed ? parts[1] : signals[signal].Name));
        }

        return [.. picked];
    }

    private int? Find(string lead, int[] among) =>
        among.Where(i => signals[i].Name.Equals(lead, StringComparison.OrdinalIgnoreCase))
            .Concat(among.Where(i => LeadName.Canonical(lead) is { } canonical && canonical == LeadName.Canonical(signals[i].Name)))
            .Concat(among.Where(i => lead == $"{i + 1}"))
            .Select(i => (int?)i).FirstOrDefault();

    private (int Signal, string Name)[]? NameInOrder(IReadOnlyList<string> leads)
    {
        int[] candidates = Candidates();
        (int Signal, string Name)[] named = [.. candidates.Zip(leads).Where(pair => pair.Second is not (SkipMark or ""))];
        bool Fits((int Signal, string Name) pair) => LeadName.IsEcg(pair.Name)
            && (LeadName.Canonical(signals[pair.Signal].Name) is not { } stated || stated == LeadName.Canonical(pair.Name));
        return candidates.Length == leads.Count && named.Length > 0 && named.All(Fits) ? named : null;
    }

    private bool MayBeVoltage(int signal) => signals[signal].Unit is not { } unit || Units.Microvolts(unit) is not null || Units.IsCounts(unit);

    private Channel WithUnit(int signal, string name)
    {
        SignalInfo info = signals[signal];
        double? flag = options.Unit is null ? null : Units.ParseFlag(options.Unit);
        if (Units.Microvolts(info.Unit) is { } stated)
        {
            if (flag is not null && flag != stated)
            {
                warnings.Add($"The file states its unit, {info.Unit}, so --unit {options.Unit} is not used.");
            }

            return new Channel(signal, name, info.Unit!, stated);
        }

        return flag is { } given ? new Channel(signal, name, options.Unit!, given)
            : info.Unit is null && Units.Microvolts(info.DefaultUnit) is { } implied ? new Channel(signal, name, info.DefaultUnit!, implied)
            : throw new InputException(info.Unit is null
                ? $"{path}: the file does not tell the unit of {InputFile.Quote(info.Name)}. Give --unit uV, mV or V."
                : $"{path}: the unit of {InputFile.Quote(info.Name)}, {InputFile.Quote(info.Unit)}, is not a voltage. Give --unit uV, mV or V.");
    }

    private string Names(IEnumerable<int> some) => InputFile.List(some.Select(i => signals[i].Name));
}
