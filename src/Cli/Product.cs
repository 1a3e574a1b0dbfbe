using System.Reflection;

namespace Flowsheet.Cli;

internal static class Product
{
    /// <summary>Without the commit that the build adds after a plus sign.</summary>
    public static string Version =>
        typeof(Product).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!
            .InformationalVersion.Split('+')[0];
}
