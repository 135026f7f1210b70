namespace MstReopt.Storage;

/// <summary>A place in a session's log. Neither number ever falls, so together they order the log.</summary>
internal readonly record struct LogPlace(long Revision, long Position)
{
    /// <summary>Stands for the place where the kept records begin.</summary>
    public static LogPlace Start => default;

    /// <summary>After all the records of a revision.</summary>
    public static LogPlace EndOf(long revision) => new(revision, long.MaxValue);

    /// <summary>Just before the record at this place.</summary>
    public LogPlace Before() => this with { Position = Position - 1 };

    public bool IsAfter(LogPlace other) =>
        Revision > other.Revision || (Revision == other.Revision && Position > other.Position);

    /// <summary>Whether a log that has dropped its records up to a place still has all those after this one.</summary>
    public bool Survives(LogPlace dropped) => Revision >= dropped.Revision && Position >= dropped.Position;
}
