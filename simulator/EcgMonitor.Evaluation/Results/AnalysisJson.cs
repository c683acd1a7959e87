using System.Text;
using System.Text.Json;
using EcgMonitor.Analysis;
using EcgMonitor.Analysis.St;
using EcgMonitor.Analysis.Triage;
using EcgMonitor.Simulator;

namespace EcgMonitor.Evaluation.Results;

/// <summary>The format of NAME.json. Keys may be added within a version; none changes its meaning.</summary>
internal static class AnalysisJson
{
    public const int Format = 1;

    private const int FlushBytes = 1 << 16;

    public static string ToLine(RecordAnalysis analysis)
    {
        using var stream = new MemoryStream();
        Write(stream, analysis, indented: false);
        return Encoding.UTF8.GetString(stream.GetBuffer(), 0, (int)stream.Length - 1);
    }

    /// <summary>Writes one object and a line feed.</summary>
    public static void Write(Stream stream, RecordAnalysis analysis, bool indented)
    {
        using var json = new Utf8JsonWriter(stream, new JsonWriterOptions { Indented = indented, NewLine = "\n" });
        json.WriteStartObject();
        WriteSummary(json, analysis);
        WriteRows(json, "alarms", analysis.Run.Alarms, alarm =>
        {
            json.WriteString("kind", alarm.Kind.Name());
            json.WriteString("priority", alarm.Kind.Priority().Name());
            json.WriteNumber("start_s", alarm.StartSeconds);
            WriteNumber(json, "end_s", alarm.EndSeconds);
        });
        WriteRows(json, "triage", analysis.Triage, change =>
        {
            json.WriteNumber("t_s", change.Seconds);
            WriteVerdict(json, change);
        });
        WriteRows(json, "st", analysis.St, row => WriteSt(json, row));
        WriteRows(json, "heart_rate", analysis.Run.HeartRate.Index(), row =>
        {
            json.WriteNumber("t_s", row.Index + 1);
            WriteNumber(json, "bpm", row.Item);
        });
        json.WriteEndObject();
        json.Flush();
        stream.WriteByte((byte)'\n');
    }

    private static void WriteSummary(Utf8JsonWriter json, RecordAnalysis analysis)
    {
        json.WriteNumber("format", Format);
        json.WriteString("name", analysis.Name);
        json.WriteString("read", analysis.Read);
        json.WriteNumber("sample_rate_hz", analysis.Run.SampleRateHz);
        json.WriteNumber("duration_s", Math.Round(analysis.Run.Seconds, 3));
        WriteRows(json, "leads", analysis.Leads, route =>
        {
            json.WriteString("channel", route.Lead.ToString());
            json.WriteString("source", route.Source);
            json.WriteString("route", route.Kind.ToString().ToLowerInvariant());
        });
        WriteStrings(json, "warnings", analysis.Warnings);
        json.WriteStartObject("beats");
        json.WriteNumber("total", analysis.Run.Beats.Count);
        foreach (BeatKind kind in Enum.GetValues<BeatKind>())
        {
            json.WriteNumber(kind.ToString().ToLowerInvariant(), analysis.Count(kind));
        }

        json.WriteEndObject();
        WriteVerdict(json, analysis.LastVerdict with { Urgency = analysis.LastUrgency });
        WriteScores(json, analysis.LastScores);
        Measurements last = analysis.LastMeasurements;
        WriteNumber(json, "pr_ms", last.PrMs);
        WriteNumber(json, "qrs_ms", last.QrsMs);
        WriteNumber(json, "qt_ms", last.QtMs);
        WriteNumber(json, "qtc_ms", last.QtcMs);
        WriteNumber(json, "axis_deg", last.AxisDegrees);
    }

    private static void WriteScores(Utf8JsonWriter json, IReadOnlyList<double>? scores)
    {
        if (scores is null)
        {
            json.WriteNull("scores");
            return;
        }

        json.WriteStartObject("scores");
        foreach (Score score in Enum.GetValues<Score>())
        {
            WriteNumber(json, TriageText.Name(score), scores[(int)score]);
        }

        json.WriteEndObject();
    }

    private static void WriteVerdict(Utf8JsonWriter json, TriageChange change)
    {
        json.WriteString("verdict", TriageText.Name(change.Verdict));
        WriteStrings(json, "reasons", TriageText.Reasons(change.Reasons).Select(TriageText.Name));
        json.WriteString("urgency", TriageText.Name(change.Urgency));
        WriteStrings(json, "findings", TriageText.Findings(change.Findings).Select(TriageText.Name));
        WriteStrings(json, "walls", TriageLines.Walls(change.Walls));
        WriteStrings(json, "poor_leads", TriageText.Leads(change.PoorLeads));
    }

    private static void WriteSt(Utf8JsonWriter json, StRow row)
    {
        json.WriteNumber("t_s", row.Seconds);
        json.WriteStartObject("level_uv");
        foreach ((string name, int index) in StText.Leads)
        {
            if ((row.MeasuredLeads & (1 << index)) != 0)
            {
                json.WriteNumber(name, row.Microvolts[index]);
            }
        }

        json.WriteEndObject();
        WriteNumber(json, "qrs_ms", row.QrsMs == StMonitor.UnknownMs ? null : row.QrsMs);
        WriteNumber(json, "qt_ms", row.QtMs == StMonitor.UnknownMs ? null : row.QtMs);
        WriteNumber(json, "qtc_ms", row.QtcMs == StMonitor.UnknownMs ? null : row.QtcMs);
        WriteNumber(json, "pr_ms", row.PrMs);
        WriteNumber(json, "axis_deg", row.AxisDegrees);
    }

    private static void WriteRows<T>(Utf8JsonWriter json, string key, IEnumerable<T> rows, Action<T> writeRow)
    {
        json.WriteStartArray(key);
        foreach (T row in rows)
        {
            json.WriteStartObject();
            writeRow(row);
            json.WriteEndObject();
            if (json.BytesPending > FlushBytes)
            {
                json.Flush();
            }
        }

        json.WriteEndArray();
    }

    private static void WriteStrings(Utf8JsonWriter json, string key, IEnumerable<string> values)
    {
        json.WriteStartArray(key);
        foreach (string value in values)
        {
            json.WriteStringValue(value);
        }

        json.WriteEndArray();
    }

    private static void WriteNumber(Utf8JsonWriter json, string key, double? value)
    {
        if (value is null)
        {
            json.WriteNull(key);
        }
        else
        {
            json.WriteNumber(key, (decimal)value.Value);
        }
    }
}
