using System.Text;
using DigitalRock.Charts;
using DigitalRock.Cli;
using DigitalRock.Imaging;
using DigitalRock.Models;
using DigitalRock.Physics;
using static System.FormattableString;

namespace DigitalRock.Report.Tests;

/// <summary>The pages that the commands write, as a reader's browser shows them.</summary>
public sealed class ReportTests(Browser browser) : IDisposable
{
    private const string Hostile = "=1+1<marquee onstart=console.error(1)>x</marquee>";

    private static readonly LabelVolume Rock =
        Synthetic.Grains(new GridSize(28, 24, 20), porosity: 0.2, grainDiameter: 12, seed: 1);

    private readonly Scratch scratch = new();

    [Fact]
    public async Task The_upscale_report_leads_with_the_answer_and_shows_the_evidence()
    {
        var visit = await Open(0, "upscale", Grey(), "--uncertainty", "--fluid", "brine", "--lab", Table(Hostile));

        var result = UpscaleResult.Load(scratch["out"]);
        string[] inOrder =
        [
            $"Bulk modulus K\n{Show.Number(result.BulkModulusGpa)} GPa", "How far to trust it", "As scanned", "Share of solid",
            "Share that bears load", "Phase 1", Invariant($"{result.StiffnessGpa[0, 0]:0.00}"), "between its bounds", "Where K could lie",
            "Digital rock with soft pores", "Mavko–Jizba", "Convergence", "digitalrock upscale",
        ];
        int at = 0;
        Assert.All(inOrder, words =>
            Assert.True((at = visit.Text.IndexOf(words, Math.Max(at, 0), StringComparison.Ordinal)) >= 0, words));
        Assert.Contains(Hostile, visit.Text);
        string[] plots = Directory.GetFiles(Path.Combine(scratch["out"], "plots"), "*.svg");
        Assert.True(plots.Length >= 15);
        Assert.All(plots, svg => Assert.True(File.ReadAllLines(Path.ChangeExtension(svg, ".csv")).Length > 2));
    }

    [Theory]
    [InlineData(120, 4, 1)]
    [InlineData(3, 120, 3)]
    [InlineData(3, 3, 120)]
    public async Task The_cut_away_of_a_sheet_or_a_rod_has_room_for_its_labels(int x, int y, int z)
    {
        VolumeWriter.Write(scratch["rock.nrrd"], LabelVolume.From(new(x, y, z), (i, j, k) => (i + j + k) % 7));

        var visit = await Open(0, "upscale", scratch["rock.nrrd"], "--shear-map", scratch["rock.nrrd"], "--fields");

        Assert.Contains("Energy density over its mean", visit.Text);
    }

    [Fact]
    public async Task A_rock_with_soft_contacts_is_not_called_welded()
    {
        string text = (await Open(0, "upscale", Grey(), "--contacts", "0.2")).Text;

        Assert.Contains("grain contacts that have 0.20", text);
        Assert.DoesNotContain("finer than a voxel closed", text);
    }

    [Fact]
    public void The_command_in_a_report_repeats_the_run_in_a_shell()
    {
        var job = new Job { Volume = "it's $HOME; a *.tif", Phase = ["2:K=21,G=7", "3:clay"], Resample = true, Tol = 1e-4, Out = "o" };

        var shell = Needs.Run(Needs.Program("sh"), ["-c", Jobs.JobCommand.Of("upscale", job).Replace("digitalrock", "printf '%s\\n'")]);

        Assert.Equal(["upscale", job.Volume, "--resample", "--phase", "2:K=21,G=7", "--phase", "3:clay", "--tol", "0.0001"],
            shell.Output.Split('\n')[..^3]);
    }

    [Fact]
    public async Task A_solve_that_did_not_converge_says_so_before_any_number()
    {
        VolumeWriter.Write(scratch["rock.nrrd"], Rock);

        var visit = await Open(3, "upscale", scratch["rock.nrrd"], "--max-iterations", "2", "--tol", "1e-5");

        Assert.InRange(visit.Text.IndexOf("do not use", StringComparison.Ordinal), 0,
            visit.Text.IndexOf("GPa", StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_volume_without_a_load_path_has_a_report_without_NaN()
    {
        VolumeWriter.Write(scratch["rock.nrrd"],
            LabelVolume.From(GridSize.Cube(16), (x, y, z) => new[] { x, y, z }.All(i => i is > 4 and < 9) ? 1 : 0));

        var visit = await Open(0, "upscale", scratch["rock.nrrd"], "--phase", "0:pore", "--uncertainty");
        Assert.Contains("No solid crosses along x or y or z", visit.Text);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(6)]
    public async Task The_lab_report_gives_back_the_parameters_and_keeps_names_as_text(int samples)
    {
        var visit = await Open(0, "lab", Table([.. Enumerable.Range(0, samples).Select(i => Hostile + new string('W', 30 * i))]));

        Assert.Matches(@"Stiff K\n20\.0 GPa[\s\S]*Closing pressure\n13\.3 MPa", visit.Text);
        Assert.Contains(Hostile, visit.Text);
    }

    [Theory]
    [InlineData("subvolumes", "Hashin–Shtrikman upper bound")]
    [InlineData("threshold", "Thresholds tried")]
    [InlineData("size", "Each cube")]
    public async Task A_study_has_a_page_of_plots(string study, string label) =>
        Assert.Contains(label, (await Open(0, "study", study, Grey())).Text);

    [Fact]
    public async Task A_trend_has_its_curves_its_template_and_the_lab()
    {
        var visit = await Open(2, "study", "trend", Grey(), scratch[Hostile.Replace('/', ' ')], "--fluid", "co2", "--lab", Table(Hostile));

        Assert.All(["Shtrikman bounds", "Contact cement", "Acoustic impedance", "co2", "High-pressure line", "Trend with soft pores", Hostile],
            words => Assert.Contains(words, visit.Text));
    }

    [Fact]
    public async Task A_study_that_finds_no_trend_draws_no_curve() =>
        Assert.DoesNotContain("Power law", (await Open(0, "study", "trend", Grey(), "--side", "99")).Text);

    [Fact]
    public async Task A_predicted_log_is_drawn_beside_its_sonic()
    {
        string[] given = ["porosity=PHIT", "fluid=brine"];
        var fit = new ModulusFit(new Dictionary<string, double> { ["critical_porosity"] = 0.55 }, 0);
        var trend = new PorosityTrend([new("modified-upper-bound", fit, fit)], new(37, 44), 2.65, 0.12, 0.28);
        var request = new ModelRequest(TrendModel.Of(trend), given) { Table = Needs.Data("logs/volve.las"), Where = ["DEPT=3820:4080"] };

        var plot = ModelPlot.Of(TrendRun.Of(request, (trend, "study.json"), "3820:3870", Work.Default).Result);
        var visit = await browser.Open(new Page("Volve").Plots(plot).Write(scratch.Folder));

        Assert.Empty(visit.Faults);
        Assert.All(["Logged", "As scanned", "Extrapolated", "Calibrated here"], words => Assert.Contains(words, visit.Text));
    }

    public void Dispose() => scratch.Dispose();

    private async Task<Visit> Open(int exitCode, params string[] arguments)
    {
        using StringWriter output = new(), error = new();
        int code = CommandLine.Run([.. arguments, "--out", scratch["out"]], new Terminal(output, error), CancellationToken.None);
        Assert.True(code == exitCode, error.ToString());
        var visit = await browser.Open(Path.Combine(scratch["out"], "report.html"));
        Assert.True(visit.Faults.Count == 0, string.Join('\n', visit.Faults));
        Assert.DoesNotContain("marquee", visit.Tags);
        Assert.DoesNotMatch("NaN|Infinity|∞", visit.Text);
        return visit;
    }

    private string Grey()
    {
        VolumeWriter.Write(scratch["it's a scan & more.tif"], Synthetic.Scan(Rock, blur: 0.7, noise: 0.05, seed: 2));
        return scratch["it's a scan & more.tif"];
    }

    private string Table(params string[] samples)
    {
        var model = SoftPorosityModel.FromTheta(new Moduli(20, 18), softPorosity: 0.0005, theta: 1500, shearTheta: 1200);
        var text = new StringBuilder("sample,pressure (MPa),Vp (km/s),Vs (km/s),density (g/cm3),porosity\n");
        foreach (string sample in samples)
        {
            foreach (int pressure in new[] { 2, 5, 10, 15, 20, 30, 40, 60 })
            {
                var moduli = model.ModuliAt(pressure);
                text.Append(Invariant($"{sample},{pressure},{moduli.VpKmS(2.12):0.0000},{moduli.VsKmS(2.12):0.0000},2.12,0.2\n"));
            }
        }
        return scratch.Write("lab.csv", text.ToString());
    }
}
