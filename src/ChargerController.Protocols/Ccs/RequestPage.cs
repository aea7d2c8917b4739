using ChargerController.Protocols.Signals;

namespace ChargerController.Protocols.Ccs;

/// <summary>Page 1 (Message 10): a request as in Message 1, and the most that a station may draw from the pack.</summary>
internal readonly record struct RequestPage(ChargeRequest Request, Amps DischargeLimit)
{
    public const int Number = 1;

    private static readonly Signal DischargeLimitSignal = new("discharge_limit", BitField.Byte(5), "A", 10);

    public static readonly MessageLayout Layout = Page.Layout(Number, [.. ChargeRequest.Signals, DischargeLimitSignal]);

    public static RequestPage Decode(ulong data) => new(ChargeRequest.Decode(data), new Amps(DischargeLimitSignal.Read(data)));

    public ulong Encode() => Request.Encode() | DischargeLimitSignal.Encode(DischargeLimit.Value) | Page.Number.Encode(Number);
}
