namespace ChargerController.Core.Scheduling;

/// <summary>
/// Hands the newest value from one thread to one other through three slots: one being written, one being read and
/// one in between. Neither side ever waits, and the reader never sees half a value.
/// </summary>
internal sealed class Latest<T>(T initial) where T : struct
{
    private const int SlotMask = 3;
    private const int Unread = 4;

    private readonly T[] _slots = [initial, initial, initial];
    private int _writing;
    private int _between = 1;
    private int _reading = 2;

    public void Write(in T value)
    {
        _slots[_writing] = value;
        _writing = Interlocked.Exchange(ref _between, _writing | Unread) & SlotMask;
    }

    public T Read()
    {
        if ((Volatile.Read(ref _between) & Unread) != 0)
        {
            _reading = Interlocked.Exchange(ref _between, _reading) & SlotMask;
        }

        return _slots[_reading];
    }
}
