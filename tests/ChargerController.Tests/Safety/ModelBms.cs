namespace ChargerController.Tests.Safety;

/// <summary>Rules 1-4, 8 and 9: which frames count, what they ask for, and when that is too old.</summary>
internal sealed class ModelBms(Setup setup)
{
    // When Message 1 (at 0) and pages 1, 3 and 4 (at their numbers) were last heard.
    private readonly long?[] _heard = new long?[5];
    private long _lastRequest;

    public RawFrame? Message1 { get; private set; }

    public RawFrame? Page1 { get; private set; }

    public bool NeedsNewRequest { get; set; }

    public bool HasRequest => (Message1 ?? Page1) is not null && !NeedsNewRequest;

    public bool SaysStop => Message1?.Data[4] > 0 || Page1?.Data[4] > 0;

    public int Voltage => Math.Min(Message1?.Word(0) ?? 0xFFFF, Page1?.Word(0) ?? 0xFFFF);

    public int HighestVoltage => Math.Max(Message1?.Word(0) ?? 0, Page1?.Word(0) ?? 0);

    public int Current => Math.Min(Message1?.Word(2) ?? 0xFFFF, Page1?.Word(2) ?? 0xFFFF);

    /// <summary>The instant at which the timeout begins, unless more is heard.</summary>
    public long Deadline => Math.Min(_lastRequest, _heard.Min() ?? long.MaxValue) + setup.Timeout;

    /// <summary>Returns 0 for Message 1, a page's number, or null for a frame that does not count.</summary>
    public int? Hear(RawFrame frame, long arrival)
    {
        var page = PageOf(frame);
        if (page is 0 or 1 or 3 or 4)
        {
            // A frame at exactly 5.000 s comes before the silence is judged.
            ForgetIfSilent(arrival - 1);
            _heard[page.Value] = arrival;
        }

        if (page is 0 or 1)
        {
            (Message1, Page1) = page == 0 ? (frame, Page1) : (Message1, frame);
            (_lastRequest, NeedsNewRequest) = (arrival, false);
        }

        return page;
    }

    public void ForgetIfSilent(long now)
    {
        if (now - _heard.Max() >= setup.Timeout)
        {
            Forget();
        }
    }

    public void Forget()
    {
        Array.Clear(_heard);
        (Message1, Page1) = (null, null);
    }

    private int? PageOf(RawFrame frame)
    {
        if (frame.Kind != FrameKind.Extended)
        {
            return null;
        }

        if (frame.Id == 0x1806E6F4)
        {
            var first = setup.Address == 0xE6 ? 0 : 1;
            var counts = setup.Address is 0xE5 or 0xE6 && frame.Data.Length == 8 && frame.Data[7] >= first && frame.Data[7] <= 5;
            return counts ? frame.Data[7] : null;
        }

        return frame.Id == (0x180600F4 | (setup.Address << 8)) && frame.Data.Length >= (setup.StrictLength ? 8 : 5) ? 0 : null;
    }
}
