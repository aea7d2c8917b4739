using ChargerController.Core.Configuration;

namespace ChargerController.Hosting.Configuration;

/// <summary>The <c>http.*</c> settings.</summary>
internal static class HttpSettings
{
    public static readonly Setting<string> Token = new("http.token", Values.Text);
    public static readonly Setting<string> Hosts = new("http.hosts", Values.Text);

    public static IEnumerable<Setting> Keys => [Token, Hosts];
}
