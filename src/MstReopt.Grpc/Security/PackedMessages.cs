using System.Buffers;
using System.IO.Compression;

namespace MstReopt.Grpc.Security;

/// <summary>Measures a call's compressed messages before gRPC unpacks them, to as much as a thousandfold.</summary>
/// <param name="maxBytes">Counting stops here, since gRPC refuses a larger message.</param>
internal sealed class PackedMessages(Func<Stream, Stream> unpack, int maxBytes)
{
    /// <summary>Null if that <c>grpc-encoding</c> packs nothing, or is one that gRPC refuses.</summary>
    public static PackedMessages? Of(string? encoding, int maxBytes) => encoding switch
    {
        "gzip" => new(packed => new GZipStream(packed, CompressionMode.Decompress), maxBytes),
        "deflate" => new(packed => new ZLibStream(packed, CompressionMode.Decompress), maxBytes),
        _ => null,
    };

    /// <summary>The unpacked size of the first of these messages. 0 unless it is whole and compressed.</summary>
    /// <exception cref="global::Grpc.Core.RpcException">It cannot be unpacked.</exception>
    public long SizeOfFirst(ReadOnlySequence<byte> frames)
    {
        var frame = new SequenceReader<byte>(frames);
        if (!frame.IsNext(1, advancePast: true)
            || !frame.TryReadBigEndian(out int length) || length < 0
            || !frame.TryReadExact(length, out ReadOnlySequence<byte> message))
        {
            return 0;
        }

        try
        {
            using Stream unpacked = unpack(new MemoryStream(message.ToArray()));
            return Count(unpacked);
        }
        catch (InvalidDataException)
        {
            throw Refusal.Unreadable("It is not compressed as its grpc-encoding says.");
        }
    }

    private long Count(Stream unpacked)
    {
        Span<byte> scratch = stackalloc byte[8 << 10];
        long size = 0;
        while (size < maxBytes && unpacked.Read(scratch) is > 0 and var count)
        {
            size += count;
        }

        return Math.Min(size, maxBytes);
    }
}
