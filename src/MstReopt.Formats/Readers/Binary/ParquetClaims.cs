using Parquet.Meta;

namespace MstReopt.Formats.Readers.Binary;

/// <summary>
/// Walks the Thrift structures of a Parquet file before the library does. That allocates as much as they claim, and
/// reads each field as the specification's type whatever its own, so a wrong one would send it through arbitrary bytes.
/// </summary>
internal sealed class ParquetClaims(Stream file, ReadContext context)
{
    public const string Format = "a Parquet file";

    private const int BytesPerFooterByte = 40;

    private long _end;

    public void CheckFooter()
    {
        Span<byte> tail = stackalloc byte[8];
        file.Position = Math.Max(0, file.Length - tail.Length);
        file.ReadAtLeast(tail, tail.Length, throwOnEndOfStream: false);
        var length = BitConverter.ToUInt32(tail);
        Require(tail.EndsWith("PAR1"u8) && length < file.Length - 8 && length <= context.Limits.MaxLineBytes);
        context.Budget.Take(BytesPerFooterByte * length);
        (_end, file.Position) = (file.Length - 8, file.Length - 8 - length);
        ReadStruct(ThriftShape.FileMetaData, depth: 0, new long[2, 4]);
        file.Position = 0;
    }

    /// <summary>
    /// The bytes of a column's pages once unpacked, and how many values they hold, a dictionary's too.
    /// </summary>
    public (long Bytes, long Values) CheckPages(ColumnMetaData column)
    {
        var start = column.DictionaryPageOffset is > 0 and var first
            ? Math.Min(first, column.DataPageOffset)
            : column.DataPageOffset;
        _end = start + column.TotalCompressedSize;
        Require(start > 0 && _end >= start && _end <= file.Length);
        long bytes = 0, values = 0;
        for (file.Position = start; file.Position < _end;)
        {
            var numbers = new long[2, 4];
            ReadStruct(ThriftShape.PageHeader, depth: 0, numbers);
            var (unpacked, packed, count) = (numbers[0, 2], numbers[0, 3], numbers[1, 1]);
            Require(unpacked is >= 0 and <= int.MaxValue && count is >= 0 and <= int.MaxValue);
            Skip(packed);
            (bytes, values) = (bytes + unpacked, values + count);
        }

        Require(values >= column.NumValues);
        return (bytes, values);
    }

    /// <param name="numbers">Gets the whole numbers in the first fields of the two outermost levels.</param>
    private void ReadStruct(ThriftShape shape, int depth, long[,] numbers)
    {
        for (long field = 0, header; (header = ReadByte()) != 0;)
        {
            field = header >> 4 == 0 ? ReadSigned() : field + (header >> 4);
            var number = ReadField(shape, field, ThriftShape.KindOf((int)header & 15), depth, numbers);
            if (depth < 2 && field < 4)
            {
                numbers[depth, field] = number;
            }
        }
    }

    private long ReadField(ThriftShape owner, long field, ThriftType type, int depth, long[,] numbers)
    {
        Require(field is > 0 and <= short.MaxValue);
        if (field <= owner.Parts.Length)
        {
            Require(type == owner.Parts[field - 1].Type);
            return ReadValue(owner.Parts[field - 1], depth, numbers);
        }

        // The library can skip a later version's field only if that holds no other.
        if (type == ThriftType.Struct)
        {
            Require(ReadByte() == 0);
            return 0;
        }

        Require(type != ThriftType.List);
        return ReadValue(new(type), depth, numbers);
    }

    private long ReadValue(ThriftShape shape, int depth, long[,] numbers)
    {
        switch (shape.Type)
        {
            case ThriftType.Long:
                return ReadSigned();
            case ThriftType.Byte or ThriftType.Double:
                Skip(shape.Type == ThriftType.Byte ? 1 : sizeof(double));
                break;
            case ThriftType.Binary:
                Skip((long)ReadUnsigned());
                break;
            case ThriftType.List:
                var header = ReadByte();
                for (var left = header >> 4 == 15 ? ReadUnsigned() : (ulong)header >> 4; left > 0; left--)
                {
                    ReadValue(shape.Parts[0], depth + 1, numbers);
                }

                break;
            case ThriftType.Struct:
                ReadStruct(shape, depth + 1, numbers);
                break;
            default:
                Require(shape.Type == ThriftType.True);
                break;
        }

        return 0;
    }

    private long ReadSigned()
    {
        var zigzag = ReadUnsigned();
        return (long)(zigzag >> 1) ^ -(long)(zigzag & 1);
    }

    private ulong ReadUnsigned()
    {
        var value = 0UL;
        for (int shift = 0, next = 0x80; next >= 0x80; shift += 7)
        {
            Require(shift < 64);
            value |= (ulong)((next = ReadByte()) & 0x7f) << shift;
        }

        return value;
    }

    private int ReadByte()
    {
        Require(file.Position < _end);
        return file.ReadByte();
    }

    private void Skip(long bytes)
    {
        Require(bytes >= 0 && bytes <= _end - file.Position);
        file.Position += bytes;
    }

    private void Require(bool holds)
    {
        if (!holds)
        {
            throw LibraryFaults.Damaged(context, Format);
        }
    }
}
