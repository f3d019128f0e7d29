using DigitalRock.Jobs;
using DigitalRock.Trends;

namespace DigitalRock;

/// <summary>From several scans of one kind of rock to how its moduli fall with porosity.</summary>
public static class Trend
{
    /// <summary>Solves the scans and their parts and fits them, as <c>digitalrock study trend</c> does.</summary>
    /// <param name="scans">A job for each scan. The first also gives the folder, the threads and the fluid of the template.</param>
    /// <param name="side">The edge of each part in voxels; eight parts of each scan if null.</param>
    /// <param name="progress">Is told of each stage.</param>
    /// <param name="cancellation">Stops the work. With a folder, the same call resumes it.</param>
    /// <returns>The result, with or without a trend: see <see cref="TrendResult.Trend"/>.</returns>
    /// <exception cref="InputException">An option or a lab table cannot be used, or none of the scans can.</exception>
    public static TrendResult Run(
        IReadOnlyList<Job> scans, int? side = null, IProgress<ProgressReport>? progress = null, CancellationToken cancellation = default)
    {
        using var culture = new InvariantCulture();
        if (scans.Count == 0 || side < 2)
            throw new InputException("A trend needs at least one scan, and parts whose side is 2 voxels or more.");
        Usage usage = new("study", [.. JobKey.All.Where(key => (key.About.Group & (TrendStudy.Keys | JobGroup.Output)) != 0)]);
        using var study = new TrendStudy([.. scans.Select(job => new Settings(job) { Usage = usage })], side)
            .Run(scans[0].ToWork(progress, cancellation));
        study.Save();
        return study.Answer;
    }
}
