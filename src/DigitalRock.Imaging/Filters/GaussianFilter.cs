namespace DigitalRock.Imaging;

/// <summary>A Gaussian blur, cut off at three standard deviations. It keeps no edge, and serves for comparison.</summary>
/// <param name="Sigma">The standard deviation, in voxels.</param>
internal sealed record GaussianFilter(double Sigma) : Filter
{
    public override int Halo => (int)Math.Ceiling(3 * Sigma);

    protected override PlaneStream Chain(PlaneStream source) => source.Blurred(Sigma, Halo);
}
