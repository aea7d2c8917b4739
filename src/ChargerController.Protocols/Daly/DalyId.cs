namespace ChargerController.Protocols.Daly;

/// <summary>A Daly id: <c>18</c>, the data id, the destination, the source. A BMS's address is below 0x20, and a host's is not.</summary>
internal readonly record struct DalyId(byte DataId, byte Bms, byte Host, bool IsReply)
{
    public const byte DefaultBms = 0x01;
    public const byte DefaultHost = 0x40;
    public const byte LowestHost = 0x20;

    public uint Value => 0x1800_0000u | ((uint)DataId << 16) | (uint)(IsReply ? (Host << 8) | Bms : (Bms << 8) | Host);

    public static DalyId? Of(in CanFrame frame)
    {
        var (dataId, to, from) = ((byte)(frame.Id >> 16), (byte)(frame.Id >> 8), (byte)frame.Id);
        return !frame.IsExtendedData || frame.Id >> 24 != 0x18 || dataId is not (0x50 or (>= 0x90 and <= 0x98)) ? null
            : from is > 0 and < LowestHost && to >= LowestHost ? new DalyId(dataId, from, to, IsReply: true)
            : to is > 0 and < LowestHost && from >= LowestHost ? new DalyId(dataId, to, from, IsReply: false)
            : null;
    }
}
