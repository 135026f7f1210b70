using System.Numerics;
using System.Runtime.CompilerServices;
using MstReopt.Core.Collections;
using MstReopt.Core.Graphs;

namespace MstReopt.Core.Indexing;

/// <summary>
/// Divides the built positions into equal chunks, and knows which pairs of chunks a ranked edge joins. Two large pieces
/// with few edges between them then need only a few chunks searched.
/// </summary>
internal sealed class ChunkMap
{
    private readonly int _wordsPerChunk;
    private readonly ulong[] _neighbours;

    [MethodImpl(Jit.BuildLoop)]
    public ChunkMap(int vertexCount, Ends[] edges, int mostChunks)
    {
        // A bit for each pair of chunks stays within a bit for each edge.
        var wanted = Math.Clamp((int)Math.Sqrt(edges.Length), 1, mostChunks);
        var chunkSize = BitOperations.RoundUpToPowerOf2((uint)Math.Max(1, (vertexCount + wanted - 1) / wanted));
        var shift = Shift = BitOperations.Log2(chunkSize);
        Count = (int)((vertexCount + (1L << shift) - 1) >> shift);
        var wordsPerChunk = _wordsPerChunk = (Count + 63) >> 6;
        var neighbours = _neighbours = new ulong[Count * wordsPerChunk];
        DeletedVertices = new int[Count];
        foreach (var edge in edges)
        {
            int a = edge.U >> shift, b = edge.V >> shift;
            neighbours[(a * wordsPerChunk) + (b >> 6)] |= 1UL << b;
        }

        Mirror();
    }

    /// <summary>A position's chunk is the position shifted right by this.</summary>
    public int Shift { get; }

    public int Count { get; }

    /// <summary>How many of each chunk's vertices are deleted. They belong to no piece.</summary>
    public int[] DeletedVertices { get; }

    /// <summary>Whether an edge leads from a chunk to one in a set of chunks.</summary>
    public bool Touches(int chunk, ReadOnlySpan<ulong> chunks)
    {
        ulong common = 0;
        for (var word = 0; word < _wordsPerChunk; word++)
        {
            common |= _neighbours[(chunk * _wordsPerChunk) + word] & chunks[word];
        }

        return common != 0;
    }

    private void Mirror()
    {
        for (var index = 0; index < _neighbours.Length; index++)
        {
            var (a, word) = Math.DivRem(index, _wordsPerChunk);
            for (var bits = _neighbours[index]; bits != 0; bits &= bits - 1)
            {
                var b = (word << 6) + BitOperations.TrailingZeroCount(bits);
                _neighbours[(b * _wordsPerChunk) + (a >> 6)] |= 1UL << a;
            }
        }
    }
}
