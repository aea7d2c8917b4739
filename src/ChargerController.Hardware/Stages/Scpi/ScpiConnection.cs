using System.Diagnostics;
using System.Net.Sockets;
using System.Text;
using ChargerController.Core.Time;

namespace ChargerController.Hardware.Stages.Scpi;

/// <summary>Lines to and from a supply. One thread asks; any may send, even while a reply is awaited.</summary>
internal sealed class ScpiConnection(Socket socket, string name) : IDisposable
{
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);

    private const int MaxReplyLength = 1024;

    private readonly Lock _writing = new();

    public void Send(params string[] commands)
    {
        try
        {
            lock (_writing)
            {
                foreach (var command in commands)
                {
                    socket.Send(Encoding.ASCII.GetBytes($"{command}\n"));
                }
            }
        }
        catch (SocketException problem)
        {
            throw Lost(problem.Message);
        }
    }

    public string Ask(string query)
    {
        Send(query);
        var asked = Stopwatch.GetTimestamp();
        var reply = new byte[MaxReplyLength];
        for (var length = 0; length < reply.Length;)
        {
            length += Receive(reply.AsSpan(length), Patience - Stopwatch.GetElapsedTime(asked), query);
            var text = Encoding.ASCII.GetString(reply, 0, length);
            if (text.EndsWith('\n') && text.Trim().Length > 0)
            {
                return text.Trim();
            }
        }

        throw new IOException($"the supply at {name} answered {query} with more than {MaxReplyLength} bytes");
    }

    public void Dispose() => socket.Dispose();

    private int Receive(Span<byte> room, TimeSpan left, string query)
    {
        try
        {
            if (!socket.Poll(left > TimeSpan.Zero ? left : TimeSpan.Zero, SelectMode.SelectRead))
            {
                throw new IOException($"the supply at {name} has not answered {query} in {Patience.InWords()}");
            }

            return socket.Receive(room) is > 0 and var count ? count : throw Lost("it closed the connection");
        }
        catch (SocketException problem)
        {
            throw Lost(problem.Message);
        }
    }

    private IOException Lost(string why) => new($"lost the supply at {name}: {why}");
}
