using System.CommandLine;
using DigitalRock.Jobs;

namespace DigitalRock.Cli;

/// <summary>The help pages, with a job's flags grouped by stage.</summary>
internal static class Help
{
    private const int Indent = 30;
    private const int Width = 110;

    public static string Usage(CliCommand command) => string.Join(' ',
    [
        "digitalrock", command.Name,
        .. command.Syntax.Arguments.Select(argument => argument.Name),
        .. command.Syntax.Options.Where(option => option.Required).Select(Label),
        "[options]",
    ]);

    public static void WriteOverview(TextWriter writer)
    {
        writer.WriteLine($"DigitalRock {Product.Version}: from a micro-CT scan to the elastic moduli of a rock.\n");
        writer.WriteLine("Usage: digitalrock COMMAND [options]\n\nCommands:");
        foreach (string name in CommandLine.Commands.Keys.Order(StringComparer.Ordinal).OrderBy(name => name != "upscale"))
            WriteEntry(writer, name, CommandLine.Create(name).Syntax.Description, indent: 15);
        writer.WriteLine("\nStart with: digitalrock upscale scan.tif --out results");
        writer.WriteLine("Options and examples: digitalrock COMMAND --help");
    }

    /// <summary>A command's help. One with <see cref="CliCommand.CommonFlags"/> opens with those, and if brief ends there.</summary>
    public static void Write(CliCommand command, TextWriter writer, bool isBrief)
    {
        writer.WriteLine($"{command.Syntax.Description}\n\nUsage: {Usage(command)}");
        foreach (var argument in command.Syntax.Arguments)
            WriteEntry(writer, argument.Name, argument.Description);
        if (command.CommonFlags.Count > 0)
        {
            writer.WriteLine($"Example: digitalrock {command.Examples[0]}\n\nThe options that most people need:");
            foreach (var (key, flag) in command.CommonFlags.Select(name => command.KeyFlags.Single(entry => entry.Key.Flag == name)))
                WriteEntry(writer, Label(flag), flag.Description + Default(key));
            writer.WriteLine(isBrief ? $"\nAll options: digitalrock {command.Name} --help" : "\nAll options follow, stage by stage; -h stops here.");
            if (isBrief)
                return;
        }
        foreach (var group in command.KeyFlags.GroupBy(entry => Heading(entry.Key.About.Group)))
        {
            writer.WriteLine($"\n{group.Key}:");
            foreach (var (key, flag) in group)
                WriteEntry(writer, Label(flag), flag.Description + Default(key));
        }
        writer.WriteLine("\nOptions:");
        foreach (var option in command.Syntax.Options.Except(command.KeyFlags.Values).OrderBy(option => option == command.JsonFlag))
            WriteEntry(writer, Label(option), option.Description + (option.HasDefaultValue ? Default(option) : ""));
        writer.WriteLine("\nExamples:");
        foreach (string example in command.Examples)
            writer.WriteLine($"  digitalrock {example}");
    }

    private static string Heading(JobGroup group) => group switch
    {
        JobGroup.None => nameof(JobGroup.Scan),
        JobGroup.Device or JobGroup.Threads or JobGroup.Ranks => "Machine",
        _ => group.ToString(),
    };

    private static string Label(Option option) => $"{option.Name} {option.HelpName}".TrimEnd();

    private static string Default(JobKey key) => key.Texts(new Job()) is [var text and not "false"] ? $" (default: {text})" : "";

    private static string Default(Option option) =>
        option.GetDefaultValue() is { } value and not (false or Array) ? FormattableString.Invariant($" (default: {value})") : "";

    public static void WriteEntry(TextWriter writer, string label, string? help, int indent = Indent)
    {
        string line = $"  {label} ";
        foreach (string word in (help ?? "").Split(' '))
        {
            if (line.Length + word.Length > Width || (line.Length > indent && line.EndsWith(' ')))
            {
                writer.WriteLine(line.TrimEnd());
                line = "";
            }
            line = $"{line.PadRight(indent)} {word}";
        }
        writer.WriteLine(line);
    }
}

/// <summary><c>digitalrock help --json</c>: every command's options, for programs. The Python package's keywords are made from it.</summary>
internal static class HelpJson
{
    public static string Write() => Json.Serialize(new
    {
        Product.Version,
        Commands = CommandLine.Commands.Keys.Order(StringComparer.Ordinal).Select(CommandLine.Create).Select(command => new
        {
            command.Name,
            Summary = command.Syntax.Description,
            Options = command.Syntax.Options.Select(option => Describe(option, command.KeyFlags.FirstOrDefault(flag => flag.Value == option).Key)),
        }),
    });

    private static object Describe(Option option, JobKey? key)
    {
        var type = key?.Type ?? Nullable.GetUnderlyingType(option.ValueType) ?? option.ValueType;
        return new
        {
            Name = option.Name[2..].Replace('-', '_'),
            Type = type == typeof(bool) ? "boolean" : type == typeof(int) || type == typeof(long) ? "integer"
                : type == typeof(double) ? "number" : "text",
            Placeholder = option.HelpName ?? "",
            Choices = type.IsEnum ? Array.ConvertAll(Enum.GetNames(type), Json.Name) : null,
            Default = key?.Texts(new()) is [var text] ? text : null,
            Repeatable = option.ValueType.IsArray,
            IsPath = key?.About.IsPath == true,
            Sweepable = key is { About.Group: not JobGroup.Output },
            Help = option.Description,
        };
    }
}
