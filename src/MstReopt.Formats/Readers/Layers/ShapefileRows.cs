using System.Buffers.Binary;
using System.Text;
using System.Text.Unicode;
using MstReopt.Formats.Geometry;
using MstReopt.Formats.Tables;
using MstReopt.Formats.Text;
using NetTopologySuite.IO.Esri.Dbf;
using NetTopologySuite.IO.Esri.Shapefiles.Readers;
using NetTopologySuite.IO.Esri.Shp;
using NetTopologySuite.IO.Esri.Shp.Readers;

namespace MstReopt.Formats.Readers.Layers;

/// <summary>The features of a Shapefile, with the attributes of its .dbf file.</summary>
internal sealed class ShapefileRows : LayerRows
{
    private const string Format = "a Shapefile";
    private const int HeaderBytes = 100, CodePageAt = 29, MostSideBytes = 64 << 10;

    private readonly ReadContext _context;
    private readonly ShpReader _shapes;
    private readonly DbfReader? _attributes;
    private readonly bool _guessesEncoding;

    public ShapefileRows(BinaryFile file)
        : base(file.Context)
    {
        _context = file.Context;
        var count = CountRecords(file.Bytes);
        IsInDegrees = ReferenceSystems.IsInDegrees(ReadSideFile(file, ".prj"));
        var options = new ShapefileReaderOptions { GeometryBuilderMode = GeometryBuilderMode.IgnoreInvalidShapes };
        _shapes = Guard(() => Shp.OpenRead(file.Bytes, options));
        if (file.Companion(".dbf") is not { } table)
        {
            _context.Warn(DiagnosticKind.Columns, "The Shapefile came without its .dbf file, so it has no attributes; "
                + "give the .shp file's path, or a zip archive of all its files.");
            return;
        }

        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        var named = _context.Options.Encoding ?? ReadSideFile(file, ".cpg").Trim();
        var encoding = named == "" ? null : Encodings.Named(char.IsAsciiDigit(named[0]) ? $"windows-{named}" : named);
        table.Position = CodePageAt;
        _guessesEncoding = encoding is null && table.ReadByte() is 0 or 0x57;
        table.Position = 0;
        _attributes = Guard(() => new DbfReader(table, _guessesEncoding ? Encoding.Latin1 : encoding));
        if (_attributes.RecordCount != count)
        {
            throw _context.FileError(
                $"has {Prose.Count(count, "shape")} and {_attributes.RecordCount:N0} rows in its .dbf file");
        }
    }

    protected override IEnumerable<string> Titles => _attributes?.Fields.Select(column => Decoded(column.Name)) ?? [];

    public override void Dispose()
    {
        _shapes.Dispose();
        _attributes?.Dispose();
        base.Dispose();
    }

    protected override bool ReadShape(Shape shape) => Guard(() =>
    {
        for (var isDeleted = false; _shapes.Read();)
        {
            if (_attributes?.Read(out isDeleted) == false)
            {
                throw LibraryFaults.Damaged(_context, Format);
            }

            if (!isDeleted)
            {
                Wkb.Copy(_shapes.Geometry, shape);
                return true;
            }
        }

        return false;
    });

    protected override void AddAttributes()
    {
        for (var column = 0; column < _attributes?.Fields.Count; column++)
        {
            var value = _attributes.Fields[column].Value;
            Add(value is string text ? Decoded(text) : value);
        }
    }

    private static string ReadSideFile(BinaryFile file, string extension)
    {
        var bytes = new byte[MostSideBytes];
        var length = file.Companion(extension)?.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false) ?? 0;
        return Encoding.UTF8.GetString(bytes, 0, length);
    }

    /// <summary>Reads where each part of a line starts among its points.</summary>
    private static bool PartsAscend(Stream file, uint parts, uint points)
    {
        Span<byte> bytes = stackalloc byte[sizeof(uint)];
        for (uint part = 0, previous = 0; part < parts; part++)
        {
            file.ReadExactly(bytes);
            var start = BinaryPrimitives.ReadUInt32LittleEndian(bytes);
            if (start < previous || start > points)
            {
                return false;
            }

            previous = start;
        }

        return true;
    }

    // With no code page, text is UTF-8 if it can be, and otherwise what Windows writes in the West.
    private string Decoded(string text) => !_guessesEncoding || Ascii.IsValid(text) ? text
        : Encoding.Latin1.GetBytes(text) is var bytes && Utf8.IsValid(bytes) ? Encoding.UTF8.GetString(bytes)
        : Encoding.GetEncoding(1252).GetString(bytes);

    /// <summary>
    /// Checks each record's counts against its length, since the library allocates whatever they claim.
    /// </summary>
    private long CountRecords(Stream file)
    {
        Span<byte> header = stackalloc byte[HeaderBytes];
        file.ReadAtLeast(header, header.Length, throwOnEndOfStream: false);
        long end = 2L * BinaryPrimitives.ReadInt32BigEndian(header[24..]), count = 0, longest = 0;
        var type = BinaryPrimitives.ReadInt32LittleEndian(header[32..]);
        if (type is not (1 or 3 or 11 or 13 or 21 or 23))
        {
            throw _context.FileError("is a Shapefile of areas or other shapes, and only lines and points are read");
        }

        for (long at = HeaderBytes, length; at != end; at += length, count++)
        {
            file.Position = at;
            header.Clear();
            file.ReadAtLeast(header[..52], 52, throwOnEndOfStream: false);
            length = 8 + (2L * BinaryPrimitives.ReadInt32BigEndian(header[4..]));
            var ownType = BinaryPrimitives.ReadInt32LittleEndian(header[8..]);
            var isLine = ownType % 10 == 3;
            var (parts, points) = !isLine ? (0U, 0U) : (
                BinaryPrimitives.ReadUInt32LittleEndian(header[44..]),
                BinaryPrimitives.ReadUInt32LittleEndian(header[48..]));
            var claimed = isLine ? 52 + (4L * parts) + (16L * points) : 12;
            if ((ownType != type && ownType != 0) || length < claimed || at + length > Math.Min(end, file.Length)
                || !PartsAscend(file, parts, points))
            {
                throw LibraryFaults.Damaged(_context, Format);
            }

            longest = length <= _context.Limits.MaxLineBytes ? Math.Max(longest, length) : throw _context.FileError(
                $"has a shape past the limit of {_context.Limits.MaxLineBytes:N0} bytes", DiagnosticKind.LimitExceeded);
        }

        _context.Budget.Take(8 * longest);
        file.Position = 0;
        return count;
    }

    private T Guard<T>(Func<T> call) => LibraryFaults.Guard(_context, Format, call);
}
