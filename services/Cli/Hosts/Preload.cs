using PvPipeline.Reference;

namespace PvPipeline.Cli.Hosts;

internal static class Preload
{
    /// <summary>
    /// Indexes the built-in tables on another core while a command starts and reads its files. A failure here comes
    /// again when they are used.
    /// </summary>
    public static void ReferenceTables() =>
        _ = Task.Run(() =>
        {
            Geography.Resolve("");
            Geography.CountyOfZip("");
            return Figures.Default;
        });
}
