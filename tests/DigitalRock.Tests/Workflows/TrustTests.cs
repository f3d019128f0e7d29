using DigitalRock.Imaging;

namespace DigitalRock.Tests;

public sealed class TrustTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_nearly_open_fracture_draws_a_warning_and_a_sandstone_none()
    {
        var cracked = LabelVolume.From(new(16, 16, 16), (x, y, z) => z == 8 && (x > 0 || y > 0) ? 0 : 1);
        VolumeWriter.Write(scratch["cracked.tif"], cracked);

        Assert.Contains(Upscale.Run(new Job { Volume = scratch["cracked.tif"] }).Warnings, warning => warning.Contains("softest along z"));
        Assert.DoesNotContain(
            Upscale.Run(new Job { Volume = TestRocks.Sample("synthetic-sandstone.tif") }).Warnings, warning => warning.Contains("anisotropic"));
    }

    [Fact]
    public void A_stored_run_with_fitted_contacts_is_compared_with_the_lab_as_it_was_when_it_ran()
    {
        string lab = TestRocks.Sample("synthetic-lab.csv");
        var run = CliRun.Result(
            "upscale", TestRocks.Sample("synthetic-sandstone.tif"), "--crop", ":32,:32,:32", "--contacts", "fit", "--lab", lab, "--out", scratch["run"]);

        var again = CliRun.Result("lab", lab, "--result", scratch["run"]);

        static string Verdict(System.Text.Json.JsonElement lab) =>
            lab.GetProperty("fits")[0].GetProperty("comparison").GetProperty("bulk").GetProperty("verdict").GetString();
        Assert.Equal(Verdict(run.GetProperty("lab")), Verdict(again));
    }
}
