using DigitalRock.Charts;
using DigitalRock.Imaging;
using DigitalRock.Sweeps;

namespace DigitalRock.Cli;

/// <summary>The ways in which a sweep ends, each with its output and its exit code.</summary>
internal sealed class SweepAnswer(Invocation run, Sweep sweep, string folder)
{
    private const int MostRows = 40, MostMessages = 10;

    private string TablePath => Path.Combine(folder, SweepTable.FileName);

    public ExitCode Forecast((Forecast, IReadOnlyList<RunOutcome>) foreseen)
    {
        var (forecast, outcomes) = foreseen;
        run.Print(forecast, text => text.WriteLine(
            $"{forecast.Runs} runs, of which {forecast.Done} are done in {folder}. Scans to load and filter: {forecast.Scans}.\n"
            + $"The largest run needs {MemoryLimit.Describe(forecast.MemoryBytes)} of memory, "
            + $"and the limit here is {MemoryLimit.Describe(forecast.MemoryLimitBytes)}."));
        if (forecast.MemoryBytes > forecast.MemoryLimitBytes)
            run.Warn("The largest run does not fit on this machine.");
        return Conclude(outcomes);
    }

    public ExitCode Submitted(string job, int tasks)
    {
        run.Print(new { SlurmJob = job, Tasks = tasks, Out = folder }, text =>
            text.WriteLine($"Submitted job array {job}, of {tasks} tasks. When it has ended, a further job writes {TablePath}."));
        return ExitCode.Done;
    }

    public ExitCode Part(IReadOnlyList<RunOutcome> outcomes)
    {
        var runs = outcomes.Select(outcome => new { outcome.Status, outcome.Error, Folder = outcome.Name });
        run.Print(new { Runs = runs }, text => text.WriteLine(Tally(outcomes)));
        return Conclude(outcomes);
    }

    public ExitCode Table(SweepSummary summary)
    {
        var (outcomes, table, warnings, notes) = summary;
        run.Note(outcomes.SelectMany(outcome => outcome.Result?.Notes ?? []).Distinct().Take(MostMessages).Concat(notes));
        run.Print(new { Runs = table.Rows, Reused = outcomes.Count(outcome => outcome.Reused), Out = folder, Warnings = warnings }, text =>
        {
            bool wet = outcomes.Any(outcome => outcome.Result?.Saturated is not null);
            string[] moduli = wet ? ["Dry K GPa", "Dry G GPa", "Saturated K GPa", "Saturated Vp km/s", "Saturated Vs km/s"] : ["K GPa", "G GPa"];
            string[] header = [.. sweep.Axes.Select(axis => axis.Key.Name), "Porosity", .. moduli, "Status"];
            if (outcomes.Count <= MostRows)
                text.WriteTable([header, .. outcomes.Select((outcome, index) => Row(outcome, index, wet)), []]);
            text.WriteLine($"{Tally(outcomes)}\nWrote {TablePath} and {Page.FileName} beside it.");
        });
        run.Warn(warnings);
        return Conclude(outcomes);
    }

    private string[] Row(RunOutcome outcome, int index, bool wet) =>
    [
        .. sweep.Setting(index), $"{outcome.Result?.Porosity:0.0000}", $"{outcome.Result?.BulkModulusGpa:0.000}",
        $"{outcome.Result?.ShearModulusGpa:0.000}", .. wet ? SweepReport.SaturatedCells(outcome.Result, 3) : [], outcome.Status.Words(),
    ];

    private static string Tally(IReadOnlyList<RunOutcome> outcomes)
    {
        var counts = outcomes.CountBy(outcome => outcome.Status).Select(status => $"{status.Value} {status.Key.Words()}");
        int reused = outcomes.Count(outcome => outcome.Reused);
        return $"Runs: {string.Join(", ", counts.DefaultIfEmpty("none"))}."
            + (reused > 0 ? $" Read from the folder: {reused}." : "");
    }

    private ExitCode Conclude(IReadOnlyList<RunOutcome> outcomes)
    {
        string[] messages = [.. SweepReport.Messages(outcomes)];
        run.Warn(messages.Take(MostMessages));
        if (messages.Length > MostMessages)
            run.Warn($"{messages.Length - MostMessages} more stand in {SweepTable.FileName}.");
        if (outcomes.Any(outcome => outcome.Status == RunStatus.Missing))
            run.Warn("Some runs have not ended; sweep again to run them. "
                + $"Any logs of Slurm are in {Path.Combine(folder, "slurm")}.");
        return RunExit.Of(outcomes.Select(outcome => outcome.Status));
    }
}
