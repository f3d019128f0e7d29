using System.Buffers;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace DigitalRock;

/// <summary>The conventions of all our JSON: snake_case names, null for what is not finite, sizes and tensors as arrays.</summary>
internal static class Json
{
    public static JsonSerializerOptions Options => field ??= new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        WriteIndented = true,
        NewLine = "\n",
        // The text goes to files and pipes, never into a page, so µ and + stay readable.
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        Converters =
        {
            new JsonStringEnumConverter(JsonNamingPolicy.SnakeCaseLower),
            new FiniteConverter(),
            new StoredAsConverters(),
        },
    };

    /// <summary>The key for a C# name: <c>VpKmS</c> gives <c>vp_km_s</c>.</summary>
    public static string Name(string name) => JsonNamingPolicy.SnakeCaseLower.ConvertName(name);

    public static string Serialize(object value)
    {
        using var text = new StringWriter();
        Write(text, value);
        return text.ToString();
    }

    public static void Write(string path, object value) => AtomicFile.Write(path, stream =>
    {
        using var text = new StreamWriter(stream, leaveOpen: true);
        Write(text, value);
    });

    /// <summary>Writes as it goes, since the JSON of a long log is several times the size of its numbers.</summary>
    public static void Write(TextWriter text, object value)
    {
        var rows = new NumberRows(text);
        using (var writer = new Utf8JsonWriter(rows, new() { Indented = true, NewLine = "\n", Encoder = Options.Encoder }))
            JsonSerializer.Serialize(writer, value, Options);
        text.Write('\n');
    }

    // Puts an array of numbers on one line, so that a stiffness reads as a matrix. The writer hands over whole tokens, each with its indent.
    private sealed class NumberRows(TextWriter text) : IBufferWriter<byte>
    {
        private byte[] buffer = new byte[1 << 15];
        private bool inRow;

        public Memory<byte> GetMemory(int sizeHint) => buffer = sizeHint > buffer.Length ? new byte[sizeHint] : buffer;

        public Span<byte> GetSpan(int sizeHint) => GetMemory(sizeHint).Span;

        public void Advance(int count)
        {
            var lines = Encoding.UTF8.GetString(buffer, 0, count).AsSpan();
            var joined = new StringBuilder(count);
            foreach (var range in lines.Split('\n'))
            {
                var token = lines[range].TrimStart();
                if (range.Start.Value == 0)
                {
                    joined.Append(lines[range]);
                    continue;
                }
                bool isNumber = token[0] is '-' or (>= '0' and <= '9'), joins = isNumber || (inRow && token[0] == ']');
                joined.Append(!joins ? "\n" : isNumber && joined.Length > 0 && joined[^1] == ',' ? " " : "").Append(joins ? token : lines[range]);
                inRow = isNumber;
            }
            text.Write(joined);
        }
    }

    private sealed class FiniteConverter : JsonConverter<double>
    {
        public override double Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            reader.TokenType == JsonTokenType.Null ? double.NaN : reader.GetDouble();

        public override void Write(Utf8JsonWriter writer, double value, JsonSerializerOptions options)
        {
            if (double.IsFinite(value))
                writer.WriteNumberValue(value);
            else
                writer.WriteNullValue();
        }
    }
}

/// <summary>Reads back the JSON files that we write, each of which carries a <c>format_version</c>.</summary>
internal static class StoredFile
{
    public const int FormatVersion = 1;

    /// <summary>Reads the file; <paramref name="what"/> says in messages what it should have been.</summary>
    public static T Read<T>(string path, string what)
    {
        if (!File.Exists(path))
            Staging.Settle(Path.GetDirectoryName(Path.GetFullPath(path))!);
        return Parse<T>(path, what);
    }

    /// <summary>Reads the file as it stands, without a look at whether a killed run was about to put it there.</summary>
    public static T Parse<T>(string path, string what)
    {
        if (!File.Exists(path))
            throw new InputException($"There is no file {path}.");
        try
        {
            using var document = JsonDocument.Parse(File.ReadAllText(path));
            int version = document.RootElement.GetProperty("format_version").GetInt32();
            return version <= FormatVersion
                ? document.Deserialize<T>(Json.Options)!
                : throw new InputException($"{path} has format_version {version}, "
                    + $"and DigitalRock {Product.Version} reads up to {FormatVersion}. Install a newer version.");
        }
        catch (Exception failure)
            when (failure is JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            string reason = failure is JsonException ? failure.Message : "it has no format_version that is a whole number.";
            throw new InputException($"{path} is not {what}: {reason}", failure);
        }
    }
}
