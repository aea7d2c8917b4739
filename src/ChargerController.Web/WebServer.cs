using System.Net;
using System.Net.Sockets;
using ChargerController.Core;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace ChargerController.Web;

/// <summary>Serves the API and the dashboard. It reads snapshots and posts commands, so no client can hold the control thread up.</summary>
internal sealed class WebServer : IDisposable
{
    public const int MaxConnections = 64;
    public const int MaxBodyBytes = 16 * 1024;

    private readonly WebApplication _app;

    /// <exception cref="DeviceException">The port cannot be used.</exception>
    public WebServer(IPEndPoint endPoint, Gate gate, BenchRemote bench)
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory });
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel =>
        {
            kestrel.Listen(endPoint);
            kestrel.AddServerHeader = false;
            kestrel.Limits.MaxConcurrentConnections = MaxConnections;
            kestrel.Limits.MaxRequestBodySize = MaxBodyBytes;
            kestrel.Limits.RequestHeadersTimeout = TimeSpan.FromSeconds(5);
            kestrel.Limits.KeepAliveTimeout = TimeSpan.FromSeconds(15);
        });
        builder.Services.AddRoutingCore().AddSingleton<IHostLifetime, FollowsTheCharger>();
        _app = builder.Build();
        _app.Use((context, next) => Guard(context, next, gate));
        foreach (var route in Routes.All)
        {
            _app.MapMethods(route.Path, [route.Method], context =>
            {
                if (!route.IsStatic)
                {
                    gate.CheckAccess(context);
                }

                return route.Handle(context, bench);
            });
        }

        try
        {
            _app.Start();
        }
        catch (Exception problem) when (problem is IOException or SocketException)
        {
            throw new DeviceException(
                $"cannot serve HTTP on {endPoint}: {problem.GetBaseException().Message}. Choose another port, or stop the program that has it.");
        }
    }

    public string Url => _app.Urls.First();

    /// <summary>Clients that hold a stream open are not waited for.</summary>
    public void Dispose() =>
        _app.StopAsync(new CancellationToken(canceled: true))
            .ContinueWith(_ => { }, TaskScheduler.Default)
            .Wait(TimeSpan.FromSeconds(1));

    private static async Task Guard(HttpContext context, RequestDelegate next, Gate gate)
    {
        var headers = context.Response.Headers;
        headers.ContentSecurityPolicy = "default-src 'self'; img-src data:; frame-ancestors 'none'";
        headers.XContentTypeOptions = "nosniff";
        headers.CacheControl = "no-store";
        try
        {
            gate.CheckOrigin(context);
            await next(context).ConfigureAwait(false);
            if (context.Response is
                { HasStarted: false, StatusCode: StatusCodes.Status404NotFound or StatusCodes.Status405MethodNotAllowed })
            {
                throw new RefusedException(
                    context.Response.StatusCode, "there is no such route or method. /openapi.json lists them.");
            }
        }
        catch (Exception problem)
            when (problem is RefusedException or InputException or BadHttpRequestException && !context.Response.HasStarted)
        {
            context.Response.StatusCode = (problem as RefusedException)?.Status
                ?? (problem as BadHttpRequestException)?.StatusCode
                ?? StatusCodes.Status400BadRequest;
            await context
                .WriteJson(json => json.Object(() => json.WriteString("error", UserText.Printable(problem.Message))))
                .ConfigureAwait(false);
        }
    }

    /// <summary>Signals are for the charger's own host, which closes the output first.</summary>
    private sealed class FollowsTheCharger : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
