using System.Numerics;

namespace MstReopt.Core.Collections;

/// <summary>A set of integers that finds its largest member up to a given number, through two levels of bits.</summary>
internal sealed class PredecessorSet(int capacity)
{
    private readonly BitSet _members = new(capacity);
    private readonly BitSet _occupiedWords = new((capacity >> 6) + 1);

    public void Add(int member)
    {
        _members[member] = true;
        _occupiedWords[member >> 6] = true;
    }

    public void Remove(int member)
    {
        _members[member] = false;
        _occupiedWords[member >> 6] = _members.Words[member >> 6] != 0;
    }

    /// <summary>The largest member that is at most <paramref name="limit"/>. There must be one.</summary>
    public int AtOrBefore(int limit)
    {
        var word = limit >> 6;
        var bits = _members.Words[word] & UpTo(limit);
        if (bits == 0)
        {
            var summaries = _occupiedWords.Words;
            var summary = --word >> 6;
            var occupied = summaries[summary] & UpTo(word);
            if (occupied == 0)
            {
                summary = summaries[..summary].LastIndexOfAnyExcept(0UL);
                occupied = summaries[summary];
            }

            word = (summary << 6) + BitOperations.Log2(occupied);
            bits = _members.Words[word];
        }

        return (word << 6) + BitOperations.Log2(bits);
    }

    private static ulong UpTo(int bit) => ulong.MaxValue >> ~bit;
}
