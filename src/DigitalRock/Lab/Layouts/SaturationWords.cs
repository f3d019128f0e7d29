using System.Diagnostics.CodeAnalysis;
using System.Text.RegularExpressions;
using DigitalRock.Tables;

namespace DigitalRock.Lab;

/// <summary>What some words say of the fluid in a sample's pores.</summary>
internal enum StatedSaturation
{
    None,

    /// <summary>They speak of a liquid or of the pore fluid, but do not say that it filled the pores.</summary>
    Hinted,

    /// <summary>They speak of saturating the rock, but in part, or at another time, or to deny it.</summary>
    Qualified,
    Dry,
    Saturated,
}

/// <summary>Reads a title, a note or a cell for what it says of saturation.</summary>
internal static class SaturationWords
{
    /// <summary>The liquids that labs fill pores with, as a pattern.</summary>
    public const string Liquids = "(sea|salt|fresh|tap)?water|brine|oil|glycerine?|glycerol|kerosene|(do)?decane|ethanol|toluene|soltrol|isopar";

    private const int MostWordsOfTitle = 6;

    /// <param name="text">The words.</param>
    /// <param name="isOfState">Whether they stand under a heading such as "State", and so can mean nothing else.</param>
    public static StatedSaturation Of(string text, bool isOfState = false)
    {
        text = OtherMatters.Replace(WordBreak.Replace(text, " "), " ");
        bool isTopic = isOfState || Topic.IsMatch(text);
        bool hasLiquid = Liquid.IsMatch(text), isSoaked = Soaked.IsMatch(text), isDry = Dry.IsMatch(text);
        if ((isTopic || isSoaked) && Share.Match(text) is { Success: true } share && Numeral.TryParse(share.Groups["share"].Value, out double filled))
        {
            bool isFull = filled == 100 || (filled == 1 && !text.Contains('%'));
            return Gas.IsMatch(text) ? StatedSaturation.Qualified : filled == 0 ? StatedSaturation.Dry
                : isFull && !isDry ? StatedSaturation.Saturated : StatedSaturation.Qualified;
        }
        if (!hasLiquid && !isSoaked && NoFluid.IsMatch(text))
            return StatedSaturation.Dry;
        if (!hasLiquid && (isDry ? !isSoaked : (isTopic || isSoaked) && (Gas.IsMatch(text) || (!isSoaked && Empty.IsMatch(text)))))
            return Denied.IsMatch(text) ? StatedSaturation.Qualified : StatedSaturation.Dry;
        if (!isSoaked && !hasLiquid)
            return isTopic || Damp.IsMatch(text) ? StatedSaturation.Hinted : StatedSaturation.None;
        if (isDry || Gas.IsMatch(text) || Hedge.IsMatch(text) || Denied.IsMatch(text))
            return isSoaked || isTopic ? StatedSaturation.Qualified : StatedSaturation.Hinted;
        // A few words besides may name the sample, but a sentence may say anything.
        int others = Word.Count(Plain.Replace(Topic.Replace(Soaked.Replace(Liquid.Replace(text, " "), " "), " "), " "));
        bool isTitle = (isSoaked || isOfState) && Word.Count(text) <= MostWordsOfTitle && !text.Contains(':');
        return others == 0 || isTitle ? StatedSaturation.Saturated : isSoaked ? StatedSaturation.Qualified : StatedSaturation.Hinted;
    }

    /// <summary>Whether a heading or a key says that what follows is the pore fluid or its share.</summary>
    public static bool IsTopic(string text) => Topic.IsMatch(OtherMatters.Replace(WordBreak.Replace(text, " "), " "));

    /// <summary>Null unless it is plainly one or the other.</summary>
    public static bool? IsSaturated(this StatedSaturation stated) =>
        stated is StatedSaturation.Dry or StatedSaturation.Saturated ? stated == StatedSaturation.Saturated : null;

    /// <summary>A list of words, in any letter case. It is interpreted, since to compile it takes longer than to read a sheet.</summary>
    public static Regex Pattern([StringSyntax("Regex")] string words) => new(words, RegexOptions.IgnoreCase | RegexOptions.CultureInvariant);

    private static Regex WordBreak => field ??= new(@"_|(?<=\p{Ll})(?=\p{Lu}\p{Ll})|(?<=\d)(?=\p{L}{3})");

    // The rig's own liquids, the names of firms and places, and properties that are measured dry or wet whatever the test.
    private static Regex OtherMatters => field ??= Pattern(
        @"\b(confin\w*|cell|hydraulic|pressure|pump|coupl\w*|cool\w*|cutting|drilling)\W+(fluid|medium|liquid|oil)\b[^;.]{0,24}"
        + @"|^\W*(company|client|operator|field|well|site|location|project|lab|laboratory|citation|source|couplant)\b[^;,]{0,9}[:=,][^;,]*"
        + @"|\boil\W+(and\W+)?gas\b|\b(oil|water)\W+(shales?|company|co|corp\w*|inc|ltd|fields?|wells?|depth|bath|creek|cooled|based?)\b"
        + @"|\b(dry|wet|sat\w*)\W+(bulk\W+)?(density|weight|mass)|\b(density|weight|mass)\W+(dry|wet|sat\w*)\b|\bfluid\W+pressure"
        + @"|\b(permeability|porosity|cleaned)\W+(to|by|in|with)\W+\w+( (saturation|immersion))?|\b(brine|water|oil) permeability"
        + @"|\bsat\W+(\d+\W+)?(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)");

    private static Regex Topic => field ??= Pattern(
        @"\b(\w*fluids?|fluide|fluido|saturation|saturant|sättigung|s ?[wr](?! \p{L}{3})|kf|pore\W*fill\w*|salinity|moisture)\b");

    private static Regex Liquid => field ??= Pattern($@"\b({Liquids}|liquid|h2o|nacl|kcl|cacl2|wasser|eau|agua|saumure)\b");

    private static Regex Soaked => field ??= Pattern(
        @"\b(sat|satd|(re|pre|water|brine)?saturated|satur[aéeo]\w?[eso]?|wet|soaked|immersed|flooded|\w*ges(ä|ae?)ttigt|nass)\b");

    private static Regex Dry => field ??= Pattern(@"\b((oven|room|air)?(dry|dried)|unsat\w*|trocken|sec[oa])\b");

    private static Regex Gas => field ??= Pattern(@"\b(air|gas|nitrogen|n2|argon|helium)\b");

    private static Regex Empty => field ??= Pattern(@"\b(none|vacuum|evacuated|empty|n/a)\b");

    private static Regex NoFluid => field ??= Pattern(@"\b(no|without) (pore )?fluids?\W*$");

    private static Regex Damp => field ??= Pattern(@"\b(moist|damp|undrained|native|imbib\w+|wetted|aqueous|submerged|saline)\b");

    private static Regex Denied => field ??= Pattern(@"\b(not|never|non|no(?!\.? ?\d)|without|nicht)\b");

    private static Regex Hedge => field ??= Pattern(
        @"\b(part\w*|half|semi|residual|irreducible|before|prior|after\w*|later|then|next|previous\w*|will|be|see|other|sheet|file|only|except"
        + @"|porosity|permeability|density|resistivity|cleaned|co2)\b|\?");

    private static Regex Plain => field ??= Pattern(
        @"\b(pores?|state|conditions?|status|test\w*|samples?|plugs?|cores?|specimens?|rocks?|all|the|was|were|is|are|with|by|in|under|fully"
        + @"|vacuum|distilled|deioni[sz]ed|synthetic|formation|saturating|filled|measured|measurements?|velocities|type|used|note|ppm|solution)\b");

    // "0.6" under a heading, "Sw = 60%", "60% brine saturated".
    private static Regex Share => field ??= Pattern(
        @"^(?<share>[\d.,]+) ?%?$|\b(s ?w|s ?r|saturation)\W+(of )?(?<share>\d+([.,]\d+)?)(?![\d.,]| ?%? ?(nacl|kcl|ppm))"
        + @"|(?<share>\d+) ?% ?((water|brine|oil)\W)?saturat");

    private static Regex Word => field ??= Pattern(@"\p{L}+");
}
