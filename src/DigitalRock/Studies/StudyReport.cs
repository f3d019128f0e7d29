using DigitalRock.Charts;
using DigitalRock.Jobs;
using DigitalRock.Reports;

namespace DigitalRock.Studies;

/// <summary>The page for a study: its conclusion, its plots and its runs.</summary>
internal static class StudyReport
{
    public static void Write(string folder, Study study, StudyResult result, Conclusion conclusion)
    {
        string[][] table = [.. Table(result)];
        new Page(study.Title, $"{result.Runs.Count} runs on {UpscaleReport.NameOf(result.Job.Volume)}")
            .Headlines(conclusion.Headlines)
            .Lead(conclusion.Summary)
            .Warnings(result.Warnings)
            .Plots(conclusion.Charts)
            .Section("The runs")
            .Beside(left => left.Table(table), right => right.Drawings(conclusion.Rock!))
            .Note(string.Join(' ', result.Notes))
            .Subsection("To repeat it")
            .Code(JobCommand.Of($"study {study.Name}", result.Job, study.Flags))
            .Write(folder);
    }

    /// <summary>A header and a row for each run, without the settings that all runs share.</summary>
    public static IEnumerable<string[]> Table(StudyResult result)
    {
        string[][] rows = [.. result.Runs.Select(run => new[]
        {
            run.Crop ?? "", run.Threshold ?? "", Show.Count(run.Bin), Show.Fixed(run.Porosity, 4),
            Show.Fixed(run.BulkModulusGpa, 2), Show.Fixed(run.ShearModulusGpa, 2), run.Error ?? "",
        })];
        bool Varies(int column) => rows.Any(row => row[column] != rows[0][column]);
        bool[] shown = [Varies(0), Varies(1), Varies(2), true, true, true, result.Runs.Any(run => run.Error is not null)];
        return rows.Prepend(["Crop", "Threshold", "Bin", "Porosity", "K (GPa)", "G (GPa)", "Error"])
            .Select(row => row.Where((_, i) => shown[i]).ToArray());
    }
}
