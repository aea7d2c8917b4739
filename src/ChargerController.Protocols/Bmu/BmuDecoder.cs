using ChargerController.Protocols.Decoding;
using ChargerController.Protocols.Signals;

namespace ChargerController.Protocols.Bmu;

internal sealed class BmuDecoder : IFrameDecoder
{
    private static readonly Dictionary<uint, MessageLayout> ById = BmuMessages
        .All.Concat(MmuMessages.All)
        .ToDictionary(message => message.Id);

    public static IEnumerable<DbcMessage> ForDbc =>
        [
            .. BmuMessages.All.Select(message => new DbcMessage(message, message.Id, message.Name, "BMU", "Charger")),
            .. Enumerable
                .Range(0, MmuMessages.MaxModules)
                .SelectMany(module =>
                    MmuMessages.All.Select(message => new DbcMessage(
                        message, message.Id + (uint)module, $"m{module}_{message.Name}", $"MMU{module}", "BMU"))),
        ];

    /// <summary>The message in a whole frame, of the BMU or of any module.</summary>
    public static MessageLayout? Find(in CanFrame frame) =>
        frame is { IsExtendedData: true, Length: CanFrame.MaxLength, Id: >= 0x18F0_0000 and < 0x18FB_0000 }
            ? ById.GetValueOrDefault((byte)frame.Id < MmuMessages.MaxModules ? frame.Id & ~0xFFu : frame.Id)
            : null;

    public bool TryDecode(in CanFrame frame, DecodedMessage message)
    {
        var layout = Find(frame);
        if (layout is not null)
        {
            message.Fill(layout, (byte)frame.Id, frame);
        }

        return layout is not null;
    }
}
