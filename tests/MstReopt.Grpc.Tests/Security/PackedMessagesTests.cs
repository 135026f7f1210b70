using System.Buffers.Binary;
using System.IO.Compression;
using Grpc.Core;
using MstReopt.Grpc.Security;

namespace MstReopt.Grpc.Tests.Security;

public sealed class PackedMessagesTests
{
    private readonly PackedMessages _gzip = PackedMessages.Of("gzip", maxBytes: 100_000)!;

    [Theory]
    [InlineData(0, 0)]
    [InlineData(54_321, 54_321)]
    [InlineData(200_000, 100_000)]
    public void A_whole_message_is_measured_up_to_the_limit(int size, int measured)
    {
        using var packed = new MemoryStream();
        using (var packing = new GZipStream(packed, CompressionLevel.Fastest))
        {
            packing.Write(new byte[size]);
        }

        byte[] frame = Frame(packed.ToArray());

        Assert.Equal(measured, _gzip.SizeOfFirst(new([.. frame, .. frame])));
        Assert.All(Enumerable.Range(0, frame.Length), cut => Assert.Equal(0, _gzip.SizeOfFirst(new(frame[..cut]))));
        Assert.Equal(0, _gzip.SizeOfFirst(new([0, .. frame[1..]])));
    }

    [Fact]
    public void A_message_that_is_not_what_its_encoding_says_is_the_caller_s_fault()
    {
        var refusal = Assert.Throws<RpcException>(() => _gzip.SizeOfFirst(new(Frame([.. "not gzip at all"u8]))));

        Assert.Equal(StatusCode.InvalidArgument, refusal.StatusCode);
    }

    private static byte[] Frame(byte[] message)
    {
        byte[] frame = [1, 0, 0, 0, 0, .. message];
        BinaryPrimitives.WriteInt32BigEndian(frame.AsSpan(1), message.Length);
        return frame;
    }
}
