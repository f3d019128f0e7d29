using System.Globalization;
using System.IO.Compression;
using System.Text;
using CsCheck;
using DigitalRock.Tables;

namespace DigitalRock.Tests.Tables;

public class TableTests
{
    private const string Clean = "Sample,Pressure (MPa),Vp (km/s)\nA,5,4.125\nA,10,4.5\n";

    private static readonly string[] Fragments =
        ["1", "2.5", "3,125", "a", "MPa", "(", ")", "\"", ",", ";", "\t", " ", "\n", "\n", "#", "%", "-", "total"];

    [Theory]
    [InlineData(Clean)]
    [InlineData("Sample;Pressure (MPa);Vp (km/s)\nA;5;4,125\nA;10;4,5")]
    [InlineData("sep=;\nSample;Pressure (MPa);Vp (m/s)\nA;5,0;4.125\nA;10,0;4.500\n;;\n")]
    [InlineData("Sample,Pressure (MPa),Vp (m/s)\nA,5.0,\"4,125\"\nA,10.0,\"4,500\"\n")]
    [InlineData("Sample\tPressure [bar]\tVp [m/s]\nA\t50\t4\u00A0125\nA\t100\t4\u00A0500\n")]
    [InlineData("Berea, dry, room temperature\nLength,50\n\nSAMPLE,PRESSURE,VP\n,MPa,km/s\nA,5,4.125\n\n   \nA,10,4.5\nMean,7.5,4.3\n")]
    [InlineData("\"Sample\", \"Pressure, MPa\", \"Vp\n(km/s)\"\n\"A\", \"5\", \"4.125\"\n\"A\", \"10\", \"4.5\"\n")]
    [InlineData("sample,pressure_mpa,vp_km_s,\nA,5e0,4.125,\n# A,7,4.3\nA,1E+01,4.5,\n")]
    [InlineData("Sample,Pressure,Vp\nA,5 MPa,4.125 km/s\nA,10 MPa,4.5 km/s\n")]
    [InlineData("# Run 7 of 2 plugs\n# Sample Pressure (MPa) Vp (km/s)\nA 5 4.125\nA  10 4.5\n")]
    [InlineData("Sample    Pressure MPa   Vp km/s\n------    ------------   -------\nA         5              4,125\nA         10             4,5\n")]
    [InlineData("Sample\tPressure (MPa)\tVp (km/s)\nA\t\t5\t\t4.125\nA\t\t10\t\t4.5\n")]
    [InlineData("| Sample | Pressure (MPa) | Vp (km/s) |\n|---|---|---|\n| A | 5 | 4.125 |\n| A | 10 | 4.5 |\n")]
    [InlineData("Sample,Pressure (MPa),Vp (km/s)\nA,5,4.125\nSample,Pressure (MPa),Vp (km/s)\nA,10,4.5\nMeasured in May\n")]
    [InlineData("Sample,Pressure (MPa),Vp (km/s)\nWell,15/9-19 A\nA,5*,4.125 ± 0.02\nWell,15/9-F-1\nA,10 [a],4.5(2)\n")]
    [InlineData("Sample;Pressure (10⁶ Pa);Vp (10^3 m/s)\nA;5 †;4,125 +/- 1%\nA;10;4,5¹\n")]
    [InlineData("Sample,Pressure (1000 kPa),Vp (m/s x 1e3)\nA,5,4.125a\nA,10,4.5 (±0.1)\n")]
    public void The_ways_to_save_a_table_give_the_same_values(string text) => AssertClean(Parse(text));

    [Theory]
    [InlineData(65001, true, "\r\n")]
    [InlineData(1200, true, "\r\n")]
    [InlineData(1201, true, "\r")]
    [InlineData(1252, false, "\r\n")]
    public void Encodings_and_line_ends_are_recognised(int codePage, bool marked, string lineEnd)
    {
        using var scratch = new Scratch();
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);
        File.WriteAllBytes(scratch["t"], encoding.GetBytes((marked ? "\uFEFF" : "") + $"Grès,dt{lineEnd}é€,1{lineEnd}"));
        var table = Table.Read(scratch["t"]);
        Assert.Equal("é€", table.Require("grès").Text(0));
    }

    [Theory]
    [InlineData("P,V\n1,2\n3,about 4\n", "line 3: 'about 4' in column 'V' is not a number")]
    [InlineData("P,V\n1,5,2,5\n", "line 2 has 4 values for 2 columns")]
    [InlineData("P V W\n1 2 3\n4 5\n", "line 3 has 2 values for 3 columns")]
    [InlineData("P\tV\n1\t2,500\n", "decimals or thousands")]
    [InlineData("P,V\n1,\"2\n3,4\n", "line 2: a quotation mark is never closed")]
    [InlineData("P\0,\0V\0\n\01\0,\02\0\n\0", "Save it in UTF-8")]
    [InlineData("P,V\n", "no rows of numbers")]
    [InlineData("P,Vp\n1,2\n", "no column 'V'. Did you mean")]
    [InlineData("V,V\n1,2\n", "2 columns called 'V'")]
    public void A_table_that_could_be_misread_is_refused_with_the_cause(string text, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Parse(text).Require("V").Numbers()).Message);

    [Fact]
    public void Too_many_columns_and_a_late_row_that_is_too_wide_are_refused_for_that()
    {
        static string Refusal(string text) => Assert.Throws<InputException>(() => Parse(text)).Message;
        Assert.Contains("has 20000 columns", Refusal(
            string.Join(',', Enumerable.Range(0, 20_000).Select(i => $"Velocity {i}")) + "\n"
                + string.Join(',', Enumerable.Repeat("3.1234", 20_000))));
        Assert.Contains("more cells", Refusal("P,V\n" + string.Concat(Enumerable.Repeat("1,2\n", 2100)) + "1,5,2\n"));
    }

    [Fact]
    public void Missing_values_keep_their_rows()
    {
        var table = Parse("Name\tP\tV\n#1\t1\t\nplug 2\t\t2\nc\t3\tn/a\nd\t4\t-999.25\ne\t5\t#DIV/0!\n");
        Assert.Equal([double.NaN, 2, double.NaN, double.NaN, double.NaN], table.Require("V").Numbers());
        Assert.Equal(["#1", "plug 2"], [table.Columns[0].Text(0), table.Columns[0].Text(1)]);
    }

    [Fact]
    public void Groups_above_the_headings_tell_columns_apart() => Assert.Equal(
        ["Pressure", "Dry Vp", "Dry Vs", "Wet Vp", "Wet Vs"],
        Parse("Pressure,Dry,,Wet,\n,Vp,Vs,Vp,Vs\n5,4,2,4.2,2\n").Columns.Select(column => column.Name));

    [Theory]
    [InlineData("P,Velocity,,,\n,A,,B,\n,Vp,Vs,Vp,Vs\n", "P|Velocity A Vp|Velocity A Vs|Velocity B Vp|Velocity B Vs")]
    [InlineData("P,Vp,,,\n,1,2,3,4\n", "P|Vp 1|Vp 2|Vp 3|Vp 4")]
    [InlineData(",10 MPa,,20 MPa,\nP,Vp,Vs,Vp,Vs\n", "P|10 MPa Vp|10 MPa Vs|20 MPa Vp|20 MPa Vs")]
    [InlineData("Vp (km/s)\nDensity,10,20,40,80\n", "Density|10|20|40|80")]
    [InlineData(",,A,,B\nP,Vp,Vs,Vp,Vs\n", "P|A Vp|A Vs|B Vp|B Vs")]
    [InlineData(",Dry,Wet,,\nP,Vp,Vp,Depth,Porosity\n", "P|Dry Vp|Wet Vp|Depth|Porosity")]
    [InlineData("Operator,Ann\nP,Vp,Vs,Depth,Porosity\n", "P|Vp|Vs|Depth|Porosity")]
    public void Each_column_has_the_rows_of_headings_that_stand_over_it(string headings, string stacks)
    {
        var table = Parse(headings + "5,4,2,4.2,2\n6,4,2,4.2,2\n7,4,2,4.2,2\n");
        Assert.Equal(stacks, string.Join('|', table.Columns.Select(column => string.Join(' ', column.Stack))));
        Assert.Equal([5, 6, 7], table.Columns[0].Numbers());
    }

    [Theory]
    [InlineData("Vp (knots)\n4", "'knots' is not a unit")]
    [InlineData("Vp_km/h\n4", "'km/h' is not a unit")]
    [InlineData("Vp x1000\n4", "'x1000' is not a unit")]
    [InlineData("Vp (10^3 knots/s)\n4", "'10^3 knots/s' is not a unit")]
    [InlineData("Vp (km/s)\nm/s\n4", "in km/s and in m/s")]
    public void A_stated_unit_is_never_ignored(string text, string message) => Assert.Contains(
        message, Assert.Throws<InputException>(() => Parse(text).Columns[0].Numbers(Quantity.Vp, null, "", [])).Message);

    [Theory]
    [InlineData("psi", 1000, "MPa", 6.894757)]
    [InlineData("KBAR", 0.5, "MPa", 50)]
    [InlineData("µs/ft", 100, "km/s", 3.048)]
    [InlineData("km/s", 4, "us/m", 250)]
    [InlineData("us/ft", 30.48, "us/m", 100)]
    [InlineData("ft/s", 10000, "km/s", 3.048)]
    [InlineData("kg m⁻³", 2650, "g/cm³", 2.65)]
    [InlineData("p.u.", 15, "v/v", 0.15)]
    [InlineData("kg/cm²", 100, "MPa", 9.80665)]
    [InlineData("kf/s", 10, "km/s", 3.048)]
    [InlineData("mbar", 1e4, "MPa", 1)]
    [InlineData("Mbar", 0.37, "GPa", 37)]
    [InlineData("°F", 212, "kelvin", 373.15)]
    [InlineData("scf/STB", 5.614583, "L/L", 1)]
    [InlineData("lb/gal", 8.345404, "g/cc", 1)]
    public void Units_convert(string from, double value, string to, double expected) =>
        Assert.Equal(expected, Unit.Find(from).To(Unit.Find(to), value), 1e-6);

    [Fact]
    public void A_unit_is_inferred_only_where_one_reading_is_physical()
    {
        var table = Parse("P,rho\n20,2300\n");
        List<string> notes = [];
        Assert.Equal(2.3, table.Require("rho").Numbers(Quantity.Density, null, "", notes)[0], 1e-12);
        Assert.Contains("kg/m3", Assert.Single(notes));
        var refusal = Assert.Throws<InputException>(() => table.Require("P").Numbers(Quantity.Pressure, null, "--unit", notes));
        Assert.Contains("MPa or psi or bar", refusal.Message);
        Assert.Equal(2, table.Require("P").Numbers(Quantity.Pressure, "bar", "", notes)[0], 1e-12);
    }

    [Fact]
    public void A_workbook_is_read_past_its_notes_and_percent_cells_keep_their_meaning()
    {
        using var scratch = new Scratch();
        WriteWorkbook(scratch["t.xlsx"], "Measured in May",
            "Sample,Pressure (MPa),Vp (km/s),Porosity (%)\nA,5,4.125,0.15%\nA,10,4.5,0.15%");
        var table = Table.Read(scratch["t.xlsx"]);
        AssertClean(table);
        Assert.Equal(0.15, table.Require("porosity").Numbers(Quantity.Porosity, null, "", [])[0], 1e-12);
        Assert.Contains("'S0', 'S1'", Assert.Throws<InputException>(() => Table.Read(scratch["t.xlsx"], "data")).Message);
        File.WriteAllBytes(scratch["cut.xlsx"], File.ReadAllBytes(scratch["t.xlsx"])[..200]);
        Assert.Contains("workbook", Assert.Throws<InputException>(() => Table.Read(scratch["cut.xlsx"])).Message);
    }

    [Theory]
    [InlineData("lab/berea_hydrostatic/hydrostatic.clf", 7780, "Pc-u", 1.927207)]
    [InlineData("lab/vernik_bakken_table1.dat", 16, "Rho", 2.09)]
    [InlineData("lab/nmr_t2_decay.dat", 3000, "real", 12.884)]
    [InlineData("lab/micp_single_porosity.xlsx", 117, "Pc", 1.61)]
    [InlineData("logs/qsiwell2.csv", 4117, "VS", 876.9)]
    public void Real_files_are_read(string file, int rows, string column, double first)
    {
        var table = Table.Read(Needs.Data(file));
        Assert.Equal((rows, first), (table.RowCount, table.Require(column).Numbers()[0]));
    }

    [Fact]
    public void Any_text_gives_a_table_or_a_clear_error() =>
        Gen.Int[0, Fragments.Length - 1].Array[0, 40].Select(picks => string.Concat(picks.Select(pick => Fragments[pick])))
            .Always(text =>
        {
            var failure = Record.Exception(() => SheetOf(text).Blocks().Append(SheetOf(text))
                .SelectMany(block => Table.Of(block).Columns).Select(column => column.Numbers()).ToList());
            Assert.True(failure is null or InputException, failure?.ToString());
        }, count: 3000);

    [Fact]
    public void What_is_written_is_read_back() =>
        Gen.Select(Gen.String[Gen.Char["ab ,;\"\né"], 0, 8], Gen.Double[-900, 1e6], Gen.Double[0, 1]).Array[1, 8].Always(rows =>
        {
            var text = new StringWriter();
            Csv.Write(text, ["name", "x", "y"], rows.Select(row => new object[] { row.Item1, row.Item2, row.Item3 }));
            var table = Parse(text.ToString());
            Assert.Equal(
                rows.Select(row => row.Item1.Trim()), Enumerable.Range(0, table.RowCount).Select(table.Require("name").Text));
            Assert.Equal(rows.Select(row => row.Item2), table.Require("x").Numbers());
        });

    [Fact]
    public void Text_that_looks_like_a_formula_is_written_as_text()
    {
        var text = new StringWriter();
        Csv.Write(text, ["@a"], [["=1+1", "-2+3", "a; rm b", "-1.5", -1.5, double.NaN, null, true]]);
        Assert.Equal("'@a\n'=1+1,'-2+3,\"a; rm b\",-1.5,-1.5,,,true\n", text.ToString());
    }

    private static Sheet SheetOf(string text) => Sheet.Read(Encoding.UTF8.GetBytes(text), "t.csv", null)[0];

    private static Table Parse(string text) => Table.Of(SheetOf(text));

    private static void AssertClean(Table table)
    {
        Assert.Equal("A", table.Require("sample").Text(1));
        Assert.Equal(
            [5, 10], table.Require("pressure").Numbers(Quantity.Pressure, null, "", []).Select(value => Math.Round(value, 9)));
        Assert.Equal([4.125, 4.5], table.Require("vp").Numbers(Quantity.Vp, null, "", []).Select(value => Math.Round(value, 9)));
    }

    // The least that ECMA-376 asks of a workbook. A number that ends in % is stored as it is, in the built-in format 0.00%.
    private static void WriteWorkbook(string path, params string[] sheets)
    {
        const string main = "xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'";
        const string links = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        using var zip = ZipFile.Open(path, ZipArchiveMode.Create);
        void Add(string name, string xml)
        {
            using var writer = new StreamWriter(zip.CreateEntry(name).Open());
            writer.Write(xml);
        }
        string Each(Func<int, string> part) => string.Concat(Enumerable.Range(0, sheets.Length).Select(part));
        static string Cell(string text) => double.TryParse(text.TrimEnd('%'), CultureInfo.InvariantCulture, out _)
            ? $"<c s='{(text.EndsWith('%') ? 1 : 0)}'><v>{text.TrimEnd('%')}</v></c>"
            : $"<c t='inlineStr'><is><t>{text}</t></is></c>";
        Add("xl/workbook.xml",
            $"<workbook {main} xmlns:r='{links}'><sheets>{Each(i => $"<sheet name='S{i}' sheetId='{i + 1}' r:id='r{i}'/>")}</sheets></workbook>");
        Add("xl/_rels/workbook.xml.rels", "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>"
            + Each(i => $"<Relationship Id='r{i}' Type='{links}/worksheet' Target='worksheets/s{i}.xml'/>")
            + $"<Relationship Id='s' Type='{links}/styles' Target='styles.xml'/></Relationships>");
        Add("xl/styles.xml", $"<styleSheet {main}><cellXfs><xf numFmtId='0'/><xf numFmtId='10'/></cellXfs></styleSheet>");
        for (int i = 0; i < sheets.Length; i++)
        {
            var rows = sheets[i].Split('\n').Select(row => $"<row>{string.Concat(row.Split(',').Select(Cell))}</row>");
            Add($"xl/worksheets/s{i}.xml", $"<worksheet {main}><sheetData>{string.Concat(rows)}</sheetData></worksheet>");
        }
    }
}
