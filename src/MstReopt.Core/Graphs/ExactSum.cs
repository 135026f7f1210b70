using System.Runtime.CompilerServices;

namespace MstReopt.Core.Graphs;

/// <summary>
/// A sum of doubles with no rounding error: 1 + 1e16 - 1e16 is 1. It is an expansion in Shewchuk's sense, a few
/// doubles of rising magnitude whose bits do not overlap. Everyday weights need one or two.
/// </summary>
internal sealed class ExactSum
{
    private double[] _parts = new double[4];
    private int _count;

    /// <summary>The sum, rounded once: to the nearest double, and ties to even.</summary>
    public double Value
    {
        get
        {
            if (_count <= 2)
            {
                return _count == 0 ? 0 : _count == 1 ? _parts[0] : _parts[1] + _parts[0];
            }

            var next = _count - 1;
            double sum = _parts[next], error = 0;
            while (next > 0 && error == 0)
            {
                (sum, error) = TwoSum(sum, _parts[--next]);
            }

            // If the error is exactly half a unit, the sum was a tie, and the parts still left break it.
            var beyond = sum + (2 * error);
            var leansAway = next > 0 && Math.Sign(_parts[next - 1]) == Math.Sign(error);
            return leansAway && beyond - sum == 2 * error ? beyond : sum;
        }
    }

    public void Clear() => _count = 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double term)
    {
        var parts = _parts;
        var kept = 0;
        for (var i = 0; i < _count; i++)
        {
            (term, parts[kept]) = TwoSum(term, parts[i]);
            kept += parts[kept] != 0 ? 1 : 0;
        }

        if (kept == parts.Length)
        {
            Array.Resize(ref _parts, 2 * kept);
        }

        _parts[kept] = term;
        _count = kept + (term != 0 ? 1 : 0);
    }

    public void Add(ExactSum other)
    {
        for (var i = 0; i < other._count; i++)
        {
            Add(other._parts[i]);
        }
    }

    public void Subtract(ExactSum other)
    {
        for (var i = 0; i < other._count; i++)
        {
            Add(-other._parts[i]);
        }
    }

    public ExactSum Clone() => new() { _parts = [.. _parts], _count = _count };

    /// <summary>The rounded sum and its exact error.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (double Sum, double Error) TwoSum(double a, double b)
    {
        var sum = a + b;
        var shareOfB = sum - a;
        return (sum, (a - (sum - shareOfB)) + (b - shareOfB));
    }
}
