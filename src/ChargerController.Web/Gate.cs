using System.Net;
using System.Security.Cryptography;
using System.Text;
using ChargerController.Core;
using ChargerController.Core.Configuration;
using ChargerController.Hosting.Configuration;
using Microsoft.AspNetCore.Http;

namespace ChargerController.Web;

/// <summary>Keeps everybody else out: other machines without the token, and web pages that a browser on this one has open.</summary>
internal sealed class Gate
{
    private const int ShortestToken = 16;

    private readonly byte[]? _token;
    private readonly HashSet<string> _names = new(StringComparer.OrdinalIgnoreCase) { "localhost" };

    /// <exception cref="InputException">The address is open to others, and there is no token.</exception>
    public Gate(IPAddress address, Settings settings)
    {
        var isLoopback = IPAddress.IsLoopback(address);
        if (settings.Has(HttpSettings.Token))
        {
            _token =
                settings.Get(HttpSettings.Token) is { Length: >= ShortestToken } token && token.All(c => c is > ' ' and <= '~')
                    ? Encoding.UTF8.GetBytes(token)
                    : throw settings.Refuse(
                        HttpSettings.Token, $"http.token needs {ShortestToken} or more ASCII characters, without spaces.");
        }
        else if (!isLoopback)
        {
            throw new InputException(
                $"--http on {address} is open to other machines, so it needs a token. Set http.token, best in the settings file.");
        }

        _names.UnionWith(isLoopback ? [] : [$"{address}", Environment.MachineName, $"{Environment.MachineName}.local"]);
        _names.UnionWith(
            settings.Has(HttpSettings.Hosts)
                ? settings.Get(HttpSettings.Hosts).Split([',', ' '], StringSplitOptions.RemoveEmptyEntries)
                : []);
    }

    /// <summary>Refuses a request that a foreign page has made, directly or through a name that it has pointed at this machine.</summary>
    public void CheckOrigin(HttpContext context)
    {
        var (host, origin) = (context.Request.Host, context.Request.Headers.Origin);
        var isOurAddress = IPAddress.TryParse(host.Host, out var literal)
            && (IPAddress.IsLoopback(literal) || literal.MapToIPv6().Equals(context.Connection.LocalIpAddress?.MapToIPv6()));
        if (!isOurAddress && !_names.Contains(host.Host))
        {
            throw new RefusedException(
                StatusCodes.Status403Forbidden, "this Host is not ours. If it should be, add it to http.hosts.");
        }

        if (origin.Count > 0 && !string.Equals(origin, $"http://{host}", StringComparison.OrdinalIgnoreCase))
        {
            throw new RefusedException(StatusCodes.Status403Forbidden, "requests from another Origin are refused.");
        }
    }

    /// <summary>For all but the static files, which a link may lead to from anywhere.</summary>
    public void CheckAccess(HttpContext context)
    {
        // A foreign page's image or script carries no Origin.
        if (context.Request.Headers["Sec-Fetch-Site"] == "cross-site")
        {
            throw new RefusedException(StatusCodes.Status403Forbidden, "requests from another site are refused.");
        }

        var given = context.Request.Headers.Authorization.ToString().Split(' ', 2) is [var scheme, var rest]
            && scheme.Equals("Bearer", StringComparison.OrdinalIgnoreCase) ? rest : "";
        if (_token is not null && !CryptographicOperations.FixedTimeEquals(_token, Encoding.UTF8.GetBytes(given)))
        {
            context.Response.Headers.WWWAuthenticate = "Bearer";
            throw new RefusedException(StatusCodes.Status401Unauthorized, "send the token: Authorization: Bearer TOKEN.");
        }
    }
}

/// <summary>Ends a request with this status and a message.</summary>
internal sealed class RefusedException(int status, string message) : Exception(message)
{
    public int Status => status;
}
