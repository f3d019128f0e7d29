using System.Text;
using System.Text.RegularExpressions;

namespace DigitalRock.Charts;

/// <summary>A number that a page leads with.</summary>
internal sealed record Headline(string Label, string Value, string Unit = "", string Detail = "");

/// <summary>A PNG picture, such as a slice of a scan.</summary>
internal sealed record Picture(string Title, byte[] Png, string Caption = "");

/// <summary>An SVG picture with no table behind it, such as a view of a rock. The name is the stem of its file's.</summary>
internal sealed record Drawing(string Name, string Title, Markup Svg, string Caption);

/// <summary>Builds one HTML file that needs nothing beside it. Every argument is plain text, and is escaped.</summary>
internal sealed partial class Page(string title, string subtitle = "")
{
    public const string FileName = "report.html";
    public const string PlotFolder = OutputFolder.Plots;

    // Longer tables of numbers stay in their own files, so that the page can still be mailed.
    private const int LargestEmbeddedCsv = 100_000;
    private const int WarningsShown = 5;

    private readonly Markup body = new();
    private readonly List<string> headings = [];
    private readonly Dictionary<string, string> files = [];

    public Page Section(string heading)
    {
        headings.Add(heading);
        return Add($"""<h2 id="s{headings.Count}">{heading}</h2>""");
    }

    public Page Subsection(string heading) => Add($"<h3>{heading}</h3>");

    /// <summary>The conclusion, in larger type.</summary>
    public Page Lead(string text) => Add($"""<p class="lead">{Prose(text)}</p>""");

    public Page Text(string text) => Add($"<p>{Prose(text)}</p>");

    /// <summary>Small print: a method, a source, how to read a table.</summary>
    public Page Note(string text) => Add($"""<p class="note">{Prose(text)}</p>""");

    /// <summary>What must not be overlooked, such as a solve that did not converge.</summary>
    public Page Alarm(string text) => Add($"""<p class="alarm" role="alert">{Prose(text)}</p>""");

    /// <summary>Adds nothing if there are none, and folds away all but the first few.</summary>
    public Page Warnings(IEnumerable<string> warnings)
    {
        string[] all = [.. warnings];
        Page List(string[] some) =>
            some.Length == 0 ? this : Add($"""<ul class="warnings">{Each(some, text => $"<li>{Prose(text)}</li>")}</ul>""");
        return all.Length <= WarningsShown + 1 ? List(all)
            : List(all[..WarningsShown]).Folded($"{all.Length - WarningsShown} more warnings", _ => List(all[WarningsShown..]));
    }

    /// <summary>Text to copy, such as a command.</summary>
    public Page Code(string text) => Add($"<pre>{Prose(text)}</pre>");

    public Page Headlines(params IEnumerable<Headline> headlines)
    {
        var cards = Each(headlines, card =>
            $"<div><span>{card.Label}</span><b>{card.Value} <small>{card.Unit}</small></b><span>{card.Detail}</span></div>");
        return Add($"""<div class="headlines">{cards}</div>""");
    }

    /// <summary>Names and their values; one whose value is null is left out.</summary>
    public Page Facts(params IEnumerable<(string Name, string? Value)> facts)
    {
        var known = facts.Where(fact => fact.Value is not null);
        return Add($"<dl>{Each(known, fact => $"<dt>{fact.Name}</dt><dd>{Prose(fact.Value!)}</dd>")}</dl>");
    }

    /// <summary>A table whose first row is its header.</summary>
    public Page Table(string[][] rows) => Table(rows[0], rows[1..]);

    /// <summary>A table, which scrolls sideways where it is wider than the window. Columns of numbers align right.</summary>
    public Page Table(IReadOnlyList<string> header, IEnumerable<IReadOnlyList<string>> rows)
    {
        IReadOnlyList<string>[] all = [.. rows];
        string[] kinds = [.. header.Select((_, i) => i > 0 && all.All(row => IsNumber(row[i])) ? "number"
            : all.Any(row => row[i].Length > 40) ? "prose" : "text")];
        var head = Each(header.Zip(kinds), cell => $"""<th class="{cell.Second}">{cell.First}</th>""");
        var lines = Each(all, row =>
            $"<tr>{Each(row.Zip(kinds), cell => $"""<td class="{cell.Second}">{Prose(cell.First)}</td>""")}</tr>\n");
        return Add($"""<div class="scroll" tabindex="0"><table><thead><tr>{head}</tr></thead><tbody>{lines}</tbody></table></div>""");
    }

    /// <summary>Plots, two abreast where there is room.</summary>
    public Page Plots(params IEnumerable<Plot> plots) => Add($"""<div class="plots">{Each(plots, Figure)}</div>""");

    public Page Pictures(params IEnumerable<Picture> pictures) =>
        Add($"""<div class="pictures">{Each(pictures, Figure)}</div>""");

    /// <summary>Drawings, two abreast where there is room.</summary>
    public Page Drawings(params IEnumerable<Drawing> drawings) => Add($"""<div class="plots">{Each(drawings, Figure)}</div>""");

    /// <summary>What <paramref name="fill"/> adds is folded away until the reader opens it.</summary>
    public Page Folded(string summary, Action<Page> fill)
    {
        Add($"<details><summary>{summary}</summary>");
        fill(this);
        return Add($"</details>");
    }

    /// <summary>Two columns where there is room, and otherwise one under the other.</summary>
    public Page Beside(Action<Page> left, Action<Page> right)
    {
        Add($"""<div class="beside"><div>""");
        left(this);
        Add($"</div><div>");
        right(this);
        return Add($"</div></div>");
    }

    public string ToHtml()
    {
        var contents = Each(headings.Count > 3 ? headings.Index() : [], heading =>
            $"""<a href="#s{heading.Index + 1}">{heading.Item}</a>""");
        return new Markup().Add($"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
            <link rel="icon" href="data:,">
            <title>{title}</title>
            <style>{Markup.Resource("page.css")}</style>
            </head>
            <body>
            <header><h1>{title}</h1><p>{subtitle}</p><nav>{contents}</nav></header>
            <main>
            {body}</main>
            <footer>Made with DigitalRock {Product.Version}</footer>
            </body>
            </html>

            """).ToString();
    }

    /// <summary>Writes the page, and in folders beside it each plot as SVG and CSV, and each drawing. Returns the page's path.</summary>
    public string Write(string folder, string fileName = FileName)
    {
        foreach (var (name, text) in files)
            AtomicFile.WriteText(Path.Combine(folder, name), text);
        string path = Path.Combine(folder, fileName);
        AtomicFile.WriteText(path, ToHtml());
        return path;
    }

    private Markup.Fragment Figure(Plot plot)
    {
        string stem = FreeStem(PlotFolder, plot.Name), csv = plot.ToCsv();
        var svg = plot.Draw();
        (files[stem + ".svg"], files[stem + ".csv"]) = (svg.ToString(), csv);
        string numbers = csv.Length <= LargestEmbeddedCsv
            ? "data:text/csv;base64," + Convert.ToBase64String(Encoding.UTF8.GetBytes(csv))
            : $"{stem}.csv";
        return $"""
            <figure class="{(plot is TrackChart ? "wide" : "chart")}">
            <h4>{plot.Title} <a download="{Path.GetFileName(stem)}.csv" href="{numbers}">CSV</a></h4>
            <div class="scroll">{svg}</div><figcaption>{Prose(plot.Caption ?? "")}</figcaption></figure>
            """;
    }

    private Markup.Fragment Figure(Drawing drawing)
    {
        files[FreeStem(OutputFolder.Pictures, drawing.Name) + ".svg"] = drawing.Svg.ToString();
        return $"""
            <figure class="chart"><h4>{drawing.Title}</h4><div class="scroll">{drawing.Svg}</div><figcaption>{drawing.Caption}</figcaption></figure>
            """;
    }

    private string FreeStem(string folder, string name)
    {
        string wanted = $"{folder}/{Plot.FileStem(name)}", stem = wanted;
        for (int copy = 2; files.ContainsKey(stem + ".svg"); copy++)
            stem = $"{wanted}-{copy}";
        return stem;
    }

    private static Markup.Fragment Figure(Picture picture) => $"""
        <figure><h4>{picture.Title}</h4><img alt="{picture.Title}" src="data:image/png;base64,{picture.Png}">
        <figcaption>{picture.Caption}</figcaption></figure>
        """;

    // A browser would break a flag after its dashes. Split puts what the pattern captures at the odd places.
    private static Markup Prose(string text) => Flag().Split(text).Index().Aggregate(new Markup(), (markup, piece) =>
        piece.Index % 2 == 1 ? markup.Add($"<code>{piece.Item}</code>") : markup.Add($"{piece.Item}"));

    [GeneratedRegex(@"(?<![\w-])(--[a-z][a-z-]{0,24})")]
    private static partial Regex Flag();

    private static bool IsNumber(string cell) =>
        cell is "" or Show.Missing
            || (cell.Length < 28 && cell.TrimStart('+', '−', '-', '±', '<', '>', ' ') is [>= '0' and <= '9', ..]);

    private static Markup Each<T>(IEnumerable<T> items, Func<T, Markup.Fragment> fragment) =>
        items.Aggregate(new Markup(), (markup, item) => markup.Add(fragment(item)));

    private Page Add(Markup.Fragment fragment)
    {
        body.Add(fragment).Add($"\n");
        return this;
    }
}
