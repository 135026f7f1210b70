using System.Buffers.Binary;
using Google.Protobuf;
using MstReopt.Storage;
using MstReopt.Storage.Codec;
using MstReopt.V1;

namespace MstReopt.Grpc.Sessions.Transfer;

/// <summary>
/// An export is a signature and then frames, each with its length before it. The first frame describes the session, and
/// the rest are the chunks of a snapshot, exactly as a store keeps them.
/// </summary>
internal static class ExportFormat
{
    public const int LengthBytes = sizeof(uint);

    /// <summary>Its last byte is the version.</summary>
    public static ReadOnlySpan<byte> Signature => "MSTREOPT\0\u0001"u8;

    public static IEnumerable<ExportSessionResponse> Write(Session session, SessionImage image)
    {
        var description = new ByteWriter();
        description.WriteBytes(session.ToByteArray());
        uint checksum = 0;
        var first = Checksum.Seal(description, ref checksum);
        yield return new() { Session = session, Data = Frame(first, before: Signature) };
        foreach (var chunk in SnapshotWriter.Encode(image))
        {
            yield return new() { Data = Frame(chunk, before: []) };
        }
    }

    public static Session ReadDescription(ReadOnlySpan<byte> frame)
    {
        uint checksum = 0;
        return Session.Parser.ParseFrom(
            new ByteReader(Checksum.Unseal(frame, ref checksum, "the description")).ReadBytes());
    }

    private static ByteString Frame(byte[] body, ReadOnlySpan<byte> before)
    {
        byte[] bytes = [.. before, .. new byte[LengthBytes], .. body];
        BinaryPrimitives.WriteInt32LittleEndian(bytes.AsSpan(before.Length), body.Length);
        return UnsafeByteOperations.UnsafeWrap(bytes);
    }
}
