using System.Buffers.Binary;

namespace ChargerController.Protocols.Register;

/// <summary>CRC-16/MODBUS, which is sent low byte first.</summary>
internal static class ModbusCrc
{
    public const int Length = 2;

    public static ushort Of(ReadOnlySpan<byte> bytes)
    {
        var crc = 0xFFFF;
        foreach (var next in bytes)
        {
            crc ^= next;
            for (var bit = 0; bit < 8; bit++)
            {
                crc = (crc >> 1) ^ ((crc & 1) * 0xA001);
            }
        }

        return (ushort)crc;
    }

    /// <summary>Puts the CRC of the other bytes into the last two.</summary>
    public static void Seal(Span<byte> bytes) => BinaryPrimitives.WriteUInt16LittleEndian(bytes[^Length..], Of(bytes[..^Length]));

    public static bool IsSealed(ReadOnlySpan<byte> bytes) =>
        BinaryPrimitives.ReadUInt16LittleEndian(bytes[^Length..]) == Of(bytes[..^Length]);
}
