namespace EcgMonitor.Tests;

/// <summary>Text in the repository that follows from the code. A test holds it, and rewrites it when ECGMON_UPDATE is 1.</summary>
internal static class Generated
{
    private static readonly Lock Files = new();

    /// <summary>Holds the lines between the first that contains <paramref name="after"/> and the next that contains <paramref name="before"/>.</summary>
    public static void Hold(string path, string after, string before, IEnumerable<string> lines) =>
        Hold(path, after, 1, line => line.Contains(before, StringComparison.Ordinal), [.. lines]);

    /// <summary>Holds the rows of the Markdown table under the comment <c>&lt;!-- name --&gt;</c>.</summary>
    public static void HoldTable(string path, string name, IEnumerable<string> rows) => Hold(path, $"<!-- {name} -->", 3, line => !line.StartsWith('|'), [.. rows]);

    private static void Hold(string path, string marker, int linesFromMarker, Predicate<string> isEnd, string[] wanted)
    {
        lock (Files)
        {
            string file = Path.Combine(Repo.Root, path);
            string[] all = File.ReadAllLines(file);
            int at = Array.FindIndex(all, line => line.Contains(marker, StringComparison.Ordinal));
            Assert.True(at >= 0, $"{path} has no line with {marker}");
            int start = at + linesFromMarker, end = Array.FindIndex(all, start, isEnd);
            if (Environment.GetEnvironmentVariable("ECGMON_UPDATE") == "1")
            {
                File.WriteAllText(file, string.Join('\n', [.. all[..start], .. wanted, .. all[end..], ""]));
                return;
            }

            string[] found = all[start..end];
            Assert.True(found.SequenceEqual(wanted), string.Join('\n', [
                $"{path} is out of date. If the change is meant, run this test with ECGMON_UPDATE=1.",
                .. found.Except(wanted).Select(line => $"- {line}"),
                .. wanted.Except(found).Select(line => $"+ {line}")]));
        }
    }
}
