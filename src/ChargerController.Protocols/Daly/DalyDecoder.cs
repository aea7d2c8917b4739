using ChargerController.Protocols.Decoding;
using ChargerController.Protocols.Signals;

namespace ChargerController.Protocols.Daly;

/// <summary>Decodes requests and replies. It learns from each BMS how it numbers its frames, and where its cells and sensors end.</summary>
internal sealed class DalyDecoder : IFrameDecoder
{
    private static readonly Signal Asked = new("data_id", BitField.Byte(0))
    {
        Meanings = DalyMessages
            .All.DistinctBy(DalyMessages.DataId)
            .ToDictionary(message => (int)DalyMessages.DataId(message), message => message.Name),
    };

    private static readonly MessageLayout Request = new(DalyMessages.Protocol, "request", 0, Asked);

    private readonly Unit[] _units = new Unit[DalyId.LowestHost];

    public bool TryDecode(in CanFrame frame, DecodedMessage message)
    {
        if (DalyId.Of(frame) is not { } id || (id.IsReply && frame.Length < CanFrame.MaxLength))
        {
            return false;
        }

        if (!id.IsReply)
        {
            message.Begin(Request, id.Bms);
            message.Add(Asked, id.DataId);
            return true;
        }

        ref var unit = ref _units[id.Bms];
        var layout = DalyMessages.Of(id.DataId);
        if (layout == DalyMessages.Cells[0])
        {
            return TryDecodeSeries(DalyMessages.Cells, unit.CellCount, ref unit.CellsCountFromZero, id.Bms, frame, message);
        }

        if (layout == DalyMessages.Temperatures[0])
        {
            return TryDecodeSeries(
                DalyMessages.Temperatures, unit.SensorCount, ref unit.SensorsCountFromZero, id.Bms, frame, message);
        }

        if (layout == DalyMessages.Counts)
        {
            (unit.CellCount, unit.SensorCount) = (
                (int)DalyMessages.CellCount.Read(frame.Data), (int)DalyMessages.SensorCount.Read(frame.Data));
        }

        message.Fill(layout, id.Bms, frame, layout == DalyMessages.Balancing ? unit.CellCount : null);
        return true;
    }

    // The slots past the count hold left-over data that looks real.
    private static bool TryDecodeSeries(
        MessageLayout[] series, int? count, ref bool countsFromZero, byte bms, in CanFrame frame, DecodedMessage message)
    {
        countsFromZero |= frame[0] == 0;
        var index = frame[0] - (countsFromZero ? 0 : 1);
        if (index < series.Length)
        {
            message.Fill(series[index], bms, frame, count - (index * series[0].Signals.Length));
        }

        return index < series.Length;
    }

    private struct Unit
    {
        public int? CellCount;
        public int? SensorCount;
        public bool CellsCountFromZero;
        public bool SensorsCountFromZero;
    }
}
