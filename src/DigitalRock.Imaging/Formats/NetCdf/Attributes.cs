namespace DigitalRock.Imaging;

/// <summary>The attributes of a netCDF or HDF5 file, or of one of its arrays. One of another type counts as absent.</summary>
internal sealed class Attributes
{
    private readonly Dictionary<string, double[]> numbers = [];
    private readonly Dictionary<string, Func<string>> texts = [];

    public void Add(string name, StoredType stored, ReadOnlySpan<byte> values) => numbers[name] = stored.Numbers(values);

    public void Add(string name, double[] values) => numbers[name] = values;

    /// <summary>Text is read only when it is asked for, since a file's history may be long.</summary>
    public void Add(string name, Func<string> text) => texts[name] = text;

    public double[] Numbers(string name) => numbers.GetValueOrDefault(name, []);

    public string? Text(string name) => texts.GetValueOrDefault(name)?.Invoke();
}
