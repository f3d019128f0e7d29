using System.Globalization;
using static DigitalRock.Tests.Lab.LabBench;

namespace DigitalRock.Tests.Lab;

public class RandomLayoutTests
{
    /// <summary>Every sample is the bench's rock with its velocities scaled, so that one cannot pass for another.</summary>
    [Fact]
    public void One_rock_in_any_layout_units_and_headings_gives_its_parameters_or_a_refusal_with_the_cause()
    {
        const int tables = 400;
        int read = 0;
        for (int seed = 0; seed < tables; seed++)
        {
            var writer = new Writer(new Random(seed));
            string table = writer.Table();
            LabResult result = null;
            var failure = Record.Exception(() => result = Analyse(table, new Job { LabDensity = writer.StatesDensity ? null : Density }));
            if (failure is not null)
            {
                bool isExcused = writer.IsInDoubt && failure.Message.Contains("--unit");
                Assert.True(failure is InputException && isExcused, $"{seed}: {failure}\n{table}");
                continue;
            }
            Assert.True(result.Fits.Count == writer.Samples && result.Fits.Index().All(each =>
            {
                double scale = Math.Pow(Writer.Scale(each.Index), 2);
                double?[] ratios = [each.Item.StiffBulkModulusGpa / 20 / scale, each.Item.StiffShearModulusGpa / 16 / scale,
                    each.Item.ClosingPressureMpa * 3 / 40, each.Item.SoftPorosity * scale / 0.0005];
                return ratios.All(ratio => Math.Abs(ratio - 1 ?? 1) < 1e-4);
            }), $"{seed}:\n{table}\n"
                + string.Join('\n', result.Fits.Select(fit => $"{fit.Title}: K {fit.StiffBulkModulusGpa}, {fit.ClosingPressureMpa} MPa")));
            read++;
        }
        TestContext.Current.TestOutputHelper.WriteLine($"{read} of {tables} were read");
        Assert.InRange(read, 0.75 * tables, tables - 1);
    }

    private sealed class Writer
    {
        private readonly Random random;
        private readonly (string Text, double PerMpa) pressureUnit;
        private readonly (string Text, double PerKmS) velocityUnit;
        private readonly string pressure, form;
        private readonly string[] waves, names;
        private readonly bool decimalComma, hasPore;

        public Writer(Random random)
        {
            this.random = random;
            Samples = random.Next(1, 4);
            pressureUnit =
                Any(("MPa", 1), ("MPa", 1), ("bar", 10), ("psi", 145.0377377), ("kbar", 0.01), ("kPa", 1000), ("kg/cm2", 10.19716213), ("", 1));
            velocityUnit =
                Any(("km/s", 1), ("m/s", 1000), ("m/s", 1000), ("ft/s", 3280.839895), ("kf/s", 3.280839895), ("mm/us", 1), ("", 1), ("", 1000),
                ("knots", 1943.844));
            hasPore = random.Next(4) == 0;
            pressure = hasPore
                ? Any("Confining", "Confining pressure", "Pc")
                : Any("Pressure", "P", "Effective pressure", "Peff", "PRESSURE", "Net stress");
            waves = Any<string[]>(["Vp", "Vs"], ["Vp", "Vs"], ["VP", "VS"], ["P-wave velocity", "S-wave velocity"], ["Vp dry", "Vs dry"],
                ["V_p", "V_s"]);
            names = Any<string[]>(["A", "B", "C"], ["Plug 1", "Plug 2", "Plug 3"], ["Berea", "Boise", "Navajo"], ["W16", "W17", "X2"]);
            form = Any("{0} ({1})", "{0} [{1}]", "{0}_{1}", "{0} {1}");
            decimalComma = random.Next(4) == 0;
        }

        public int Samples { get; }

        public bool StatesDensity { get; private set; }

        /// <summary>Whether a unit is missing or unknown, which excuses a refusal.</summary>
        public bool IsInDoubt => pressureUnit.Text == "" || velocityUnit.Text is "" or "knots";

        private IEnumerable<int> Each => Enumerable.Range(0, Samples);

        public static double Scale(int sample) => 1 + (0.05 * sample);

        public string Table()
        {
            var rows = Any(Long, Stacked, SideBySide, OwnPressures, InHeadings, UnderGroups)();
            rows.InsertRange(0, Any<string[][]>([], [], [["Ultrasonic tests"], []], [["# Exported on Monday"], []]));
            return string.Concat(rows.Select(row => string.Join(decimalComma ? ';' : ',', row) + "\n"));
        }

        private T Any<T>(params T[] choices) => choices[random.Next(choices.Length)];

        private string Number(double value) => value.ToString("0.0########", CultureInfo.InvariantCulture).Replace('.', decimalComma ? ',' : '.');

        private string Headed(string name, string unit) =>
            unit == "" ? name : string.Format(CultureInfo.InvariantCulture, unit == "knots" ? "{0} ({1})" : form, name, unit);

        private double[] Pressures() => Any<double[]>([5, 10, 20, 30, 40, 60], [2, 5, 10, 20, 30, 40, 60, 80], [0, 5, 10, 20, 40, 60]);

        private string[] LoadHeadings() =>
            [Headed(pressure, pressureUnit.Text), .. hasPore ? [Headed("Pore pressure", pressureUnit.Text)] : (string[])[]];

        private string[] Load(double p) =>
            hasPore ? [Number((p + 8) * pressureUnit.PerMpa), Number(8 * pressureUnit.PerMpa)] : [Number(p * pressureUnit.PerMpa)];

        private string[] WaveHeadings(string tag = "") => [.. waves.Select(wave => Headed(wave + tag, velocityUnit.Text))];

        private string[] Waves(int sample, double p) =>
            [Number(Scale(sample) * Vp(p) * velocityUnit.PerKmS), Number(Scale(sample) * Vs(p) * velocityUnit.PerKmS)];

        // Columns of unequal length, side by side.
        private static List<string[]> Beside(IEnumerable<string[][]> parts) => [.. Enumerable.Range(0, parts.Max(part => part.Length))
            .Select(row => parts.SelectMany(part => part.ElementAtOrDefault(row) ?? [.. part[0].Select(_ => "")]).ToArray())];

        private List<string[]> Long()
        {
            StatesDensity = true;
            string[][] rows =
            [
                ["Sample", .. LoadHeadings(), .. WaveHeadings(), "Density (kg/m3)", "T (degC)"],
                .. from sample in Each from p in Pressures() select (string[])[names[sample], .. Load(p), .. Waves(sample, p), "2200", "21"],
            ];
            int[] order = [.. Enumerable.Range(0, rows[0].Length)];
            random.Shuffle(order);
            return [.. rows.Select(row => order.Select(column => row[column]).ToArray())];
        }

        private List<string[]> Stacked()
        {
            bool repeatsHeadings = random.Next(2) == 0, hasGaps = random.Next(2) == 0;
            string[] headings = [.. LoadHeadings(), .. WaveHeadings()];
            List<string[]> rows = repeatsHeadings ? [] : [headings];
            foreach (int sample in Each)
            {
                rows.AddRange(hasGaps && sample > 0 ? [[]] : []);
                rows.AddRange(repeatsHeadings ? [[names[sample]], headings] : [[names[sample]]]);
                rows.AddRange(Pressures().Select(p => (string[])[.. Load(p), .. Waves(sample, p)]));
            }
            return rows;
        }

        private List<string[]> SideBySide()
        {
            double[] steps = Pressures();
            bool hasGroups = random.Next(2) == 0;
            string[][] Part(string group, string[] headings, Func<double, string[]> cells) =>
                [.. hasGroups ? [[group, .. headings.Skip(1).Select(_ => "")]] : (string[][])[], headings, .. steps.Select(cells)];
            return Beside([Part("", LoadHeadings(), Load),
                .. Each.Select(sample => Part(names[sample], WaveHeadings(hasGroups ? "" : " " + names[sample]), p => Waves(sample, p)))]);
        }

        private List<string[]> OwnPressures()
        {
            Range[] sets = Any<Range[]>([new(0, 2)], [new(0, 1), new(1, 2)]);
            string[] gap = Any<string[]>([], [""]);
            return Beside(
            [
                .. from sample in Each
                   from set in sets
                   let headings = (string[])[.. LoadHeadings(), .. WaveHeadings()[set], .. gap]
                   select (string[][])[[names[sample], .. headings.Skip(1).Select(_ => "")], headings,
                       .. Pressures().Select(p => (string[])[.. Load(p), .. Waves(sample, p)[set], .. gap])],
            ]);
        }

        private string At(double p) => $"{(p * pressureUnit.PerMpa).ToString("0.#####", CultureInfo.InvariantCulture)} {pressureUnit.Text}".Trim();

        private List<string[]> InHeadings()
        {
            double[] steps = Pressures();
            random.Shuffle(steps);
            string tag = Any("_{0}", " @ {0}", " at {0}", " ({0})");
            return
            [
                ["Sample", .. steps.SelectMany(p => WaveHeadings(string.Format(CultureInfo.InvariantCulture, tag, At(p))))],
                .. Each.Select(sample => (string[])[names[sample], .. steps.SelectMany(p => Waves(sample, p))]),
            ];
        }

        private List<string[]> UnderGroups()
        {
            double[] steps = Pressures();
            return
            [
                ["", .. steps.SelectMany(p => new[] { At(p), "" })], ["Sample", .. steps.SelectMany(_ => WaveHeadings())],
                .. Each.Select(sample => (string[])[names[sample], .. steps.SelectMany(p => Waves(sample, p))]),
            ];
        }
    }
}
