using DigitalRock.Lab;

namespace DigitalRock.Contacts;

/// <summary>The velocities that contacts are fitted to or compared with: the first dry branch of one sample.</summary>
internal sealed record DrySample(string Name, LabPoint[] Points)
{
    public static DrySample None { get; } = new("", []);

    /// <summary>All that a fit to Vp is shown.</summary>
    public (double PressureMpa, double VpKmS)[] Vp =>
        [.. Points.Where(p => FitTarget.Vp.Takes(p)).Select(p => (p.PressureMpa, p.Measured!.VpKmS!.Value))];

    public (double PressureMpa, double VpKmS, double VsKmS)[] Both =>
        [.. Points.Where(p => FitTarget.Both.Takes(p)).Select(p => (p.PressureMpa, p.Measured!.VpKmS!.Value, p.Measured.VsKmS!.Value))];

    /// <summary>Whether another has the same values at the same pressures.</summary>
    public bool MeasuresAs(DrySample other) =>
        Name == other.Name && Points.Select(p => (p.PressureMpa, p.Measured)).SequenceEqual(other.Points.Select(p => (p.PressureMpa, p.Measured)));

    /// <summary>Where nothing is to be fitted, a table without exactly one such sample gives <see cref="None"/>.</summary>
    public static DrySample Of(TableFits table, FitTarget target)
    {
        var dry = table.Fits.Where(fit => !fit.IsSaturated)
            .Select(fit => (fit.Sample, Branch: new DrySample(fit.Title, [.. fit.Points.Where(IsUsable)])))
            .Where(found => (target == FitTarget.Both ? found.Branch.Both.Length : found.Branch.Vp.Length) > 0)
            .DistinctBy(found => found.Sample)
            .ToArray();
        return dry switch
        {
            [var only] => only.Branch,
            _ when target == FitTarget.None => None,
            [] => throw new InputException($"{target.Needs()}, and {table.Table} has no such row. If a column is not recognised, name it: "
                + (target == FitTarget.Both ? "--column vs=HEADING. For Vp alone, use --contacts fit." : "--column vp=HEADING.")),
            _ => throw new InputException($"{table.Table} holds {dry.Length} samples, and {target.Option()} takes one. "
                + $"Choose it, as in --sample \"{dry[0].Sample}\"."),
        };
    }

    private static bool IsUsable(LabPoint point) => point is { Excluded: false, Measured: not null };
}
