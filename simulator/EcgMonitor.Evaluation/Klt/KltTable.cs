namespace EcgMonitor.Evaluation.Klt;

/// <summary>The percent of normal beats called normal, and of ventricular beats called ventricular.</summary>
internal sealed record KltFigures(double? Specificity, double? Sensitivity);

internal sealed record KltRow(string Features, KltFigures Lead1, KltFigures Both, KltFigures PaperLead1, KltFigures PaperBoth);

/// <summary>The paper's Table 1 beside ours. A beat is normal if any of a row's features says so.</summary>
internal sealed record KltTable(int NormalBeats, int VentricularBeats, IReadOnlyList<KltRow> Rows)
{
    private const int CsumMinLimitMicrovolts = 1200;
    private const int CsumLimitMicrovolts = 1500;

    private static readonly (string Features, KltFigures Lead1, KltFigures Both)[] Paper =
    [
        ("CSUM_MIN", new(96.17, 99.03), new(94.7, 99.62)),
        ("CSUM", new(88.3, 98.97), new(88.36, 99.45)),
        ("COINC", new(81.27, 98.96), new(91.19, 99.26)),
        ("CSUM_MIN+CSUM", new(97.15, 98.45), new(96.53, 99.42)),
        ("CSUM_MIN+COINC", new(96.86, 98.25), new(96.58, 99.03)),
        ("CSUM+COINC", new(95.23, 98.09), new(97.14, 98.9)),
        ("CSUM_MIN+CSUM+COINC", new(97.63, 97.7), new(97.73, 98.88)),
    ];

    /// <summary>With all three features.</summary>
    public KltFigures Lead1 => Rows[^1].Lead1;

    public KltFigures Both => Rows[^1].Both;

    public static KltTable Of(IReadOnlyList<KltBeat> beats)
    {
        KltFigures Figures(string[] features, Func<KltBeat, KltMeasures> lead)
        {
            double? Right(bool ventricular) => beats.Where(beat => beat.Ventricular == ventricular)
                .Average(beat => (double?)(features.Any(feature => SaysNormal(feature, lead(beat))) != ventricular ? 100 : 0));
            return new KltFigures(Right(ventricular: false), Right(ventricular: true));
        }

        return new KltTable(beats.Count(beat => !beat.Ventricular), beats.Count(beat => beat.Ventricular), [.. Paper.Select(row => new KltRow(
            row.Features, Figures(row.Features.Split('+'), beat => beat.Lead1), Figures(row.Features.Split('+'), beat => beat.Both), row.Lead1, row.Both))]);
    }

    private static bool SaysNormal(string feature, KltMeasures measures) => feature switch
    {
        "CSUM_MIN" => measures.CsumMin <= CsumMinLimitMicrovolts,
        "CSUM" => measures.Csum <= CsumLimitMicrovolts,
        _ => measures.Coinc == 100,
    };
}
