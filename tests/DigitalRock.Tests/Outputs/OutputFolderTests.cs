namespace DigitalRock.Tests;

public sealed class OutputFolderTests : IDisposable
{
    private readonly Scratch scratch = new();
    private readonly string lab = TestRocks.Sample("synthetic-lab.csv");

    private string Out => scratch["out"];

    private string[] Everything =>
        ["upscale", TestRocks.Sample("synthetic-sandstone.tif"), "--crop", ":32,:32,:32", "--lab", lab, "--contacts", "fit", "--fields", "--out", Out];

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Another_run_leaves_none_of_the_old_files_and_all_of_the_users()
    {
        string[] plain = ["upscale", scratch.Pack(), "--out", Out];
        CliRun.Result(plain);
        var alone = Snapshot.Of(Out);
        CliRun.Result(Everything);
        Assert.Superset(new HashSet<string> { "contacts.json", "fields.vti", "lab-fits.csv" }, Snapshot.Names(Out).ToHashSet());
        string[] mine = [scratch.Write("out/notes.txt", "mine"), scratch.Write("out/plots/mine.svg", "mine")];

        CliRun.Result(plain);

        Assert.All(mine, file => Assert.Equal("mine", File.ReadAllText(file)));
        Array.ForEach(mine, File.Delete);
        Assert.Equal(alone, Snapshot.Of(Out));
    }

    [Theory]
    [InlineData("lab LAB", "upscale SCAN")]
    [InlineData("upscale SCAN", "lab LAB")]
    [InlineData("upscale SCAN", "study subvolumes SCAN")]
    [InlineData("upscale SCAN", "sweep JOB")]
    [InlineData("study subvolumes SCAN", "sweep JOB")]
    [InlineData("sweep JOB", "study subvolumes SCAN")]
    public void No_command_replaces_the_result_of_another_with_or_without_a_record(string first, string second)
    {
        CliRun.Result(Words(first));
        var before = Snapshot.Of(Out);

        Assert.Contains("another command", CliRun.Refusal(Words(second)));
        Directory.Delete(scratch["out/.digitalrock"], recursive: true);
        Assert.Contains("another command", CliRun.Refusal(Words(second)));
        Assert.Equal(before, Snapshot.Of(Out));
        CliRun.Result([.. Words(first), "--overwrite"]);
        Assert.Superset(before, Snapshot.Of(Out));
    }

    [Fact]
    public void Commands_whose_results_have_other_names_share_a_folder_and_keep_their_own_plots()
    {
        string[] scan = [TestRocks.Sample("synthetic-sandstone.tif"), "--out", Out, "--crop"];
        CliRun.Result(["upscale", .. scan, ":20,:20,:20"]);
        var before = Snapshot.Of(Out);

        CliRun.Result(["inspect", .. scan, ":30,:30,:30"]);
        CliRun.Result(["pores", .. scan, ":30,:30,:30", "--shapes-only"]);

        Assert.Superset(before, Snapshot.Of(Out));
        Assert.Contains("plots/inspect-histogram.svg", Snapshot.Names(Out));
    }

    [Theory]
    [InlineData("results.csv", "sweep JOB --lab MINE", "is an input")]
    [InlineData("lab-points.csv", "lab MINE", "is an input")]
    [InlineData("report.html", "upscale SCAN", "your own")]
    [InlineData("slice.png", "inspect SCAN", "your own")]
    [InlineData("velocities.csv", "model velocities bulk_modulus_gpa=20 shear_modulus_gpa=15 density_g_cm3=2", "your own")]
    public void An_input_or_a_file_of_the_users_is_never_replaced(string name, string command, string reason)
    {
        Directory.CreateDirectory(Out);
        string mine = scratch.Write($"out/{name}", File.ReadAllText(lab));

        Assert.Contains(reason, CliRun.Refusal([.. Words(command).Select(word => word == "MINE" ? mine : word)]));
        Assert.Equal([mine], Directory.GetFileSystemEntries(Out));
        Assert.Equal(File.ReadAllText(lab), File.ReadAllText(mine));
    }

    [Theory]
    [InlineData("b.tif", "convert SCAN FILE"), InlineData("b.tif", "segment SCAN --out FILE")]
    [InlineData("b.tif", "generate cavity --size 8 --out FILE")]
    [InlineData("b.tif", "segment SCAN --out OUT/labels.tif --save-filtered FILE"), InlineData("a.tif.preview.html", "segment SCAN --out OUT/a.tif")]
    [InlineData("b.vtu", "mesh SCAN --out FILE"), InlineData("b.md", "model list --out FILE"), InlineData("result.json", "upscale SCAN --out OUT")]
    [InlineData("b.csv", "model velocities bulk_modulus_gpa=20 shear_modulus_gpa=15 density_g_cm3=2 --out FILE")]
    public void A_file_that_the_command_did_not_write_is_replaced_only_when_asked_and_then_is_its_own(string name, string command)
    {
        Directory.CreateDirectory(Out);
        string file = scratch.Write($"out/{name}", "mine");
        string[] words = [.. Words(command)[..^2].Select(word => word.Replace("FILE", file).Replace("OUT", Out))];

        Assert.Contains("--overwrite", CliRun.Refusal(words));
        Assert.Equal([file], Directory.GetFileSystemEntries(Out));
        Assert.Equal("mine", File.ReadAllText(file));

        CliRun.Result([.. words, "--overwrite"]);
        Assert.NotEqual("mine", File.ReadAllText(file));
        CliRun.Result(words);
    }

    [Fact]
    public void No_scan_is_lost_to_a_wildcard_even_if_convert_made_it_and_none_that_was_put_in_the_place_of_ours()
    {
        string a = scratch["out/a.tif"], b = scratch["out/b.tif"];
        CliRun.Result("convert", scratch.Pack(), a);
        CliRun.Result("convert", scratch.Pack(), b, "--crop", ":9,:9,:9");
        var before = Snapshot.Of(Out);
        Assert.Contains("--overwrite", CliRun.Refusal("convert", a, b));
        Assert.Contains("is an input", CliRun.Refusal("convert", a, a, "--overwrite"));
        Assert.Equal(before, Snapshot.Of(Out));

        File.Copy(a, b, overwrite: true);
        Assert.Contains("--overwrite", CliRun.Refusal("convert", scratch.Pack(), b, "--crop", ":9,:9,:9"));
    }

    [Fact]
    public void A_bare_name_is_a_file_of_the_working_folder()
    {
        var run = Needs.Run("dotnet", [CliRun.Program, "segment", scratch.Pack(), "--out", "labels.mhd"], scratch.Folder);
        Assert.Contains("labels.mhd, labels.mhd.preview.html", run.Output + run.Error);
        Assert.Contains("labels.raw", File.ReadAllText(scratch["labels.mhd"]));
    }

    [Fact]
    public void A_job_file_may_overwrite_but_its_result_does_not_pass_that_on()
    {
        Directory.CreateDirectory(Out);
        scratch.Write("out/report.html", "mine");
        CliRun.Result("upscale", scratch.Write("job.toml", $"volume = '{scratch.Pack()}'\nout = 'out'\noverwrite = true"));
        Assert.False(Job.Load(scratch["out/result.json"]).Overwrite);
    }

    [Fact]
    public void A_calibration_stays_while_it_is_an_input_and_a_named_file_does_not_replace_part_of_a_run()
    {
        CliRun.Result(Everything);
        string calibration = File.ReadAllText(scratch["out/contacts.json"]);

        Assert.Contains("comes from another command, upscale", CliRun.Refusal("convert", scratch.Pack(), scratch["out/fields.vti"]));
        CliRun.Result([.. Everything[..4], "--contacts-from", Out, "--out", Out]);

        Assert.Equal(calibration, File.ReadAllText(scratch["out/contacts.json"]));
        Assert.False(File.Exists(scratch["out/fields.vti"]));
    }

    [Fact]
    public void A_file_of_ours_that_the_user_has_edited_is_kept()
    {
        CliRun.Result(Words("lab LAB"));
        File.AppendAllText(scratch["out/lab-fits.csv"], "my remark");

        Assert.Contains("lab-fits.edited.csv", CliRun.Of(Words("lab LAB")).Error);
        Assert.EndsWith("my remark", File.ReadAllText(scratch["out/lab-fits.edited.csv"]));
        Assert.DoesNotContain("my remark", File.ReadAllText(scratch["out/lab-fits.csv"]));
    }

    [Fact]
    public void Labels_without_a_preview_do_not_keep_that_of_earlier_labels()
    {
        string[] segment = ["segment", TestRocks.Sample("synthetic-sandstone.tif"), "--out", scratch["out/labels.tif"]];
        CliRun.Result(segment);
        Assert.Equal(3, Snapshot.Names(Out).Length);

        CliRun.Result([.. segment, "--threshold", "100", "--no-preview"]);

        Assert.Equal(["labels.tif"], Snapshot.Names(Out));
    }

    [Fact]
    public void A_run_that_stops_after_any_of_its_renames_shows_no_mix_and_is_completed_by_the_next_reader()
    {
        var kind = new OutputKind("test", "result.json");
        void Write(string text, int most, params string[] names)
        {
            using var output = new OutputFolder(Out, kind, []);
            Array.ForEach(names, name => AtomicFile.WriteText(Path.Combine(output.Staged, name), text));
            output.Commit(most);
        }

        string[] old = ["plots/a.svg", "old.csv", "result.json"], fresh = ["plots/a.svg", "plots/b.svg", "result.json"];
        for (int renames = 0; renames <= old.Length + fresh.Length + 2; renames++)
        {
            Write("old", int.MaxValue, old);
            Write("new", renames, fresh);

            string[] seen = Snapshot.Names(Out);
            string[] texts = [.. seen.Select(name => File.ReadAllText(Path.Combine(Out, name))).Distinct()];
            Assert.InRange(texts.Length, 0, 1);
            if (seen.Contains("result.json"))
                Assert.Equal((texts[0] == "old" ? old : fresh).Order(StringComparer.Ordinal), seen);
            Staging.Settle(Out);
            Assert.Equal(fresh, Snapshot.Names(Out));
            Assert.All(fresh, name => Assert.Equal("new", File.ReadAllText(Path.Combine(Out, name))));
        }
        Write("last", int.MaxValue, old);
        Assert.Empty(Directory.GetDirectories(scratch["out/.digitalrock"]));
    }

    [Fact]
    public void A_record_cannot_name_a_file_outside_its_folder()
    {
        CliRun.Result(Words("lab LAB"));
        string outside = scratch.Write("outside.txt", "mine"), record = scratch["out/.digitalrock/lab.json"];
        File.WriteAllText(record, File.ReadAllText(record)
            .Replace("\"files\":{", $"\"files\":{{ \"../outside.txt\": \"{FolderRecord.Fingerprint(outside)}\","));
        Assert.Contains("../outside.txt", FolderRecord.Read(record).Files.Keys);

        CliRun.Result(Words("lab LAB"));

        Assert.True(File.Exists(outside));
    }

    private string[] Words(string command) =>
    [
        .. command.Split(' ').Select(word => word switch
        {
            "SCAN" => scratch.Pack(),
            "LAB" => lab,
            "JOB" => scratch.Write("job.toml", $"volume = '{scratch.Pack()}'\nsweep.solid = ['quartz', 'calcite']"),
            _ => word,
        }),
        "--out", Out,
    ];
}
