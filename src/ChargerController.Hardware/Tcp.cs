using System.Net.Sockets;

namespace ChargerController.Hardware;

internal static class Tcp
{
    private const int TcpLevel = 6;
    private const int UserTimeout = 18;

    /// <summary>A blocking socket on which connecting, reading and writing each give up after <paramref name="patience"/>.</summary>
    /// <exception cref="SocketException">It could not connect.</exception>
    public static Socket Connect(string host, int port, TimeSpan patience)
    {
        var milliseconds = (int)patience.TotalMilliseconds;
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp)
        {
            NoDelay = true,
            ReceiveTimeout = milliseconds,
            SendTimeout = milliseconds,
        };
        try
        {
            if (OperatingSystem.IsLinux())
            {
                // Otherwise what was written before a cable was pulled is delivered minutes later.
                socket.SetRawSocketOption(TcpLevel, UserTimeout, BitConverter.GetBytes(milliseconds));
            }

            // On Linux the send timeout bounds this too.
            socket.Connect(host, port);
            return socket;
        }
        catch (Exception problem)
        {
            socket.Dispose();
            throw problem is SocketException known
                ? new SocketException((int)known.SocketErrorCode)
                : new SocketException((int)SocketError.HostNotFound);
        }
    }
}
