namespace DigitalRock.Lab;

/// <summary>What the analysis has to tell the user besides its numbers. Like remarks are told once.</summary>
internal sealed class Remarks
{
    private readonly List<Remark> bySubject = [];

    /// <summary>What may make a result wrong.</summary>
    public List<string> Warnings { get; } = [];

    /// <summary>What was assumed.</summary>
    public List<string> Notes { get; } = [];

    public IEnumerable<string> AllWarnings => Warnings.Union(Gathered(areWarnings: true));

    public IEnumerable<string> AllNotes => Notes.Union(Gathered(areWarnings: false));

    /// <summary>The first few of many names, so that a table of fifty samples draws one warning and not fifty.</summary>
    public static string Some(IEnumerable<string> names) =>
        names.Distinct().ToArray() is var all && all.Length > 5
            ? $"{string.Join("; ", all[..4])} and {all.Length - 4} more"
            : string.Join("; ", all);

    /// <summary>Names are printed, and a control character would act on the terminal.</summary>
    public static string Printable(string text) => string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter)).Trim();

    /// <summary>A warning that may hold for many samples.</summary>
    public void Warn(string subject, string text) => Tell(isWarning: true, text, subject);

    public void Tell(bool isWarning, string text, string subject) => bySubject.Add(new(isWarning, text, subject));

    private IEnumerable<string> Gathered(bool areWarnings) =>
        from remark in bySubject.Distinct()
        where remark.IsWarning == areWarnings
        group remark.Subject by remark.Text into like
        select $"{Some(like)}{(like.Count() > 1 ? $" ({like.Count()} in all)" : "")}: {like.Key}";

    private sealed record Remark(bool IsWarning, string Text, string Subject);
}
