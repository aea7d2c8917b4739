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

    private readonly byte[]? _authorization;
    private readonly bool _isLoopback;
    private readonly HashSet<string> _names = new(StringComparer.OrdinalIgnoreCase) { "localhost" };

    /// <exception cref="InputException">The address is open to others, and there is no token.</exception>
    public Gate(IPAddress address, Settings settings)
    {
        _isLoopback = IPAddress.IsLoopback(address);
        if (settings.Has(HttpSettings.Token))
        {
            _authorization =
                settings.Get(HttpSettings.Token) is { Length: >= ShortestToken } token && token.All(c => c is > ' ' and <= '~')
                    ? Encoding.UTF8.GetBytes($"Bearer {token}")
                    : throw settings.Refuse(
                        HttpSettings.Token, $"http.token needs {ShortestToken} or more ASCII characters, without spaces.");
        }
        else if (!_isLoopback)
        {
            throw new InputException(
                $"--http on {address} is open to other machines, so it needs a token. Set http.token, best in the settings file.");
        }

        _names.UnionWith(_isLoopback ? [] : [Environment.MachineName, $"{Environment.MachineName}.local"]);
        _names.UnionWith(
            settings.Has(HttpSettings.Hosts)
                ? settings.Get(HttpSettings.Hosts).Split([',', ' '], StringSplitOptions.RemoveEmptyEntries)
                : []);
    }

    /// <summary>Refuses a request that a foreign page has made, directly or through a name that it has pointed at this machine.</summary>
    public void CheckOrigin(HttpContext context)
    {
        var (host, origin) = (context.Request.Host, context.Request.Headers.Origin);
        var isOurs = IPAddress.TryParse(host.Host, out var literal)
            ? IPAddress.IsLoopback(literal)
                || (!_isLoopback && literal.MapToIPv6().Equals(context.Connection.LocalIpAddress?.MapToIPv6()))
            : _names.Contains(host.Host);
        if (!isOurs)
        {
            throw new RefusedException(
                StatusCodes.Status403Forbidden, "this Host is not ours. If it should be, add it to http.hosts.");
        }

        if (origin.Count > 0 && !string.Equals(origin, $"http://{host}", StringComparison.OrdinalIgnoreCase))
        {
            throw new RefusedException(StatusCodes.Status403Forbidden, "requests from another Origin are refused.");
        }
    }

    public void CheckToken(HttpContext context)
    {
        if (_authorization is not null
            && !CryptographicOperations.FixedTimeEquals(
                _authorization, Encoding.UTF8.GetBytes(context.Request.Headers.Authorization.ToString())))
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
