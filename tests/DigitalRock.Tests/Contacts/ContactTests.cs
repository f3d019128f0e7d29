using System.Text.Json;
using CsCheck;
using DigitalRock.Contacts;
using DigitalRock.Fem;
using DigitalRock.Imaging;
using DigitalRock.Physics;
using static System.FormattableString;

namespace DigitalRock.Tests;

public sealed class ContactTests : IDisposable
{
    private readonly Scratch scratch = new();

    public ContactTests() => VolumeWriter.Write(Rock, Synthetic.Grains(GridSize.Cube(32), 0.25, 14, 5));

    private string Rock => scratch["rock.tif"];

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void No_two_grains_share_a_corner_but_through_a_contact()
    {
        var labels = Synthetic.Grains(new GridSize(45, 40, 35), 0.25, 14, 1);
        var grains = Watershed.Split(labels, LabelSet.NonZero, Work.Default);

        var mesh = new ContactMesh(new VoxelMesh(labels, [default, new Moduli(40, 20)]), Work.Default).Softened(0.25);

        Assert.True(grains.Count > 10);
        Assert.Equal([new(0, 0), new(40, 20), new(10, 5)], Enumerable.Range(0, 3).Select(mesh.Material));
        for (int node = 0; node < 44 * 39 * 34; node++)
        {
            var around = Enumerable.Range(0, 8)
                .Select(i => (X: (node % 44) + (i & 1), Y: (node / 44 % 39) + (i / 2 % 2), Z: (node / 44 / 39) + (i / 4)));
            Assert.True(around.Where(v => mesh.Labels[v.X, v.Y, v.Z] == 1).DistinctBy(v => grains[v.X, v.Y, v.Z]).Count() <= 1);
        }
    }

    // A bar with one notch round it. However fine the voxels, a contact across the notch adds 1/(k·A) in series, where it is soft
    // enough to be pressed evenly.
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void A_contact_adds_the_compliance_of_its_area_at_any_resolution(int fineness)
    {
        const double stiffnessGpaPerUm = 0.25;
        var quartz = new Moduli(37, 44);
        double voxelUm = 1.0 / fineness;
        var bar = LabelVolume.From(new GridSize(8 * fineness, 8 * fineness, 24 * fineness), (x, y, z) =>
            Math.Max(x, y) / fineness < (z / fineness is 11 or 12 ? 4 : 8) ? 1 : 0);
        var contacts = new ContactMesh(new VoxelMesh(bar, [default, quartz]), Work.Default);
        double Compliance(double ratio) =>
            24 / (64 * Homogenizer.Solve(contacts.Softened(ratio), new SolverOptions(), new CpuDevice(), Work.Default)
                .Stiffness[2, 2]);

        double added = Compliance(Softness.Of(quartz.PWaveGpa / (stiffnessGpaPerUm * voxelUm)).NormalRatio) - Compliance(1);

        Assert.Equal(1, added * stiffnessGpaPerUm * 16, 0.03);
    }

    [Fact]
    public void A_ratio_of_one_is_the_welded_rock_and_a_lower_one_keeps_its_porosity_and_density()
    {
        var (welded, same) = (Upscale.Run(new Job { Volume = Rock }), Upscale.Run(new Job { Volume = Rock, Contacts = "1" }));
        var soft = Upscale.Run(new Job { Volume = Rock, Contacts = "0.2", VoxelSize = 5 });

        Assert.Equal(welded.BulkModulusGpa, same.BulkModulusGpa, 1e-6);
        Assert.InRange(soft.ShearModulusGpa / welded.ShearModulusGpa, 0.2, 0.8);
        Assert.Equal((welded.Porosity, welded.DensityGCm3), (soft.Porosity, soft.DensityGCm3));
        Assert.Equal(44 / (4 * 5.0), soft.Contacts.ShearStiffnessGpaPerUm.Value, 1e-9);
    }

    [Fact]
    public void A_fit_to_Vp_finds_the_law_that_made_the_table_and_predicts_its_Vs()
    {
        double[] pressures = [2, 6, 12, 25, 50];
        var truth = pressures.Select(
            p => Upscale.Run(new Job { Volume = Rock, Contacts = Invariant($"{1 / (3 + (12 * Math.Exp(-p / 10)))}") })).ToArray();
        string Table(double vsFactor) => scratch.Write(
            "lab.csv", "pressure_mpa,vp_km_s,vs_km_s\n" + string.Concat(
                pressures.Zip(truth, (p, rock) => Invariant($"{p},{rock.VpKmS},{rock.VsKmS * vsFactor}\n"))));

        var result =
            Upscale.Run(new Job { Volume = Rock, Contacts = "fit", Lab = Table(1), VoxelSize = 4, Out = scratch["fit"] });

        var (stiff, soft, closing) = result.Contacts.Calibration.Law;
        Assert.Equal([2, 12, 10], [stiff, soft, closing], (expected, actual) => Math.Abs((actual / expected) - 1) < 0.03);
        Assert.InRange(result.Contacts.Solves.Count, 3, 4);
        Assert.Equal(1, result.BulkModulusGpa / truth[^1].BulkModulusGpa, 0.005);
        var ofItsOwn = Upscale.Run(new Job { Volume = Rock, Contacts = Invariant($"{result.Contacts.Ratio}"), Tol = 1e-5 });
        Assert.InRange(Solution.Error(result.StiffnessGpa, ofItsOwn.StiffnessGpa), 0, 1e-3);
        Assert.All(result.Contacts.Predicted, point => Assert.Equal(0, point.VsMiss.Value, 0.003));
        Assert.Equal(result.Contacts.Predicted, UpscaleResult.Load(scratch["fit"]).Contacts.Predicted);

        var otherVs = Upscale.Run(new Job { Volume = Rock, Contacts = "fit", Lab = Table(0.9) });
        Assert.Equal(result.Contacts.Calibration.Law, otherVs.Contacts.Calibration.Law);

        var applied =
            Upscale.Run(new Job { Volume = Rock, ContactsFrom = scratch["fit/contacts.json"], VoxelSize = 4, AtPressure = 6 });
        Assert.Equal(1, applied.VsKmS.Value / truth[1].VsKmS.Value, 0.003);
        Assert.Empty(applied.Contacts.Fitted);
    }

    [Fact]
    public void One_pressure_calibrates_that_pressure_and_no_other()
    {
        string lab = scratch.Write("lab.csv", "pressure_mpa,vp_km_s\n40,3.0\n");

        var result = CliRun.Result("upscale", Rock, "--contacts", "fit", "--lab", lab, "--out", scratch["fit"]);

        Assert.Equal(3.0, result.GetProperty("vp_km_s").GetDouble(), 0.003);
        Assert.Equal(JsonValueKind.Null, result.GetProperty("contacts").GetProperty("calibration").GetProperty("law").ValueKind);
        Assert.Contains(
            "only at 40.0 MPa", CliRun.Refusal("upscale", Rock, "--contacts-from", scratch["fit"], "--at-pressure", "10"));
    }

    [Fact]
    public void A_lab_faster_than_the_welded_scan_leaves_it_welded_and_says_so()
    {
        var result = Upscale.Run(
            new Job { Volume = Rock, Contacts = "fit", Lab = scratch.Write("lab.csv", "pressure_mpa,vp_km_s\n40,5.9\n") });

        Assert.Equal(1, result.Contacts.Ratio);
        Assert.Contains(result.Warnings, warning => warning.Contains("can only slow it"));
    }

    [Fact]
    public void A_first_version_calibration_keeps_its_stiffness_per_area_in_other_voxels_and_grains()
    {
        var saved = new Job
        {
            Volume = Rock,
            ContactsFrom = scratch.Write("saved.json", Saved),
            VoxelSize = 2,
            Solid = "calcite"
        };

        Assert.Equal(90 / (3 * 5.0), Upscale.Run(saved).Contacts.NormalStiffnessGpaPerUm.Value, 1e-9);
    }

    [Theory]
    [InlineData("\"format_version\": 1", "\"format_version\": 2", "newer version")]
    [InlineData("\"softness\": 3", "\"softness\": -3", "negative")]
    [InlineData("\"softness\": 3", "\"softness\": 3, \"shear_softness\": 9", "missing")]
    [InlineData("\"law\"", "\"grain_shear_gpa\": 44, \"law\"", "missing")]
    [InlineData("\"grain_p_wave_gpa\": 90,", "", "not a calibration")]
    public void A_damaged_or_newer_calibration_is_refused(string good, string bad, string advice) =>
        Assert.Contains(
            advice, CliRun.Refusal("upscale", Rock, "--contacts-from", scratch.Write("saved.json", Saved.Replace(good, bad))));

    [Theory]
    [InlineData("--contacts 5", "from 0.001 to 1")]
    [InlineData("--contacts NaN", "from 0.001 to 1")]
    [InlineData("--contacts saved.json", "--contacts-from")]
    [InlineData("--contacts fit", "--lab")]
    [InlineData("--contacts fit-both", "needs the dry Vp and Vs")]
    [InlineData("--contacts 0.1 --at-pressure 5", "--contacts fit")]
    public void Contacts_that_cannot_work_are_refused_before_the_scan_is_opened(string options, string advice) =>
        Assert.Contains(advice, CliRun.Refusal(["upscale", scratch["absent.tif"], .. options.Split(' ')]));

    [Fact]
    public void Exact_points_give_back_their_law_and_a_straight_line_gives_none()
    {
        double[] pressures = [5, 10, 20, 30, 40];
        Gen.Select(Gen.Double[0.5, 20], Gen.Double[1, 50], Gen.Double[4, 30], (a, b, c) => new ClosureLaw(a, b, c)).Sample(law =>
            Assert.Equal(1, ClosureLaw.Fit([.. pressures.Select(p => new CalibrationPoint(p, law.At(p)))], 15)
                .ClosingPressureMpa / law.ClosingPressureMpa, 0.005),
            seed: "0N0XIzNsQ0O2", iter: 20, threads: 1);
        Assert.Null(ClosureLaw.Fit([.. pressures.Select(p => new CalibrationPoint(p, 50 - (p / 20)))], 15));
        Assert.Null(ClosureLaw.Fit([.. pressures.Select(p => new CalibrationPoint(p, 5 + Math.Log(p)))], 15));
    }

    private static string Saved => """
        { "format_version": 1, "sample": "A", "voxel_size_um": 5, "grain_p_wave_gpa": 90,
          "law": null, "points": [{ "pressure_mpa": 40, "softness": 3 }] }
        """;
}
