using System.Globalization;
using DigitalRock.Tables;
using OxyPlot;

namespace DigitalRock.Charts;

/// <summary>A value in every direction of the upper hemisphere, in Lambert's projection of equal area.</summary>
/// <param name="Name">The stem of its files' names.</param>
/// <param name="Title">What it shows, in a few words.</param>
/// <param name="Label">The value, with its unit.</param>
/// <param name="Value">From the cosine of the angle to z, and the azimuth from x towards y in radians.</param>
/// <param name="Marked">A direction that gets a ring.</param>
internal sealed record Stereonet(string Name, string Title, string Label, Func<double, double, double> Value, (double Cosine, double Azimuth) Marked)
    : Plot(Name, Title)
{
    private const int Rings = 14, Shades = 12;
    private const double Width = 440, Height = 300, Radius = 125, CentreX = 160, CentreY = 155, BarX = 335, BarWidth = 16;

    // Each ring has as many sectors as keep its cells about square.
    private Cell[] Cells => field ??=
    [
        .. from ring in Enumerable.Range(0, Rings)
           let sectors = 8 + (4 * ring)
           from sector in Enumerable.Range(0, sectors)
           let cosine = 1 - Math.Pow((ring + 0.5) / Rings, 2)
           let azimuth = Math.Tau * (sector + 0.5) / sectors
           select new Cell(ring, cosine, azimuth, Math.PI / sectors, Value(cosine, azimuth)),
    ];

    public override Markup Draw()
    {
        var canvas = new SvgCanvas();
        var shades = OxyPalettes.Viridis(Shades).Colors;
        double least = Cells.Min(cell => cell.Value), range = Cells.Max(cell => cell.Value) - least;
        void Fill(int shade, params ScreenPoint[] corners) =>
            canvas.DrawPolygon(corners, shades[shade], shades[shade], 0.5, EdgeRenderingMode.Automatic, null!, LineJoin.Miter);
        void Text(ScreenPoint at, string text, HorizontalAlignment side = HorizontalAlignment.Center) =>
            canvas.DrawText(at, text, OxyColors.Black, "", 0, 0, 0, side, VerticalAlignment.Middle, null);
        void Ring(ScreenPoint at, double radius, OxyColor colour, double thickness) =>
            canvas.DrawEllipse(new OxyRect(at.X - radius, at.Y - radius, 2 * radius, 2 * radius), OxyColors.Undefined, colour, thickness,
                EdgeRenderingMode.Automatic);

        foreach (var (ring, _, azimuth, half, value) in Cells)
        {
            double inner = (double)ring / Rings, outer = (ring + 1.0) / Rings;
            Fill(range > 0 ? Math.Min(Shades - 1, (int)(Shades * (value - least) / range)) : 0,
                At(inner, azimuth - half), At(outer, azimuth - half), At(outer, azimuth), At(outer, azimuth + half), At(inner, azimuth + half));
        }
        Ring(At(0, 0), Radius, OxyColors.Black, 1);
        Ring(At(Math.Sqrt(1 - Math.Min(1, Marked.Cosine)), Marked.Azimuth), 5, OxyColors.Black, 4);
        Ring(At(Math.Sqrt(1 - Math.Min(1, Marked.Cosine)), Marked.Azimuth), 5, OxyColors.White, 2);
        Text(At(1.1, 0), "x");
        Text(At(1.12, Math.PI / 2), "y");

        static double Level(int shade) => CentreY + (0.8 * Radius * (1 - (2.0 * shade / Shades)));
        int decimals = range > 0 ? Math.Clamp(2 - (int)Math.Floor(Math.Log10(range)), 0, 6) : 2;
        for (int shade = 0; shade < Shades; shade++)
            Fill(shade, new(BarX, Level(shade)), new(BarX + BarWidth, Level(shade)), new(BarX + BarWidth, Level(shade + 1)),
                new(BarX, Level(shade + 1)));
        for (int shade = 0; shade <= Shades; shade += Shades / 4)
            Text(new(BarX + BarWidth + 6, Level(shade)), Show.Fixed(least + (range * shade / Shades), decimals), HorizontalAlignment.Left);
        Text(new(BarX, Level(Shades) - 20), Label, HorizontalAlignment.Left);
        return canvas.Finish(Title, Width, Height);
    }

    public override string ToCsv()
    {
        using var text = new StringWriter(CultureInfo.InvariantCulture);
        Csv.Write(text, ["Angle from z (deg)", "Azimuth from x (deg)", Label], Cells.Select(cell =>
            new[] { double.RadiansToDegrees(Math.Acos(cell.Cosine)), double.RadiansToDegrees(cell.Azimuth), cell.Value }.Select(number =>
                (object?)Show.Rounded(number, 6))));
        return text.ToString();
    }

    private static ScreenPoint At(double radius, double azimuth) =>
        new(CentreX + (Radius * radius * Math.Cos(azimuth)), CentreY - (Radius * radius * Math.Sin(azimuth)));

    private sealed record Cell(int Ring, double Cosine, double Azimuth, double HalfWidth, double Value);
}
