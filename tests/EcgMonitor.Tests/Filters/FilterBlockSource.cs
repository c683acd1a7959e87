using EcgMonitor.Analysis;

namespace EcgMonitor.Tests.Filters;

/// <summary>Writes <c>LeadFilters.FilterBlock</c>: the steps for one sample, repeated for each sample of a block.</summary>
internal static class FilterBlockSource
{
    private const int Samples = Timing.BlockFrames;

    // How far back the mains filter and the 30 ms average look.
    private const int MainsReach = 6;
    private const int AverageReach = 8;

    /// <summary>The method's body.</summary>
    public static IEnumerable<string> Lines() => Statements().Select(line => line.Length == 0 ? "" : new string(' ', 12) + line);

    private static IEnumerable<string> Statements() =>
    [
        "// The first four locals are the cheapest to load.",
        "int at = (start & FrameHistory.Mask) * FrameHistory.BytesPerFrame;",
        "long y = _y;",
        "byte[] a = _firstBytes, b = _secondBytes;",
        $"long {string.Join(", ", Each(n => [X(n)]))};",
        $"long {string.Join(", ", Enumerable.Range(1, MainsReach - 1).Select(back => $"p{back} = _x{back}"))};",
        "if (_stage == Stage.Corrected)",
        .. Braced(Each(n => [$"{X(n)} = _samples[FirstSample + {n}];"])),
        "else",
        .. Braced([
            "System.Array.Copy(_history, at + _firstOffset, a, 0, LeadSpanBytes);",
            "System.Array.Copy(_history, at + _secondOffset, b, 0, LeadSpanBytes);",
            .. Each(Decode),
            $"if ((({string.Join(" | ", Each(n => [$"({X(n)} - {X(n - 1)} + SuspectSteps)"]))}) & _steepBits) != 0)",
            .. Braced([.. Each(n => [$"_samples[FirstSample + {n}] = {X(n)};"]), "return false;"])]),
        "",
        "// A small constant takes two instructions to become a long, so these are locals too.",
        "long outer = _outerTapQ12, inner = _innerTapQ12, middle = _middleTapQ12, three = 3, decay = OneMinusC2Q13, gain = C1Over30Q14, scaled;",
        "int[] firstWide = _first.Wide, secondWide = _second.Wide, firstFiltered = _first.Filtered, secondFiltered = _second.Filtered;",
        .. Each(Filter),
        "",
        .. Enumerable.Range(1, MainsReach).Select(back => $"_x{back} = {X(Samples - back)};"),
        .. Enumerable.Range(1, AverageReach).Select(back => $"_w{back} = {W(Samples - back)};"),
        "_y = y;",
    ];

    private static IEnumerable<string> Decode(int n) => [$"{X(n)} = ((long)({Top20Bits("a", n)}) << 32) ^ ({Top20Bits("b", n)}) ^ SignBits;"];

    // The 30 ms average has taps (3, 4, 4, 4, 4, 4, 4, 3) / 30, and the high-pass needs only its change.
    private static IEnumerable<string> Filter(int n) =>
    [
        "",
        n == 0 ? "at = start & LeadSignal.Mask;" : "at++;",
        $"long {W(n)} = (((({X(n)} + {X(n - 6)}) * outer) + (({X(n - 1)} + {X(n - 5)}) * inner) + (({X(n - 2)} + {X(n - 3)} + {X(n - 4)}) * middle)) >> 12) & WideBits;",
        $"y += (three * ({W(n)} - {W(n - 8)})) + {W(n - 1)} - {W(n - 7)} + Leak - (((y * decay) >> 13) & DecayBits);",
        "scaled = y * gain;",
        $"firstWide[at] = (int)({W(n)} >> 32) - WideZeroMicrovolts;",
        $"secondWide[at] = (int){W(n)} - WideZeroMicrovolts;",
        "firstFiltered[at] = (int)(scaled >> (32 + 14)) - FilteredZeroMicrovolts;",
        "secondFiltered[at] = ((int)scaled >> 14) - FilteredZeroMicrovolts;",
    ];

    private static IEnumerable<string> Each(Func<int, IEnumerable<string>> step) => Enumerable.Range(0, Samples).SelectMany(step);

    private static IEnumerable<string> Braced(IEnumerable<string> lines) => ["{", .. lines.Select(line => "    " + line), "}"];

    private static string Top20Bits(string bytes, int n)
    {
        int at = n * FrameHistory.BytesPerFrame;
        return $"({bytes}[{at}] << 12) | ({bytes}[{at + 1}] << 4) | ({bytes}[{at + 2}] >> 4)";
    }

    /// <summary>Sample <paramref name="n"/>, counted from the start of the block. The oldest is read only once, so it needs no local.</summary>
    private static string X(int n) => n switch
    {
        -MainsReach => $"_x{MainsReach}",
        < 0 => $"p{-n}",
        _ => $"x{n}",
    };

    /// <summary>Its mains-free value.</summary>
    private static string W(int n) => n < 0 ? $"_w{-n}" : $"w{n}";
}
