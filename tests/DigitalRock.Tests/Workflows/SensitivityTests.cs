using DigitalRock.Imaging;
using DigitalRock.Physics;
using static System.FormattableString;

namespace DigitalRock.Tests;

public sealed class SensitivityTests : IDisposable
{
    private static readonly LabelVolume Pack = Synthetic.Grains(GridSize.Cube(40), porosity: 0.22, grainDiameter: 16, seed: 3);

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Layers_of_one_shear_modulus_have_the_derivatives_of_Hills_exact_result()
    {
        VolumeWriter.Write(scratch["layers.nrrd"], Synthetic.Laminate(GridSize.Cube(12), axis: 2, 3, 3));
        string[] command = ["upscale", scratch["layers.nrrd"], "--phase", "1:K=50,G=15", "--phase", "2:K=10,G=15", "--bc", "periodic", "--tol", "1e-6"];

        var materials = CliRun.Result([.. command, "--sensitivity", "--out", scratch["out"]]).GetProperty("sensitivity");

        // 1/M is the mean of 1/Mᵢ, which are 70 and 30 here. So M is 42, and dK/dKᵢ is (M/Mᵢ)²/2.
        Assert.Equal([0.18, 0.98], materials.EnumerateArray().Select(each => Math.Round(each.GetProperty("bulk").GetProperty("by_bulk").GetDouble(), 4)));
        Assert.All(UpscaleResult.Load(scratch["out"]).Sensitivity, material => Assert.Equal(0.5, material.Shear.LoadShare, 1e-4));
        Assert.Contains("Shares of the load", File.ReadAllText(scratch["out/report.html"]));
        Assert.Equal("null", CliRun.Result(command).GetProperty("sensitivity").GetRawText());
    }

    [Theory]
    [InlineData(null, null)]
    [InlineData("0.2", null)]
    [InlineData(null, 0.3)]
    public void Derivatives_pass_through_partial_voxels_contacts_and_micropores(string? contacts, double? totalPorosity)
    {
        VolumeWriter.Write(scratch["grey.tif"], Synthetic.Scan(Pack, blur: 0.8, noise: 0.03, seed: 2));
        var job = new Job { Volume = scratch["grey.tif"], Contacts = contacts, TotalPorosity = totalPorosity, Tol = 2e-5 };
        Moduli With(double bulk, double shear) => Upscale.Run(job with { Solid = Invariant($"K={bulk},G={shear}") }).StiffnessGpa.Voigt;

        var material = Upscale.Run(job with { Solid = "K=60,G=30", Sensitivity = true }).Sensitivity.Single();

        var (byBulk, byShear) = (With(62, 30).Plus(-1, With(58, 30)), With(60, 31).Plus(-1, With(60, 29)));
        Assert.Equal(byBulk.BulkGpa / 4, material.Bulk.ByBulk, 0.001);
        Assert.Equal(byBulk.ShearGpa / 4, material.Shear.ByBulk, 0.001);
        Assert.Equal(byShear.BulkGpa / 2, material.Bulk.ByShear, 0.002);
        Assert.Equal(byShear.ShearGpa / 2, material.Shear.ByShear, 0.002);
        Assert.Equal(1, material.Bulk.LoadShare, 0.001);
    }

    [Fact]
    public void Asking_for_derivatives_changes_no_digit_of_the_stiffness()
    {
        VolumeWriter.Write(scratch["rock.nrrd"], Pack);
        var job = new Job { Volume = scratch["rock.nrrd"], Phase = ["0:clay"] };
        Assert.Equal(Upscale.Run(job).StiffnessGpa.ToRows(), Upscale.Run(job with { Sensitivity = true }).StiffnessGpa.ToRows());
    }
}
