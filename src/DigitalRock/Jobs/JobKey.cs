using System.Globalization;
using System.Reflection;

namespace DigitalRock.Jobs;

/// <summary>One option of a job. Flags, job files, sweeps and stored results all set it through here, from text.</summary>
internal sealed class JobKey
{
    private static readonly Job Defaults = new();

    private readonly PropertyInfo property;

    private JobKey(PropertyInfo property, JobKeyAttribute about)
    {
        this.property = property;
        About = about;
        Name = Json.Name(property.Name);
        Type = Nullable.GetUnderlyingType(property.PropertyType) ?? property.PropertyType;
    }

    public static IReadOnlyList<JobKey> All { get; } = Discover();

    public JobKeyAttribute About { get; }

    public string Name { get; }

    public Type Type { get; }

    public string Flag => "--" + Name.Replace('_', '-');

    /// <summary>For a switch that may be on, off or left to the scan, the flag that turns it off.</summary>
    public string? NegatedFlag => property.PropertyType == typeof(bool?) ? "--no-" + Flag[2..] : null;

    public bool IsList => Type == typeof(IReadOnlyList<string>);

    /// <summary>In a list of pairs, what stands between their halves: the colon of LABEL:MATERIAL, or the sign of ROLE=UNIT.</summary>
    public char? Separator => IsList && About.Value.IndexOfAny([':', '=']) is >= 0 and var at ? About.Value[at] : null;

    public string ValueName => Type.IsEnum ? string.Join('|', Choices) : About.Value;

    private string[] Choices => Array.ConvertAll(Enum.GetNames(Type), Json.Name);

    /// <summary>The key of that name, in any letter case and with - for _.</summary>
    public static JobKey? Find(string name) =>
        All.FirstOrDefault(key => key.Name.Equals(name.Replace('-', '_'), StringComparison.OrdinalIgnoreCase));

    public static JobKey Named(string name) => Find(name)
        ?? throw new InputException(
            $"A job has no key '{name}'.{Spelling.Hint(name, All.Select(key => key.Name))} `digitalrock upscale --help` lists them.");

    public object? Value(Job job) => property.GetValue(job);

    /// <summary>The value as a user would type it: no text for null, and one for each item of a list.</summary>
    public IReadOnlyList<string> Texts(Job job) => Value(job) switch
    {
        null => [],
        IReadOnlyList<string> items => items,
        Enum choice => [Json.Name(choice.ToString())],
        bool flag => [flag ? "true" : "false"],
        var value => [Convert.ToString(value, CultureInfo.InvariantCulture)!],
    };

    public bool IsSet(Job job) => !Texts(job).SequenceEqual(Texts(Defaults));

    /// <summary>A copy of the job with this key set.</summary>
    public Job Set(Job job, params IReadOnlyList<string> texts)
    {
        if (!IsList && texts.Count != 1)
            throw new InputException(
                $"{Name} takes one value, not {texts.Count}. To try several, list them under [sweep] in a job file.");
        var copy = job with { };
        property.SetValue(copy, IsList ? Overlay(Texts(job), texts) : Parse(texts[0]));
        return copy;
    }

    /// <summary>A copy of the job whose paths hold from any folder.</summary>
    public static Job WithFullPaths(Job job) => All.Where(key => key.About.IsPath && key.Value(job) is not null)
        .Aggregate(job, (full, key) => key.Set(full, [.. key.Texts(job).Select(key.FullPath)]));

    public string FullPath(string path) => path.Length > 0 && !path.Contains('\0')
        ? Path.GetFullPath(path)
        : throw new InputException($"{Name} needs a path, not '{path}'.");

    private static JobKey[] Discover()
    {
        var keys = new List<JobKey>();
        foreach (var property in typeof(Job).GetProperties())
        {
            if (property.GetCustomAttribute<JobKeyAttribute>() is { } about)
                keys.Add(new JobKey(property, about));
        }
        return [.. keys.OrderBy(key => (int)key.About.Group)];
    }

    // A flag or a sweep that changes the item of one label or role leaves the others' as they are.
    private string[] Overlay(IReadOnlyList<string> old, IReadOnlyList<string> items)
    {
        string Subject(string item) => item.Split(Separator!.Value)[0].Trim().Replace('-', '_').ToLowerInvariant();
        return Separator is null ? [.. items] : [.. old.Where(item => !items.Select(Subject).Contains(Subject(item))), .. items];
    }

    private object Parse(string text)
    {
        if (Type == typeof(string))
            return About.IsPath ? text : text.Trim();
        if (Type == typeof(bool))
            return bool.TryParse(text, out bool flag) ? flag : throw new InputException($"{Name} is true or false, not '{text}'.");
        return Type.IsEnum ? ParseChoice(text) : ParseNumber(text);
    }

    private object ParseChoice(string text) =>
        Array.IndexOf(Choices, text.Trim().Replace('-', '_').ToLowerInvariant()) is var index and >= 0
            ? Enum.GetValues(Type).GetValue(index)!
            : throw new InputException(
                $"{Name} is one of {string.Join(", ", Choices)}, not '{text}'.{Spelling.Hint(text, Choices)}");

    private object ParseNumber(string text)
    {
        if (!double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) || !double.IsFinite(number))
        {
            string hint = text.Contains(',') ? " Write decimals with a point." : "";
            throw new InputException($"{Name} takes a number, not '{text}'.{hint}");
        }
        if (number < About.Minimum)
            throw new InputException(FormattableString.Invariant($"{Name} must be at least {About.Minimum}, not {text}."));
        if (Type == typeof(double))
            return number;
        long largest = Type == typeof(int) ? int.MaxValue : 1L << 53;
        return double.IsInteger(number) && Math.Abs(number) <= largest
            ? Convert.ChangeType(number, Type, CultureInfo.InvariantCulture)
            : throw new InputException($"{Name} takes a whole number up to {largest}, not '{text}'.");
    }
}
