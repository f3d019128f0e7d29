using MathNet.Numerics.Statistics;
using static DigitalRock.Tests.Lab.LabBench;

namespace DigitalRock.Tests.Lab;

public class LabFitTests
{
    [Fact]
    public void The_velocity_law_gives_back_its_parameters_from_Vp_alone()
    {
        var fit = Analyse(Rows("P (MPa),Vp (km/s)", p => $"{p},{4.1 + (0.002 * p) - (0.9 * Math.Exp(-0.12 * p))}")).Fits[0];
        Assert.Equal([4.1, 0.002, 0.9, 0.12],
            new[] { fit.VpLaw.AKmS, fit.VpLaw.KKmSPerMpa, fit.VpLaw.BKmS, fit.VpLaw.DPerMpa }.Select(x => Math.Round(x, 7)));
        Assert.Null(fit.StiffBulkModulusGpa);
    }

    [Fact]
    public void Soft_porosity_against_pressure_is_that_of_the_rock_in_the_table_and_the_plot()
    {
        using var scratch = new Scratch();
        CliRun.Result("lab", scratch.Write("plug.csv", Velocities()), "--out", scratch["out"]);

        string[][] Rows(string file) => [.. File.ReadLines(scratch[$"out/{file}.csv"]).Select(line => line.Split(','))];
        static double Number(string cell) => double.Parse(cell, System.Globalization.CultureInfo.InvariantCulture);
        string[][] points = Rows("lab-points"), plot = Rows("plots/plug-soft-porosity-from-k")[1..];
        double Cell(string[] row, string heading) => Number(row[Array.IndexOf(points[0], heading)]);
        Assert.All(points[1..], row => Assert.Equal(SoftPorosity(Cell(row, "pressure_mpa")), Cell(row, "soft_porosity"), 1e-8));
        Assert.All(plot.Where(row => row[0].Contains("measured") || row[0].Contains("model")),
            row => Assert.Equal(100 * SoftPorosity(Number(row[1])), Number(row[2]), 1e-6));
        Assert.Equal((6, 6), (points.Length - 1, plot.Count(row => row[0] == "From measured K")));
    }

    [Fact]
    public void A_point_off_the_curve_has_the_soft_porosity_of_its_own_K()
    {
        string table = Rows("P (MPa),K (GPa),G (GPa)", p => $"{p},{K(p) * (p == 20 ? 0.8 : 1)},{G(p)}", 2, 5, 10, 15, 20, 25, 30, 40, 50, 60);
        var fit = Analyse(table).Fits[0];

        var odd = Assert.Single(fit.Points, point => point.Excluded);
        Assert.Equal(((20 / (0.8 * K(20))) - 1) / 1500, odd.SoftPorosity.Value, 1e-8);
        Assert.Equal(SoftPorosity(20), odd.FittedSoftPorosity.Value, 1e-8);
        Assert.All(Analyse(Velocities(0, 2, 4, 6, 8)).Fits[0].Points, point => Assert.Null(point.SoftPorosity));
    }

    [Fact]
    public void Too_few_pressures_or_no_curvature_give_no_parameters_and_the_reason() => Assert.All(
        new (string Table, string Reason)[]
        {
            (Velocities(10, 10, 20, 40, 40), "4 pressures"),
            (Rows("P (MPa),Vp,Vs,rho", p => $"{p},4,2.5,2.2"), "do not rise"),
            (Rows("P (MPa),Vp,Vs,rho", p => $"{p},{4 + (0.005 * p)},{2.5 + (0.003 * p)},2.2"), "no curvature"),
        },
        example =>
        {
            var result = Analyse(example.Table);
            Assert.True(result.Fits[0] is { StiffBulkModulusGpa: null, ClosingPressureMpa: null, SoftPorosity: null, Theta: null, VpLaw: null });
            Assert.Contains(example.Reason, Assert.Single(result.Warnings));
        });

    [Fact]
    public void What_rests_on_long_extrapolation_is_null_with_the_reason()
    {
        // The soft pores fall twentyfold by 40 MPa, and less than twofold from 0 to 8.
        LabFit late = Analyse(Velocities(40, 50, 60, 70, 80, 100)).Fits[0], early = Analyse(Velocities(0, 2, 4, 6, 8)).Fits[0];
        Assert.Equal(20, late.StiffBulkModulusGpa.Value, 1e-5);
        Assert.True(late is { SoftPorosity: null, ShearTheta: null, VpLaw: null });
        Assert.True(early is { StiffBulkModulusGpa: null, StiffShearModulusGpa: null, SoftPorosity: null, Theta: null });
        Assert.All([late, early],
            fit => Assert.Contains(fit.Undetermined, reason => reason.Contains("The soft porosity cannot be determined: it would be extrapolated")));
    }

    [Fact]
    public void The_standard_error_of_the_static_modulus_is_the_scatter_of_repeated_tests()
    {
        var random = new Random(7);
        StrainResult[] repeats = [.. Enumerable.Range(0, 100).Select(_ => Analyse(
            Rows("P (MPa),Volumetric strain (v/v)",
                p => $"{p},{(p / 10_000) - SoftPorosity(p) + MathNet.Numerics.Distributions.Normal.Sample(random, 0, 5e-6)}",
                0, 5, 10, 20, 30, 40, 50, 60, 70, 80, 90, 100), new Job { LabPorosity = 0.2 }).Fits[0].Strain)];
        Assert.Equal(1, repeats.Select(strain => strain.StandardErrors.StaticBulkModulusGpa.Value).RootMeanSquare()
            / repeats.Select(strain => strain.StaticBulkModulusGpa.Value).StandardDeviation(), 0.2);
    }

    [Fact]
    public void An_outlier_is_flagged_whether_it_is_left_out_or_kept()
    {
        string table = Rows("P (MPa),K (GPa),G (GPa)", p => $"{p},{(p == 30 ? 13 : K(p))},{G(p)}");
        LabResult without = Analyse(table), with = Analyse(table, new Job { KeepOutliers = true });
        AssertIsTheRock(without.Fits[0]);
        Assert.Equal((13 / K(30)) - 1, without.Fits[0].Points[3].BulkResidual.Value, 1e-6);
        Assert.False(with.Fits[0].Points[3].Excluded);
        Assert.All([without, with], result =>
            Assert.Contains(result.Warnings, warning => warning.Contains("30 MPa (line 5): outlier")));
    }

    [Theory]
    [InlineData(0.8, "Vs")]
    [InlineData(1.5, "Vs")]
    [InlineData(1000, "Vs")]
    [InlineData(0.8, "Other")]
    public void A_mistyped_Vp_is_found_with_or_without_Vs(double factor, string secondWave)
    {
        string table = Rows($"P (MPa),Vp (km/s),{secondWave} (km/s),rho", p =>
            $"{p},{Vp(p) * (p == 25 ? factor : 1)},{Vs(p)},2.2", 2, 5, 10, 15, 20, 25, 30, 40, 60);
        Assert.Equal(25, Assert.Single(Analyse(table).Fits[0].Points, point => point.Excluded).PressureMpa);
    }

    [Fact]
    public void A_rock_that_obeys_the_theory_passes_its_five_tests()
    {
        // Stiff porosity falls in a straight line, and the strain is that which the porosity and the grains imply.
        static double Strain(double p) => ((0.85 - (p / 37_000)) / (1 - (0.1495 - (2e-5 * p) + SoftPorosity(p)))) - 1;
        string table = Rows(
            "P (MPa),K (GPa),G (GPa),Axial strain (%),Porosity", p => $"{p},{K(p)},{G(p)},{-100 * Strain(p) / 3},0.15",
            0, 2, 5, 10, 15, 20, 30, 50, 80, 160, 180, 200);
        var strain = Analyse(table).Fits[0].Strain;
        Assert.Equal(0.0005, strain.SoftPorosity.Value, 1e-7);
        Assert.Equal(0.1495, strain.StiffPorosity.Value, 1e-7);
        Assert.Equal(-0.04 / (Strain(200) - Strain(160)), strain.StaticBulkModulusGpa.Value, 1e-3);
        var tests = strain.Tests;
        Assert.All(
            [tests.LinearRSquared, tests.ExponentialRSquared, tests.ExponentRatio, tests.PredictedOverMeasured,
                tests.StaticTheta / 1500, tests.DynamicTheta / 1500],
            ratio => Assert.Equal(1, ratio.Value, 1e-3));
    }

    [Fact]
    public void A_rock_with_more_soft_porosity_than_its_velocities_show_fails_the_last_two_tests()
    {
        static double Strain(double p) => ((0.85 - (p / 37_000)) / (1 - (0.149 - (2e-5 * p) + (2 * SoftPorosity(p))))) - 1;
        var tests = Analyse(
            Rows("P (MPa),K (GPa),G (GPa),Volumetric strain (v/v),Porosity", p => $"{p},{K(p)},{G(p)},{Strain(p)},0.15",
            0, 5, 10, 20, 40, 160, 200)).Fits[0].Strain.Tests;
        Assert.Equal(0.5, tests.PredictedOverMeasured.Value, 1e-3);
        Assert.Equal(750, tests.DynamicTheta.Value, 1.0);
    }

    [Fact]
    public void Linear_strain_gives_its_modulus_and_no_soft_porosity()
    {
        var strain = Analyse(Rows(
            "P (MPa),Axial strain (microstrain),Radial strain (microstrain)", p => $"{p},{40 * p},{-30 * p}")).Fits[0].Strain;
        Assert.Equal(10, strain.StaticBulkModulusGpa.Value, 1e-9);
        Assert.Null(strain.SoftPorosity);
    }

    // An independent least-squares fit of the same table gave 1.3%, 9.4 MPa and 2.1%.
    [Fact]
    public void Hans_sandstones_are_fitted_as_well_as_by_an_independent_fit()
    {
        string[] lines = File.ReadAllLines(Needs.Data("lab/han_sandstones.csv"));
        var fits = Analyse(string.Join('\n', lines)).Fits;
        var below = Analyse(string.Join('\n', lines.Where(line => line.Split(',')[1] != "40"))).Fits;
        double Withheld(LabFit fit, LabFit all) => fit is { StiffBulkModulusGpa: { } stiff, SoftPorosity: { } soft, Theta: { } theta }
            ? Math.Abs(
                (stiff / (1 + (theta * soft * Math.Exp(-40 / fit.ClosingPressureMpa.Value))) / all.Points[^1].Measured.BulkModulusGpa.Value) - 1)
            : 1;
        var (misfit, closing) = (fits.Select(fit => fit.Misfit.Value).Median(), fits.Select(fit => fit.ClosingPressureMpa.Value)
            .Median());
        double withheld = below.Zip(fits, Withheld).Median();
        TestContext.Current.TestOutputHelper.WriteLine($"{misfit:P3}, {closing:F3} MPa, {withheld:P3}");

        Assert.Equal(54, fits.Count);
        Assert.InRange(misfit, 0, 0.0135);
        Assert.Equal(9.4, closing, 0.15);
        Assert.InRange(withheld, 0, 0.0215);
        Assert.True(fits.Single(fit => fit.Sample == "H21").Points.Single(point => point.Excluded).PressureMpa == 30);
    }

    [Fact]
    public void The_rigs_own_file_gives_the_static_moduli_and_soft_porosity_that_NumPy_does()
    {
        string path = Needs.Data("lab/berea_hydrostatic/hydrostatic.clf");
        double[] peer = [.. Needs.Python("numpy", """
            rows = numpy.array([line.split('\t')[:22] for line in open(sys.argv[1], encoding='latin1') if line[0].isdigit()], float)
            p, strain = (x[rows[:, 5].argmax():] for x in (rows[:, 5] * 0.006894757, rows[:, 20]))
            even = numpy.arange(1, p.max(), 0.05)
            p, strain, top = even, numpy.interp(even, numpy.sort(p), strain[p.argsort()]), even > 87
            porosity = 1 - (0.81 - p / 37000) / (1 - strain)
            soft = porosity - numpy.polyval(numpy.polyfit(p[top], porosity[top], 1), p)
            print(1e-3 / numpy.polyfit(p[top], strain[top], 1)[0], soft[abs(p - 10.7) < 1].mean())
            """, path).Split().Where(word => word != "").Select(word => double.Parse(word, System.Globalization.CultureInfo.InvariantCulture))];

        var fits = LabAnalysis.Read(new Job { Lab = path, Column = ["pressure=Pc", "volumetric_strain=Ev"], LabPorosity = 0.19 })
            .CompareWith(null).Fits;

        Assert.Equal(["loading", "unloading"], fits.Select(fit => fit.Branch));
        Assert.Equal(1, fits[1].Strain.StaticBulkModulusGpa.Value / peer[0], 0.02);
        Assert.Equal(1, fits[1].Strain.Points.MinBy(point => Math.Abs(point.PressureMpa - 10.7)).SoftPorosity.Value / peer[1], 0.03);
    }
}
