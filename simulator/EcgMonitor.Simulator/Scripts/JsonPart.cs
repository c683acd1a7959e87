using System.Text;
using System.Text.Json;
using EcgMonitor.Records;

namespace EcgMonitor.Simulator;

/// <summary>A JSON value that knows its line, which the library's own trees do not. A member of an object has a <paramref name="Key"/>.</summary>
internal sealed record JsonPart(string? Key, int Line, JsonTokenType Kind, string Text, IReadOnlyList<JsonPart> Parts)
{
    private static readonly JsonReaderOptions Lenient = new() { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true };

    /// <summary>The value, for an error.</summary>
    public string Shown => Kind switch
    {
        JsonTokenType.StartObject => "an object",
        JsonTokenType.StartArray => Parts.Count == 0 ? "an empty list" : $"a list of {Parts.Count}",
        JsonTokenType.String => InputFile.Quote(Text),
        _ => InputFile.Plain(Text),
    };

    /// <exception cref="InputException">The text is not JSON.</exception>
    public static JsonPart Parse(string text, string path)
    {
        byte[] bytes = Encoding.UTF8.GetBytes(text);
        int[] breaks = [.. Enumerable.Range(0, bytes.Length).Where(at => bytes[at] == '\n')];
        int LineOf(long at) => ~Array.BinarySearch(breaks, (int)at) + 1;

        JsonPart Read(ref Utf8JsonReader reader, string? key)
        {
            (JsonTokenType kind, int line) = (reader.TokenType, LineOf(reader.TokenStartIndex));
            if (kind is not (JsonTokenType.StartObject or JsonTokenType.StartArray))
            {
                return new JsonPart(key, line, kind, kind == JsonTokenType.String ? reader.GetString()!.Trim() : Encoding.UTF8.GetString(reader.ValueSpan), []);
            }

            List<JsonPart> parts = [];
            for (string? name = null; reader.Read() && reader.TokenType is not (JsonTokenType.EndObject or JsonTokenType.EndArray);)
            {
                if (reader.TokenType == JsonTokenType.PropertyName)
                {
                    name = reader.GetString();
                    reader.Read();
                }

                parts.Add(Read(ref reader, name));
            }

            return new JsonPart(key, line, kind, "", parts);
        }

        var reader = new Utf8JsonReader(bytes, Lenient);
        try
        {
            reader.Read();
            JsonPart root = Read(ref reader, null);

            // Throws if anything follows.
            reader.Read();
            return root;
        }
        catch (JsonException exception)
        {
            string line = text.Split('\n').ElementAtOrDefault((int)(exception.LineNumber ?? 0))?.Trim() ?? "";
            throw new InputException(
                $"{path}, line {exception.LineNumber + 1}: this is not JSON{(line == "" ? ", or it ends too soon" : $": {InputFile.Quote(line)}")}. Check the commas, quotes and brackets.", exception);
        }
        catch (InvalidOperationException exception)
        {
            throw new InputException($"{path}, line {LineOf(reader.TokenStartIndex)}: a text has a \\u escape that is half a character.", exception);
        }
    }
}
