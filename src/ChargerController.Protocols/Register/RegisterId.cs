namespace ChargerController.Protocols.Register;

/// <summary>The fields of an id: priority 3 bits, reply 1, destination 7, source 7, function 6, sequence 5.</summary>
internal readonly record struct RegisterId(byte Bms, byte Host, byte Function, bool IsReply, int Sequence = 0)
{
    public const byte DefaultBms = 0x0B;
    public const byte DefaultHost = 0x03;
    public const byte Read = 0x03;
    public const byte Write = 0x10;

    public int Priority { get; init; } = 6;

    public uint Value =>
        (uint)(
            (Priority << 26)
            | (IsReply ? (1 << 25) | (Host << 18) | (Bms << 11) : (Bms << 18) | (Host << 11))
            | (Function << 5)
            | Sequence);

    /// <summary>Which BMS a frame is from or for: by the CRC of a request, or by the usual address in a reply.</summary>
    public static (byte Bms, bool IsFromBms)? Identify(CanFrame frame) =>
        Of(frame) is { } id
        && (id.IsReply ? id.Bms == DefaultBms || id.Host == DefaultHost : RegisterRequest.Decode(frame) is not null)
            ? (id.Bms, id.IsReply)
            : null;

    /// <summary>Null unless it is a read or a write. Other protocols' ids can look like one, so only a CRC makes it certain.</summary>
    public static RegisterId? Of(in CanFrame frame)
    {
        var (to, from, function) = (
            (byte)((frame.Id >> 18) & 0x7F), (byte)((frame.Id >> 11) & 0x7F), (byte)((frame.Id >> 5) & 0x3F));
        var isReply = (frame.Id & (1 << 25)) != 0;
        return frame.IsExtendedData && function is Read or Write
            ? new RegisterId(isReply ? from : to, isReply ? to : from, function, isReply, (int)(frame.Id & 0x1F))
            {
                Priority = (int)(frame.Id >> 26),
            }
            : null;
    }
}
