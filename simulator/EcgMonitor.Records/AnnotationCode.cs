namespace EcgMonitor.Records;

/// <summary>WFDB's annotation codes (ecgcodes.h), each with the symbol that its programs print.</summary>
internal static class AnnotationCode
{
    public const int NotQrs = 0;
    public const int Normal = 1; // N
    public const int LeftBundleBranchBlock = 2; // L
    public const int RightBundleBranchBlock = 3; // R
    public const int AberratedAtrialPremature = 4; // a
    public const int Pvc = 5; // V
    public const int Fusion = 6; // F
    public const int NodalPremature = 7; // J
    public const int AtrialPremature = 8; // A
    public const int SupraventricularPremature = 9; // S
    public const int VentricularEscape = 10; // E
    public const int NodalEscape = 11; // j
    public const int Paced = 12; // /
    public const int Unknown = 13; // Q
    public const int Noise = 14; // ~
    public const int Artifact = 16; // |
    public const int StChange = 18; // s
    public const int TChange = 19; // T
    public const int Note = 22; // "
    public const int PWave = 24; // p
    public const int BundleBranchBlock = 25; // B
    public const int TWave = 27; // t
    public const int Rhythm = 28; // +
    public const int UWave = 29; // u
    public const int Learning = 30; // ?
    public const int FlutterWave = 31; // !
    public const int VfStart = 32; // [
    public const int VfEnd = 33; // ]
    public const int AtrialEscape = 34; // e
    public const int SupraventricularEscape = 35; // n
    public const int BlockedAtrialPremature = 37; // x
    public const int PacedFusion = 38; // f
    public const int WaveStart = 39; // (
    public const int WaveEnd = 40; // )
    public const int ROnT = 41; // r

    /// <summary>The highest code that a file can hold.</summary>
    public const int Max = 49;

    private const string Symbols = " NLRaVFJASEj/Q~ | sT*D\"=pB^t+u?![]en@xf()r";

    /// <summary>Whether the code marks a QRS complex, as WFDB's isqrs has it: flutter waves count.</summary>
    public static bool IsBeat(int code) => code is (>= Normal and <= Unknown) or BundleBranchBlock or Learning or FlutterWave
        or AtrialEscape or SupraventricularEscape or PacedFusion or ROnT;

    /// <summary>The code's symbol, or a space if it has none.</summary>
    public static char Symbol(int code) => code >= 0 && code < Symbols.Length ? Symbols[code] : ' ';

    public static int? OfSymbol(char symbol) => Symbols.IndexOf(symbol, StringComparison.Ordinal) is > 0 and var code ? code : null;
}
