using System.Buffers.Binary;

namespace ChargerController.Protocols.Register;

internal enum ReplyProgress
{
    /// <summary>More is to come, or the frame belongs to a reply that has been given up.</summary>
    Pending,
    Complete,
    OutOfSequence,
    BadCrc,

    /// <summary>No request tells which registers these are.</summary>
    Unasked,
}

/// <summary>
/// Puts together the replies of one BMS to one host. A reply is a stream (a length, registers, a CRC) in numbered
/// frames. It does not say which registers it holds, so it is matched to a request.
/// </summary>
internal sealed class ReplyAssembler
{
    public const int MaxRegisters = 126;

    private readonly byte[] _stream = new byte[32 * CanFrame.MaxLength];
    private RegisterRequest? _heard;
    private RegisterRequest? _own;
    private int _ownSinceHeard;
    private bool _hasHeardRequests;
    private bool _isAmbiguous;
    private RegisterRequest _answered;
    private int _nextSequence;

    /// <summary>The first register of the reply that has just been completed.</summary>
    public ushort Start => _answered.Register;

    /// <summary>Notes a request that was heard on the bus.</summary>
    public void Heard(RegisterRequest request)
    {
        _isAmbiguous =
            _heard is { } unanswered && unanswered.Register != request.Register && unanswered.Argument == request.Argument;
        (_heard, _ownSinceHeard, _hasHeardRequests) = (request, 0, true);
    }

    /// <summary>Notes a request of our own. In a replay it gets no answer, so the capture's request goes first for a while.</summary>
    public void Sent(RegisterRequest request) => (_own, _heard) = (request, ++_ownSinceHeard > 1 ? null : _heard);

    public ReplyProgress Take(int sequence, in CanFrame frame)
    {
        var expected = _nextSequence;
        _nextSequence = 0;
        if (
            sequence != 0 ? sequence != expected : expected == 1 && frame.Data == BinaryPrimitives.ReadUInt64LittleEndian(_stream))
        {
            return expected > 0 ? ReplyProgress.OutOfSequence : ReplyProgress.Pending;
        }

        if (sequence == 0 && !TryMatch(frame[0]))
        {
            return ReplyProgress.Unasked;
        }

        BinaryPrimitives.WriteUInt64LittleEndian(_stream.AsSpan(sequence * CanFrame.MaxLength), frame.Data);
        var total = 1 + (2 * _answered.Argument) + ModbusCrc.Length;
        if ((sequence * CanFrame.MaxLength) + frame.Length < total)
        {
            _nextSequence = frame.Length == CanFrame.MaxLength ? sequence + 1 : 0;
            return _nextSequence > 0 ? ReplyProgress.Pending : ReplyProgress.OutOfSequence;
        }

        // Whether the CRC covers the length is unconfirmed, and either way it covers all the values.
        return ModbusCrc.IsSealed(_stream.AsSpan(0, total)) || ModbusCrc.IsSealed(_stream.AsSpan(1, total - 1))
            ? ReplyProgress.Complete
            : ReplyProgress.BadCrc;
    }

    /// <summary>Whether the reply that has just been completed holds all of a field.</summary>
    public bool Holds(RegisterField field) => field.Address >= Start && field.Address + field.Words <= Start + _answered.Argument;

    /// <summary>The data of a field that it <see cref="Holds"/>.</summary>
    public ulong this[RegisterField field] => _stream.AsSpan(1 + (2 * (field.Address - Start))) is var bytes && field.Words == 1
        ? BinaryPrimitives.ReadUInt16LittleEndian(bytes)
        : BinaryPrimitives.ReadUInt32LittleEndian(bytes);

    // Whether the length counts bytes or registers is unconfirmed, and the request settles it.
    private static bool Fits(RegisterRequest? request, int length) =>
        request is { Argument: > 0 and <= MaxRegisters and var count } && (length == 2 * count || length == count);

    // Where no request is ever heard, the four whole blocks are told apart by their lengths.
    private static RegisterRequest? WholeBlockOf(int length)
    {
        foreach (var block in RegisterMap.Blocks)
        {
            if (2 * block.Count == length)
            {
                return new RegisterRequest(block.Start, block.Count);
            }
        }

        return null;
    }

    private bool TryMatch(int length)
    {
        var request = Fits(_heard, length) ? _heard : Fits(_own, length) ? _own : _hasHeardRequests ? null : WholeBlockOf(length);
        var fitsTwo = _isAmbiguous && request == _heard;
        _heard = request == _heard ? null : _heard;
        _answered = request ?? default;
        return request is not null && !fitsTwo;
    }
}
