using System.Runtime.InteropServices;

namespace ChargerController.Cli.Commands;

/// <summary>Turns the signals that would end the process into a request to finish in good order.</summary>
internal sealed class Interruption : IDisposable
{
    // The numbers are Linux's SIGUSR2, SIGALRM, SIGXCPU and SIGPWR.
    private static readonly PosixSignal[] Signals =
    [
        PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP, PosixSignal.SIGQUIT,
        .. (OperatingSystem.IsLinux() ? [12, 14, 24, 30] : Array.Empty<int>()).Select(number => (PosixSignal)number),
    ];

    private readonly CancellationTokenSource _source = new();
    private readonly PosixSignalRegistration[] _registrations;

    /// <param name="patience">After this long the process ends anyway, since it may be blocked on a pipe.</param>
    /// <param name="status">The exit status then.</param>
    public Interruption(TimeSpan patience, int status) => _registrations =
    [
        .. Signals.Select(signal =>
            PosixSignalRegistration.Create(signal, context =>
            {
                context.Cancel = true;
                _source.Cancel();
                Task.Delay(patience).ContinueWith(_ => Environment.Exit(status), TaskScheduler.Default);
            })),
    ];

    public CancellationToken Token => _source.Token;

    // The source is left for the collector: a signal that is being handled may still cancel it.
    public void Dispose() => Array.ForEach(_registrations, registration => registration.Dispose());
}
