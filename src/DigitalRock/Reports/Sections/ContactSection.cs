using DigitalRock.Charts;
using DigitalRock.Contacts;
using DigitalRock.Physics;

namespace DigitalRock.Reports;

/// <summary>Grain contacts for a reader: in the report, and as the tables that the command line prints.</summary>
internal static class ContactSection
{
    private const string Absorbed = "Velocities use the scan's density. Unless the lab's plug is the scanned specimen, "
        + "the contacts also absorb every other difference between the two.";

    public static void AddTo(Page page, UpscaleResult result)
    {
        if (result.Contacts is not { } contacts)
            return;
        page.Section("Grain contacts").Text("The moduli in this report are those of the rock with these contacts.")
            .Facts(Facts(contacts).Select(fact => (fact[0], (string?)fact[1])));
        if (contacts.Calibration is not { } calibration)
            return;

        var response = new ContactResponse(contacts.Solves, contacts.VoxelFraction);
        Series Model(string name, Func<Moduli, double> value, Ink ink)
        {
            double[] pressures = calibration.Law is null
                ? [.. calibration.Points.Select(point => point.PressureMpa)]
                : Series.Steps(calibration.Pressures.Lowest, calibration.Pressures.Highest);
            var values = pressures.Select(pressure => value(response.At(calibration.SoftnessAt(pressure))));
            return Series.Line(name, pressures, values) with { Ink = ink, Dotted = calibration.Law is null };
        }
        Series Seen(string name, Func<FittedPoint, double?> value, Ink ink) =>
            Measured(name, contacts.Fitted.Select(p => (p.PressureMpa, value(p))), ink);
        Series Unseen(string name, Func<PredictedPoint, double?> value, Ink ink) =>
            Measured(name, contacts.Predicted.Select(p => (p.PressureMpa, value(p))), ink);
        Series Vp(string name) => Model(name, moduli => moduli.VpKmS(result.DensityGCm3), Ink.Blue);
        Series Vs(string name) => Model(name, moduli => moduli.VsKmS(result.DensityGCm3), Ink.Orange);

        string[][] fits = Fitted(contacts), predicted = Predicted(contacts);
        bool fitted = contacts.Fitted.Count > 0;
        string noTest = $"so this agreement is a fit, and no test. {ContactCalibration.FileName} holds them, for --contacts-from.";
        if (fitted && calibration.HasTwoStiffnesses)
        {
            page.Subsection("Fitted")
                .Text($"At each pressure, a normal and a shear stiffness were chosen to meet the dry Vp and Vs of {calibration.Sample}, {noTest}")
                .Table(fits)
                .Plots(
                    Plot("contacts-fitted", "Velocities, fitted", "Velocity (km/s)",
                        Vp("Vp, scan"), Seen("Vp, lab", p => p.LabVpKmS, Ink.Blue), Vs("Vs, scan"), Seen("Vs, lab", p => p.LabVsKmS, Ink.Orange)),
                    Plot("contacts-ratio", "Shear over normal stiffness", new Axis("Ratio") { Log = true },
                        Seen("Fitted", p => p.ShearToNormal, Ink.Green) with { Hollow = false }) with
                    {
                        Marks = [Mark.AtY("Least for dry contacts", CalibrationWarnings.LeastDry), Mark.AtY("Most", CalibrationWarnings.MostDry)],
                    });
            if (contacts.Predicted.Count > 0)
                page.Subsection("Predicted").Text("These rows lack a velocity, and were not fitted.").Table(predicted);
            page.Note(Absorbed);
            return;
        }

        if (fitted)
        {
            page.Subsection("Fitted")
                .Text($"The contacts were chosen to meet the dry Vp of {calibration.Sample}, {noTest}")
                .Table(fits)
                .Plots(Plot("contacts-fitted", "Vp, fitted", "Vp (km/s)", Vp("Scan with contacts"), Seen("Lab", p => p.LabVpKmS, Ink.Black)));
        }
        Series[] vs = [Vs("Vs, predicted"), Unseen("Vs, lab", p => p.LabVsKmS, Ink.Orange)];
        page.Subsection("Predicted")
            .Text(fitted
                ? "No parameter was chosen on Vs. The fit sets K + 4G/3, and the scan predicts how that divides between K and G."
                : $"Nothing was fitted to this scan: its contacts are those that were calibrated on {calibration.Sample}.")
            .Table(predicted)
            .Plots(
                Plot("contacts-velocities", fitted ? "Vs, predicted" : "Velocities, predicted", "Velocity (km/s)",
                    fitted ? vs : [Vp("Vp, predicted"), Unseen("Vp, lab", p => p.LabVpKmS, Ink.Blue), .. vs]),
                Plot("contacts-moduli", "Moduli, predicted", "Modulus (GPa)", Model("K", m => m.BulkGpa, Ink.Green),
                    Model("G", m => m.ShearGpa, Ink.Purple)))
            .Note(Absorbed);
    }

    /// <summary>How stiff the contacts are, in words.</summary>
    public static string Share(ContactsResult contacts, int digits = 3) => $"{Show.Number(contacts.Ratio, digits)} of the grains' "
        + (contacts.ShearRatio is { } shear ? $"P-wave modulus and {Show.Number(shear, digits)} of their shear modulus" : "moduli");

    public static string Stress(IReadOnlyList<double> stressMpa) => $"{string.Join(", ", stressMpa.Select(Show.Brief))} MPa along x, y and z";

    public static IEnumerable<string[]> Facts(ContactsResult contacts)
    {
        string at = contacts.PressureMpa is { } pressure ? $" at {Show.Number(pressure)} MPa" : "";
        yield return ["Contacts",
            $"{Show.Percent(contacts.VoxelFraction, 2)} of the voxels, between {Show.Count(contacts.Grains)} grains"];
        if (contacts.UnequalStressMpa is { } stress)
            yield return ["Stress", $"{Stress(stress)}. Each contact has the stiffness of the normal stress across it; these values are at the mean"];
        yield return ["Contact moduli", Share(contacts) + at];
        if (contacts.NormalStiffnessGpaPerUm is { } normal)
            yield return ["Contact stiffness",
                $"{Show.Number(normal)} GPa/µm normal, {Show.Number(contacts.ShearStiffnessGpaPerUm)} GPa/µm in shear"];
        else if (contacts.Ratio < 1)
            yield return ["Contact stiffness", "needs --voxel-size"];
        if (contacts is { ShearRatio: not null, ShearToNormal: { } ratio })
            yield return ["Shear over normal", Show.Number(ratio, 2)];
        if (contacts.Calibration?.Law is { } law)
            yield return ["Closure", $"1/ratio − 1 = {Show.Number(law.StiffSoftness)} + {Show.Number(law.SoftSoftness)} "
                + $"exp(−P / {Show.Number(law.ClosingPressureMpa)} MPa)"];
        if (contacts.WeldedStiffnessGpa?.Voigt is { } welded)
            yield return ["With welded grains",
                $"K {Show.Number(welded.BulkGpa, 4)} GPa, G {Show.Number(welded.ShearGpa, 4)} GPa"];
    }

    public static string[][] Fitted(ContactsResult contacts) => Table(contacts.Fitted,
        ("P (MPa)", p => Show.Fixed(p.PressureMpa, 1)),
        ("Vp (km/s)", p => Show.Fixed(p.VpKmS, 3)),
        ("Lab Vp", p => Show.Fixed(p.LabVpKmS, 3)),
        ("Vp misfit", p => Miss((p.VpKmS / p.LabVpKmS) - 1)),
        ("Vs (km/s)", p => Show.Fixed(p.VsKmS, 3)),
        ("Lab Vs", p => Show.Fixed(p.LabVsKmS, 3)),
        ("Vs misfit", p => Miss((p.VsKmS / p.LabVsKmS) - 1)),
        ("Normal (GPa/µm)", p => Show.Number(p.NormalStiffnessGpaPerUm)),
        ("Shear (GPa/µm)", p => Show.Number(p.ShearStiffnessGpaPerUm)),
        ("Shear/normal", p => Show.Number(p.ShearToNormal, 2)));

    public static string[][] Predicted(ContactsResult contacts) => Table(contacts.Predicted,
        ("P (MPa)", p => Show.Fixed(p.PressureMpa, 1)),
        ("Ratio", p => Show.Number(p.Ratio)),
        ("In shear", p => Show.Number(p.ShearRatio)),
        ("K (GPa)", p => Show.Fixed(p.BulkModulusGpa, 2)),
        ("G (GPa)", p => Show.Fixed(p.ShearModulusGpa, 2)),
        ("Vp (km/s)", p => Show.Fixed(p.VpKmS, 3)),
        ("Lab Vp", p => Show.Fixed(p.LabVpKmS, 3)),
        ("Vp error", p => Miss(p.VpMiss)),
        ("Vs (km/s)", p => Show.Fixed(p.VsKmS, 3)),
        ("Lab Vs", p => Show.Fixed(p.LabVsKmS, 3)),
        ("Vs error", p => Miss(p.VsMiss)));

    private static Chart Plot(string name, string title, Axis axis, params IEnumerable<Series> series) =>
        new(name, title, new Axis("Effective pressure (MPa)") { Min = 0 }, axis, [.. series.Where(one => one.Y.Any(double.IsFinite))]);

    private static Series Measured(string name, IEnumerable<(double Pressure, double? Value)> points, Ink ink) =>
        Series.Points(name, points.Select(p => p.Pressure), points.Select(p => p.Value ?? double.NaN)) with { Ink = ink, Hollow = true };

    private static string Miss(double? share) =>
        share is null ? Show.Missing : $"{(share >= 5e-4 ? "+" : "")}{Show.Fixed(100 * share, 1)}%";

    // A header and the rows, without the columns that are empty.
    private static string[][] Table<T>(IReadOnlyList<T> rows, params (string Name, Func<T, string> Cell)[] columns)
    {
        columns = [.. columns.Where(column => rows.Any(row => column.Cell(row) != Show.Missing))];
        return [[.. columns.Select(column => column.Name)],
            .. rows.Select(row => columns.Select(column => column.Cell(row)).ToArray())];
    }
}
