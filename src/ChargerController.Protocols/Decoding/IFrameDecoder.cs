namespace ChargerController.Protocols.Decoding;

/// <summary>Decodes one protocol's frames. An instance follows one bus, since a frame may make sense only after others.</summary>
internal interface IFrameDecoder
{
    /// <summary>Takes only 29-bit data frames.</summary>
    bool TryDecode(in CanFrame frame, DecodedMessage message);
}
