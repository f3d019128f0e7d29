using DigitalRock.Jobs;
using DigitalRock.Lab;

namespace DigitalRock;

/// <summary>A lab table, read and fitted, ready to be compared with a digital rock.</summary>
public sealed class LabAnalysis
{
    private const string WeldedNote = "The comparison by Shapiro's model takes the rock with welded grains, not to count contacts twice.";

    internal LabAnalysis(LabOptions options) => Table = new FittedTable(options);

    internal FittedTable Table { get; }

    /// <summary>Reads <see cref="Job.Lab"/> and fits each of its samples and loading branches.</summary>
    /// <exception cref="InputException">The table cannot be read, or a column or a unit is in doubt.</exception>
    public static LabAnalysis Read(Job job)
    {
        using var culture = new InvariantCulture();
        return new(new Settings(job).Lab ?? throw new InputException("The job names no lab table. Give it the key lab."));
    }

    /// <summary>The fits, the strains and the fluid's effect, compared with a digital rock if one is given.</summary>
    public LabResult CompareWith(UpscaleResult? digital)
    {
        using var culture = new InvariantCulture();
        var welded = digital?.Contacts?.WeldedStiffnessGpa;
        bool isSoftened = welded is null && digital?.Contacts is { Ratio: < 1, VoxelFraction: > 0 };
        var found = Table.CompareWith(welded is null ? digital?.Rock : digital!.Rock with { StiffnessGpa = welded }, isSoftened);
        return new LabResult
        {
            Table = found.Table,
            Columns = found.Columns,
            Fits = found.Fits,
            Warnings = found.Warnings,
            Notes = welded is null ? found.Notes : [WeldedNote, .. found.Notes],
        };
    }

    /// <summary>The result of a scan with its comparison, whose warnings and notes join its own.</summary>
    internal UpscaleResult AddTo(UpscaleResult digital)
    {
        var lab = CompareWith(digital);
        return digital with { Lab = lab, Warnings = [.. digital.Warnings, .. lab.Warnings], Notes = [.. digital.Notes, .. lab.Notes] };
    }
}
