using System.Runtime.InteropServices;

namespace MstReopt.Core.Cascades;

/// <summary>
/// A set of integers that keeps its past versions, in memory that follows the number of changes. Listing a version
/// takes time that follows its size.
/// </summary>
/// <remarks>
/// A version is the start of a log of toggles. Once a log is twice as long as the set, a new one starts from the set.
/// </remarks>
internal sealed class SetHistory
{
    private const int Slack = 16;

    private readonly HashSet<int> _members = [];
    private List<int> _log = [];

    /// <summary>Adds a number that is absent, or removes one that is present.</summary>
    public void Toggle(int member)
    {
        if (!_members.Remove(member))
        {
            _members.Add(member);
        }

        _log.Add(member);
    }

    public Version Save()
    {
        if (_log.Count > (2 * _members.Count) + Slack)
        {
            _log = [.. _members];

            // Listing a hash set takes as long as its largest size ever.
            _members.TrimExcess();
        }

        return new Version(_log, _log.Count);
    }

    internal readonly struct Version(List<int> log, int length)
    {
        /// <summary>The members, ascending.</summary>
        public List<int> ToList()
        {
            var toggles = CollectionsMarshal.AsSpan(log)[..length].ToArray();
            Array.Sort(toggles);
            List<int> members = [];
            foreach (var member in toggles)
            {
                if (members is [.., var last] && last == member)
                {
                    members.RemoveAt(members.Count - 1);
                }
                else
                {
                    members.Add(member);
                }
            }

            return members;
        }
    }
}
