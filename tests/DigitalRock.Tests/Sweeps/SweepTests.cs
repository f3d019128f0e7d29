using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text.Json;
using DigitalRock.Sweeps;
using DigitalRock.Tables;

namespace DigitalRock.Tests;

public sealed class SweepTests : IDisposable
{
    private const string Minerals = "[sweep]\nsolid = ['quartz', 'calcite', 'clay']\nbc = ['mixed', 'fixed']";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Each_row_is_what_upscale_gives_alone()
    {
        string scan = TestRocks.Sample("synthetic-sandstone.tif");
        Sweep(scratch.Write("job.toml", $"volume = '{scan}'\n[sweep]\nthreshold = [120, 'otsu']\ncrop = ['0:20,0:18,0:16', '9:30,0:18,0:16']\nfilter = ['median', 'none']"));

        var table = Table.Read(scratch["out/results.csv"]);
        Assert.Equal(8, table.RowCount);
        for (int row = 0; row < table.RowCount; row++)
        {
            string Cell(string name) => table.Columns.Single(column => column.Header == name).Text(row);
            var alone = CliRun.Result("upscale", scan, "--threshold", Cell("threshold"), "--crop", Cell("crop"), "--filter", Cell("filter"));
            Assert.Equal(alone.GetProperty("bulk_modulus_gpa").GetRawText(), Cell("bulk_modulus_gpa"));
            Assert.Equal(alone.Value("porosity"), UpscaleResult.Load(scratch[$"out/{Cell("folder")}"]).Porosity);
        }
        Assert.Contains("Bulk modulus against crop", File.ReadAllText(scratch["out/report.html"]));
    }

    [Fact]
    public void Runs_that_share_a_scan_load_it_once()
    {
        var job = new Job { Volume = scratch.Pack() };
        var outcomes = SweepRunner.Run([job, job with { Crop = ":9,:,:" }, job with { Solid = "clay" }, job with { Tol = 0.01 }], null, Work.Default);

        // A reading is known by the time that it took.
        Assert.Equal([3, 1], outcomes.CountBy(outcome => (outcome.Result.Seconds.Load, outcome.Result.Seconds.Filter)).Select(reading => reading.Value));
    }

    [Fact]
    public void Runs_that_share_a_model_solve_it_once_and_each_gives_what_it_would_alone()
    {
        var job = new Job { Volume = scratch.Pack(), Fluid = "brine" };
        var withLab = job with { Lab = TestRocks.Sample("synthetic-lab.csv") };
        Job[] jobs =
        [
            job with { Fluid = "quartz" }, job, job with { Solid = "calcite" }, job with { Fluid = "gas" }, job with { Fluid = null, MineralError = 0.1 },
            withLab, withLab with { LinearTerm = true, Fluid = "oil" }, job with { Solid = "calcite", Fluid = "oil" },
        ];

        var outcomes = SweepRunner.Run(jobs, null, Work.Default);

        Assert.Equal(RunStatus.BadInput, outcomes[0].Status);
        Assert.All(outcomes.Skip(1), outcome => Assert.Null(outcome.Error));
        // A solve is known by the time that it took.
        Assert.Equal([5, 2], outcomes.Skip(1).CountBy(outcome => outcome.Result.Seconds.Solve).Select(solve => solve.Value));
        Assert.Equal(jobs.Skip(1).Select(each => Timeless(Upscale.Run(each))), outcomes.Skip(1).Select(outcome => Timeless(outcome.Result)));
    }

    [Fact]
    public void Fluids_share_a_contact_fit_unless_they_change_the_velocities_that_it_is_fitted_to()
    {
        // The second table gives dry moduli, whose velocities need the dry density: the saturated one less the fluid.
        string[] tables =
        [
            "pressure_mpa,vp_km_s,vs_km_s\n10,2.4,1.6\n20,2.6,1.7\n30,2.7,1.8\n40,2.75,1.85\n",
            "pressure_mpa,dry_bulk_modulus_gpa,dry_shear_modulus_gpa,saturated_density_g_cm3,porosity\n"
                + "10,5,5,2.3,0.2\n20,6,6,2.3,0.2\n30,6.5,6.5,2.3,0.2\n40,6.7,6.7,2.3,0.2\n",
        ];
        foreach (var (table, solves) in tables.Zip([1, 2]))
        {
            var job = new Job { Volume = scratch.Pack(), Contacts = "fit", Lab = scratch.Write("lab.csv", table), Fluid = "gas" };

            var outcomes = SweepRunner.Run([job with { Fluid = "brine" }, job], null, Work.Default);

            Assert.Equal(solves, outcomes.DistinctBy(outcome => outcome.Result.Seconds.Solve).Count());
            Assert.Equal(Timeless(Upscale.Run(job)), Timeless(outcomes[1].Result));
        }
    }

    [Fact]
    public void Only_what_is_missing_damaged_or_new_is_run_again()
    {
        string job = Job(Minerals);
        Assert.Equal(0, Sweep(job).Value("reused"));
        string table = File.ReadAllText(scratch["out/results.csv"]);
        string[] results = Directory.GetFiles(scratch["out"], "result.json", SearchOption.AllDirectories);
        File.Delete(results[0]);
        File.WriteAllText(results[1], "{ \"format_ver");

        Assert.Equal(4, CliRun.Result("sweep", job, "--out", scratch["out"], "--dry-run").Value("done"));
        Assert.Equal(4, Sweep(job, "--threads", "1").Value("reused"));
        Assert.Equal(table, File.ReadAllText(scratch["out/results.csv"]));
        Assert.Equal(6, Sweep(Job(Minerals.Replace("['quartz'", "['halite', 'quartz'"))).Value("reused"));
    }

    [Fact]
    public void A_changed_option_scan_or_table_is_never_served_from_an_old_result()
    {
        string rock = scratch.Pack(), lab = scratch.Write("lab.csv", File.ReadAllText(TestRocks.Sample("synthetic-lab.csv")));
        string job = Job("lab = 'lab.csv'");
        Sweep(job);
        Assert.Equal(1, Sweep(job).Value("reused"));
        Assert.Equal(0, Sweep(job, "--tol", "0.01").Value("reused"));

        File.WriteAllText(lab, File.ReadAllText(lab).Replace("2.11", "2.12"));
        Assert.Equal(0, Sweep(job).Value("reused"));

        var written = File.GetLastWriteTimeUtc(rock);
        File.SetLastWriteTimeUtc(scratch.Pack(seed: 2), written);
        Assert.Equal(0, Sweep(job).Value("reused"));
    }

    [Fact]
    public void A_scan_that_changes_during_the_sweep_is_not_filed_under_its_old_digest()
    {
        var job = new Job { Volume = scratch.Pack() };
        var change = new OnProgress(report => _ = report is { Stage: "sweep", Fraction: 0 } ? scratch.Pack(seed: 2) : "");

        var outcome = SweepRunner.Run([job], scratch["out"], new Work { Progress = change }).Single();

        Assert.Contains("changed while the sweep ran", outcome.Error);
        Assert.Empty(Directory.GetFiles(scratch["out"], "result.json", SearchOption.AllDirectories));
    }

    [Fact]
    public void A_failed_run_is_recorded_the_rest_go_on_and_the_exit_code_tells()
    {
        string job = scratch.Write("job.toml", $"[sweep]\nvolume = ['=1+<b>.raw', '{Path.GetFileName(scratch.Pack())}']\nmax_iterations = [2, 99]");

        var run = CliRun.Of("sweep", job, "--out", scratch["out"], "--json");

        Assert.Equal(2, run.ExitCode);
        Assert.Equal(["bad_input", "bad_input", "not_converged", "ok"], Statuses(run.Json));
        Assert.Equal(2, Directory.GetFiles(scratch["out"], "failure.json", SearchOption.AllDirectories).Length);
        Assert.Contains("\n'=1+<b>.raw,2,bad_input,", File.ReadAllText(scratch["out/results.csv"]));
        Assert.DoesNotContain("1+<b>", File.ReadAllText(scratch["out/report.html"]));
        Assert.Equal(3, CliRun.Of("sweep", Job("sweep.max_iterations = [2, 99]"), "--out", scratch["out"]).ExitCode);
    }

    [Fact]
    public void Parts_make_up_the_whole()
    {
        string job = Job(Minerals);
        foreach (string part in new[] { "1/4", "2/4", "4/4" })
            Sweep(job, "--part", part);
        var partial = CliRun.Of("sweep", job, "--out", scratch["out"], "--collect", "--json");
        Sweep(job, "--part", "3/4");

        Assert.Equal(1, partial.ExitCode);
        Assert.Equal(["ok", "ok", "ok", "missing", "ok", "ok"], Statuses(partial.Json));
        Assert.Equal(6, Sweep(job, "--collect").Value("reused"));
    }

    [Fact]
    public void A_dry_run_counts_and_writes_nothing()
    {
        var forecast = Sweep(Job(Minerals), "--dry-run");
        Assert.Equal((6, 0, 1), (forecast.Value("runs"), forecast.Value("done"), forecast.Value("scans")));
        Assert.False(Directory.Exists(scratch["out"]));
    }

    [Theory]
    [InlineData(Minerals, "--bc=fixed", "bc is swept")]
    [InlineData(Minerals, "--part=0/2", "from 1 to N")]
    [InlineData(Minerals, "--wait", "go with --slurm")]
    [InlineData("[sweep]\nnoise = { from = 1, to = 999, step = 1 }\nvoxel_size = { from = 1, to = 999, step = 1 }", "--dry-run", "998,001 runs")]
    public void A_faulty_sweep_is_refused_at_once(string keys, string flag, string expected) =>
        Assert.Contains(expected, CliRun.Refusal("sweep", Job(keys), "--out", scratch["out"], flag));

    [Fact]
    public async Task Two_sweeps_on_one_folder_share_the_runs_and_both_end_with_all()
    {
        Job[] jobs = [.. Enumerable.Range(1, 12).Select(shear => new Job { Volume = scratch.Pack(), Solid = $"20/{10 + shear}" })];

        var both = await Task.WhenAll(Enumerable.Range(0, 2).Select(_ => Task.Run(() => SweepRunner.Run(jobs, scratch["out"], Work.Default))));

        Assert.All(both[0].Zip(both[1]), pair =>
        {
            Assert.NotEqual(pair.First.Reused, pair.Second.Reused);
            Assert.Equal(pair.First.Result.ToJson(), pair.Second.Result.ToJson());
        });
    }

    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    public void A_run_that_was_killed_among_its_renames_is_finished_and_not_computed_again(int renames)
    {
        string job = Job(Minerals);
        Sweep(job);
        string table = File.ReadAllText(scratch["out/results.csv"]), run = Directory.GetDirectories(scratch["out"], "run-*")[0];
        string path = Path.Combine(run, "result.json"), result = File.ReadAllText(path);
        File.Delete(path);
        using (var output = new OutputFolder(run, Workflows.Outputs.Upscale(), []))
        {
            AtomicFile.WriteText(output.StagedAs(path), result);
            output.Commit(most: renames);
        }

        Assert.False(HasResult(run));
        Assert.Equal(6, WrittenRuns());
        Assert.Equal(6, Sweep(job).Value("reused"));
        Assert.Equal(result, File.ReadAllText(path));
        Assert.Equal(table, File.ReadAllText(scratch["out/results.csv"]));
    }

    [Fact]
    public void A_sweep_that_is_killed_again_and_again_ends_with_the_same_table()
    {
        string job = Job("[sweep]\nvoxel_size = { from = 1, to = 20, step = 1 }\nsolid = ['quartz', 'calcite', 'clay']");
        CliRun.Result("sweep", job, "--out", scratch["undisturbed"]);
        Directory.CreateDirectory(scratch["out"]);
        int Done() => Directory.GetDirectories(scratch["out"]).Count(HasResult);

        var random = new Random(7);
        for (int kill = 0; kill < 3; kill++)
        {
            int goal = Done() + random.Next(1, 10);
            using var process = Process.Start(new ProcessStartInfo("dotnet", [CliRun.Program, "sweep", job, "--out", scratch["out"]])
            {
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            });
            while (Done() < goal && !process.WaitForExit(random.Next(1, 10)))
            {
            }
            process.Kill();
            process.WaitForExit();
        }

        Assert.Equal(WrittenRuns(), Sweep(job).Value("reused"));
        Assert.Equal(File.ReadAllText(scratch["undisturbed/results.csv"]), File.ReadAllText(scratch["out/results.csv"]));
        Assert.Empty(Directory.GetFiles(scratch["out"], "*.partial", SearchOption.AllDirectories));
    }

    [Theory]
    [InlineData(1, 10, 0, 4)] // The threads limit.
    [InlineData(1, 40, 0, 2)] // The memory limits.
    [InlineData(1, 500, 0, 1)] // Too large for the limit, so each runs alone.
    [InlineData(0, 10, 3, 3)] // The GPUs limit.
    public void As_many_runs_go_side_by_side_as_fit(int threads, long bytes, int gpus, int expected)
    {
        var running = new ConcurrentDictionary<object, int>();
        var counts = new ConcurrentBag<int>();
        using var together = new Barrier(expected);
        using (var scheduler = new Scheduler(threads: 4, bytes: 100))
        {
            for (int run = 0; run < 12; run++)
            {
                scheduler.Start(new Demand(threads, bytes, [.. Enumerable.Range(0, gpus).Select(gpu => $"cuda:{gpu}")]), gpu =>
                {
                    object place = gpu ?? new object();
                    counts.Add(running.TryAdd(place, 0) && together.SignalAndWait(TimeSpan.FromSeconds(20)) ? running.Count : -1);
                    Thread.Sleep(5);
                    together.SignalAndWait(TimeSpan.FromSeconds(20));
                    running.TryRemove(place, out _);
                });
            }
        }
        Assert.Equal(Enumerable.Repeat(expected, 12), counts);
    }

    private static IEnumerable<string> Statuses(JsonElement result) =>
        result.GetProperty("runs").EnumerateArray().Select(run => run.GetProperty("status").GetString());

    private static bool HasResult(string run) => File.Exists(Path.Combine(run, "result.json"));

    // A run is written once its list of renames is, which is a moment before its result has its name.
    private int WrittenRuns() => Directory.GetDirectories(scratch["out"], "run-*")
        .Count(run => HasResult(run) || Directory.EnumerateFiles(run, "moves.json", SearchOption.AllDirectories).Any());

    private string Job(string keys) => scratch.Write("job.toml", $"volume = '{Path.GetFileName(scratch.Pack())}'\n{keys}");

    private static string Timeless(UpscaleResult result) => JsonSerializer.Serialize(result with { Seconds = new() }, Json.Options);

    private JsonElement Sweep(string job, params string[] flags) => CliRun.Result(["sweep", job, "--out", scratch["out"], .. flags]);

    private sealed class OnProgress(Action<ProgressReport> report) : IProgress<ProgressReport>
    {
        public void Report(ProgressReport value) => report(value);
    }
}
