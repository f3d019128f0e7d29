using System.Text.Json;
using DigitalRock.Tables;
using DigitalRock.Workflows;

namespace DigitalRock.Sweeps;

/// <summary>
/// One row for each run: its swept values, its status, and the single values of its result under their JSON names.
/// </summary>
internal sealed record SweepTable(IReadOnlyList<string> Columns, IReadOnlyList<Dictionary<string, object?>> Rows)
{
    public const string FileName = Outputs.TableName;

    // Times would make the same sweep's table differ from one day to the next.
    private static readonly string[] LeftOut = ["job", "seconds"];

    private static readonly string[] Leading =
        ["status", "porosity", "bulk_modulus_gpa", "shear_modulus_gpa", "vp_km_s", "vs_km_s"];
    private static readonly string[] Trailing = ["warnings", "error", "folder"];

    public static SweepTable Of(Sweep sweep, IReadOnlyList<RunOutcome> outcomes)
    {
        string[] swept = [.. sweep.Axes.Select(axis => axis.Key.Name)];
        var rows = outcomes.Select((outcome, run) =>
        {
            var row = swept.Zip(sweep.Setting(run), (name, value) => (name, (object?)value)).ToDictionary();
            row["status"] = Json.Name(outcome.Status.ToString());
            if (outcome.Result is { } result)
            {
                Add(row, "", JsonSerializer.SerializeToElement(result, Json.Options));
                row["thresholds"] = string.Join(' ', result.Thresholds.Select(grey => FormattableString.Invariant($"{grey}")));
                row["warnings"] = string.Join(' ', result.Warnings).ReplaceLineEndings(" ");
            }
            row["error"] = outcome.Error?.ReplaceLineEndings(" ");
            row["folder"] = outcome.Name;
            return row;
        }).ToArray();
        var others = rows.SelectMany(row => row.Keys).Except(Trailing);
        return new SweepTable([.. swept.Union(Leading).Union(others), .. Trailing], rows);
    }

    public void Write(string folder) => Csv.Write(
        Path.Combine(folder, FileName), Columns, Rows.Select(row => Columns.Select(column => row.GetValueOrDefault(column))));

    // A nested value is named by its path, as in saturated.vp_km_s.
    private static void Add(Dictionary<string, object?> row, string prefix, JsonElement record)
    {
        foreach (var entry in record.EnumerateObject().Where(entry => !LeftOut.Contains(entry.Name)))
        {
            var value = entry.Value;
            if (value.ValueKind == JsonValueKind.Object)
                Add(row, $"{prefix}{entry.Name}.", value);
            else if (Single(value) is { } single)
                row.TryAdd(prefix + entry.Name, single);
        }
    }

    private static object? Single(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Number => value.GetDouble(),
        JsonValueKind.True or JsonValueKind.False => value.GetBoolean(),
        JsonValueKind.String => value.GetString(),
        _ => null,
    };
}
