using ChargerController.Protocols.Register;
using ChargerController.Tests.Support;
using static ChargerController.Protocols.Register.ReplyProgress;

namespace ChargerController.Tests.Protocols;

/// <summary>Which request a reply of the register protocol belongs to.</summary>
internal sealed class ReplyAssemblerTests
{
    private static readonly RegisterRequest TwoCells = new(0x800, 2);
    private static readonly RegisterRequest TwoSensors = new(0xC00, 2);
    private static readonly int[] WholeBlock = [1, 2, 3, 4, 5];

    private readonly ReplyAssembler _reply = new();

    [TestCase(1, 0x800)]
    [TestCase(2, 0xC00)]
    public void A_request_that_was_heard_goes_before_ours_until_we_have_asked_twice(int times, int register)
    {
        _reply.Heard(TwoCells);
        for (var i = 0; i < times; i++)
        {
            _reply.Sent(TwoSensors);
        }

        Assert.That((Take([1, 2]), (int)_reply.Start), Is.EqualTo((Complete, register)));
    }

    [Test]
    public void A_request_is_answered_once_and_outlasts_a_reply_that_does_not_fit()
    {
        _reply.Heard(TwoCells);

        Assert.That(new[] { Take([1, 2, 3], 0), Take([1, 2]), Take([1, 2]) }, Is.EqualTo(new[] { Unasked, Complete, Unasked }));
    }

    [Test]
    public void A_whole_block_is_known_by_its_length_only_where_no_request_is_ever_heard()
    {
        Assert.That((Take(WholeBlock), (int)_reply.Start), Is.EqualTo((Complete, 0xC00)));

        _reply.Heard(TwoCells);
        Assert.That(Take(WholeBlock, 0), Is.EqualTo(Unasked));
    }

    [TestCase(new[] { 0, 0 }, OutOfSequence)]
    [TestCase(new[] { 1 }, Pending)]
    public void A_repeated_frame_ends_a_reply_and_a_stray_one_is_no_news(int[] order, ReplyProgress progress) =>
        Assert.That(Take(WholeBlock, order), Is.EqualTo(progress));

    [Test]
    public void Half_a_field_is_not_held()
    {
        _reply.Heard(new RegisterRequest(0x400, 3));
        Take([1, 2, 3]);

        Assert.That((_reply.Holds(RegisterMap.Current), _reply.Holds(RegisterMap.Remaining)), Is.EqualTo((true, false)));
    }

    private ReplyProgress Take(int[] values, params int[] order)
    {
        var frames = RegisterFrames.Reply(values);
        var sequences = order.Length > 0 ? order : Enumerable.Range(0, frames.Length);
        return sequences.Select(sequence => _reply.Take(sequence, Rig.Frame(frames[sequence]))).ToList()[^1];
    }
}
