using EcgMonitor.Records;
using EcgMonitor.Simulator;

namespace EcgMonitor.Evaluation.Safety;

/// <summary>One situation of the matrix. <paramref name="Write"/> scripts a case of it, with its checks.</summary>
internal sealed record SafetyRow(string Name, string Situation, int TargetPercent, Needs Needs, Action<CaseDraft> Write)
{
    public static IReadOnlyList<SafetyRow> All { get; } = [.. MainRows.All, .. DeadlyRows.All, .. QuietRows.All, .. AtrialRows.All, .. ConductionRows.All];

    public int Cases { get; init; } = 50;

    /// <summary>The numbers of leads that its cases have in turn.</summary>
    public int[] LeadCounts { get; init; } = [8, 2, 1];

    /// <summary>The row's cases on these patients. None is used twice with the same leads before all that suit have been used.</summary>
    public IEnumerable<SafetyCase> CasesOn(IReadOnlyList<SafetyPatient> patients, bool heldOut, int seed)
    {
        IEnumerator<(SafetyPatient Patient, int Leads)>[] queues = [.. LeadCounts.Select(count => Suited(patients, count, seed).GetEnumerator())];
        for (int index = 0; index < Cases; index++)
        {
            var queue = queues[index % queues.Length];
            queue.MoveNext();
            string id = $"{Name}-{(heldOut ? "h" : "")}{index + 1}";
            yield return new SafetyCase(id, this, queue.Current.Patient, Script(new CaseDraft(id, seed, queue.Current.Patient, queue.Current.Leads)));
        }
    }

    public Scenario Script(CaseDraft draft)
    {
        Write(draft);
        return draft.Scenario;
    }

    private IEnumerable<(SafetyPatient, int)> Suited(IReadOnlyList<SafetyPatient> patients, int leadCount, int seed)
    {
        SafetyPatient[] shuffled = [.. patients.OrderBy(patient => SafetyPatient.Hash($"{Name} {leadCount} {seed} {patient.Id}"))];
        for (bool any = true; any;)
        {
            any = false;
            foreach (SafetyPatient patient in shuffled)
            {
                if (patient.LeadsFor(leadCount) is { } leads && patient.Suits(Needs, leads))
                {
                    any = true;
                    yield return (patient, leads);
                }
            }
        }

        throw new InputException($"None of the {patients.Count} patients suits the row {Name} on {leadCount} leads. The databases must be whole.");
    }
}

internal sealed record SafetyCase(string Id, SafetyRow Row, SafetyPatient Patient, Scenario Scenario);
