using System.CommandLine;
using DigitalRock.Fem.Mpi;

namespace DigitalRock.Cli;

/// <summary>
/// From arguments to an exit code: finds the command, parses its flags, runs it, and puts any failure into words.
/// </summary>
internal static class CommandLine
{
    private const string DebugVariable = "DIGITALROCK_DEBUG";

    /// <summary>Every command, by name. Only the one that runs is constructed, which keeps start-up short.</summary>
    public static Dictionary<string, Type> Commands { get; } = typeof(CommandLine).Assembly.GetTypes()
        .Where(type => type.IsSubclassOf(typeof(CliCommand)) && !type.IsAbstract).ToDictionary(CliCommand.NameOf);

    public static CliCommand Create(string name) => Commands.TryGetValue(name, out var type)
        ? (CliCommand)Activator.CreateInstance(type)!
        : throw new InputException(
            $"There is no command '{name}'.{Spelling.Hint(name, Commands.Keys)} See digitalrock --help.");

    public static int Run(string[] arguments, Terminal terminal, CancellationToken cancellation)
    {
        try
        {
            return (int)Dispatch(arguments, terminal, cancellation);
        }
        catch (Exception failure)
        {
            // One rank tells a failure and gives the exit code, since launchers merge several codes in different ways.
            var ranks = MpiRanks.Joined;
            var (tells, isCommon) = ranks?.Fail() ?? (true, true);
            string where = isCommon ? "" : $"On rank {ranks!.Rank} ({Environment.MachineName}): ";
            return (int)(tells ? Tell(failure, where, terminal) : ExitCode.Done);
        }
    }

    private static ExitCode Tell(Exception failure, string where, Terminal terminal)
    {
        if (failure is OperationCanceledException)
        {
            terminal.Error.WriteLine(where + "interrupted");
            return ExitCode.Interrupted;
        }
        string what = Environment.GetEnvironmentVariable(DebugVariable) is null ? Describe(failure) : failure.ToString();
        terminal.Tell("error", where + what);
        return failure is InputException ? ExitCode.BadInput : ExitCode.Failure;
    }

    private static string Describe(Exception failure) => failure switch
    {
        InputException or IOException or UnauthorizedAccessException => failure.Message,
        OutOfMemoryException => "The memory ran out. Take a part of the volume with --crop.",
        _ => $"{failure.Message}\nThis is a fault in DigitalRock ({failure.GetType().Name}). Set {DebugVariable}=1 to see where.",
    };

    private static ExitCode Dispatch(string[] arguments, Terminal terminal, CancellationToken cancellation)
    {
        switch (arguments)
        {
            case []:
                Help.WriteOverview(terminal.Error);
                return ExitCode.BadInput;
            case ["--version"]:
                terminal.Output.WriteLine(Product.Version);
                return ExitCode.Done;
            case ["help", "--json"]:
                terminal.Output.Write(HelpJson.Write());
                return ExitCode.Done;
            case ["help", var topic, .. var rest]:
                Create(topic).WriteHelp(rest, terminal.Output);
                return ExitCode.Done;
            case ["help" or "--help" or "-h", ..]:
                Help.WriteOverview(terminal.Output);
                return ExitCode.Done;
        }

        var command = Create(arguments[0]);
        if (arguments.Contains("--help") || arguments.Contains("-h"))
        {
            command.WriteHelp(arguments[1..], terminal.Output);
            return ExitCode.Done;
        }
        command.BeforeParsing(arguments[1..]);
        using var invocation = new Invocation(command, Parse(command, arguments[1..]), terminal, cancellation);
        return command.Run(invocation);
    }

    private static ParseResult Parse(CliCommand command, string[] arguments)
    {
        // The parser would take an unknown flag for a file name.
        string[] flags = [.. command.Syntax.Options.SelectMany(option => option.Aliases.Prepend(option.Name))];
        bool TakesValue(string word) =>
            command.Syntax.Options.Any(option => option.Name == word && option.ValueType != typeof(bool));
        var words = arguments.TakeWhile(word => word != "--").Where((_, index) => index == 0 || !TakesValue(arguments[index - 1]));
        foreach (string flag in words.Select(word => word.Split('=')[0]))
        {
            if (flag is ['-', '-', ..] or ['-', >= 'a' and <= 'z', ..] && !flags.Contains(flag))
            {
                throw new InputException(
                    $"{command.Name} has no option {flag}.{Spelling.Hint(flag, flags, quote: "")} See digitalrock {command.Name} --help.");
            }
        }
        var parsed = command.Syntax.Parse(arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });
        return parsed.Errors is [var error, ..]
            ? throw new InputException($"{error.Message}\nUsage: {Help.Usage(command)}")
            : parsed;
    }
}
