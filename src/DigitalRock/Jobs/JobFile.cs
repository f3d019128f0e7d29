using DigitalRock.Tables;
using Tomlyn.Syntax;

namespace DigitalRock.Jobs;

/// <summary>One key of a sweep, and the values that it takes. A value is several texts where the key is a list.</summary>
internal sealed record SweepAxis(JobKey Key, IReadOnlyList<string[]> Values);

/// <summary>A TOML job: keys, and a <c>[sweep]</c> table of keys that take several values.</summary>
internal sealed record JobFile(Job Job, IReadOnlyList<SweepAxis> Sweep)
{
    private const int MaxBytes = 16 << 20;

    /// <summary>Whether a path names a job file or a stored result, and so not a scan.</summary>
    public static bool IsJob(string path) => Path.GetExtension(path).ToLowerInvariant() is ".toml" or ".json";

    public static JobFile Read(string path)
    {
        // A result holds its job. Repeating it must not overwrite that result.
        if (path.EndsWith(".json", StringComparison.OrdinalIgnoreCase))
            return new JobFile(EarlierRun.JobIn(path), []);
        if (new FileInfo(path) is { Exists: true, Length: > MaxBytes })
            throw new InputException($"{path} is over {MaxBytes >> 20} MB, too large for a job file.");
        return Parse(InputFile.Text(path).ReplaceLineEndings("\n"), path);
    }

    public static JobFile Parse(string text, string path)
    {
        var (job, axes, seen) = (new Job(), new List<SweepAxis>(), new HashSet<(bool, JobKey)>());
        string folder = Path.GetDirectoryName(path) ?? "";
        foreach (var entries in TomlEntry.Parse(text, path).GroupBy(KeyOf))
        {
            try
            {
                var (isSwept, name) = entries.Key;
                if (JobKey.Find(name) is null && entries.First().Key is [_, var inner, ..] && JobKey.Find(inner) is not null)
                    throw new InputException(
                        $"A job has no table '{name}': its keys stand at the top of the file. Did you mean 'sweep'?");
                var key = JobKey.Named(name);
                if (!seen.Add((isSwept, key)))
                    throw new InputException($"{key.Name} is given twice. Keep one.");
                if (isSwept)
                    axes.Add(Axis(key, [.. entries], folder));
                else
                    job = key.Set(job, Checked(key, [.. entries.SelectMany(entry => Texts(key, entry, folder))]));
            }
            catch (InputException fault)
            {
                throw new InputException($"{path}, line {entries.First().Line}: {fault.Message}", fault);
            }
        }
        return new JobFile(job, axes);
    }

    /// <summary>A file that reads back as this one.</summary>
    public string ToToml() => string.Join('\n',
    [
        .. JobKey.All.Where(key => key.Texts(Job).Count > 0).Select(key => $"{key.Name} = {Toml(key, key.Texts(Job))}"),
        "\n[sweep]",
        .. Sweep.Select(axis => $"{axis.Key.Name} = [{string.Join(", ", axis.Values.Select(value => Toml(axis.Key, value)))}]"),
        "",
    ]);

    private static string Toml(JobKey key, IReadOnlyList<string> texts) =>
        key.IsList ? $"[{string.Join(", ", texts.Select(TomlEntry.Quote))}]" : TomlEntry.Quote(texts[0]);

    private static string[] Checked(JobKey key, string[] texts)
    {
        _ = new Settings(key.Set(new Job(), texts));
        return texts;
    }

    private static (bool IsSwept, string Name) KeyOf(TomlEntry entry) =>
        entry.Key is [var table, var name, ..] && table.Equals("sweep", StringComparison.OrdinalIgnoreCase)
            ? (true, name)
            : (false, entry.Key[0]);

    private static string[] Texts(JobKey key, TomlEntry entry, string folder) => entry.Key switch
    {
        [_] => Texts(key, entry.Value, folder),
        [_, var label] when key.Separator is { } separator => [$"{label}{separator}{TomlEntry.Text(entry.Value)}"],
        _ => throw new InputException(
            $"{key.Name} takes a value, not a table. A job's keys stand at the top of the file; several values go under [sweep]."),
    };

    private static string[] Texts(JobKey key, ValueSyntax value, string folder)
    {
        string[] texts = Array.ConvertAll(TomlEntry.Items(value), TomlEntry.Text);
        // A result gives the size as [x, y, z], so that is how people write it.
        if (key.Name == "size" && texts.Length == 3)
            return [string.Join('x', texts)];
        return key.About.IsPath ? [.. texts.Select(text => Resolve(text, folder))] : texts;
    }

    private static string Resolve(string path, string folder)
    {
        if (path.Any(char.IsControl))
            throw new InputException(
                "A backslash in this path was read as an escape, such as \\t or \\n. Write it with / or between single quotes.");
        if (path is ['~', '/' or '\\', .. var inHome])
            return Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), inHome);
        // A job that was written on Windows runs on the cluster too.
        string literal = Path.Combine(folder, path);
        return Path.Exists(literal) ? literal : Path.Combine(folder, path.Replace('\\', Path.DirectorySeparatorChar));
    }

    private static SweepAxis Axis(JobKey key, TomlEntry[] entries, string folder)
    {
        string[][] values = entries is [{ Key.Length: 2 } list]
            ? [.. TomlEntry.Items(list.Value).Select(item => Texts(key, item, folder))]
            : [.. SweepRange.Values(key, entries).Select(number => new[] { number })];
        if (values.Length == 0)
            throw new InputException($"The sweep of {key.Name} has no values.");
        if (key.About.Group is JobGroup.Output)
            throw new InputException($"{key.Name} cannot be swept. Put it above [sweep].");
        return new SweepAxis(key, [.. values.Select(value => Checked(key, value))]);
    }
}
