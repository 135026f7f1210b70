using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using MstReopt.Sessions.Wire;
using static Google.Protobuf.WireFormat;

namespace MstReopt.Sessions.Uploads;

/// <summary>
/// Reads <see cref="V1.EdgeColumns"/> into lists that it reuses. The generated parser makes a call for each number,
/// which is a third of a large upload on a server that has just started.
/// </summary>
internal sealed class EdgeColumnsReader
{
    public List<uint> Sources { get; } = [];

    public List<uint> Targets { get; } = [];

    public List<double> Weights { get; } = [];

    public List<byte[]> Names { get; } = [];

    public void Clear()
    {
        Sources.Clear();
        Targets.Clear();
        Weights.Clear();
        Names.Clear();
    }

    /// <summary>A number that is not packed reads as a packed list of one.</summary>
    public void Merge(ReadOnlySpan<byte> message)
    {
        for (var fields = new WireReader(message); fields.Next();)
        {
            var number = fields.FieldNumber;
            if (number is V1.EdgeColumns.SourcesFieldNumber or V1.EdgeColumns.TargetsFieldNumber
                && (fields.Is(number) || fields.Is(number, WireType.Varint)))
            {
                AddVarints(number == V1.EdgeColumns.SourcesFieldNumber ? Sources : Targets, fields.Value);
            }
            else if (number == V1.EdgeColumns.WeightsFieldNumber
                && (fields.Is(number) || fields.Is(number, WireType.Fixed64)))
            {
                AddDoubles(Weights, fields.Value);
            }
            else if (fields.Is(V1.EdgeColumns.NamesFieldNumber))
            {
                Names.Add(fields.Value.ToArray());
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddVarints(List<uint> list, ReadOnlySpan<byte> packed)
    {
        var (value, shift) = (0UL, 0);
        foreach (var next in packed)
        {
            value |= (next & 0x7FUL) << shift;
            shift = shift < 64 ? shift + 7 : throw WireReader.Malformed();
            if (next < 0x80)
            {
                list.Add((uint)value);
                (value, shift) = (0, 0);
            }
        }

        if (shift > 0)
        {
            throw WireReader.Malformed();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddDoubles(List<double> list, ReadOnlySpan<byte> packed)
    {
        for (; !packed.IsEmpty; packed = packed[sizeof(double)..])
        {
            list.Add(BinaryPrimitives.TryReadDoubleLittleEndian(packed, out var value)
                ? value
                : throw WireReader.Malformed());
        }
    }
}
