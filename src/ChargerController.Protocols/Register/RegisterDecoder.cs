using System.Runtime.InteropServices;
using ChargerController.Protocols.Decoding;
using ChargerController.Protocols.Signals;

namespace ChargerController.Protocols.Register;

/// <summary>Decodes requests, and each reply at its last frame.</summary>
internal sealed class RegisterDecoder : IFrameDecoder
{
    private static readonly MessageLayout ReadLayout = new(
        RegisterMap.Protocol, "read", 0, RegisterRequest.RegisterSignal, RegisterRequest.CountSignal);
    private static readonly MessageLayout CommandLayout = new(RegisterMap.Protocol, "command", 0, RegisterRequest.CommandSignal);

    private readonly Dictionary<(byte Bms, byte Host), ReplyAssembler> _replies = [];

    public bool TryDecode(in CanFrame frame, DecodedMessage message)
    {
        if (RegisterId.Of(frame) is not { } id)
        {
            return false;
        }

        if (!id.IsReply)
        {
            return RegisterRequest.Decode(frame) is { } request && TryDecode(request, id, message);
        }

        var reply = Replies(id);
        if (id.Function != RegisterId.Read
            || reply.Take(id.Sequence, frame) != ReplyProgress.Complete
            || RegisterMap.BlockOf(reply.Start) is not { } block)
        {
            return false;
        }

        message.Begin(block.Layout, id.Bms);
        foreach (var field in block.Fields)
        {
            foreach (var signal in reply.Holds(field) ? field.Signals : [])
            {
                message.Add(signal, reply[field]);
            }
        }

        return true;
    }

    private bool TryDecode(RegisterRequest request, RegisterId id, DecodedMessage message)
    {
        if (!request.IsCommand && id.Function != RegisterId.Read)
        {
            return false;
        }

        if (!request.IsCommand)
        {
            Replies(id).Heard(request);
        }

        message.Fill(request.IsCommand ? CommandLayout : ReadLayout, id.Bms, CanFrame.Extended(0, request.Data));
        return true;
    }

    private ReplyAssembler Replies(RegisterId id) =>
        CollectionsMarshal.GetValueRefOrAddDefault(_replies, (id.Bms, id.Host), out _) ??= new ReplyAssembler();
}
