using DigitalRock.Imaging;
using DigitalRock.Physics;
using DigitalRock.Uncertainty;

namespace DigitalRock.Tests;

public sealed class ErrorBudgetTests : IDisposable
{
    private static readonly LabelVolume Rock = Synthetic.Grains(GridSize.Cube(16), porosity: 0.2, grainDiameter: 8, seed: 1);

    private readonly Scratch scratch = new();

    [Fact]
    public void Biases_add_in_full_and_scatter_in_quadrature()
    {
        static ErrorTerm Term(string source, double low, double high) =>
            new(source, "") { BulkChangeGpa = new(low, high), ShearChangeGpa = new(0, 0) };

        var budget = ErrorBudget.Sum(new Moduli(20, 10),
            [Term("a", -3, 5), Term("b", -4, 12), Term("c", -2, 0) with { IsBias = true }, new("d", "")]);

        Assert.Equal(new Interval(20 - 5 - 2, 20 + 13), budget.BulkModulusGpa);
        Assert.Equal("b", budget.Largest);
        Assert.EndsWith("from: d.", budget.NotCovered);
    }

    [Fact]
    public void A_uniform_solid_has_no_error_but_that_of_its_mineral()
    {
        var solid = JobFor(LabelVolume.From(GridSize.Cube(16), (_, _, _) => 1));

        var budget = Upscale.Run(solid with { Solid = "K=40,G=20", MineralError = 0.1 }).Uncertainty;

        Assert.Equal(["solver", "boundary", "threshold", "resolution", "sampling", "minerals"],
            budget.Terms.Select(term => term.Source));
        Assert.Equal("minerals", budget.Largest);
        Assert.Equal(36, budget.BulkModulusGpa.Low, 0.01);
        Assert.Equal(22, budget.ShearModulusGpa.High, 0.01);
    }

    [Fact]
    public void The_sampling_term_is_the_standard_error_of_the_octants()
    {
        var halves = JobFor(LabelVolume.From(GridSize.Cube(16), (x, _, _) => x < 8 ? 1 : 2));

        var sampling = Term(Upscale.Run(halves with { Phase = ["1:K=30,G=20", "2:K=44,G=20"] }), "sampling");

        // Four octants lie 7 GPa to each side of the mean, so s² = 8·49/7.
        Assert.Equal(Math.Sqrt(7), sampling.BulkChangeGpa.Value.High, 1e-3);
        Assert.Equal(0, sampling.ShearChangeGpa.Value.Reach, 1e-3);
    }

    [Fact]
    public void The_mineral_and_resolution_terms_foretell_solves_that_they_did_not_make()
    {
        // Without pores there are no gaps to close, and the resolution term is that of the elements.
        string[] cement = ["0:K=0.4,G=0.4"];
        var result = Upscale.Run(JobFor(Rock) with { Phase = cement });
        var stiffer = Upscale.Run(JobFor(Rock) with { Uncertainty = false, Solid = "K=38.85,G=46.2", Phase = ["0:K=0.42,G=0.42"] });
        var refined = LabelVolume.From(GridSize.Cube(64), (x, y, z) => Rock[x / 4, y / 4, z / 4]);
        var finer = Upscale.Run(JobFor(refined) with { Uncertainty = false, Phase = cement });

        Assert.Equal(stiffer.BulkModulusGpa - result.BulkModulusGpa, Term(result, "minerals").BulkChangeGpa.Value.High, 0.01);
        // Elements a quarter the size remove three quarters of an error of first order.
        Assert.InRange((finer.ShearModulusGpa - result.ShearModulusGpa) / Term(result, "resolution").ShearChangeGpa.Value.Low,
            0.65, 0.85);
    }

    [Fact]
    public void The_boundary_term_reaches_toward_the_endless_laminate()
    {
        var layers = JobFor(Synthetic.Laminate(GridSize.Cube(24), axis: 2, 3, 3)) with { Phase = ["1:K=40,G=40", "2:K=10,G=5"] };
        double exact = Upscale.Run(layers with { Uncertainty = false, Bc = BoundaryCondition.Periodic }).ShearModulusGpa;

        var held = Upscale.Run(layers with { Bc = BoundaryCondition.Fixed });

        Assert.True(held.ShearModulusGpa > 1.03 * exact);
        double reached = held.ShearModulusGpa + Term(held, "boundary").ShearChangeGpa.Value.Low;
        Assert.Equal(exact, reached, 0.3 * (held.ShearModulusGpa - exact));
    }

    [Fact]
    public void The_threshold_term_is_what_those_thresholds_give()
    {
        VolumeWriter.Write(scratch["grey.tif"], Synthetic.Scan(Rock, blur: 0.8, noise: 0.05, seed: 2));
        var job = new Job { Volume = scratch["grey.tif"], Filter = FilterKind.None, Threshold = "125" };

        var result = Upscale.Run(job with { Uncertainty = true });

        var term = Term(result, "threshold");
        string[] greys = [.. term.Method.Split(' ', ':').Where(word => word is ['1', _, _, ..] && !word.Contains('%'))];
        Assert.Equal(Upscale.Run(job with { Threshold = greys[0] }).BulkModulusGpa - result.BulkModulusGpa,
            term.BulkChangeGpa.Value.High, 1e-9);
        Assert.Equal(Upscale.Run(job with { Threshold = greys[1] }).BulkModulusGpa - result.BulkModulusGpa,
            term.BulkChangeGpa.Value.Low, 1e-9);
        Assert.True(term.BulkChangeGpa is { Low: < -0.1, High: > 0.1 });
    }

    [Theory]
    [InlineData(null)]
    [InlineData("0.2")]
    public void The_energies_foretell_what_another_grey_of_the_pore_gives(string? contacts)
    {
        VolumeWriter.Write(scratch["grey.tif"], Synthetic.Scan(Synthetic.Grains(GridSize.Cube(40), 0.2, 14, 1), blur: 0.8, noise: 0.03, seed: 2));
        var job = new Job { Volume = scratch["grey.tif"], Contacts = contacts, Tol = 1e-4 };
        UpscaleResult WithPore(int grey) => Upscale.Run(job with { PureGreys = $"{grey},{Synthetic.SolidGrey}" });
        int pore = (int)Synthetic.PoreGrey, step = (int)(Synthetic.SolidGrey - pore) / 10;

        var result = Upscale.Run(job with { PureGreys = $"{pore},{Synthetic.SolidGrey}", Uncertainty = true, ThresholdError = 0.2 });

        var (low, high) = Term(result, "threshold").ShearChangeGpa.Value;
        Assert.Equal(1, (high - low) / (WithPore(pore - step).ShearModulusGpa - WithPore(pore + step).ShearModulusGpa), 0.2);
    }

    [Theory]
    [InlineData(0.1, 100, 116)]
    [InlineData(-0.2, 100, 68)]
    [InlineData(0.4, 190, 199)]
    public void A_threshold_moves_by_a_share_of_the_contrast_and_empties_no_class(double share, double from, double to)
    {
        var greys = new Volume(new GridSize(4, 1, 1), SampleType.U8);
        new byte[] { 30, 50, 200, 200 }.CopyTo(greys.Plane<byte>(0));

        Assert.Equal(to, ThresholdShift.By(share, [from], Histogram.Of(Slab.Whole(greys), Work.Default)).Single(), 0.11);
    }

    [Fact]
    public void What_cannot_be_estimated_is_null_and_is_named()
    {
        var job = JobFor(Rock.Crop(new Box(0, 16, 0, 16, 0, 6))) with { Out = scratch["out"] };

        var budget = CliRun.Result("upscale", job.Volume, "--uncertainty", "--out", job.Out).GetProperty("uncertainty");

        Assert.EndsWith("threshold, sampling.", budget.GetProperty("not_covered").GetString());
        Assert.Equal("null", budget.GetProperty("terms")[2].GetProperty("bulk_change_gpa").GetRawText());
        double low = budget.GetProperty("bulk_modulus_gpa").GetProperty("low").GetDouble();
        Assert.Equal(low, UpscaleResult.Load(job.Out).Uncertainty.BulkModulusGpa.Low);
    }

    [Fact]
    public void A_share_typed_as_percent_is_refused() =>
        Assert.Contains("0.05", CliRun.Refusal("upscale", JobFor(Rock).Volume, "--uncertainty", "--mineral-error", "5"));

    public void Dispose() => scratch.Dispose();

    private static ErrorTerm Term(UpscaleResult result, string source) =>
        result.Uncertainty.Terms.Single(term => term.Source == source);

    private Job JobFor(LabelVolume labels)
    {
        VolumeWriter.Write(scratch["rock.nrrd"], labels);
        return new Job { Volume = scratch["rock.nrrd"], Uncertainty = true };
    }
}
