using CsCheck;
using static DigitalRock.Tests.Lab.LabBench;

namespace DigitalRock.Tests.Lab;

public class LabTableTests
{
    [Fact]
    public void Velocities_slownesses_and_moduli_in_any_unit_give_the_same_rock() => Assert.All(
        [
            Velocities(),
            Rows("pressure_mpa,vp_km_s,vs_km_s,density_g_cm3", p => $"{p},{Vp(p)},{Vs(p)},2.2"),
            Rows("P (psi),P-wave velocity (ft/s),S-wave velocity (ft/s),RHOB", p =>
                $"{p / 0.00689475729},{Vp(p) / 3.048e-4},{Vs(p) / 3.048e-4},2200"),
            Rows("Peff [kbar],DTC (µs/ft),DTS (µs/ft),ρ (g/cm³)", p =>
                $"{p / 100},{304.8 / Vp(p)},{304.8 / Vs(p)},{(p == 5 ? "2.2" : "")}"),
            Rows("Effective stress (bar),K_dry (MPa),μ_dry (GPa)", p => $"{10 * p},{1000 * K(p)},{G(p)}"),
            Rows("Confining pressure (MPa),Pore pressure (bar),Bulk modulus,Shear modulus", p => $"70,{10 * (70 - p)},{K(p)},{G(p)}"),
            Rows("Pressure (MPa),Vp,Vs,Porosity", p => $"{p},{Vp(p)},{Vs(p)},{100 * (1 - (2.2 / 2.65))}"),
            Rows("P (MPa),E (GPa),G (GPa)", p => $"{p},{9 * K(p) * G(p) / ((3 * K(p)) + G(p))},{G(p)}"),
            Rows("P (MPa),K (GPa),ν", p => $"{p},{K(p)},{((3 * K(p)) - (2 * G(p))) / ((6 * K(p)) + (2 * G(p)))}"),
            Velocities(20, 5, 40, 10, 60, 30),
        ],
        table => AssertIsTheRock(Assert.Single(Analyse(table).Fits)));

    [Fact]
    public void Options_name_columns_units_and_density() => AssertIsTheRock(Analyse(
        Rows("a,b,c (raw),d", p => $"{(10 * p) + 40},50,{1000 * Vp(p)},{Vs(p)}"),
        new Job
        {
            Column = ["confining_pressure=a", "pore-pressure=B", "vp=c", "vs=4"],
            Unit = ["pressure=bar", "vp=m/s"],
            LabDensity = Density,
            PorePressureCoefficient = 0.8,
        }).Fits[0]);

    [Fact]
    public void Loading_and_unloading_are_split_and_share_their_turning_point()
    {
        var fits = Analyse(Velocities(5, 10, 20, 40, 60, 40, 20, 10, 5, 10, 20, 40)).Fits;
        Assert.Equal([("loading", 5), ("unloading", 5), ("loading 2", 4)], fits.Select(fit => (fit.Branch, fit.Points.Count)));
        Assert.All(fits, AssertIsTheRock);
    }

    [Fact]
    public void Samples_are_fitted_apart_and_can_be_chosen()
    {
        string table = Rows("Sample,Pressure (MPa),K (GPa),G (GPa)", p => $"{(p == 5 ? "A" : "")},{p},{K(p) / 2},{G(p) / 2}")
            + Rows("", p => $"B,{p},{K(p)},{G(p)}");
        Assert.Equal([("A", 10), ("B", 20)], Analyse(table)
            .Fits.Select(fit => (fit.Sample, Math.Round(fit.StiffBulkModulusGpa.Value, 4))));
        AssertIsTheRock(Assert.Single(Analyse(table, new Job { Sample = ["b"] }).Fits));
    }

    [Fact]
    public void Saturated_columns_or_rows_are_kept_apart_from_the_dry_ones() => Assert.All(
        [
            Rows("P (MPa),Vp dry,Vs dry,Vp (sat),Vs (sat),Dry density,Porosity", p =>
                $"{p},{Vp(p)},{Vs(p)},{Vp(p) + 0.2},{Vs(p)},2.2,0.15"),
            Rows("P (MPa),State,Vp,Vs,Density", p => $"{p},Brine,{Vp(p) + 0.2},{Vs(p)},2.35") + Rows(
                "", p => $"{p},dry,{Vp(p)},{Vs(p)},2.2"),
            Rows("P (MPa),State,Vp,Vs,Dry density,Porosity", p => $"{p},brine,{Vp(p) + 0.2},{Vs(p)},2.2,0.15") + Rows(
                "", p => $"{p},oven-dried,{Vp(p)},{Vs(p)},,"),
            Rows("P (MPa),State,Vp,Vs,Density,Wet density", p => $"{p},dry,{Vp(p)},{Vs(p)},2.2,2.35") + Rows(
                "", p => $"{p},wet,{Vp(p) + 0.2},{Vs(p)},2.2,2.35"),
        ],
        table =>
        {
            var fit = Assert.Single(Analyse(table).Fits);
            AssertIsTheRock(fit);
            Assert.Equal(2.35 * Vs(5) * Vs(5), fit.Saturated.Points[0].Measured.ShearModulusGpa.Value, 1e-9);
            Assert.Null(fit.Saturated.SoftPorosity);
        });

    [Fact]
    public void One_density_for_both_states_is_refused() => Assert.Contains("no denser saturated",
        Assert.Throws<InputException>(() => Analyse("P (MPa),State,Vp,Vs,Density\n5,dry,4,2.5,2.2\n5,wet,4.2,2.4,2.2\n")).Message);

    [Fact]
    public void Velocities_need_no_density_for_the_calibration_of_contacts()
    {
        var result = Analyse(Rows("P (MPa),Vp,Vs", p => $"{p},{Vp(p)},{Vs(p)}"), new Job { Contacts = "fit" });
        Assert.Equal(new ElasticValues(null, null, Vp(5), Vs(5)), result.Fits[0].Points[0].Measured);
        Assert.Empty(result.Warnings);
    }

    [Fact]
    public void An_impossible_row_is_flagged_and_the_rest_is_fitted()
    {
        var result = Analyse(Velocities() + "70,3,2.9,2.2,15\n80,,2.7,2.2,15\n,4,2.7,2.2,15\n");
        AssertIsTheRock(result.Fits[0]);
        Assert.Contains(result.Warnings, warning => warning.Contains("line 8") && warning.Contains("Vs is above"));
        Assert.Contains(result.Warnings, warning => warning.Contains("line 9") && warning.Contains("missing"));
        Assert.Contains(result.Warnings, warning => warning.Contains("line 10") && warning.Contains("without a pressure"));
    }

    [Theory]
    [InlineData("Pressure,K,G\n5,10,9\n", "--unit pressure=UNIT")]
    [InlineData("Load,K,G\n5,10,9\n", "--column pressure=HEADING")]
    [InlineData("P (MPa),V1,V2\n5,4,2\n", "--column vp=HEADING")]
    [InlineData("P (MPa),Vp,Vs\n5,4,2\n", "--lab-density")]
    [InlineData("P (MPa),Vp (km/s),Vs (km/s),rho\n5,4000,2000,2.2\n", "--unit vp=UNIT")]
    [InlineData("P (MPa),Vp (km/h),Vs (km/s),rho\n5,4,2,2.2\n", "'km/h' is not a unit")]
    [InlineData("P (MPa),Vp,Vp dry,Vs\n5,4,4,2\n", "both 'Vp' and 'Vp dry'")]
    [InlineData("P (MPa),Vp,Vs,Porosity\n5,5.5,3.2,0.2\n", "--unit porosity=%")]
    [InlineData("P (MPa),DTC,DTS,rho\n5,200,380,2.6\n", "could be in us/ft or us/m")]
    [InlineData("P (MPa),Sw,K,G\n5,0.5,10,9\n", "neither dry nor saturated")]
    public void Where_a_guess_would_be_unsafe_the_message_names_the_option(string table, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Analyse(table)).Message);

    [Fact]
    public void Any_numbers_give_a_result_or_a_clear_error()
    {
        string[] values = ["", "0", "-1", "0.001", "0.2", "1", "2", "2.2", "3", "4", "4.5", "5", "10", "40", "1e300"];
        var cell = Gen.Int[0, values.Length - 1].Select(pick => values[pick]);
        Gen.Select(cell, cell, cell, cell, (p, k, g, e) => $"{p},{k},{g},{e},15\n").Array[1, 14].Always(rows =>
        {
            string table = "P (MPa),K (GPa),G (GPa),Axial strain (millistrain),Porosity (%)\n" + string.Concat(rows);
            var failure = Record.Exception(
                () => Analyse(table, new Job { Fluid = "water" }, LabComparisonTests.Digital(18, 15)).ToJson());
            Assert.True(failure is null or InputException, failure?.ToString());
        }, count: 500);
    }
}
