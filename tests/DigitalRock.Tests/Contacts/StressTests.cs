using DigitalRock.Contacts;
using DigitalRock.Fem;
using DigitalRock.Imaging;

namespace DigitalRock.Tests;

public sealed class StressTests : IDisposable
{
    private readonly Scratch scratch = new();
    private readonly LabelVolume grains = Synthetic.Grains(GridSize.Cube(32), 0.3, 10, 5);

    public StressTests() => Json.Write(scratch["contacts.json"], Calibration);

    private static ContactCalibration Calibration => new()
    {
        Sample = "plug",
        VoxelSizeUm = null,
        GrainPWaveGpa = 37 + (4 * 44 / 3.0),
        Law = new(1, 8, 15),
        Points = [new(5, 6.73), new(50, 1.29)],
    };

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(0, 0, 1)]
    [InlineData(1, 0, 0)]
    [InlineData(1, 2, 2)]
    [InlineData(-3, 0, 2)]
    public void A_contact_feels_the_normal_stress_along_the_line_between_its_grains(int x, int y, int z)
    {
        double length = Math.Sqrt((x * x) + (y * y) + (z * z));
        double Distance(int i, int j, int k, double along) =>
            Math.Sqrt(Math.Pow(i - 20 - (along * x / length), 2) + Math.Pow(j - 20 - (along * y / length), 2)
                + Math.Pow(k - 20 - (along * z / length), 2));
        var pair = LabelVolume.From(GridSize.Cube(41), (i, j, k) => Math.Min(Distance(i, j, k, 8), Distance(i, j, k, -8)) < 10 ? 1 : 0);

        var mesh = new ContactMesh(new VoxelMesh(pair, [default, new(100, 50)]), Work.Default, oriented: true)
            .Stressed([10, 20, 50], mpa => (mpa / 100, mpa / 100));

        // On voxels, an oblique neck is cut up to 6° off that line.
        Assert.Equal(((10.0 * x * x) + (20 * y * y) + (50 * z * z)) / (length * length), mesh.Material(2).BulkGpa, 4.5);
    }

    [Fact]
    public void Equal_stresses_are_a_pressure_and_more_along_one_axis_stiffens_that_axis_most()
    {
        var job = new Job { Volume = scratch.Raw(grains.Size, (x, y, z) => grains[x, y, z]), ContactsFrom = scratch["contacts.json"] };
        var pressed = Upscale.Run(job with { AtPressure = 10 }).StiffnessGpa;
        var squeezed = Upscale.Run(job with { Stress = "10,40,10" }).StiffnessGpa;

        Assert.Equal(pressed.ToRows(), Upscale.Run(job with { Stress = "10,10,10" }).StiffnessGpa.ToRows());
        double[] gains = [.. Enumerable.Range(0, 3).Select(axis => (squeezed[axis, axis] / pressed[axis, axis]) - 1)];
        Assert.True(gains.Min() > 0 && gains[1] > 1.3 * Math.Max(gains[0], gains[2]), string.Join(' ', gains));
    }

    // 120 kinds of partial voxel leave too few labels for a step of stress each.
    [Fact]
    public void Contacts_that_share_labels_keep_their_moduli_and_their_minerals()
    {
        var labels = LabelVolume.From(grains.Size, (x, y, z) => grains[x, y, z] * (1 + (((7 * x) + (31 * y) + (53 * z)) % 120)));
        var welded = new VoxelMesh(labels,
            [.. Enumerable.Range(0, 121).Select(label => label == 0 ? default : new Physics.Moduli(10 + (label / 4.0), 10 + (label / 4.0)))])
        { MineralsGpa = [.. Enumerable.Range(0, 121).Select(label => label % 2 == 0 ? 40.0 : 70)] };
        var contacts = new ContactMesh(welded, Work.Default, oriented: true);

        var (even, stressed) = (contacts.Softened(0.2), contacts.Stressed([10, 10, 50], mpa => (0.2 + ((mpa - 30) / 2000), 0.2)));

        var solid = from z in Enumerable.Range(0, 32) from at in Enumerable.Range(0, 32 * 32) where labels.Planes[z][at] > 0 select (z, at);
        foreach (var (z, at) in solid)
        {
            Assert.InRange(stressed.Material(stressed.Labels.Planes[z][at]).PWaveGpa / even.Material(even.Labels.Planes[z][at]).PWaveGpa, 0.9, 1.1);
            Assert.Equal(welded.MineralsGpa[labels.Planes[z][at]], stressed.MineralsGpa[stressed.Labels.Planes[z][at]]);
        }
    }

    [Theory]
    [InlineData("is tension", "--stress=10,-1,10")]
    [InlineData("calibrated at 5.00 to 50.0 MPa", "--stress=0,0,20")]
    [InlineData("under 60 MPa is not known", "--stress=10,10,60")]
    [InlineData("three principal stresses", "--stress=10,20")]
    [InlineData("Keep one", "--stress=10,10,20", "--at-pressure=10")]
    public void A_stress_that_the_calibration_does_not_tell_of_is_refused_before_the_scan_is_read(string reason, params string[] options) =>
        Assert.Contains(reason, CliRun.Refusal(["upscale", scratch["absent.tif"], "--contacts-from", scratch["contacts.json"], .. options]));
}
