using System.Text.RegularExpressions;
using DigitalRock.Tables;

namespace DigitalRock.Lab;

/// <summary>Cuts a lab's file into plain tables of sample, pressure and values, however it is laid out, and says what it understood.</summary>
internal sealed partial class LabLayout
{
    // Pressures in headings that name no unit are taken as MPa only if the highest lies here. In psi or bar it would be higher.
    private const double LeastTopMpa = 10, MostTopMpa = 200;
    private const int MostRowsTransposed = 200, MostRowsOfNotes = 200;

    private readonly ColumnChoices choices;
    private readonly Remarks remarks;
    private readonly SourceReader reader;
    private readonly Block[] blocks;
    private readonly List<string> elsewhere = [];
    private string sheetName = "";

    public LabLayout(string path, string? sheet, ColumnChoices choices, Remarks remarks)
    {
        (this.choices, this.remarks, reader) = (choices, remarks, new(choices, remarks));
        blocks = Find(Sheet.Read(InputFile.Bytes(path), path, sheet));
        foreach (var table in blocks.GroupBy(block => block.Table))
        {
            choices.Check(table.Key.CheckWidths());
            remarks.Warnings.AddRange(table.Key.NotesBesides(blocks.Length > 1 ? table.SelectMany(block => block.Opening) : []));
        }
        Subtables = [.. Titled().SelectMany(SubtablesOf)];
    }

    public Subtable[] Subtables { get; }

    /// <summary>Once the subtables have been read: tells of the columns that were not, and gives the headings of those that were, by role.</summary>
    public IReadOnlyDictionary<string, string> Account()
    {
        reader.NoteUnread(blocks.SelectMany(block => block.Sources).Distinct());
        return reader.Used;
    }

    private Block[] Find(List<Sheet> sheets)
    {
        static bool Serve(IEnumerable<Block> blocks) => blocks.Any(block => block.IsUnderPressure);
        static string[][] Notes(SheetGrid grid) =>
            [.. Enumerable.Range(0, Math.Min(grid.RowCount, MostRowsOfNotes)).Select(row => grid.Cells(row).Where(cell => cell != "").ToArray())];
        // A part without measurements holds notes on the part below it.
        Block[] BlocksOf(Sheet sheet)
        {
            List<Block> all = [];
            List<string[]> above = [];
            foreach (var part in sheet.Blocks())
            {
                var some = TableLayout.Find(part.Grid) is { } layout ? Block.Of(new(part, layout), sheet.Name, above, choices) : [];
                above = Serve(some) ? [] : [.. above, .. Notes(part.Grid)];
                all.AddRange(some);
            }
            elsewhere.AddRange(Serve(all) ? Statement.Lines([.. above]) : []);
            return [.. all];
        }
        foreach (var (index, sheet) in sheets.Index())
        {
            var found = BlocksOf(sheet);
            if (!Serve(found) && sheet.Grid.RowCount <= MostRowsTransposed && Serve(found = BlocksOf(sheet.Transposed())))
                remarks.Notes.Add("The headings stand in the first column, so each column is read as a line.");
            if (!Serve(found))
                continue;
            if (index > 0)
                remarks.Notes.Add($"Sheet '{sheet.Name}' is the first that holds measurements under pressure.");
            if (sheet.ChoiceAmong(sheets.Skip(index).Where(other => TableLayout.Find(other.Grid) is { Headings.Width: > 1 })) is { } choice)
                remarks.Warnings.Add(choice);
            foreach (var other in found.SkipWhile(block => !block.IsUnderPressure).Where(block => !block.IsUnderPressure))
                remarks.Warn($"Lines {other.Line(0)} to {other.Line(^1)}", "these rows hold no pressure with a measurement, and are not fitted.");
            sheetName = sheet.Name;
            elsewhere.AddRange(sheets.Where(other => other.Name != sheet.Name && other.Grid.RowCount <= MostRowsOfNotes && !HasMeasurements(other))
                .SelectMany(other => Statement.Lines(Notes(other.Grid))));
            return [.. found.Where(block => block.IsUnderPressure)];
        }
        throw Lacking(sheets);
    }

    private static bool HasMeasurements(Sheet sheet) => TableLayout.Find(sheet.Grid) is { } layout
        && new Table(sheet, layout).Columns.Select(SourceColumn.Of).Any(source => source.IsMeasurement && source.Column.IsNumeric);

    private InputException Lacking(List<Sheet> sheets)
    {
        var tables = sheets.Where(sheet => sheets.Count == 1 || TableLayout.Find(sheet.Grid) is not null)
            .Select(sheet => (sheet, Table: Table.Of(sheet)));
        var (sheet, table) = tables.Where(each => SourceColumns.Of(each.Table, null, choices).Any(source => source.IsLoad || source.IsMeasurement))
            .FirstOrDefault((Sheet.Likeliest(sheets), Table.Of(Sheet.Likeliest(sheets))));
        choices.Check(table);
        var sources = SourceColumns.Of(table, null, choices);
        if (sources.Any(source => source.IsLoad) && sources.Any(source => source.IsMeasurement))
        {
            // A cell that is no number is refused by its line.
            foreach (var source in sources.Where(source => source.IsMeasurement))
                source.Column.Numbers();
            return new($"{table.Path} has no row with both a pressure and a measurement.");
        }
        var (what, example) = sources.Any(source => source.IsLoad)
            ? ("a velocity, a modulus or a strain", "--column vp=HEADING --column vs=HEADING, or --column axial_strain=HEADING")
            : ("the pressure", "--column pressure=HEADING");
        return new($"{(sheets.Count > 1 ? $"Sheet '{sheet.Name}' of " : "")}{table.Path} has no column that is plainly {what}. "
            + $"Its headings are {table.Headings}.\nName it, as in {example}; a column's number serves as well."
            + (sheets.Count > 1 ? " No other sheet has both; --sheet chooses one." : ""));
    }

    // A block whose titles name no sample goes on with that of the block above. The first block's state holds until another is named.
    private TitledBlock[] Titled()
    {
        string? name = null;
        var titled = blocks.Select(block => new TitledBlock(
            block,
            Name: block.HasNames ? "" : Remarks.Printable((name = block.Name ?? name) ?? ""),
            IsSaturated: block.IsSaturated ?? blocks[0].IsSaturated ?? SaturationWords.Of(sheetName).IsSaturated())).ToArray();
        if (titled.DistinctBy(block => block.Name).Count() == 1)
            titled = [.. titled.Select(block => block with { Name = "" })];
        if (blocks.Length > 1)
        {
            remarks.Notes.Add($"The table is read as {blocks.Length} blocks of rows: " + Remarks.Some(titled.Select(each =>
                $"{each.Name}{(each.IsSaturated is true ? " (saturated)" : "")} from line {each.Block.Line(0)}".Trim())) + ".");
        }
        return titled;
    }

    private IEnumerable<Subtable> SubtablesOf(TitledBlock titled)
    {
        var block = titled.Block;
        var measured = block.Measured;
        var vsPressure = block.Sources.FirstOrDefault(source => source.Role == Role.VsPressure);
        var pressures = HeadingPressures(block.Table, [.. measured.Where(source => source.Pressure is not null)]);

        // The same heading again is the next cycle where it holds the pressure, and the next sample where it has a run of its own.
        int Turn(SourceColumn source) => measured.Where(other => (other.Role, other.Label, other.Heading.Branch, other.Pressure)
                == (source.Role, source.Label, source.Heading.Branch, source.Pressure) && other.Column.Index < source.Column.Index)
            .Where(other => source.Pressure is not null || other.Run != source.Run)
                .DistinctBy(other => source.Pressure is null ? other.Run : other.Column.Index).Count();
        var groups = measured.GroupBy(source => new SubtableKey(source.Run, source.Label, source.Heading.Branch, source.Pressure, Turn(source),
            HasOwnPressure: vsPressure is not null && source.Role!.Dry == Role.Vs)).ToArray();
        if (pressures.Count > 0 && groups.All(group => group.Key is { Turn: 0, Branch: null }))
            groups = [.. groups.OrderBy(group => reader.Numbers(pressures[group.Key.Pressure!.Value], _ => true)[0])];

        bool hasLabels = blocks.SelectMany(each => each.Measured).DistinctBy(source => source.Label).Count() > 1;
        string Label(string label, int turn) => Remarks.Printable((hasLabels ? label : "")
            + (pressures.Count == 0 && !block.HasNames && groups.Any(other => other.Key.Label == label && other.Key.Turn > 0)
                ? $" no. {turn + 1}"
                : ""));
        string[] labels = [.. groups.Select(group => Label(group.Key.Label, group.Key.Turn)).Distinct()];
        if (labels.Length > 1)
            remarks.Notes.Add($"{labels.Length} samples stand side by side: {Remarks.Some(labels)}.");
        if (pressures.Count == 0 && groups.DistinctBy(group => new { group.Key.Run, group.Key.HasOwnPressure }).Count() > 1)
            remarks.Notes.Add("The table has several columns of pressure, and each serves the measurements that go with it.");

        var besides = groups.ToDictionary(
            group => group.Key, group => Beside(block.Sources.Except(measured), group.Key.Run, group.Key.Label, group.Key.Pressure).ToArray());
        var statements = Statements(block, [.. measured, .. besides.Values.SelectMany(beside => beside)]);
        foreach (var group in groups)
        {
            var (run, label, branch, pressure, turn, hasOwnPressure) = group.Key;
            var beside = besides[group.Key];
            SourceColumn? load = pressure is { } fixedAt ? pressures[fixedAt] : hasOwnPressure
                ? vsPressure! with { Role = Role.Pressure, IsNamed = false }
                : null;
            var series = pressure is null ? group : measured.Where(source => source.Label == label);
            SourceColumn[] sources = load is null ? [.. group, .. beside] : [.. group, load, .. beside.Where(source => !source.IsLoad)];
            yield return new Subtable(block, sources, reader, choices)
            {
                Name = $"{titled.Name} {Label(label, turn)}".Trim(),
                Branch = branch ?? block.Branch,
                IsSaturated = group.All(source => source.Heading.IsSaturated is null) ? titled.IsSaturated : false,
                IsStateGiven = measured.Any(source => source.Heading.IsSaturated is not null) || (blocks.Length > 1 && HasOwnState(block)),
                Statements = statements,
                Series = string.Join(' ', series.Select(source => source.Role!.Dry.Name).Distinct().Order()),
            };
        }
    }

    // Among several blocks, a title that stands right over one goes before whatever else is said of the state.
    private static bool HasOwnState(Block block) => block.Titles is [.., var last] && SaturationWords.Of(last).IsSaturated() is not null;

    // All that the sheet says besides the columns that have a role. Their headings and the samples' names may say more than their role does.
    private Statement[] Statements(Block block, SourceColumn[] used)
    {
        var table = block.Table;
        IEnumerable<Statement> From(IEnumerable<string> notes, bool applies) =>
            notes.Where(note => note != "").Distinct().SelectMany(note => Statement.Of(note, table.Path, applies));
        var loose = table.RemarkRows.Except(blocks.SelectMany(other => other.Opening))
            .ToLookup(line => line.Row == table.RowCount && blocks.Length == 1, line => Statement.Line(line.Cells));
        var headings = used.Where(source => source.Pressure is null).SelectMany(source => source.IsLoad && source.Heading.Condition is not null
            ? source.Column.Stack
            : [source.Heading.Group, source.Heading.Tag]);
        return
        [
            .. From([sheetName, .. block.Titles, .. loose[true]], applies: true),
            .. block.Sources.Where(source => source.Role is { Quantity: null } ? source.Role != Role.State : !used.Contains(source))
                .SelectMany(source => Statement.Of(source, block.Rows)),
            .. From([.. blocks[0].Titles.Except(block.Titles), .. loose[false], .. headings, .. elsewhere], applies: false),
        ];
    }

    // Of each role, the columns that are nearest of kin to a measurement: its sample's own, then its run's, then the table's only one.
    private static IEnumerable<SourceColumn> Beside(IEnumerable<SourceColumn> sources, int run, string label, (string, string)? pressure)
    {
        SourceColumn[] others = [.. sources.Where(source => source.Role is not null && (source.Pressure is null || source.Pressure == pressure))];
        static bool IsShared(SourceColumn source) =>
            source.IsNamed || source.Label == ""
                || (!source.IsTagged && (source.Role!.Quantity is null || source.Role.Quantity == Quantity.Pressure));
        bool hasLoad = others.Any(source => source.IsLoad && source.Run == run && (IsShared(source) || source.Label == label));
        return others.GroupBy(source => source.Role).SelectMany(same => new Func<SourceColumn, bool>[]
        {
            source => source.Run == run && source.IsNamed,
            source => source.Run == run && source.Label == label && source.Pressure == pressure,
            source => source.Run == run && (IsShared(source) || source.Label == label),
            source => label != "" && source.Label == label && !(source.IsLoad && hasLoad),
            source => IsShared(source) && same.Count(IsShared) == 1 && !(source.IsLoad && hasLoad),
        }.Select(isKin => same.Where(isKin).ToArray()).FirstOrDefault(kin => kin.Length > 0, []));
    }

    private Dictionary<(string, string), SourceColumn> HeadingPressures(Table table, SourceColumn[] measured)
    {
        static double Value(string number) => Numeral.TryParse(Plain(number), out double value) ? value : 0;
        (string Number, string Unit)[] written = [.. measured.Select(source => source.Pressure!.Value).Distinct().OrderBy(at => Value(at.Number))];
        if (written.Length == 0)
            return [];
        static string Plain(string number) =>
            Thousands().IsMatch(number) ? number.Replace(",", "", StringComparison.Ordinal) : number.Replace('p', '.');
        // One heading's unit serves the others, and else that of a note such as "Pressures in bar".
        string? unit = choices.UnitOf(Role.Pressure) ?? written.Select(pressure => pressure.Unit).FirstOrDefault(text => text != "")
            ?? table.Captions.SelectMany(cells => cells).SelectMany(cell => cell.Split(" ()[],.:;".ToCharArray()))
                .FirstOrDefault(word => Unit.Find(word) is { Dimension: Dimension.Pressure, Symbol: not "GPa" });
        string numbers = string.Join(", ", written.Select(pressure => pressure.Number));
        if (unit is null)
        {
            if (Value(written[^1].Number) is < LeastTopMpa or > MostTopMpa)
            {
                throw new InputException($"{table.Path} has no column of pressures, and the numbers in its headings ({numbers}) name no unit. "
                    + "If they are pressures, give --unit pressure=UNIT; otherwise name the column with --column pressure=HEADING.");
            }
            remarks.Warnings.Add($"The numbers in the headings ({numbers}) name no unit, and are taken as pressures in MPa. "
                + "If they are in another, give --unit pressure=UNIT.");
        }
        remarks.Notes.Add("The pressures stand in the headings, and each row is one sample.");
        return written.ToDictionary(pressure => pressure, pressure => SourceColumn.Constant(
            table.Path, Role.Pressure, "in the headings", Plain(pressure.Number), pressure.Unit == "" ? unit ?? "MPa" : pressure.Unit));
    }

    [GeneratedRegex(@"^[1-9]\d{0,2},\d{3}$")]
    private static partial Regex Thousands();

    private sealed record TitledBlock(Block Block, string Name, bool? IsSaturated);

    // What the measurements of one subtable have in common.
    private sealed record SubtableKey(int Run, string Label, string? Branch, (string, string)? Pressure, int Turn, bool HasOwnPressure);
}
