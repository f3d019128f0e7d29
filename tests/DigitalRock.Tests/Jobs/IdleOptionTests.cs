using System.Text.Json.Nodes;
using DigitalRock.Cli;
using DigitalRock.Jobs;

namespace DigitalRock.Tests;

public sealed class IdleOptionTests : IDisposable
{
    // Limits that a small run does not reach, the machine, what a header may already say, and a default that is spelt out.
    private static readonly string[] Quiet =
        ["volume", "out", "overwrite", "threads", "device", "mpi", "max_iterations", "max_export_gb", "resample", "dtype", "voxel_size",
            "content", "plug"];

    private static readonly Dictionary<string, string> Values = new()
    {
        ["size"] = "9",
        ["endian"] = "big",
        ["header"] = "8",
        ["dataset"] = "x",
        ["crop"] = ":14,:16,:16",
        ["filter_strength"] = "9",
        ["noise"] = "40",
        ["threshold"] = "110",
        ["classes"] = "3",
        ["solid"] = "calcite",
        ["phase"] = "0:clay",
        ["fluid"] = "brine",
        ["contacts"] = "0.2",
        ["contacts_from"] = "none.json",
        ["tol"] = "0.1",
        ["lab"] = "none.csv",
        ["sheet"] = "x",
        ["sample"] = "x",
        ["column"] = "vp=2",
        ["unit"] = "vp=m/s",
        ["bin"] = "2",
        ["slice_spacing"] = "9",
        ["filter"] = "median",
    };

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("upscale JOB")]
    [InlineData("inspect JOB")]
    [InlineData("pores JOB")]
    [InlineData("pores JOB --shapes-only")]
    [InlineData("study subvolumes JOB")]
    [InlineData("segment JOB --no-preview --out OUT.nrrd")]
    [InlineData("mesh JOB --out OUT.inp")]
    [InlineData("mesh JOB --out OUT.stl")]
    [InlineData("convert JOB OUT.nrrd")]
    public void Every_key_changes_the_answer_or_is_named_or_refused(string command)
    {
        (string Answer, string Said) Run(string line)
        {
            var keys = new[] { line, $"volume = '{TestRocks.Sample("synthetic-sandstone.tif")}'", "crop = ':16,:16,:16'" };
            string job = scratch.Write("job.toml", string.Join('\n', keys.DistinctBy(key => key.Split(' ')[0])));
            string[] words = [.. command.Split(' ').Select(word => word.Replace("JOB", job).Replace("OUT", scratch["out"]))];
            var run = CliRun.Of([.. words, "--json"]);
            if (run.ExitCode == 2)
                return ("refused", run.Error);
            var json = JsonNode.Parse(run.Output).AsObject();
            Array.ForEach(["job", "seconds", "warnings", "notes"], key => json.Remove(key));
            foreach (var each in json["runs"]?.AsArray() ?? [])
                each.AsObject().Remove("folder");
            string files = string.Concat(Directory.GetFiles(scratch.Folder, "out*").Select(FolderRecord.Fingerprint));
            return (json.ToJsonString() + files, run.Error);
        }

        var (plain, said) = Run("");
        Assert.DoesNotContain("no effect", said);
        var unremarked =
            from key in JobKey.All.ExceptBy(Quiet, key => key.Name)
            let value = Values.GetValueOrDefault(key.Name) ?? (key.Type == typeof(bool) ? "true" : key.Type.IsEnum ? key.ValueName.Split('|')[^1] : "0.3")
            let run = Run($"{key.Name} = '{value}'")
            where run.Answer == plain && !run.Said.Contains(key.Flag)
            select key.Name;
        Assert.Empty(unremarked);
    }

    [Theory]
    [InlineData("--lab-density 2.2 --linear-term", "--lab-density, --linear-term have no effect without --lab.")]
    [InlineData("--mineral-error 0.2", "--mineral-error has no effect without --uncertainty.")]
    [InlineData("--noise 3", "--noise has no effect on a volume that is already labelled.")]
    [InlineData("--solid calcite --phase 1:clay", "--solid has no effect in this run of upscale.")]
    public void An_idle_option_is_a_warning_in_the_result(string flags, string expected) => Assert.Contains(
        expected, CliRun.Result(["upscale", scratch.Pack(), .. flags.Split(' ')]).GetProperty("warnings").EnumerateArray().Select(text => text.GetString()));

    [Fact]
    public void A_swept_key_that_changes_nothing_does_not_read_as_no_sensitivity()
    {
        string job = scratch.Write("job.toml", $"volume = '{scratch.Pack()}'\n[sweep]\nlab_density = [2.1, 2.3]\nsolid = ['quartz', 'clay']");

        var run = CliRun.Of("sweep", job, "--out", scratch["out"]);

        Assert.Contains("In 4 of 4 runs: --lab-density has no effect without --lab", run.Error);
        Assert.Contains("Sweeping lab_density changed no number", File.ReadAllText(scratch["out/report.html"]));
        Assert.DoesNotContain("Sweeping solid", run.Error);
    }

    [Fact]
    public void A_flag_for_one_unit_or_column_leaves_the_job_files_others()
    {
        var job = JobFile.Parse("unit = ['pressure=bar', 'Vp=m/s']\nsample = ['a:1']\n[column]\nvs = 'S: fast'", "job.toml").Job;

        job = JobKey.Named("sample").Set(JobKey.Named("column").Set(JobKey.Named("unit").Set(job, "vp=km/s"), "vp=P"), "b");

        Assert.Equal(["pressure=bar", "vp=km/s", "vs=S: fast", "vp=P", "b"], [.. job.Unit, .. job.Column, .. job.Sample]);
    }

    [Fact]
    public void A_job_file_that_is_nested_too_deep_is_bad_input() => Assert.All([65, 5000], depth => Assert.Contains(
        "job.toml", CliRun.Refusal("upscale", scratch.Write("job.toml", $"tol = {new string('[', depth)}1{new string(']', depth)}"))));

    [Theory]
    [InlineData("tolerance", "tol")]
    [InlineData("boundary_condition", "bc")]
    [InlineData("resolution", "voxel_size")]
    [InlineData("treshold", "threshold")]
    [InlineData("temperature", "")]
    [InlineData("x", "")]
    public void A_suggestion_is_near_or_a_synonym_or_absent(string typed, string expected) =>
        Assert.Equal(expected, string.Join(' ', Spelling.Near(typed, JobKey.All.Select(key => key.Name))));

    [Fact]
    public void A_command_is_found_by_what_the_field_calls_it() =>
        Assert.Equal(["upscale"], Spelling.Near("homogenize", CommandLine.Commands.Keys));
}
