using static DigitalRock.Tests.Lab.LabBench;

namespace DigitalRock.Tests.Lab;

public class LayoutTests
{
    private static readonly double[] Steps = [5, 10, 20, 30, 40, 60];
    private static readonly Job Dense = new() { LabDensity = Density };

    /// <summary>Each holds the rock as its first sample and, if it has a second, the same with velocities a tenth higher.</summary>
    public static TheoryData<string, string> Layouts { get; } =
    [
        ("A|B", "Plug A\n" + Block(1) + "\nPlug B\n" + Rows("Vs (m/s),Vp (m/s),Pressure (bar)", p => $"{1100 * Vs(p)},{1100 * Vp(p)},{10 * p}")),
        ("A|B", "Plug A\nValues\n" + Block(1) + "\nB\n# Exported: Monday\n" + Block(1.1)),
        ("A|B", "Sample: A\n" + Block(1) + "Sample: B\n" + Block(1.1)),
        ("A|B", Block(1).Replace("km/s)\n", "km/s)\nA\n") + Block(1.1, "B")),
        ("A|B", Block(1).Replace("km/s)\n", "km/s)\n# A\n") + Block(1.1, "# B")),
        ("A|B", "A\n" + Block(1) + Block(1.1, "Sample,B")),
        ("A|B", Rows("A,,,,B,,\nP (MPa),Vp,Vs,,P (MPa),Vp,Vs", p => $"{p},{Vp(p)},{Vs(p)},,{p + 3},{1.1 * Vp(p + 3)},{1.1 * Vs(p + 3)}")),
        ("A|B", Rows("Sample,P (MPa),Vp,Vs,Sample,P (MPa),Vp,Vs", p => $"A,{p},{Vp(p)},{Vs(p)},B,{p + 3},{1.1 * Vp(p + 3)},{1.1 * Vs(p + 3)}")),
        ("A|B", Rows("P_A (MPa),P_B (MPa),Vp_A,Vp_B,Vs_A,Vs_B", p => $"{p},{p + 3},{Vp(p)},{1.1 * Vp(p + 3)},{Vs(p)},{1.1 * Vs(p + 3)}")),
        ("1|2", Rows("P (MPa),Vp,Vs,P (MPa),Vp,Vs", p => $"{p},{Vp(p)},{Vs(p)},{p + 3},{1.1 * Vp(p + 3)},{1.1 * Vs(p + 3)}")),
        ("A|B", Rows("Pressure,Vp (km/s),,Vs (km/s),\n(MPa),A,B,A,B", p => $"{p},{Vp(p)},{1.1 * Vp(p)},{Vs(p)},{1.1 * Vs(p)}")),
        ("A|B", $"Sample{Across(p => $"Vp @ {p} MPa,Vs @ {p} MPa")}\nA{Across(p => $"{Vp(p)},{Vs(p)}")}\n"
            + $"B{Across(p => $"{1.1 * Vp(p)},{1.1 * Vs(p)}")}\n"),
        ("A|B", $"{Across(p => $"{p} MPa,")}\nSample{Across(_ => $"Vp,Vs")}\nA{Across(p => $"{Vp(p)},{Vs(p)}")}\n"
            + $"B{Across(p => $"{1.1 * Vp(p)},{1.1 * Vs(p)}")}\n"),
        ("A|B", $",Vp (km/s),,,,,,Vs (km/s)\nSample{Across(p => $"{p}")}{Across(p => $"{p}")}\n"
            + $"A{Across(p => $"{Vp(p)}")}{Across(p => $"{Vs(p)}")}\nB{Across(p => $"{1.1 * Vp(p)}")}{Across(p => $"{1.1 * Vs(p)}")}\n"),
        ("A|B", $"Rock,Wave{Across(p => $"{10 * p} bar")}\nA,Vp{Across(p => $"{Vp(p)}")}\n,Vs{Across(p => $"{Vs(p)}")}\n"
            + $"B,Vp{Across(p => $"{1.1 * Vp(p)}")}\n,Vs{Across(p => $"{1.1 * Vs(p)}")}\n"),
        ("A|B", $"Vp (km/s)\nSample{Across(p => $"{p} MPa")}\nA{Across(p => $"{Vp(p)}")}\nB{Across(p => $"{1.1 * Vp(p)}")}\n\n"
            + $"Vs (km/s)\nSample{Across(p => $"{p} MPa")}\nA{Across(p => $"{Vs(p)}")}\nB{Across(p => $"{1.1 * Vs(p)}")}\n"),
        ("A|B", Rows(",,,,Brine,,Oil\n,P (MPa),Vp,Vs,Vp_sat,Vs_sat,Vp_sat,Vs_sat", p => $"{(p == 5 ? "A" : "")},{p},{Vp(p)},{Vs(p)}")
            + Rows("", p => $"{(p == 5 ? "B" : "")},{p},{1.1 * Vp(p)},{1.1 * Vs(p)}")),
        ("plug", Rows("P (MPa),Vp (km/s),Vs1 (km/s),Vs2 (km/s)", p => $"{p},{Vp(p)},{Vs(p)},{1.02 * Vs(p)}")),
        ("2|3", Rows("P (MPa),Porosity,Vp,Vs", p => $"{p},0.15,{Vp(p)},{Vs(p)}\n{p},0.12,{1.1 * Vp(p)},{1.1 * Vs(p)}")),
        ("plug", $"Pressure (MPa){Across(p => $"{p}")}\nVp (km/s){Across(p => $"{Vp(p)}")}\nVs (km/s){Across(p => $"{Vs(p)}")}\n"),
        ("plug", Rows("P (MPa),Wave,Velocity (km/s)", p => $"{p},P,{Vp(p)}\n{p},S,{Vs(p)}")),
        ("plug", Rows("Vp (km/s),P (MPa),Vs (km/s),P (MPa)", p => $"{Vp(p)},{p},{Vs(p + 10)},{p + 10}", 0, 10, 20, 30, 40, 50)),
        ("plug", Rows("Pressure for Vp (MPa),Pressure for Vs (MPa),Vp,Vs", p => $"{p},{p + 10},{Vp(p)},{Vs(p + 10)}", 0, 10, 20, 30, 40, 50)),
        ("plug", Rows("Confining,Pore,P-wave,S-wave\npressure,pressure,velocity,velocity\nMPa,MPa,km/s,km/s", p => $"{p + 7},7,{Vp(p)},{Vs(p)}")),
        ("plug", Rows("Pressure (kg/cm²),Velocity (km/s),\n,P,S", p => $"{p / 0.0980665},{Vp(p)},{Vs(p)}")),
    ];

    [Theory]
    [MemberData(nameof(Layouts))]
    public void Every_layout_gives_the_same_rocks(string names, string table)
    {
        var fits = Analyse(table, Dense).Fits;
        Assert.Equal(names.Split('|'), fits.Select(fit => fit.Sample.Split(' ')[^1]));
        AssertIsTheRock(fits[0]);
        Assert.All(fits.Skip(1), fit => Assert.Equal(1.21 * 20, fit.StiffBulkModulusGpa.Value, 1e-4));
    }

    [Fact]
    public void Titles_give_the_state_and_notes_the_density()
    {
        var fits = Analyse($"Plug A\nDensity (g/cm3),2.2\n{Block(1)}\nSaturated\nDensity: 2400 kg/m3\n{Block(1.1)}\nPlug B\nDensity,2.64\n{Block(1)}")
            .Fits;
        AssertIsTheRock(fits[0]);
        Assert.Equal(1.21 * 20 * 2.4 / 2.2, fits[0].Saturated.StiffBulkModulusGpa.Value, 1e-4);
        Assert.Equal(("Plug B", false, 24), (fits[1].Sample, fits[1].IsSaturated, Math.Round(fits[1].StiffBulkModulusGpa.Value, 4)));
    }

    [Fact]
    public void A_first_column_without_a_heading_may_give_the_state()
    {
        var fit = Assert.Single(Analyse(Rows(",P (MPa),Vp,Vs,Density",
            p => $"Dry,{p},{Vp(p)},{Vs(p)},2.2\nWet,{p},{Vp(p)},{Vs(p)},2.42")).Fits);
        AssertIsTheRock(fit);
        Assert.Equal(22, fit.Saturated.StiffBulkModulusGpa.Value, 1e-4);
    }

    [Fact]
    public void A_column_of_text_under_a_velocity_is_refused_by_its_first_cell() => Assert.Contains("line 2: 'about 3.6' in column 'Vp'",
        Assert.Throws<InputException>(() => Analyse(Rows("P (MPa),Vp", p => $"{p},about 3.6"), Dense)).Message);

    [Fact]
    public void Options_with_nothing_to_act_on_are_named()
    {
        static string[] Idle(string table, Job job) =>
            [.. Analyse(table, job).Warnings.Where(warning => warning.Contains(" has no effect")).Select(warning => warning.Split(" has ")[0])];
        var all = Dense with { PorePressureCoefficient = 0.8, StiffAbove = 30, LinearTerm = true, KeepOutliers = true, Unit = ["vp=km/s"] };

        Assert.Equal(["--pore-pressure-coefficient", "--stiff-above"], Idle(Block(1), all));
        Assert.Equal(["--unit vp", "--linear-term", "--keep-outliers", "--lab-density"],
            Idle(Rows("Pc (MPa),Pp (MPa),Axial strain (%)", p => $"{p},1,{p / 300}"), all));
    }

    [Fact]
    public void A_remark_within_a_series_begins_no_sample()
    {
        var result = Analyse(Block(1).Replace("\n30,", "\nTransducer changed\n30,"), Dense);
        AssertIsTheRock(Assert.Single(result.Fits));
        Assert.Contains("Transducer changed", Assert.Single(result.Warnings));
    }

    [Fact]
    public void Waves_at_unlike_pressures_are_interpolated()
    {
        var result = Analyse(Rows("P (MPa),Vp,P (MPa),Vs", p => $"{p},{Vp(p)},{0.93 * p},{Vs(0.93 * p)}", 2, 5, 10, 15, 20, 30, 40, 50, 60), Dense);
        Assert.Equal(0.0005, Assert.Single(result.Fits).SoftPorosity.Value, 3e-6);
        Assert.Contains(result.Notes, note => note.Contains("interpolated"));
    }

    [Fact]
    public void Columns_that_look_measured_and_are_not_used_are_named()
    {
        var result =
            Analyse(Rows("P (MPa),Vp,Vs,Vp model,Vs2 (km/s),Axial load (psi),Gauge 3 (microstrain),Tensile strength (MPa),T (degC),K (GPa)",
            p => $"{p},{Vp(p)},{Vs(p)},4,2,100,7,3,20,9"), Dense);
        AssertIsTheRock(Assert.Single(result.Fits));
        Assert.Contains("These columns are not used: 'Vp model' (4), 'Vs2 (km/s)' (5), 'Axial load (psi)' (6), 'Gauge 3 (microstrain)' (7), "
            + "'Tensile strength (MPa)' (8), 'K (GPa)' (10).", string.Concat(result.Notes));
    }

    [Fact]
    public void The_advice_for_two_pressures_side_by_side_leads_to_the_rock()
    {
        string table = Rows("P (MPa),P (MPa),Vp,Vs", p => $"{p},{p + 10},{Vp(p)},{Vs(p + 10)}", 0, 10, 20, 30, 40, 50);
        Assert.Contains("--column vs_pressure=", Assert.Throws<InputException>(() => Analyse(table, Dense)).Message);
        AssertIsTheRock(Analyse(table, Dense with { Column = ["pressure=1", "vs_pressure=2"] }).Fits[0]);
    }

    [Fact]
    public void Numbers_in_headings_that_are_unlikely_as_MPa_need_their_unit()
    {
        string table = $"Sample{Across(p => $"Vp_{10 * p},Vs_{10 * p}")}\nA{Across(p => $"{Vp(p)},{Vs(p)}")}\n";
        Assert.Contains("--unit pressure=UNIT", Assert.Throws<InputException>(() => Analyse(table, Dense)).Message);
        AssertIsTheRock(Analyse(table, Dense with { Unit = ["pressure=bar"] }).Fits[0]);
        AssertIsTheRock(Analyse("Pressures in bar\n" + table, Dense).Fits[0]);
    }

    [Theory]
    [InlineData("dict(P_MPa=p, Vp=vp, Vs=vs, rho=2.2, depth=numpy.arange(3.))", 1)]
    [InlineData("dict(data=numpy.c_[p, vp, vs, 0 * p + 2.2], names=numpy.array(['P (MPa)', 'Vp', 'Vs', 'Density'], object))", 1)]
    [InlineData("dict(data=numpy.c_[p, vp, vs, 0 * p + 2.2], names=['P (MPa)', 'Vp', 'Vs', 'Density'])", 1)]
    [InlineData("dict(notes='May', plug=dict(P_MPa=p, Vp=vp, Vs=vs, density=2.2))", 1)]
    [InlineData("dict(P_MPa=p, Vp=numpy.array([vp, vp]), Vs=numpy.array([vs, vs]), rho=2.2)", 2)]
    [InlineData("dict(s=numpy.array([(n, p, vp, vs, 2.2) for n in 'AB'], [(f, object) for f in 'name P_MPa Vp Vs rho'.split()]))", 2)]
    [InlineData("dict(c=numpy.array([['P (MPa)', 'Vp', 'Vs', 'rho'], *zip(p, vp, vs, 0 * p + 2.2)], object))", 1)]
    public void MATLAB_files_are_read_as_SciPy_writes_them(string variables, int samples)
    {
        using var scratch = new Scratch();
        Needs.Python("numpy, scipy.io", $"""
            p, vp, vs = numpy.loadtxt(sys.argv[1], delimiter=',', skiprows=1).T
            scipy.io.savemat(sys.argv[2], {variables}, do_compression=True)
            """, scratch.Write("rock.csv", Block(1)), scratch["rock.mat"]);
        var fits = LabAnalysis.Read(new Job { Lab = scratch["rock.mat"] }).CompareWith(null).Fits;
        Assert.Equal(samples, fits.Count);
        Assert.All(fits, AssertIsTheRock);
        File.WriteAllBytes(scratch["cut.mat"], File.ReadAllBytes(scratch["rock.mat"])[..150]);
        Assert.Contains("damaged", Assert.Throws<InputException>(() => LabAnalysis.Read(new Job { Lab = scratch["cut.mat"] })).Message);
    }

    private static string Block(double scale, string header = "P (MPa),Vp (km/s),Vs (km/s)") =>
        Rows(header, p => $"{p},{scale * Vp(p)},{scale * Vs(p)}");

    private static string Across(Func<double, FormattableString> cells) =>
        string.Concat(Steps.Select(p => "," + FormattableString.Invariant(cells(p))));
}
