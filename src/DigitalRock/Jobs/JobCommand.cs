namespace DigitalRock.Jobs;

/// <summary>A job as a user would type it.</summary>
internal static class JobCommand
{
    /// <summary>
    /// The command line for a job, quoted for a POSIX shell. It leaves the device to the reader, and writes to a new folder.
    /// </summary>
    public static string Of(string command, Job job, params IEnumerable<string> more)
    {
        var flags =
            from key in JobKey.All
            where key.About.Group is not (JobGroup.None or JobGroup.Device or JobGroup.Threads) && key.Name != "out"
                && !key.Texts(job).SequenceEqual(key.Texts(new Job()))
            from text in key.Texts(job)
            select key.Type == typeof(bool) ? (text == "true" ? key.Flag : key.NegatedFlag ?? $"{key.Flag} false") : $"{key.Flag} {Quote(text)}";
        return string.Join(' ',
            ["digitalrock", command, .. job.Volume is { } volume ? [Quote(volume)] : (string[])[], .. flags, .. more, "--out", "again"]);
    }

    public static string Quote(string word) =>
        word.Length > 0 && word.All(c => char.IsAsciiLetterOrDigit(c) || "_-+=.,:/".Contains(c))
            ? word
            : $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";
}
