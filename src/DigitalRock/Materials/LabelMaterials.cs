using System.Globalization;
using DigitalRock.Imaging;
using DigitalRock.Materials;

namespace DigitalRock;

/// <summary>The material of each label. It needs no voxels, so that mistakes show before a scan is read.</summary>
public sealed class LabelMaterials
{
    private readonly Dictionary<int, Material> named = [];
    private readonly Material? solid;

    /// <summary>Label 0 is the pore and all others are <paramref name="solid"/>, or quartz, until the indexer says otherwise.</summary>
    public LabelMaterials(Material? solid = null)
    {
        this.solid = solid;
        if (solid is { IsPoreSpace: true })
        {
            throw new InputException($"The solid '{solid.Name}' has next to no shear modulus, like a fluid (Poisson ratio 0.5). "
                + "Check that K and G are both in GPa. A label of fluid is --phase LABEL:water.");
        }
    }

    internal LabelMaterials(string? solid, IReadOnlyList<string> phases)
        : this(solid is null ? null : Material.Parse(solid))
    {
        foreach (string phase in phases)
        {
            if (phase.Split(':', 2) is not [var label, var material]
                || !byte.TryParse(label, CultureInfo.InvariantCulture, out byte number))
                throw new InputException(
                    $"The phase '{phase}' is not LABEL:MATERIAL with a label from 0 to 255, such as 2:calcite or 255:pore.");
            if (!named.TryAdd(number, Material.Parse(material)))
                throw new InputException($"Label {number} is given two materials. Keep one.");
        }
    }

    /// <summary>Label 0 is the pore, and labels 1, 2 and so on are these.</summary>
    internal static LabelMaterials AfterPore(IEnumerable<Material> materials)
    {
        var all = new LabelMaterials();
        foreach (var (index, material) in materials.Index())
            all.named[index + 1] = material;
        return all;
    }

    internal IEnumerable<int> NamedLabels => named.Keys;

    /// <summary>Whether it is said what the labels without a phase are made of.</summary>
    internal bool NamesSolid => solid is not null;

    internal bool NamesFluid => named.Values.Append(solid).Any(material => material is { HoldsFluid: true });

    /// <summary>Label 0 is the pore unless it has a material of its own or another label is named the pore.</summary>
    internal bool ZeroIsPoreByDefault => !named.ContainsKey(0) && !named.Values.Any(material => material.Moduli == default);

    internal LabelSet SolidLabels => new(label => !this[label].IsPoreSpace);

    /// <summary>The material of a label from 0 to 255. If another label is made the pore, label 0 is solid.</summary>
    public Material this[int label]
    {
        get => named.GetValueOrDefault(label) ?? (label == 0 && ZeroIsPoreByDefault ? Minerals.Pore : solid ?? Minerals.Quartz);
        init => named[label is >= 0 and <= byte.MaxValue ? label : throw new InputException($"Labels run from 0 to 255, not to {label}.")] = value;
    }
}
