namespace EcgMonitor.Records.Signals;

/// <summary>A signal that is taken as an ECG lead, and the microvolts in one of its units.</summary>
internal sealed record Channel(int Signal, string Name, string Unit, double Microvolts);

/// <summary>Picks the ECG leads among a file's signals, by their names and units and by the user's flags.</summary>
internal sealed class ChannelChoice(string path, ISignalFile file, InputOptions options, ICollection<string> warnings)
{
    private const string SkipMark = "-";

    private readonly IReadOnlyList<SignalInfo> _signals = file.Signals;

    private IEnumerable<int> All => Enumerable.Range(0, _signals.Count);

    public Channel[] Choose()
    {
        (int Signal, string Name)[] chosen = options.Leads is { Count: > 0 } leads ? ByFlag(leads) : [.. ByName().Select(i => (i, _signals[i].Name))];
        if (chosen.Length == 0)
        {
            throw new InputException(_signals.Count == 0 ? $"{path}: no ECG: the file has no signals." : $"{path}: no ECG among its signals: {Names(All)}.");
        }

        Limits.CheckLeads(path, chosen.Length);
        return [.. chosen.Select(lead => WithUnit(lead.Signal, lead.Name))];
    }

    private int[] ByName()
    {
        int[] candidates = Candidates();
        if (candidates.Length > 0 && !LeadName.IsEcg(_signals[candidates[0]].Name))
        {
            warnings.Add($"No signal is named as an ECG lead; taken as ECG: {Names(candidates)}. --leads chooses or names leads.");
        }

        if (All.Except(candidates).Where(i => LeadName.IsEcg(_signals[i].Name) && !HasUnit(i)).ToArray() is [_, ..] unitless)
        {
            warnings.Add($"Not used, for want of a unit: {Names(unitless)}. --unit gives it.");
        }

        return candidates;
    }

    /// <summary>The signals named as ECG or, if there are none, those that nothing marks as anything else. Beside an EEG that is none.</summary>
    private int[] Candidates()
    {
        int[] named = [.. All.Where(i => LeadName.IsEcg(_signals[i].Name))];
        int[] found = named.Length > 0 || _signals.Any(signal => LeadName.IsNerveOrMuscle(signal.Name)) ? named
            : [.. All.Where(i => !LeadName.IsOtherSignal(_signals[i].Name) && MayBeVoltage(i))];
        found = Prefer(found, HasUnit);
        found = Prefer(found, i => !LeadName.IsProcessed(_signals[i].Name));
        return Prefer(found, i => !_signals[i].Idle);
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
            if (!LeadName.IsEcg(_signals[signal].Name) && (!MayBeVoltage(signal) || (!renamed && LeadName.IsOtherSignal(_signals[signal].Name))))
            {
                throw new InputException($"{path}: {InputFile.Quote(_signals[signal].Name)} is not an ECG lead.");
            }

            picked.Add((signal, renamed ? parts[1] : _signals[signal].Name));
        }

        return [.. picked];
    }

    private int? Find(string lead, int[] among) =>
        among.Where(i => _signals[i].Name.Equals(lead, StringComparison.OrdinalIgnoreCase))
            .Concat(among.Where(i => LeadName.Canonical(lead) is { } canonical && canonical == LeadName.Canonical(_signals[i].Name)))
            .Concat(among.Where(i => lead == $"{i + 1}"))
            .Select(i => (int?)i).FirstOrDefault();

    private (int Signal, string Name)[]? NameInOrder(IReadOnlyList<string> leads)
    {
        int[] candidates = Candidates();
        (int Signal, string Name)[] named = [.. candidates.Zip(leads).Where(pair => pair.Second is not (SkipMark or ""))];
        bool Fits((int Signal, string Name) pair) => LeadName.IsEcg(pair.Name)
            && (LeadName.Canonical(_signals[pair.Signal].Name) is not { } stated || stated == LeadName.Canonical(pair.Name));
        return candidates.Length == leads.Count && named.Length > 0 && named.All(Fits) ? named : null;
    }

    private bool HasUnit(int signal) =>
        Units.Microvolts(_signals[signal].Unit ?? _signals[signal].DefaultUnit) is not null || (options.Unit is not null && MayBeVoltage(signal));

    private bool MayBeVoltage(int signal) => _signals[signal].Unit is not { } unit || Units.Microvolts(unit) is not null || Units.IsCounts(unit);

    private Channel WithUnit(int signal, string name)
    {
        SignalInfo info = _signals[signal];
        double? flag = options.Unit is null ? null : Units.ParseFlag(options.Unit);
        if (Units.Microvolts(info.Unit) is { } stated)
        {
            if (flag is not null && flag != stated)
            {
                warnings.Add($"The file states its unit, {info.Unit}, so --unit {options.Unit} is not used.");
            }

            return new Channel(signal, name, info.Unit!, stated);
        }

        string fix = "Give --unit uV, mV or V" + (file.TellsRate || options.SampleRateHz is not null ? "." : ", and --fs for the sample rate.");
        return flag is { } given ? new Channel(signal, name, options.Unit!, given)
            : info.Unit is null && Units.Microvolts(info.DefaultUnit) is { } implied ? new Channel(signal, name, info.DefaultUnit!, implied)
            : throw new InputException(info.Unit is null
                ? $"{path}: the file does not tell the unit of {InputFile.Quote(info.Name)}. {fix}"
                : $"{path}: the unit of {InputFile.Quote(info.Name)}, {InputFile.Quote(info.Unit)}, is not a voltage. {fix}");
    }

    private string Names(IEnumerable<int> some) => InputFile.List(some.Select(i => _signals[i].Name));
}
