using System.Numerics;
using OxyPlot;

namespace DigitalRock.Charts;

/// <summary>
/// What OxyPlot draws on. Its own exporter numbers clip paths from 1, which clash once two charts share a page, and has no
/// viewBox to scale by; this one clips with nested viewports, which need no names.
/// </summary>
internal sealed class SvgCanvas : ClippingRenderContext
{
    public const double FontSize = 12;
    public const double LineHeight = 15;

    private readonly Markup body = new();

    /// <summary>
    /// The reader's font is not known, so these are the widths of the widest that is likely (DejaVu Sans), rounded up by class.
    /// </summary>
    public static double Width(string text) => FontSize * text.Sum(c => c switch
    {
        ' ' or '.' or ',' or ':' or ';' or 'i' or 'j' or 'l' or 'I' or '/' or '\'' => 0.33,
        '(' or ')' or '-' or 'f' or 'r' or 't' or '²' or '³' or '¹' or (>= '⁰' and <= '⁹') => 0.41,
        'm' or 'w' or 'M' or 'W' or '%' or '@' => 1.0,
        (>= 'a' and <= 'z') or (>= '0' and <= '9') or '_' => 0.64,
        < '\u0400' or '−' => 0.84,
        _ => 1.1,
    });

    /// <summary>The text on one line, cut short with an ellipsis if it is wider than the room for it.</summary>
    public static string Fit(string text, double room)
    {
        text = text.ReplaceLineEndings(" ");
        if (Width(text) <= room)
            return text;
        double used = Width("…");
        return string.Concat(text.TakeWhile(c => (used += Width(c.ToString())) <= room)).TrimEnd() + "…";
    }

    public Markup Finish(string title, double width, double height) => new Markup()
        .Add($"""<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" """)
        .Add($"""role="img" font-family="Helvetica,Arial,sans-serif" font-size="{FontSize}"><title>{title}</title>""")
        .Add($"""<rect width="{width}" height="{height}" fill="#fff"/>{body}</svg>""");

    /// <summary>A picture, stretched to that size.</summary>
    public void DrawPng(byte[] png, Vector2 corner, Vector2 size) =>
        body.Add($"""<image x="{corner.X}" y="{corner.Y}" width="{size.X}" height="{size.Y}" preserveAspectRatio="none" """)
            .Add($"""href="data:image/png;base64,{png}"/>""");

    /// <summary>A dark line.</summary>
    public void DrawEdge(double thickness, params Vector2[] points) => DrawLine(
        [.. points.Select(p => new ScreenPoint(p.X, p.Y))], OxyColor.FromRgb(28, 35, 43), thickness, default, null!, LineJoin.Round);

    /// <summary>Black text that has this point at its start (−1), middle (0) or end (1).</summary>
    public void DrawLabel(string text, Vector2 at, int side = 0, bool upright = false) =>
        DrawText(new(at.X, at.Y), text, OxyColors.Black, "", 0, 0, upright ? -90 : 0, (HorizontalAlignment)side, VerticalAlignment.Middle, null);

    public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
        string.IsNullOrEmpty(text) ? OxySize.Empty : new OxySize(Width(text), LineHeight);

    public override void DrawText(ScreenPoint p, string text, OxyColor fill, string fontFamily, double fontSize,
        double fontWeight, double rotate, HorizontalAlignment halign, VerticalAlignment valign, OxySize? maxSize)
    {
        if (string.IsNullOrEmpty(text))
            return;
        string anchor = halign switch { HorizontalAlignment.Left => "start", HorizontalAlignment.Center => "middle", _ => "end" };
        // The baseline is placed by hand, because many programs that open SVG ignore dominant-baseline.
        double baseline = (0.35 * FontSize) - ((int)valign * LineHeight / 2);
        body.Add($"""<text transform="translate({p.X} {p.Y}) rotate({rotate})" y="{baseline}" text-anchor="{anchor}" """)
            .Add($"{Paint("fill", fill)}>{text}</text>");
    }

    public override void DrawLine(IList<ScreenPoint> points, OxyColor stroke, double thickness,
        EdgeRenderingMode edgeRenderingMode, double[] dashArray, LineJoin lineJoin) =>
        body.Add($"""<polyline points="{List(points)}" fill="none" {Pen(stroke, thickness, dashArray)} stroke-linejoin="round"/>""");

    public override void DrawPolygon(IList<ScreenPoint> points, OxyColor fill, OxyColor stroke, double thickness,
        EdgeRenderingMode edgeRenderingMode, double[] dashArray, LineJoin lineJoin) =>
        body.Add($"""<polygon points="{List(points)}" {Paint("fill", fill)} {Pen(stroke, thickness, dashArray)}/>""");

    public override void DrawEllipse(OxyRect rect, OxyColor fill, OxyColor stroke, double thickness,
        EdgeRenderingMode edgeRenderingMode) =>
        body.Add($"""<circle cx="{rect.Center.X}" cy="{rect.Center.Y}" r="{rect.Width / 2}" """)
            .Add($"{Paint("fill", fill)} {Pen(stroke, thickness, null)}/>");

    protected override void SetClip(OxyRect clippingRectangle)
    {
        var (x, y, width, height) =
            (clippingRectangle.Left, clippingRectangle.Top, clippingRectangle.Width, clippingRectangle.Height);
        // OxyPlot asks for an endless rectangle where it means no clipping.
        if (double.IsFinite(width))
            body.Add($"""<svg x="{x}" y="{y}" width="{width}" height="{height}" viewBox="{x} {y} {width} {height}">""");
        else
            body.Add($"""<svg overflow="visible">""");
    }

    protected override void ResetClip() => body.Add($"</svg>");

    private static Markup List(IList<ScreenPoint> points) =>
        points.Aggregate(new Markup(), (list, p) => list.Add($"{p.X},{p.Y} "));

    private static Markup Paint(string part, OxyColor colour)
    {
        var paint = new Markup().Add($"{part}=\"{(colour.IsVisible() ? $"#{colour.R:x2}{colour.G:x2}{colour.B:x2}" : "none")}\"");
        return colour.A is > 0 and < 255 ? paint.Add($" {part}-opacity=\"{colour.A / 255.0}\"") : paint;
    }

    private static Markup Pen(OxyColor colour, double thickness, double[]? dashes)
    {
        if (!colour.IsVisible() || thickness <= 0)
            return new Markup();
        var pen = Paint("stroke", colour).Add($" stroke-width=\"{thickness}\"");
        return dashes is [var dash, var gap, ..] ? pen.Add($" stroke-dasharray=\"{dash * thickness} {gap * thickness}\"") : pen;
    }
}
