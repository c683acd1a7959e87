using System.Text.RegularExpressions;

namespace EcgMonitor.Records;

/// <summary>What a signal's name says of it, in any spelling.</summary>
internal static partial class LeadName
{
    /// <summary>The twelve standard leads, in their usual order.</summary>
    public static IReadOnlyList<string> Standard { get; } = ["I", "II", "III", "aVR", "aVL", "aVF", "V1", "V2", "V3", "V4", "V5", "V6"];

    /// <summary>
    /// One of <see cref="Standard"/>, or null where the name does not tell: "ECG", "ECG1", "V", "MCL".
    /// A modified lead counts as the lead that it stands in for: MLII is II and MCL1 is V1.
    /// </summary>
    public static string? Canonical(string name)
    {
        Match match = StandardLead().Match(string.Concat(Words(name).Where(word => !Filler().IsMatch(word))));
        Group limb = match.Groups["limb"];
        Group augmented = match.Groups["augmented"];
        return !match.Success ? null
            : limb.Success ? Standard[char.IsDigit(limb.Value[0]) ? limb.Value[0] - '1' : limb.Length - 1]
            : augmented.Success ? "aV" + augmented.Value
            : "V" + match.Groups["chest"].Value;
    }

    /// <summary>Whether the name is that of an ECG lead, standard or not.</summary>
    public static bool IsEcg(string name) => !IsOtherSignal(name)
        && (Canonical(name) is not null || Words(name).Any(EcgWord().IsMatch) || OtherLead().IsMatch(string.Concat(Words(name))));

    /// <summary>Whether the name is that of something else: a pressure, a pleth, an EEG, a heart rate.</summary>
    public static bool IsOtherSignal(string name) =>
        Words(name).Any(OtherWord().IsMatch) || (!Words(name).Any(EcgWord().IsMatch) && (IsNerveOrMuscle(name) || Words(name).Any(PlaceWord().IsMatch)));

    /// <summary>Whether the name is that of an EEG, EOG or EMG signal, or of an electrode on the scalp.</summary>
    public static bool IsNerveOrMuscle(string name) => Words(name).Any(NerveOrMuscleWord().IsMatch);

    /// <summary>Whether the name marks a processed copy of another signal.</summary>
    public static bool IsProcessed(string name) => Words(name).Any(word => word is "FILTERED" or "FILT" or "CLEAN" or "CLEANED" or "SMOOTHED");

    private static string[] Words(string name) => [.. Word().Matches(name.ToUpperInvariant()).Select(match => match.Value)];

    [GeneratedRegex(@"[\p{L}\p{N}]+")]
    private static partial Regex Word();

    [GeneratedRegex("^(ECG|EKG|MDC|LEAD|ABLEITUNG|D[EÉ]RIVATION|DERIVACI[OÓ]N|DERIVAZIONE|DERIVAÇÃO|AFLEIDING|ОТВЕДЕНИЕ|MOD|MODIFIED|FILTERED|RAW|REF)$")]
    private static partial Regex Filler();

    [GeneratedRegex("^(ECG|EKG)?(LEAD)?((ML|D|L)?(?<limb>I{1,3})|(ML|D)(?<limb>[1-3])|A?V(?<augmented>[RLF])|(M?V|MCL)(?<chest>[1-6]))$")]
    private static partial Regex StandardLead();

    [GeneratedRegex(@"ECG|EKG|ЭКГ|^EXG|^LEAD$|ELE[CK]TRO[CK]ARDIO|心電|心电")]
    private static partial Regex EcgWord();

    [GeneratedRegex(@"^(V|V[1-9]R?|V?[XYZ]LEAD|V[XYZ]|MCL\d?|(CM|CC|CS|ML|D)\d|AI|AS|ES|LEAD\w{0,3}|(LL|LA|RA|VX)(LL|LA|RA|RL))$")]
    private static partial Regex OtherLead();

    [GeneratedRegex(
        """
        ^( .*(PLETH|PRESS|RESP|ACCEL|GYRO|SPO2|SAO2|PPG).*
        | ( N?I?BP|ABP|ART|AOBP|PAP|PAWP|CVP|ICP|LAP|RAP|UAP|UVP|BVP|PCG|EDA|GSR|CO2|ETCO2|ACC[XYZ]?|MAG[XYZ]?|TEMP|TEMPERATURE|FLOW|AIRFLOW|SNORE
          | PULSE|HR|BPM|RATE|HEARTRATE|RR|RRI|IBI|HRV|STATUS|(L|LEADS?)?OFF|CONTACT|QUALITY|MARKER|EVENT|TRIGGER|ANNOTATIONS?|LABEL|PEAKS?|BATTERY )\d* )$
        """,
        RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex OtherWord();

    [GeneratedRegex("EEG|EMG|EOG|^(FP[12Z]|[FCPO]Z|[FCP][34]|F[78]|O[12]|T[3-8]|LOC|ROC)$")]
    private static partial Regex NerveOrMuscleWord();

    [GeneratedRegex(@"^(THOR|THORAX|ABDO?|ABDOMEN|CHIN|LEG|POSITION|ANALOG|OTHER)\d*$")]
    private static partial Regex PlaceWord();
}
