using DigitalRock.Tables;

namespace DigitalRock.Tests;

/// <summary>What users stored with the <see cref="Released"/> versions opens whole, and repeats.</summary>
public sealed class StoredFormatTests : IDisposable
{
    /// <summary>The solver may stop an iteration sooner or later, and nothing else may differ.</summary>
    private const double SameVoxels = 2e-5;

    /// <summary>Room for a better filter, solver or correction for resolution, and none for a key that is lost or read in another unit.</summary>
    private const double OtherSolver = 0.02, OtherCorrection = 0.06;

    private readonly Dictionary<string, Scratch> stored = new() { ["1.0.0"] = Released.Copy(Released.Version1), ["1.1.0"] = Released.Copy(Released.Version11) };

    public void Dispose() => stored.Values.ToList().ForEach(folder => folder.Dispose());

    [Theory]
    [InlineData("1.0.0", 3)]
    [InlineData("1.1.0", 12)]
    public void Every_result_opens_with_nothing_lost(string version, int count)
    {
        string[] files = Directory.GetFiles(stored[version].Folder, "result.json", SearchOption.AllDirectories);
        Assert.Equal(count, files.Length);
        foreach (string file in files)
        {
            var read = JsonValues.Of(UpscaleResult.Load(file).ToJson()).ToDictionary();
            Assert.All(JsonValues.Of(File.ReadAllText(file)).Where(entry => entry.Value is not null), entry => Assert.Equal(entry.Value, read[entry.Key]));
        }
    }

    [Theory]
    [InlineData("1.0.0", "job.toml", "run", OtherSolver)]
    [InlineData("1.0.0", "run/result.json", "run", OtherSolver)]
    [InlineData("1.1.0", "job.toml", "budget", SameVoxels)]
    [InlineData("1.1.0", "budget/result.json", "budget", SameVoxels)]
    [InlineData("1.1.0", "plain/result.json", "plain", SameVoxels)]
    [InlineData("1.1.0", "contacts/result.json", "contacts", 1e-3)]
    [InlineData("1.1.0", "subvoxel/result.json", "subvoxel", OtherCorrection)]
    public void A_job_runs_again_to_the_stored_moduli(string version, string job, string result, double tolerance) =>
        AssertModuli(stored[version][result], Upscale.Run(Job.Load(stored[version][job]) with { Uncertainty = false, Out = null }), tolerance);

    [Fact]
    public void A_corrected_result_repeats_its_plain_answer()
    {
        string path = stored["1.1.0"]["subvoxel/result.json"];
        var (before, again) = (UpscaleResult.Load(path).Segmented, Upscale.Run(Job.Load(path) with { Out = null }).Segmented);
        Assert.Equal(before.Porosity, again.Porosity);
        Assert.Equal(1, again.BulkModulusGpa / before.BulkModulusGpa, SameVoxels);
        Assert.Equal(1, again.ShearModulusGpa / before.ShearModulusGpa, SameVoxels);
    }

    [Theory]
    [InlineData("1.0.0", "run", false, OtherSolver)]
    [InlineData("1.1.0", "contacts", false, 1e-3)]
    [InlineData("1.1.0", "contacts-subvoxel", true, OtherCorrection)]
    public void A_calibration_gives_the_moduli_of_the_run_that_fitted_it(string version, string run, bool subvoxel, double tolerance)
    {
        var job = new Job { Volume = stored[version]["scan.tif"], Subvoxel = subvoxel, Threshold = "otsu", ContactsFrom = stored[version][$"{run}/contacts.json"] };
        AssertModuli(stored[version][run], Upscale.Run(job), tolerance);
    }

    [Theory]
    [InlineData("1.0.0")]
    [InlineData("1.1.0")]
    public void A_sweep_folder_opens_and_keeps_its_runs_when_it_is_swept_into(string version)
    {
        Scratch project = stored[version];
        string[] runs = Directory.GetDirectories(project["sweep"], "run-*");
        double[] Moduli() => [.. runs.Select(run => UpscaleResult.Load(run).BulkModulusGpa).Order()];
        double[] before = Moduli();

        Assert.Equal(BulkModuli(project["sweep"]).Order(), before, (a, b) => Math.Abs(a - b) < 1e-4);
        CliRun.Result("sweep", project["sweep.toml"], "--out", project["sweep"]);
        Assert.Equal(before, Moduli());
    }

    [Theory, InlineData("1.0.0", true), InlineData("1.0.0", false), InlineData("1.1.0", true), InlineData("1.1.0", false)]
    public void Collecting_an_old_sweep_keeps_every_value_of_every_row_and_names_its_version(string version, bool withScan)
    {
        Scratch project = stored[version];
        var old = Cells(project["sweep/results.csv"]);
        int runs = Directory.GetDirectories(project["sweep"], "run-*").Length;
        if (!withScan)
            File.Delete(project["scan.tif"]);
        Directory.Move(project["sweep"], project["moved"]);

        var run = CliRun.Of("sweep", project["sweep.toml"], "--out", project["moved"], "--collect");

        Assert.Equal(0, run.ExitCode);
        Assert.Contains($"{runs} of {runs} results were made by DigitalRock {version}", run.Error);
        Assert.Superset(old, Cells(project["moved/results.csv"]));

        static HashSet<(int, string, string)> Cells(string path)
        {
            var table = Table.Read(path);
            return [.. from column in table.Columns from row in Enumerable.Range(0, table.RowCount) select (row, column.Header, column.Text(row))];
        }
    }

    [Fact]
    public void A_study_runs_again_in_its_folder_to_the_stored_moduli()
    {
        Scratch project = stored["1.1.0"];
        var before = BulkModuli(project["study"]);
        CliRun.Result("study", "threshold", project["scan.tif"], "--thresholds", "120,130,140", "--out", project["study"]);
        Assert.Equal(before, BulkModuli(project["study"]), (a, b) => Math.Abs((a / b) - 1) < SameVoxels);
    }

    [Theory]
    [InlineData("1.0.0", "run")]
    [InlineData("1.1.0", "budget")]
    public void A_folder_of_upscale_takes_a_new_run(string version, string run)
    {
        // Version 1.0.0 kept no record of which files were its own.
        CliRun.Result(["upscale", stored[version]["scan.tif"], "--out", stored[version][run],
            .. version == "1.0.0" ? ["--overwrite"] : (string[])[]]);

        Assert.Equal(Product.Version, UpscaleResult.Load(stored[version][run]).Version);
    }

    [Theory]
    [InlineData("run/result.json", "upscale", "run/result.json")]
    [InlineData("run/result.json", "lab", "lab.csv", "--result", "run")]
    [InlineData("run/result.json", "model", "velocities", "--result", "run")]
    [InlineData("run/contacts.json", "upscale", "scan.tif", "--contacts-from", "run/contacts.json")]
    public void A_newer_format_asks_for_a_newer_program(string file, params string[] arguments)
    {
        Scratch project = stored["1.0.0"];
        project.Write(file, """{ "format_version": 2, "job": "laid out otherwise" }""");

        string message = CliRun.Refusal([.. arguments.Select(word => Path.Exists(project[word]) ? project[word] : word)]);

        Assert.Contains("format_version 2", message);
        Assert.Contains("Install a newer version", message);
    }

    private static double[] BulkModuli(string folder) => [.. Table.Read(Path.Combine(folder, "results.csv")).Require("bulk_modulus_gpa").Numbers()];

    private static void AssertModuli(string folder, UpscaleResult again, double tolerance)
    {
        var before = UpscaleResult.Load(folder);
        Assert.Equal(1, again.BulkModulusGpa / before.BulkModulusGpa, tolerance);
        Assert.Equal(1, again.ShearModulusGpa / before.ShearModulusGpa, tolerance);
    }
}
