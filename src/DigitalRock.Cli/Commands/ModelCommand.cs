using System.CommandLine;
using System.Globalization;
using DigitalRock.Models;
using DigitalRock.Workflows;
using MathNet.Numerics.Statistics;

namespace DigitalRock.Cli;

/// <summary>One rock-physics model on numbers, a table or a well log.</summary>
internal sealed class ModelCommand : CliCommand
{
    private const int MostRowsShown = 60;

    private readonly Argument<string> name;
    private readonly Argument<string[]> assignments;
    private readonly Option<string?> solid, fluid, table, sheet, result, calibrate;
    private readonly Option<double?> nullValue;
    private readonly Option<string[]> targets, compare, where;

    public ModelCommand()
        : base(
            "Run a rock-physics model on numbers, a table or a well log",
            "model list",
            "model gassmann --help",
            "model gassmann dry_gpa=20 mineral_gpa=37 fluid_gpa=2.25 porosity=0.05:0.3:0.05 --out curve.svg",
            "model saturated-velocities --result results fluid=brine",
            "model trend --result trend --table well.las porosity=PHIT fluid=brine --calibrate 3820:3870 --out predicted",
            "model moduli --table well.las vp_km_s=DT vs_km_s=DTS density_g_cm3=RHOB --out moduli.las")
    {
        name = TakeArgument<string>("NAME", "A model, or 'list' to see them all");
        assignments = TakeArgument<string[]>("KEY=VALUE…",
            "A value is a number, a range FIRST:LAST:STEP, a list 1,2,5, or a column: HEADING or #NUMBER, then :UNIT if the file "
            + "names none, and @FILE if it is not in --table. A column named like a key needs no mention. "
            + "Minerals and fluids go by name, as in upscale: mineral=calcite, fluid=brine");
        solid = TakeOption<string?>("--solid", "MATERIAL", "The same as mineral=MATERIAL");
        fluid = TakeOption<string?>("--fluid", "MATERIAL", "The same as fluid=MATERIAL");
        table = TakeOption<string?>("--table", "FILE", "A LAS log, or a CSV, text or Excel table");
        sheet = TakeOption<string?>("--sheet", "NAME", "The sheet of a workbook");
        nullValue = TakeOption<double?>("--null", "NUMBER",
            "A value that stands for a missing one, besides -999.25 and its like");
        result = TakeOption<string?>("--result", "RESULT.json",
            "Take the dry frame, mineral and porosity from a run of upscale; or for trend, the curve from the folder of a study trend");
        where = TakeOption<string[]>("--where", "COLUMN=MIN:MAX", "Compute only the rows with such values, as in GR=0:40; repeatable");
        calibrate = TakeOption<string?>("--calibrate", "TOP:BASE",
            "For trend: fit a softness to the sonic of these depths, and judge it on the rest");
        compare = TakeOption<string[]>("--compare", "COLUMN", "Measurements to plot beside the first output; repeatable");
        targets = TakeOption<string[]>("--out", "FILE|DIR",
            "A .csv, .json, .las or .svg to write, or a folder for all of them; repeatable");
        TakeKeys(default, "threads", "overwrite");
    }

    public override void WriteHelp(string[] arguments, TextWriter writer)
    {
        if (arguments is not [[not '-', ..] and not "list" and var wanted, ..])
        {
            base.WriteHelp(arguments, writer);
            return;
        }
        var model = ModelCatalog.Named(wanted);
        writer.WriteLine($"{model.Summary}\n");
        Help.WriteEntry(writer, "Holds", model.Validity, indent: 10);
        Help.WriteEntry(writer, "Source", model.Source, indent: 10);
        writer.WriteLine("\nInputs:");
        foreach (var parameter in model.Parameters)
            Help.WriteEntry(writer, parameter.Name, ModelReference.Describe(model, parameter));
        foreach (var key in MaterialKey.Of(model))
            Help.WriteEntry(writer, key.Name, ModelReference.Describe(model, key));
        writer.WriteLine("\nOutputs:");
        foreach (var output in model.Results)
            Help.WriteEntry(writer, output.Name, ModelReference.Describe(model, output));
        writer.WriteLine($"\nExample:\n  digitalrock model {model.Name} {model.Example}\n");
        writer.WriteLine("Ranges, tables, logs and plots: digitalrock model --help");
    }

    public override ExitCode Run(Invocation run)
    {
        if (run.Get(name) == "list")
            return List(run);
        string[] Named(string key, Option<string?> flag) => run.Get(flag) is { } material ? [$"{key}={material}"] : [];
        string[] given = [.. run.Get(assignments), .. Named("mineral", solid), .. Named("fluid", fluid)];
        var request = new ModelRequest(ModelCatalog.Named(run.Get(name)), given)
        {
            Table = run.Get(table),
            Sheet = run.Get(sheet),
            Null = run.Get(nullValue),
            Where = run.Get(where) ?? [],
            Compare = run.Get(compare) ?? [],
        };
        string? stored = run.Get(result);
        TrendRun? trend = null;
        if (request.Model.Name == TrendModel.Name)
            trend = TrendRun.Of(request, stored is null ? null : TrendResult.TrendIn(stored), run.Get(calibrate), run.Work);
        else if (run.Get(calibrate) is not null)
            throw new InputException($"--calibrate is for the model trend, not {request.Model.Name}. Leave it out.");
        else if (stored is not null)
            request = request with { Result = (UpscaleResult.Load(stored).Rock, UpscaleResult.PathIn(stored)) };
        var (answer, paths) = ModelOutput.Write(trend?.Result ?? ModelRun.Of(request, run.Work), run.Get(targets) ?? [], run.Job.Overwrite);
        run.Note(answer.Notes);
        run.Warn(answer.Warnings);
        run.Print(ModelFiles.ToJson(answer), text => Write(answer, trend, paths, text));
        return ExitCode.Done;
    }

    private ExitCode List(Invocation run)
    {
        ModelOutput.WriteReference(run.Get(targets) ?? [], run.Job.Overwrite);
        var models = ModelCatalog.All.Select(model => new
        {
            model.Name,
            model.Summary,
            model.Source,
            model.Validity,
            model.Example,
            Inputs = model.Parameters.Select(
                input => new { input.Name, input.Measure.Unit, input.Help, Required = input.Default is null, input.Default }),
            Outputs = model.Results.Select(output => new { output.Name, output.Measure.Unit, output.Help }),
        });
        run.Print(new { StoredFile.FormatVersion, Models = models }, text =>
        {
            foreach (var (title, members) in ModelCatalog.Subjects)
            {
                text.WriteLine($"{title}:");
                foreach (var model in members)
                    Help.WriteEntry(text, model.Name, model.Summary);
                text.WriteLine();
            }
            text.WriteLine("Inputs, outputs and an example: digitalrock model NAME --help");
        });
        return ExitCode.Done;
    }

    private static void Write(ModelResult answer, TrendRun? trend, string[] paths, TextWriter text)
    {
        var values = answer.IsSingle
            ? answer.Model.Outputs.Zip(answer.Outputs.Select(output => output.Numbers[0]))
            : answer.Values;
        text.WriteTable(values.Select(value => new[] { value.Item1.Name, Cell(value.Item2), value.Item1.Help }));
        if (answer.Values.Count > 0 && paths.Length == 0)
            text.WriteLine($"Give --out FILE.csv or FILE.svg for the curve of {answer.RowCount} rows.");
        if (!values.Any())
            WriteRows(answer, paths, text);
        if (trend is not null)
            SonicText.Write(trend, text);
        foreach (string path in paths)
            text.WriteLine($"Wrote {path}");
    }

    private static void WriteRows(ModelResult answer, string[] paths, TextWriter text)
    {
        if (answer.RowCount > MostRowsShown)
        {
            text.WriteTable(answer.Outputs.Select(Spread).Prepend(["output", "rows", "least", "median", "greatest"]));
            text.WriteLine($"{answer.RowCount} rows in all.{(paths.Length == 0 ? " Give --out FILE.csv, or --json, to have them." : "")}");
            return;
        }
        var results = ModelFiles.Results(answer).Where(field => field.Texts?.All(flag => flag is null) != true);
        ResultField[] fields = [.. ModelFiles.Labels(answer), .. answer.Varying, .. results];
        text.WriteTable(Enumerable.Range(0, answer.RowCount).Select(row => fields.Select(field => Cell(field[row])).ToArray())
            .Prepend([.. fields.Select(field => field.Name)]));
    }

    private static string[] Spread(ResultField output)
    {
        double[] known = [.. output.Numbers.Where(double.IsFinite)];
        return [output.Name, Cell(known.Length), Cell(known.Minimum()), Cell(known.Median()), Cell(known.Maximum())];
    }

    private static string Cell(object? value) => value switch
    {
        double number => double.IsFinite(number) ? number.ToString("G7", CultureInfo.InvariantCulture) : "-",
        _ => value?.ToString() ?? "",
    };
}
