namespace DigitalRock.Tests;

/// <summary>
/// What DigitalRock 1.0.0 and 1.1.0 wrote for one synthetic scan and lab table in a folder /project, less the pages and plots.
/// The files stand for users' files, so they are never made again: if a test on them fails, mend the reader.
/// </summary>
internal static class Released
{
    public static string Version1 { get; } = Path.Combine(Needs.Repository, "tests", "DigitalRock.Tests", "Compatibility", "Version1");

    public static string Version11 { get; } = $"{Version1}.1";

    /// <summary>A scratch folder in the place of /project.</summary>
    public static Scratch Copy(string version)
    {
        var scratch = new Scratch();
        foreach (string file in Directory.GetFiles(version, "*", SearchOption.AllDirectories))
        {
            string copy = scratch[Path.GetRelativePath(version, file)];
            Directory.CreateDirectory(Path.GetDirectoryName(copy));
            if (file.EndsWith(".json", StringComparison.Ordinal))
                File.WriteAllText(copy, File.ReadAllText(file).Replace("/project", scratch.Folder.Replace('\\', '/')));
            else
                File.Copy(file, copy);
        }
        foreach (string input in new[] { "scan.tif", "lab.csv" })
            File.Copy(Path.Combine(Version1, input), scratch[input], overwrite: true);
        return scratch;
    }
}
