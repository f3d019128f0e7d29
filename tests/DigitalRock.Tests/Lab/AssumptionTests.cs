using System.Globalization;
using static DigitalRock.Tests.Lab.LabBench;

namespace DigitalRock.Tests.Lab;

/// <summary>The bench's rock is of dolomite here, so that a density from quartz shows.</summary>
public class AssumptionTests
{
    private const double Grain = 2.87, PoreMpa = 8;

    private static readonly double[] Steps = [2, 5, 10, 20, 30, 40, 60];

    // A heading, or a note with {0} for its value. Some are plain, and the rest can only raise a doubt.
    private static readonly string[] PoreHeadings =
    [
        "Pore pressure (MPa)", "Pp [MPa]", "Back pressure (MPa)", "Upstream (MPa)", "u (MPa)", "Pump B (MPa)", "Porendruck (MPa)", "P_fluid (MPa)",
        "Inlet pressure, MPa", "Line pressure", "Pf", "Pression interstitielle (MPa)", "PT2_MPa", "Pressure (MPa)", "Gas pressure (MPa)",
    ];

    private static readonly string[] PoreNotes =
    [
        "Pore pressure: {0} MPa", "Pp = {0} MPa", "Measured at a constant pore pressure of {0} MPa", "{0} MPa back pressure",
        "Pore pressure (MPa)|{0}", "Pore pressure|{0}|MPa", "T = 20 C|Pp = {0} MPa", "# pump held at {0}MPa", "Pore pressure was eight MPa",
        "u = {0} MPa", "Pp={0}", "Porendruck {0} MPa", "Pore lines at 80 bar", "Sample|B7|Back pressure|{0} MPa", "* with {0} MPa in the pores",
        "Pore pressure: 8,000 kPa", "Pore pressure: 8 000 kPa", "Pressure steps from 10 to 68 MPa with {0} MPa in the pores",
    ];

    private static readonly string[] DensityHeadings =
    [
        "Density (g/cm3)", "Sample density", "Plug density (g/cc)", "Rohdichte (g/cm3)", "BD", "Specific gravity", "rho_b", "Masse volumique (g/cm3)",
        "d (g/cc)", "Dens.", "Density (Archimedes)", "X7",
    ];

    private static readonly string[] DensityNotes =
        ["Density: {0} g/cm3", "The bulk density was {0} g/cc", "rho = {0}", "Dichte|{0}", "Density (g/cc)|{0}", "Plug B7 ({0} g/cm3)",
            "Dry weight: 56.7 g"];

    private static readonly string[] GrainHeadings =
        ["Grain density (g/cm3)", "Matrix density", "rho_ma", "GD (g/cc)", "He density", "Korndichte", "ρs (g/cm3)"];

    private static readonly string[] GrainNotes =
        ["Grain density: {0} g/cm3", "Grains|{0} g/cc", "Lithology: dolomite", "Pycnometer {0} g/cm3", "Density, grain: {0}"];

    private static readonly string[] WetColumns =
    [
        "Test condition|Saturated", "Remarks|brine saturated", "Medium|water", "Sw (%)|100", "Degree of saturation|1.0", "Saturant|Soltrol 130",
        "X|wet", "Zustand|gesättigt", "Fluid type|3% KCl", "Saturated?|yes", "State|vacuum saturated", "Plug|B7_sat", "Brine density (g/cc)|1.03",
    ];

    private static readonly string[] WetNotes =
    [
        "Pore fluid: brine", "Pore fluid|decane", "Water-saturated Berea", "All plugs were saturated under vacuum with distilled water", "Sw = 100%",
        "Oven dried and then flooded with kerosene", "Condition: wet", "Fluid: FC-70", "Soaked for 48 h in tap water before the test",
        "# 100% brine saturated", "Saturation|1", "Échantillon saturé", "Immersed in 35 g/l NaCl",
    ];

    private static readonly string[] SampleHeadings = ["Sample", "Depth (m)", "Box", "Probe", "Orientation", "Lab no.", "Échantillon", "Test"];

    private static readonly string[] IdleColumns =
    [
        "Temperature (degC)|21", "Length (mm)|50.8", "Diameter|2.54", "Operator|Ann", "Permeability (mD)|120", "Date|2021-03-04",
        "Frequency (kHz)|800", "Vp/Vs|1.65", "Axial stress (MPa)|1.5", "Comment|ok", "Confining fluid|oil", "Well|Oil Creek 2", "UCS (MPa)|45",
        "Vp error (km/s)|0.02", "Run|1", "Water depth (m)|110", "Clay (%)|4", "Pressure error (MPa)|0.2", "Young's modulus (GPa)|35",
        "Travel time (us)|12.5",
    ];

    private static readonly string[] IdleNotes =
    [
        "Ultrasonic velocities", "Shell Oil Company", "Operator|Ann", "Length: 50.8 mm", "Confining fluid: hydraulic oil", "Pressures in MPa",
        "Date|2021-03-04", "Transducers: 1 MHz", "Dried at 60 C for 48 h", "Pressure range 2-60 MPa", "Exported Sat 6 Mar 2021",
        "Loading rate 0.5 MPa/min", "Depth|2001.5|m", "UCS = 45 MPa", "Gauge accuracy 0.2 MPa", "Client: Thames Water",
        "Table 3. Velocities up to 60 MPa", "Pressure was raised in steps of 5 MPa", "Permeability to brine 120 mD", "Gas permeability at 400 psi",
        "Confining pressure 2 to 50 MPa", "Smith (2001), pp. 12-20",
    ];

    [Fact]
    public void A_sheet_in_any_wording_gives_its_rock_or_a_refusal_and_never_another_number()
    {
        const int sheets = 600;
        int read = 0;
        List<string> wrong = [];
        for (int seed = 0; seed < sheets; seed++)
        {
            var random = new Random(seed);
            string Any(string[] some) => some[random.Next(some.Length)];
            var sheet = new Draft
            {
                PoreMpa = random.Next(3) == 0 ? PoreMpa : 0,
                Samples = random.Next(5) == 0 ? 2 : 1,
                IsInterleaved = random.Next(2) == 0,
            };
            void State(string[] headings, string[] notes, double value)
            {
                if (random.Next(2) == 0)
                    sheet.Columns.Add(Text($"{Any(headings)}|{value}"));
                else
                    sheet.Notes.Add(string.Format(CultureInfo.InvariantCulture, Any(notes), value));
            }

            bool isWet = random.Next(4) == 0, hasGrain = !isWet && random.Next(4) == 0;
            if (sheet.PoreMpa > 0)
                State(PoreHeadings, PoreNotes, PoreMpa);
            if (hasGrain)
                State(GrainHeadings, GrainNotes, Grain);
            else if (isWet || random.Next(2) == 0)
                sheet.Columns.Add("Density (g/cm3)|2.2");
            else
                State(DensityHeadings, DensityNotes, Density);
            if (isWet && random.Next(2) == 0)
                sheet.Columns.Add(Any(WetColumns));
            else if (isWet)
                sheet.Notes.Add(Any(WetNotes));
            sheet.SampleHeading = sheet.Samples > 1 && random.Next(6) > 0 ? Any(SampleHeadings) : null;
            sheet.Columns.AddRange(random.GetItems(IdleColumns, random.Next(3)).Distinct());
            sheet.Notes.InsertRange(random.Next(sheet.Notes.Count + 1), random.GetItems(IdleNotes, random.Next(3)));
            string table = sheet.ToCsv(gap: random.Next(2) == 0);

            LabResult result = null;
            var failure = Record.Exception(() => result = Analyse(table));
            read += failure is null ? 1 : 0;
            bool isRight = failure is not null
                ? failure is InputException && (failure.Message.Contains("--") || failure.Message.Contains("thousands"))
                : result.Fits.Count == sheet.Samples && result.Fits.Index().All(each => each.Item.IsSaturated == isWet
                    && Math.Abs((each.Item.StiffBulkModulusGpa / 20 / Math.Pow(Draft.Scale(each.Index), 2)) - 1 ?? 1) < 1e-4
                    && (isWet || Math.Abs((each.Item.SoftPorosity / 0.0005 * Math.Pow(Draft.Scale(each.Index), 2)) - 1 ?? 1) < 1e-3));
            if (!isRight)
                wrong.Add($"{seed}: {failure?.Message}\n{string.Join('\n', table.Split('\n').Take(sheet.Notes.Count + 3))}");
        }
        TestContext.Current.TestOutputHelper.WriteLine($"{read} of {sheets} were read");
        Assert.True(wrong.Count == 0, string.Join("\n\n", wrong));
        Assert.InRange(read, 0.4 * sheets, sheets);
    }

    [Fact]
    public void Columns_and_notes_that_bear_on_no_assumption_change_nothing()
    {
        var quartz = new Draft { Porosity = 100 * (1 - (Density / 2.65)) };
        Assert.All(IdleColumns, column => AssertIsTheRock(Assert.Single(Analyse((quartz with { Columns = [column] }).ToCsv()).Fits)));
        Assert.All(IdleNotes.Concat(["Pore pressure: atmospheric", "No pore pressure", "Pp = 0", "Pore fluid: air", "Grain density 2.65", "Room dry",
            "No pore fluid"]),
            note => AssertIsTheRock(Assert.Single(Analyse((quartz with { Notes = [note] }).ToCsv()).Fits)));
    }

    [Theory]
    [InlineData("Measured at a constant pore pressure of 8 MPa|Density 2.2 g/cc")]
    [InlineData("Sample|Density (g/cm3)|Pore pressure (bar)\nB7|2.2|80")]
    [InlineData("Sample|B7|Density|2.2\n8 MPa back pressure")]
    public void Keys_and_values_may_stand_above_the_table_in_any_form(string notes) => Assert.All([false, true],
        gap => AssertIsTheRock(Assert.Single(Analyse(new Draft { PoreMpa = PoreMpa, Notes = [.. notes.Split('\n')] }.ToCsv(gap)).Fits)));

    [Theory]
    [InlineData("Pump B (MPa)|8", "--column pore_pressure=5", 8)]
    [InlineData("Pump B (MPa)|8", "--column pore_pressure=none", 0)]
    [InlineData("Remark|pump at 8 MPa", "--lab-pore-pressure", 8)]
    [InlineData("Remark|partly saturated", "--lab-state dry", 0)]
    [InlineData("BD|2.2", "--column density=5", 0)]
    [InlineData("GD|2.87", "--column grain_density=5", 0)]
    public void A_refusal_names_the_column_and_an_option_that_gives_the_rock(string column, string option, double poreMpa)
    {
        using var scratch = new Scratch();
        var sheet = new Draft { PoreMpa = poreMpa, Columns = [column, .. option.Contains("density") ? (string[])[] : ["Density|2.2"]] };
        string path = scratch.Write("plug.csv", sheet.ToCsv()), refusal = CliRun.Refusal("lab", path);
        Assert.Contains($"column '{column.Split('|')[0]}'", refusal);
        Assert.Contains(option, refusal);
        var fit = CliRun.Result(["lab", path, .. (option.Contains(' ') ? option : $"{option} 8").Split(' ')]).GetProperty("fits")[0];
        Assert.Equal(20, fit.GetProperty("stiff_bulk_modulus_gpa").GetDouble(), 1e-3);
        Assert.Equal(0.0005, fit.GetProperty("soft_porosity").GetDouble(), 1e-7);
    }

    [Fact]
    public void Beside_saturated_velocities_alone_the_density_is_theirs() => Assert.Equal(
        20, Analyse(Rows("P (MPa),Vp decane,Vs decane,Density", p => $"{p},{Vp(p)},{Vs(p)},2.2")).Fits[0].StiffBulkModulusGpa.Value, 1e-4);

    [Fact]
    public void A_pore_pressure_that_stands_once_serves_every_row() => AssertIsTheRock(
        Analyse(Rows("Pc (MPa),Pp (MPa),K (GPa),G (GPa)", p => $"{p + 8},{(p == 5 ? "8" : "")},{K(p)},{G(p)}")).Fits[0]);

    [Fact]
    public void Plugs_from_two_depths_are_two_samples_though_their_pressures_never_meet() => Assert.Equal(["Depth 10", "Depth 20"],
        Analyse(Rows("Depth (m),P (MPa),K (GPa),G (GPa)", p => $"{(p < 25 ? 10 : 20)},{p},{K(p)},{G(p)}")).Fits.Select(fit => fit.Sample));

    [Fact]
    public void Two_curves_at_pressures_of_their_own_are_refused_and_scatter_is_not()
    {
        static string Table(Func<double, double> scale) => Rows("P (MPa),Vp,Vs,Density",
            p => $"{p},{scale(p) * Vp(p)},{scale(p) * Vs(p)},2.2", 2, 3, 6, 9, 12, 15, 20, 25, 30, 35, 50, 55);
        Assert.Contains("more than one curve", Assert.Throws<InputException>(() => Analyse(Table(p => p % 2 == 0 ? 1 : 1.02))).Message);
        var random = new Random(1);
        for (int i = 0; i < 40; i++)
            Assert.Single(Analyse(Table(_ => 1 + (0.03 * (random.NextDouble() - random.NextDouble())))).Fits);
    }

    private static string Text(FormattableString text) => FormattableString.Invariant(text);

    // A column is its heading and its one value, and the cells of a note are parted by bars too.
    private sealed record Draft
    {
        public List<string> Notes { get; init; } = [];

        public List<string> Columns { get; init; } = [];

        public double PoreMpa { get; init; }

        public double Porosity { get; init; } = 100 * (1 - (Density / Grain));

        public int Samples { get; init; } = 1;

        public bool IsInterleaved { get; init; }

        public string SampleHeading { get; set; }

        public static double Scale(int sample) => 1 + (0.04 * sample);

        public string ToCsv(bool gap = false)
        {
            string Line(FormattableString first, int part, string sample) => string.Join('|',
                [Text(first), .. Columns.Select(column => column.Split('|')[part]), .. SampleHeading is null ? (string[])[] : [sample]]);
            var rows = from sample in Enumerable.Range(0, Samples)
                       from p in Steps
                       orderby IsInterleaved ? p : sample
                       select Line($"{p + PoreMpa}|{Scale(sample) * Vp(p)}|{Scale(sample) * Vs(p)}|{Porosity}", 1, $"{2001 + sample}");
            string headings = Line($"Confining pressure (MPa)|Vp (km/s)|Vs (km/s)|Porosity (%)", 0, SampleHeading);
            string[] lines = [.. Notes, .. gap ? [""] : (string[])[], headings, .. rows];
            return string.Concat(lines.Select(line =>
                string.Join(',', line.Split('|').Select(cell => cell.Contains(',') ? $"\"{cell}\"" : cell)) + "\n"));
        }
    }
}
