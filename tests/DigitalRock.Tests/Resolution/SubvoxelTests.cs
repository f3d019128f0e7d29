using CsCheck;
using DigitalRock.Imaging;
using DigitalRock.Modelling;
using DigitalRock.Physics;

namespace DigitalRock.Tests;

/// <summary><c>--subvoxel</c> together with the other options.</summary>
public sealed class SubvoxelTests : IDisposable
{
    private static readonly LabelVolume Rock = Synthetic.Grains(new GridSize(48, 40, 54), porosity: 0.25, grainDiameter: 26, seed: 2);

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_plain_answer_stays_beside_the_corrected_one_and_is_stored(bool labelled)
    {
        var job = JobFor(labelled);
        var plain = Upscale.Run(job with { Subvoxel = false });

        var result = Upscale.Run(job with { Out = scratch["out"] });

        Assert.Null(plain.Segmented);
        Assert.Equal(plain.StiffnessGpa.ToRows(), result.Segmented.StiffnessGpa.ToRows());
        Assert.Equal((plain.Porosity, plain.VpKmS), (result.Segmented.Porosity, result.Segmented.VpKmS));
        Assert.NotEqual(plain.BulkModulusGpa, result.BulkModulusGpa, 0.1);
        Assert.Equal(result.ToJson(), UpscaleResult.Load(scratch["out"]).ToJson());
        Assert.Equal(!labelled, File.ReadAllText(scratch["out/report.html"]).Contains("Share of solid", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(false, 0.22)]
    [InlineData(false, 0.265)]
    [InlineData(false, 0.33)]
    [InlineData(true, 0.24)]
    [InlineData(true, 0.33)]
    public void A_total_porosity_is_met_and_counts_in_the_density_and_with_a_fluid(bool labelled, double porosity)
    {
        var job = JobFor(labelled) with { Fluid = "water" };
        var free = Upscale.Run(job);

        var result = Upscale.Run(job with { TotalPorosity = porosity });

        Assert.Equal(porosity, result.Porosity, 1e-5);
        Assert.Equal(porosity > 0.26, result.Notes.Any(note => note.Contains("as micropores", StringComparison.Ordinal)));
        Assert.Equal((2.65 * (1 - porosity)) + porosity, result.Saturated.DensityGCm3, 1e-4);
        Assert.Equal(Gassmann.SaturatedBulkModulus(result.BulkModulusGpa, 37, 2.2, result.Porosity), result.Saturated.BulkModulusGpa, 1e-6);

        // Rocks lose up to six percent of their shear modulus for each percent of their solid. Solid that is added to grey pores bears little.
        double slope = Math.Log(result.ShearModulusGpa / free.ShearModulusGpa) / Math.Log((1 - porosity) / (1 - free.Porosity));
        Assert.InRange(slope, labelled || porosity > free.Porosity ? 1.5 : 0.3, 6);
    }

    [Theory]
    [InlineData(24, 0.14)]
    [InlineData(24, 0.05)]
    [InlineData(24, 0.001)]
    [InlineData(6, 0.05)] // Too thin to extrapolate.
    public void A_lower_total_porosity_takes_labels_of_a_round_pore_to_the_upper_bound_and_no_further(int depth, double porosity)
    {
        double Offset(int at, int side) => Math.Pow((at + 0.5 - (side / 2.0)) / side, 2);
        VolumeWriter.Write(scratch["pore.nrrd"], LabelVolume.From(new GridSize(24, 24, depth), (x, y, z) =>
            Offset(x, 24) + Offset(y, 24) + Offset(z, depth) < 1.0 / 9 ? 0 : 1));

        var result = Upscale.Run(new Job { Volume = scratch["pore.nrrd"], Subvoxel = true, TotalPorosity = porosity });

        // Hashin and Shtrikman, for dry pores in quartz.
        double zeta = 44 * ((9 * 37) + (8 * 44.0)) / (6 * (37 + (2 * 44)));
        var (bulk, shear) = (37 * (1 - porosity) / (1 + (porosity * 37 / (4 * 44.0 / 3))), 44 * (1 - porosity) / (1 + (porosity * 44 / zeta)));
        Assert.InRange(result.BulkModulusGpa, 0.97 * bulk, bulk + 1e-6);
        Assert.InRange(result.ShearModulusGpa, 0.97 * shear, shear + 1e-6);
        Assert.True(depth < 8 || result.ResolutionRange.BulkModulusGpa.Low < 0.99 * result.BulkModulusGpa);
    }

    [Fact]
    public void The_pure_greys_of_a_result_give_that_result_again()
    {
        var first = Upscale.Run(JobFor(labelled: false) with { TotalPorosity = 0.3 });

        var again = Upscale.Run(JobFor(labelled: false) with { PureGreys = Studies.Baseline.Greys(first.Subvoxel.PureGreys) });

        Assert.Equal(1, again.BulkModulusGpa / first.BulkModulusGpa, 0.01);
        Assert.Equal(0.3, again.Porosity, 0.001);
    }

    [Fact]
    public void Two_minerals_keep_their_shares_and_their_moduli()
    {
        var rock = LabelVolume.From(Rock.Size, (x, y, z) => Rock[x, y, z] * (z < 27 ? 1 : 2));
        string[] phases = ["1:clay", "2:calcite"];
        VolumeWriter.Write(scratch["fine.nrrd"], rock);
        VolumeWriter.Write(scratch["two.nrrd"], new Scanner(1, Noise: 0.05).Scan(rock, seed: 1, Work.Default));
        var fine = Upscale.Run(new Job { Volume = scratch["fine.nrrd"], Phase = phases });

        var result = Upscale.Run(new Job { Volume = scratch["two.nrrd"], Threshold = "25000,35000", Phase = phases, Subvoxel = true });

        Assert.Equal(fine.Phases, result.Phases, (a, b) => a.Material == b.Material && Math.Abs(a.Fraction - b.Fraction) < 0.03);
        Assert.Equal(1, result.BulkModulusGpa / fine.BulkModulusGpa, 0.1);
        Assert.Equal(1, result.ShearModulusGpa / fine.ShearModulusGpa, 0.1);
    }

    [Theory]
    [InlineData(false, null)]
    [InlineData(false, 0.23)]
    [InlineData(true, 0.3)]
    public void Ranks_give_the_result_of_one_process(bool labelled, double? porosity)
    {
        var job = JobFor(labelled) with { TotalPorosity = porosity, Device = "cpu" };
        var single = Upscale.Compute(new(job), Work.Default);

        var runs = ThreadRanks.Run(3, ranks => Upscale.Compute(new(job with { Mpi = true }), new Work { Ranks = ranks, Threads = 1 }));

        Assert.All(runs, run => Ranked.AssertAgree(single.Result, run.Result, 3));
        Assert.Equal(single.Views.Solid?.Xz.Planes, runs[0].Views.Solid?.Xz.Planes);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Contacts_soften_both_answers_and_are_fitted_to_the_corrected_one(bool labelled)
    {
        var job = JobFor(labelled);
        var welded = Upscale.Run(job);
        File.WriteAllText(scratch["lab.csv"], FormattableString.Invariant($"pressure_mpa,vp_km_s\n20,{0.9 * welded.VpKmS}\n"));

        var soft = Upscale.Run(job with { Contacts = "0.2" });
        var fitted = Upscale.Run(job with { Contacts = "fit", Lab = scratch["lab.csv"] });

        Assert.Equal(Upscale.Run(job with { Contacts = "0.2", Subvoxel = false }).BulkModulusGpa, soft.Segmented.BulkModulusGpa, 1e-9);
        Assert.InRange(soft.BulkModulusGpa / welded.BulkModulusGpa, 0.4, 0.95);
        Assert.Equal(0.9, fitted.VpKmS.Value / welded.VpKmS.Value, 0.005);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_fields_are_those_of_the_corrected_rock(bool labelled)
    {
        var result = Upscale.Run(JobFor(labelled) with { Fields = true, FieldLoad = FieldLoad.Hydrostatic, Out = scratch["out"] });

        Assert.Equal(1, result.Fields.MeanStressMpa.Take(3).Sum() / -9 / result.BulkModulusGpa, labelled ? 0.02 : 0.003);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_parts_of_a_study_differ_in_porosity_and_together_have_that_of_the_whole(bool labelled)
    {
        var study = CliRun.Result("study", "subvolumes", JobFor(labelled).Volume, "--subvoxel", "--total-porosity", "0.3",
            "--crop", "0:24,0:20,0:26");

        var porosity = study.GetProperty("findings").GetProperty("porosity");
        Assert.Equal(0.3, porosity.GetProperty("mean").GetDouble(), 0.002);
        Assert.True(porosity.GetProperty("standard_deviation").GetDouble() > 0.02);
    }

    [Fact]
    public void A_study_of_resolution_shows_the_plain_answer_drift_and_the_corrected_one_stay()
    {
        VolumeWriter.Write(scratch["fine.nrrd"], new Scanner(1, Noise: 0.05).Scan(Rock, seed: 1, Work.Default));

        var findings = CliRun.Result("study", "resolution", scratch["fine.nrrd"], "--bins", "1,2,3", "--out", scratch["out"]).GetProperty("findings");

        Assert.Equal([1, 2, 3], findings.GetProperty("resolutions").EnumerateArray().Select(level => level.GetProperty("bin").GetInt32()));
        Assert.True(findings.GetProperty("drift").GetDouble() < findings.GetProperty("segmented_drift").GetDouble());
        Assert.Equal(3, Directory.GetFiles(scratch["out/plots"], "*resolution*.svg").Length);
        Assert.Contains("none above 5", CliRun.Refusal("study", "resolution", scratch["fine.nrrd"], "--bins", "1,6"));
    }

    [Fact]
    public void A_study_of_resolution_keeps_the_porosity_of_labels()
    {
        var levels = CliRun.Result("study", "resolution", JobFor(labelled: true).Volume).GetProperty("findings").GetProperty("resolutions");

        Assert.NotEqual(levels[0].Value("porosity"), levels[1].Value("segmented_porosity"), 0.001);
        Assert.Equal(levels[0].Value("porosity"), levels[1].Value("porosity"), 1e-9);
    }

    [Fact]
    public void A_plain_run_says_when_its_scan_is_coarse()
    {
        string Words(LabelVolume labels, bool subvoxel = false)
        {
            VolumeWriter.Write(scratch["rock.nrrd"], labels);
            var result = Upscale.Run(new Job { Volume = scratch["rock.nrrd"], Tol = 0.01, Subvoxel = subvoxel });
            return string.Join(' ', [.. result.Warnings.Select(text => $"warning: {text}"), .. result.Notes]);
        }
        var coarse = Synthetic.Grains(GridSize.Cube(50), porosity: 0.2, grainDiameter: 12, seed: 1);

        Assert.Contains("warning: The scan is coarse", Words(coarse));
        Assert.DoesNotContain("coarse", Words(coarse, subvoxel: true));
        Assert.DoesNotContain("coarse", Words(Synthetic.Cavity(GridSize.Cube(40), 12)));
    }

    [Theory]
    [InlineData(false, "--total-porosity", "21", "Write 21% as 0.21")]
    [InlineData(false, "--pure-greys", "200,100", "rising")]
    [InlineData(false, "--total-porosity", "0.02", "darkest pores would be")]
    [InlineData(true, "--pure-greys", "0,1", "greyscale")]
    public void What_cannot_be_met_is_refused(bool labelled, string flag, string value, string advice) =>
        Assert.Contains(advice, CliRun.Refusal("upscale", JobFor(labelled).Volume, "--subvoxel", flag, value));

    [Fact]
    public void A_porous_material_counts_its_pores_in_the_porosity_the_mineral_and_the_saturated_rock()
    {
        var result = Upscale.Run(JobFor(labelled: true) with { Subvoxel = false, Solid = "calcite=0.7,pore=0.3", Fluid = "water" });

        double porosity = 1 - (0.7 * result.Phases[1].Fraction);
        Assert.Equal(porosity, result.Porosity, 1e-12);
        Assert.Equal(76.8, result.Mineral.BulkGpa, 1e-9);
        Assert.Equal((2.71 * (1 - porosity)) + porosity, result.Saturated.DensityGCm3, 1e-12);
        Assert.Equal(Gassmann.SaturatedBulkModulus(result.BulkModulusGpa, 76.8, 2.2, porosity), result.Saturated.BulkModulusGpa, 1e-6);
        Assert.Equal(porosity, new Materials.Mixture(result.Phases).Share, 1e-12);
        Assert.Contains("already a fluid", CliRun.Refusal("upscale", result.Job.Volume, "--solid", "calcite=0.7,water=0.3", "--fluid", "oil"));
    }

    [Fact]
    public void Factors_scale_K_and_G_exactly() => Gen.Select(Gen.Double[0.1, 2].Array[2], Gen.Double[-3, 3].Array[36]).Always(each =>
    {
        var (bulk, shear, entries) = (each.Item1[0], each.Item1[1], each.Item2);
        var stiffness = new Stiffness((i, j) => entries[(6 * i) + j] + entries[(6 * j) + i] + (i == j ? 40 : 0));
        var scaled = new Factors(bulk, shear).Apply(stiffness).Voigt;
        Assert.Equal(bulk * stiffness.Voigt.BulkGpa, scaled.BulkGpa, 1e-10);
        Assert.Equal(shear * stiffness.Voigt.ShearGpa, scaled.ShearGpa, 1e-10);
    }, 20);

    private Job JobFor(bool labelled)
    {
        var greys = Slab.Whole(new Scanner(2, Noise: labelled ? 0 : 0.05).Scan(Rock, seed: 1, Work.Default));
        double threshold = Thresholds.Matching(Histogram.Of(greys, Work.Default), 0.25);
        if (labelled)
            VolumeWriter.Write(scratch["rock.nrrd"], Thresholds.Apply(greys, [threshold], Work.Default));
        else
            VolumeWriter.Write(scratch["rock.nrrd"], greys.Volume);
        return new Job { Volume = scratch["rock.nrrd"], Subvoxel = true };
    }
}
