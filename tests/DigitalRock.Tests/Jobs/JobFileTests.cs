using System.Text;
using System.Text.Json;
using CsCheck;
using DigitalRock.Jobs;

namespace DigitalRock.Tests;

public sealed class JobFileTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Keys_fill_the_job_and_paths_are_relative_to_the_file()
    {
        var job = Job.Load(scratch.Write("job.toml", """
            volume = 'scans\a.raw'   # as typed on Windows
            size = [30, 20, 10]
            Voxel-Size = 5
            bc = "Periodic"
            tol = 1e-4
            max_iterations = "1e3"
            resample = true
            [phase]
            0 = "water"
            2 = "K=21,G=7"
            """));

        Assert.Equal(scratch[Path.Combine("scans", "a.raw")], job.Volume);
        Assert.Equal(("30x20x10", 5, BoundaryCondition.Periodic, 1e-4, 1000, true), (job.Size, job.VoxelSize, job.Bc, job.Tol, job.MaxIterations, job.Resample));
        Assert.Equal(["0:water", "2:K=21,G=7"], job.Phase);
    }

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    public void Any_Unicode_and_line_end_reads_the_same(string encoding)
    {
        File.WriteAllText(scratch["job.toml"], "# 5 µm\r\nvolume =\u00A0\"grès.tif\"\r\n", Encoding.GetEncoding(encoding));
        Assert.Equal(scratch["grès.tif"], Job.Load(scratch["job.toml"]).Volume);
    }

    [Fact]
    public void A_byte_that_is_not_UTF8_is_refused_in_a_value_and_harmless_in_a_comment()
    {
        File.WriteAllText(scratch["job.toml"], "# 5 µm\nvoxel_size = 5 # µm\n", Encoding.Latin1);
        Assert.Equal(Job.Load(scratch.Write("plain.toml", "voxel_size = 5")).VoxelSize, Job.Load(scratch["job.toml"]).VoxelSize);
        File.WriteAllText(scratch["job.toml"], "\nvolume = 'grès.tif'\n", Encoding.Latin1);
        Assert.Matches("line 2: .* Save the file in UTF-8", Assert.Throws<InputException>(() => Job.Load(scratch["job.toml"])).Message);
    }

    [Theory]
    [InlineData("voxelsize = 5", "Did you mean 'voxel_size'?")]
    [InlineData("solid = 'quarts'", "Did you mean 'quartz'?")]
    [InlineData("phase = ['1:quartz', '2:dolomit']", "Did you mean 'dolomite'?")]
    [InlineData("sweep.solid = ['quartz', 'calcit']", "Did you mean 'calcite'?")]
    [InlineData("bc = 'mixd'", "Did you mean 'mixed'?")]
    [InlineData("swep.tol = [1e-3]", "Did you mean 'sweep'?")]
    [InlineData("solid = calcite", "needs quotes")]
    [InlineData("solid = “calcite”", "typographic")]
    [InlineData("volume = \"C:\\data\\scan.tif\"", "backslash")]
    [InlineData("volume = \"runs\\new.tif\"", "backslash")]
    [InlineData("tol = 0,001", "decimals with a point")]
    [InlineData("tol = [1e-3, 1e-4]", "[sweep]")]
    [InlineData("max_iterations = 2.5", "whole number")]
    [InlineData("Threads = 2", "twice")]
    [InlineData("sweep.tol = []", "no values")]
    [InlineData("sweep.tol = { from = 1, to = 2 }", "A range is")]
    [InlineData("sweep.tol = { from = 2, to = 1, step = 1 }", "A range is")]
    [InlineData("sweep.voxel_size = { from = 1, to = 1e9, step = 1 }", "at most 100000")]
    public void A_mistake_is_refused_with_its_line(string line, string expected)
    {
        string message = Assert.Throws<InputException>(() => JobFile.Parse($"threads = 1\n\n{line}\n", "job.toml")).Message;
        Assert.StartsWith("job.toml, line 3: ", message);
        Assert.Contains(expected, message);
    }

    [Theory]
    [InlineData("voxel_size = [3, 1.5]", "3 1.5")]
    [InlineData("voxel_size = 3", "3")]
    [InlineData("voxel_size = { from = 0.1, to = 0.3, step = 0.1 }", "0.1 0.2 0.3")]
    [InlineData("voxel_size = { from = 10, to = 1, step = -4 }", "10 6 2")]
    [InlineData("[sweep.voxel_size]\nfrom = 1\nto = 2\ncount = 5", "1 1.25 1.5 1.75 2")]
    [InlineData("phase = ['1:clay', ['1:quartz', '2:clay']]", "1:clay 1:quartz+2:clay")]
    public void A_sweep_takes_lists_and_ranges(string axis, string expected) =>
        Assert.Equal(expected, string.Join(' ', JobFile.Parse($"[sweep]\n{axis}", "job.toml").Sweep.Single().Values.Select(value => string.Join('+', value))));

    [Fact]
    public void A_phase_that_is_set_again_replaces_that_label_alone() =>
        Assert.Equal(["1:quartz", "2:calcite"], JobKey.Named("phase").Set(new Job { Phase = ["2:clay", "1:quartz"] }, "2:calcite").Phase);

    [Fact]
    public void A_job_survives_json_and_toml_whatever_its_text() =>
        Gen.Select(Gen.Char["a/ '\"\\#=[é岩$\t"].Array[1, 12], Gen.Int[1, 99], Gen.Enum<BoundaryCondition>()).Always(drawn =>
        {
            var job = new Job { Dataset = $"<{new string(drawn.Item1)}>", Tol = 1.0 / (1000 * drawn.Item2), Threads = drawn.Item2, Bc = drawn.Item3, Phase = ["2:clay"] };
            Assert.Equivalent(job, JsonSerializer.Deserialize<Job>(Json.Serialize(job), Json.Options), strict: true);
            Assert.Equivalent(job, JobFile.Parse(new JobFile(job, []).ToToml(), "job.toml").Job, strict: true);
        }, count: 100);

    [Fact]
    public void Any_text_is_a_job_or_a_clear_refusal() =>
        Gen.OneOf("tol", "phase", "sweep", "volume", "from", "=", " = ", "\n", "[", "]", "{", "}", ".", ",", "1", "0.5", "nan", "\"", "'a'", "\"\"", "\\", "1979-05-27", "#")
            .Array[1, 10].Select(string.Concat).Always(text =>
            {
                if (Record.Exception(() => JobFile.Parse(text, "job.toml")) is { } failure)
                    Assert.True(failure is InputException, failure.ToString());
            }, count: 5000);
}
