// MSBuild compiles this file by itself, against .NET Standard 2.0: see Notices.targets.
using System;
using System.IO;
using System.Linq;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using Microsoft.Build.Framework;
using Microsoft.Build.Utilities;

/// <summary>Writes the copyright and the licence of every NuGet package that has a file among those published.</summary>
public sealed class GatherNotices : Task
{
    private const string SystemApache = "/usr/share/common-licenses/Apache-2.0";

    public ITaskItem[] Files { get; set; }

    public ITaskItem[] Known { get; set; }

    /// <summary>The SDK's folder. Many packages only name a standard licence, and its own notices hold the terms of those.</summary>
    public string Sdk { get; set; }

    public string Output { get; set; }

    public override bool Execute()
    {
        var folders = Files.Where(file => file.GetMetadata("NuGetPackageId") != "").Select(file => PackageOf(file.ItemSpec))
            .Where(folder => folder != null).Distinct().OrderBy(folder => folder, StringComparer.Ordinal);
        File.WriteAllText(Output, "DigitalRock comes with the following software of others.\n" + string.Concat(folders.Select(Notice)));
        return !Log.HasLoggedErrors;
    }

    private static string PackageOf(string path) =>
        string.IsNullOrEmpty(path) || (Directory.Exists(path) && Directory.GetFiles(path, "*.nuspec").Any())
            ? path
            : PackageOf(Path.GetDirectoryName(path));

    private string Notice(string folder)
    {
        var about = XDocument.Load(Directory.GetFiles(folder, "*.nuspec")[0]).Root.Elements().First().Elements();
        string Field(string name) => about.FirstOrDefault(field => field.Name.LocalName == name)?.Value;
        var known = Known.FirstOrDefault(package => package.ItemSpec == Field("id"));

        string[] texts = Directory.GetFiles(folder).Where(file => Regex.IsMatch(Path.GetFileName(file), "(?i)^(licen[cs]e|third-?party|notice)"))
            .OrderBy(file => file.Length).Select(File.ReadAllText).ToArray();
        if (!Directory.GetFiles(folder).Any(file => Regex.IsMatch(Path.GetFileName(file), "(?i)^licen[cs]e")))
        {
            string terms = (known?.GetMetadata("Name") ?? Field("license") ?? "").Replace(" OR ", "|").Split('|').Select(Terms)
                .FirstOrDefault(text => text != null);
            if (terms is null)
                Log.LogError($"{Field("id")} holds no licence text, and names none that is known. Add it to Notices.targets.");
            texts = texts.Prepend(terms).ToArray();
        }

        string holder = Field("copyright") ?? Field("authors"), rule = new string('=', 80);
        string[] head =
        {
            rule, $"{Field("id")} {Field("version")}", Field("projectUrl"), rule,
            holder.StartsWith("Copyright", StringComparison.OrdinalIgnoreCase) ? holder : $"Copyright {holder}", known?.GetMetadata("Credit"),
        };
        return $"\n{string.Join("\n", head.Where(line => line != null))}\n\n{string.Join("\n\n", texts).Replace("\r", "")}\n";
    }

    // The terms of a standard licence, by its SPDX name; or null.
    private string Terms(string name)
    {
        string[] Found(string first, string last) => Regex
            .Matches(File.ReadAllText(Path.Combine(Sdk, "ThirdPartyNotices.txt")), $@"{first}((?!{first}).)*?{last}", RegexOptions.Singleline)
            .Cast<Match>().Select(match => match.Value.Replace("\"\"", "\"")).ToArray();
        string Bsd(bool barsEndorsement) => Found("Redistribution and use in source", @"SUCH\s+DAMAGE\.")
            .FirstOrDefault(text => text.Contains("BY THE COPYRIGHT HOLDERS AND CONTRIBUTORS") && text.Contains("endorse") == barsEndorsement);
        switch (name)
        {
            case "MIT":
                return Found("Permission is hereby granted, free of charge", @"IN\s+THE\s+SOFTWARE\.").FirstOrDefault();
            // The SDK has only the notice that points to these terms.
            case "Apache-2.0":
                return File.Exists(SystemApache)
                    ? File.ReadAllText(SystemApache)
                    : Found(@"Licensed under the Apache License, Version 2\.0 \(the", @"limitations\s+under\s+the\s+License\.").FirstOrDefault();
            case "BSD-2-Clause":
                return Bsd(barsEndorsement: false);
            case "BSD-3-Clause" when Bsd(barsEndorsement: true) is string text:
                return Regex.Replace(text, @"(?s)(?<=Neither the name of ).*?(?=\snor\s)", "the copyright holder");
            default:
                return null;
        }
    }
}
