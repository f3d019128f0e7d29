using System.CommandLine;
using DigitalRock.Jobs;

namespace DigitalRock.Cli;

/// <summary>
/// One command. A class <c>FooCommand</c> is found as <c>foo</c>; its constructor declares what it takes, and every command
/// takes <c>--json</c>.
/// </summary>
internal abstract class CliCommand
{
    /// <param name="summary">One line for the list of commands.</param>
    /// <param name="examples">Command lines for the help, each without the leading "digitalrock".</param>
    protected CliCommand(string summary, params string[] examples)
    {
        Syntax = new Command(NameOf(GetType()), summary);
        Examples = examples;
        JsonFlag = TakeOption<bool>("--json", "", "Print the result as JSON, and nothing else, on standard output");
    }

    public string Name => Syntax.Name;

    public Command Syntax { get; }

    public IReadOnlyList<string> Examples { get; }

    public Option<bool> JsonFlag { get; }

    public Option<string?>? OutFlag { get; private set; }

    public Argument<string>? VolumeArgument { get; private set; }

    public Dictionary<JobKey, Option> KeyFlags { get; } = [];

    /// <summary>The flags that most people need, with which a long help opens.</summary>
    public virtual IReadOnlyList<string> CommonFlags => [];

    public static string NameOf(Type command) => command.Name[..^"Command".Length].ToLowerInvariant();

    /// <summary>What must happen even if the arguments after the command's name turn out to be wrong.</summary>
    public virtual void BeforeParsing(string[] arguments)
    {
    }

    public abstract ExitCode Run(Invocation run);

    /// <summary>The help, for a command line that has these arguments after the command's name.</summary>
    public virtual void WriteHelp(string[] arguments, TextWriter writer) => Help.Write(this, writer, isBrief: arguments.Contains("-h"));

    /// <summary>
    /// Takes a volume or a job file as the next argument, and the groups' keys as flags: see <see cref="Invocation.Job"/>.
    /// </summary>
    protected void TakeJob(
        JobGroup groups, string name = "VOLUME|JOB.toml", string help = "A scan (a file, or a folder of slices), or a job file")
    {
        VolumeArgument = TakeArgument<string>(name, help);
        TakeKeys(groups);
    }

    /// <summary>Takes the keys of the groups as flags, and any further keys by name.</summary>
    protected void TakeKeys(JobGroup groups, params string[] names)
    {
        foreach (var key in JobKey.All.Where(key => (key.About.Group & groups) != 0 || names.Contains(key.Name)))
        {
            KeyFlags[key] = key.Type == typeof(bool) ? TakeOption<bool>(key.Flag, "", key.About.Help)
                : key.IsList ? TakeOption<string[]>(key.Flag, key.ValueName, key.About.Help)
                : TakeOption<string>(key.Flag, key.ValueName, key.About.Help);
            if (key.NegatedFlag is { } negated)
                KeyFlags[key].Aliases.Add(negated);
        }
    }

    /// <summary>Takes <c>--out</c>, for a command that does not take a job's own: see <see cref="Invocation.Out"/>.</summary>
    protected void TakeOut(string value, string help, bool required = false)
    {
        OutFlag = TakeOption<string?>("--out", value, help);
        OutFlag.Required = required;
        TakeKeys(JobGroup.None, "overwrite");
    }

    protected Argument<T> TakeArgument<T>(string name, string help)
    {
        var argument = new Argument<T>(name) { Description = help };
        Syntax.Add(argument);
        return argument;
    }

    protected Option<T> TakeOption<T>(string flag, string value, string help)
    {
        var option = new Option<T>(flag) { HelpName = value, Description = help };
        Syntax.Add(option);
        return option;
    }
}
