using MstReopt.Core.Cascades;
using MstReopt.Core.Dynamic;
using MstReopt.Core.Graphs;
using MstReopt.Grpc.Capacity;
using MstReopt.Grpc.Mapping;
using MstReopt.Grpc.Sessions.Log;
using MstReopt.Grpc.Sessions.Reads;
using MstReopt.Grpc.Settings;
using MstReopt.Grpc.Telemetry;
using MstReopt.Storage;
using MstReopt.V1;
using Graph = MstReopt.Core.Graphs.Graph;

namespace MstReopt.Grpc.Sessions;

/// <summary>What an event means to a session. It does no I/O, and serves one thread at a time.</summary>
internal sealed class SessionState
{
    private readonly DynamicForest _forest;
    private readonly VertexNames _names;
    private readonly Limits _limits;
    private readonly Reservation _memory;
    private readonly EventResolver _resolver;
    private readonly ReplyLimit _replyLimit;
    private readonly Repairer _repairer;
    private readonly Repair _repair = new();
    private long _revision, _position, _logBytes;

    /// <summary>Builds the forest, which takes time in proportion to the graph.</summary>
    /// <param name="position">How many records the session has logged.</param>
    public SessionState(
        SessionServices services,
        SessionImage image,
        Objective objective,
        long position,
        Reservation memory,
        CancellationToken cancellation)
    {
        (_names, _revision, _limits, _memory, _position) =
            (image.Names, image.Revision, services.Limits, memory, position);
        Keys = position == 0 ? new KeyIndex() : null;
        memory.GrowTo(BytesFor(image.Graph.VertexCount, image.Graph.EdgeCount, image.Dependencies.Count));
        _repairer = new Repairer(image, objective, cancellation);
        _forest = _repairer.Forest;
        _forest.Rebuilt = took => services.Metrics.Built(BuildCause.Rebuild, took);
        _resolver = new EventResolver(_forest, _names, _limits);
        _replyLimit = new ReplyLimit(services.Budget, _names);
        SettleMemory(logBytes: 0);
    }

    /// <summary>Null after a load. It must be read from the log before a commit with a key is answered.</summary>
    public KeyIndex? Keys { get; set; }

    public Graph Graph => _forest.Graph;

    public SessionSummary Summary =>
        new(_revision, _forest.VerticesInService, _forest.EdgesInService, _forest.ComponentCount, _forest.Cost);

    public SessionView View(SessionInfo info) =>
        new(info with { Summary = Summary }, _forest.Snapshot(), _names, _repairer.SnapshotDependencies());

    public static bool IsKeyedCommit(Event @event) => !@event.WhatIf && @event.IdempotencyKey.Length > 0;

    public void SettleMemory(long logBytes)
    {
        _logBytes = logBytes;
        _memory.Settle(BytesFor(Graph.VertexCount, Graph.EdgeCount, _repairer.DependencyCount));
    }

    /// <summary>Takes as many of the events as make a turn, and at least one.</summary>
    public Turn Answer(IReadOnlyList<Event> events, bool mayCommit)
    {
        var turn = new Turn(events.Count);
        do
        {
            if (turn.Taken + 2 < events.Count)
            {
                _resolver.Prefetch(events[turn.Taken + 1], events[turn.Taken + 2]);
            }
        }
        while (TryTake(events[turn.Taken], mayCommit, turn) && !turn.IsOver);

        return turn;
    }

    private bool TryTake(Event @event, bool mayCommit, Turn turn)
    {
        if (mayCommit && IsKeyedCommit(@event) && _limits.Allows(@event.Tag)
            && Keys!.Find(@event.IdempotencyKey) is { } original)
        {
            return turn.TryTakeRepeat(original);
        }

        // Replies go in order, and those to the repeats must be read from the log first.
        if (turn.Originals.Count > 0)
        {
            return false;
        }

        Answer(@event, mayCommit, turn);
        return true;
    }

    /// <summary>Adds the event's reply to the turn, and its log record if it has one.</summary>
    private void Answer(Event @event, bool mayCommit, Turn turn)
    {
        try
        {
            _limits.RequireShort(@event.Tag, "tag");
            if (@event.WhatIf)
            {
                var effect = Resolve(@event);
                Reply(@event, effect, Repair(@event, effect), turn);
            }
            else
            {
                Commit(mayCommit ? @event : throw ServiceException.ReadOnly(), turn);
            }
        }
        catch (ServiceException rejection)
        {
            turn.Rejected(@event, _limits.Allows(@event.Tag) ? @event.Tag : "", rejection);
        }
    }

    // The peak and not what is held now, because a rebuild in the background asks nobody.
    private long BytesFor(long vertices, long edges, long dependencies) =>
        DynamicForest.PeakBytes(vertices, edges) + (CascadeLayer.BytesPerDependency * dependencies)
        + _names.HeldBytes + (Keys?.HeldBytes ?? 0) + _logBytes;

    private void Commit(Event @event, Turn turn)
    {
        var key = @event.IdempotencyKey;
        _limits.RequireShort(key, "idempotency key");
        var effect = Resolve(@event);
        Reserve(effect);
        if (_replyLimit.IsInReach(Graph.VertexCount, effect))
        {
            Repair(new Event(@event) { WhatIf = true }, effect);
            SwapSetSize();
        }

        // Nothing may reject the event once this has succeeded.
        var aftermath = Repair(@event, effect);
        _revision += aftermath.Changed ? 1 : 0;
        foreach (var name in effect.AddedVertices.Items())
        {
            _names.GetOrAdd(name);
        }

        var outcome = Reply(@event, effect, aftermath, turn);

        // An event that changed nothing is logged for its key: sent again later, it might change something.
        if (aftermath.Changed || key.Length > 0)
        {
            var record = new LogRecord(_revision, ++_position, key, CommitCodec.Encode(effect, @event, outcome));
            Keys?.Add(record);
            turn.Log(record);
        }
    }

    private Effect Resolve(Event @event) => !@event.HasExpectedRevision || @event.ExpectedRevision == (ulong)_revision
        ? _resolver.Resolve(@event)
        : throw new ServiceException(
            Reason.RevisionMismatch,
            $"The event expects revision {@event.ExpectedRevision}, but the session is at {_revision}. " +
            "Read what has changed, and decide again.");

    private void Reserve(Effect effect)
    {
        try
        {
            _memory.GrowTo(BytesFor(
                Graph.VertexCount + effect.AddedVertices.Count,
                Graph.EdgeCount + effect.AddedWeights.Count,
                _repairer.DependencyCount + (effect.AddedDependencies.Count / 2)));
        }
        catch (MemoryExhaustedException error)
        {
            throw new ServiceException(Reason.LimitExceeded, error.Message);
        }
    }

    private Aftermath Repair(Event @event, Effect effect)
    {
        try
        {
            return _repairer.Answer(@event, effect, _repair);
        }
        catch (InvalidWeightException error)
        {
            throw new ServiceException(Reason.InvalidEvent, error.Message);
        }
        catch (RepairException refusal)
        {
            throw refusal.ToServiceException(Reason.InvalidEvent, _resolver.NameOf);
        }
    }

    private int SwapSetSize() => _replyLimit.Require(OutcomeEncoder.SwapSetSize(_repair, _resolver));

    /// <summary>Adds the reply to the last repair to the turn, and returns its encoded outcome.</summary>
    private ReadOnlySpan<byte> Reply(Event @event, Effect effect, Aftermath aftermath, Turn turn)
    {
        var outcome = _repair.ToTotals(_revision);
        aftermath.AddTo(outcome, _resolver);
        var newEdges = effect.AddedWeights.Count;
        for (var i = 0; i < newEdges; i++)
        {
            outcome.NewEdgeIds.Add((uint)(Graph.EdgeCount - (@event.WhatIf ? 0 : newEdges) + i));
        }

        var encoded = turn.Replies.Add(@event.Tag, outcome, _repair, SwapSetSize(), _resolver);
        turn.Answered(@event, _repair.Step);
        return encoded;
    }
}
