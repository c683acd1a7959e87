using System.Text;
using System.Xml;
using System.Xml.Linq;
using EcgMonitor.Records;
using EcgMonitor.Simulator;

namespace EcgMonitor.Link.Hil;

/// <summary>One input's checks, or the error that kept them from being made.</summary>
internal sealed record TestSuite(string Name, TimeSpan Duration, IReadOnlyList<CheckResult> Checks, string? Error = null);

/// <summary>Writes results in the JUnit XML that CI servers read.</summary>
internal static class JUnitReport
{
    /// <summary>Starts the file before the tests, so that a bad name costs no run. It may replace XML, but never a record or a scenario.</summary>
    public static AtomicFile Begin(string path)
    {
        if (File.Exists(path) && new FileInfo(path).Length > 0)
        {
            using StreamReader earlier = File.OpenText(path);
            if (earlier.Read() != '<')
            {
                throw new InputException($"{path} exists and is no earlier report. Give --junit another name.");
            }
        }

        return new AtomicFile(path);
    }

    public static void Write(Stream stream, IReadOnlyList<TestSuite> suites)
    {
        using var writer = XmlWriter.Create(stream, new XmlWriterSettings { Indent = true, Encoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false) });
        new XDocument(new XElement("testsuites", new XAttribute("name", "ecgmon hil"), Totals(suites), suites.Select(Suite))).Save(writer);
    }

    private static XElement Suite(TestSuite suite) => new(
        "testsuite",
        new XAttribute("name", Legal(suite.Name)),
        Totals([suite]),
        suite.Error is { } error ? Case(suite, "the test runs to its end", Problem("error", error)) : null,
        suite.Checks.Select(check => Case(suite, check.Name, check.Passed ? new XElement("system-out", Legal(check.Detail)) : Problem("failure", check.Detail))));

    private static XAttribute[] Totals(IReadOnlyList<TestSuite> suites)
    {
        int errors = suites.Count(suite => suite.Error is not null);
        return
        [
            new("tests", suites.Sum(suite => suite.Checks.Count) + errors),
            new("failures", suites.Sum(suite => suite.Checks.Count(check => !check.Passed))),
            new("errors", errors),
            new("time", Math.Round(suites.Sum(suite => suite.Duration.TotalSeconds), 3)),
        ];
    }

    private static XElement Case(TestSuite suite, string name, XElement outcome) =>
        new("testcase", new XAttribute("classname", Legal($"hil.{suite.Name}")), new XAttribute("name", Legal(name)), outcome);

    private static XElement Problem(string kind, string detail) => new(kind, new XAttribute("message", Legal(detail.Split('\n')[0])), Legal(detail));

    /// <summary>A file's name can hold characters that XML cannot, even escaped.</summary>
    private static string Legal(string text) =>
        string.Concat(text.EnumerateRunes().Select(rune => !rune.IsBmp || XmlConvert.IsXmlChar((char)rune.Value) ? rune.ToString() : " "));
}
