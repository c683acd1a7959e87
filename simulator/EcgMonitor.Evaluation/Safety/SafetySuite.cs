using EcgMonitor.Simulator;

namespace EcgMonitor.Evaluation.Safety;

/// <summary>One short case each of some rows of the matrix, on the drawn patient. It needs no data, and is short enough for a device on a serial line.</summary>
internal static class SafetySuite
{
    private static readonly (string Row, int Leads)[] Cases =
    [
        ("standstill_8", 8), ("standstill_2", 2), ("asystole_noisy_lead", 8), ("clipping", 8), ("complete_block", 2), ("vt", 8), ("vt_power_up", 2),
        ("vf", 2), ("vt_key", 8), ("arrest_gap", 1), ("arrest_on_return", 8), ("blind_mixed", 2), ("off_after_acknowledge", 8),
        ("flat_leads", 8), ("white_noise", 2), ("quiet_qrs_falls", 1), ("quiet_svt", 8), ("quiet_recovery", 2),
    ];

    /// <summary>Each is named after its row.</summary>
    public static IEnumerable<Scenario> Scenarios => Cases.Select(each => SafetyRow.All.Single(row => row.Name == each.Row)
        .Script(new CaseDraft(each.Row, SafetyMatrix.DefaultSeed, SafetyPatient.Drawn, SafetyPatient.Drawn.LeadsFor(each.Leads)!.Value) { Brief = true }));
}
