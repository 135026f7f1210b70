using System.Text;
using MstReopt.Grpc.Mapping;
using MstReopt.Grpc.Telemetry;
using MstReopt.Storage;
using MstReopt.V1;

namespace MstReopt.Grpc.Sessions;

/// <summary>The sessions that this server answers for itself.</summary>
internal sealed class LocalSessions(SessionServices services, SessionTable table, SessionCreator creator)
    : ISessionDirectory
{
    /// <summary>The store's order, by UTF-8 bytes, which is not the order of .NET's strings.</summary>
    public static Comparer<string> IdOrder { get; } = Comparer<string>.Create(
        (a, b) => Encoding.UTF8.GetBytes(a).AsSpan().SequenceCompareTo(Encoding.UTF8.GetBytes(b)));

    public Task<UploadGraphResponse> CreateAsync(
        SessionKey key, IAsyncEnumerable<UploadPart> parts, CancellationToken cancellation) =>
        creator.UploadAsync(key, parts, cancellation);

    public Task<Session> ImportAsync(
        SessionKey key, IAsyncEnumerable<ImportSessionRequest> parts, CancellationToken cancellation) =>
        creator.ImportAsync(key, parts, cancellation);

    public async Task<Session> DescribeAsync(SessionKey key, CancellationToken cancellation)
    {
        var slot = table.Enter(key);
        try
        {
            if (slot.Session is { Lease: null } ephemeral)
            {
                await slot.RenewAsync(cancellation);
                return await ephemeral.DescribeAsync(cancellation);
            }

            var info =
                await services.Store.FindAsync(key, cancellation) ?? throw ServiceException.UnknownSession(key.Id);
            if ((slot.Expiry ?? IdleExpiry.Of(info)) is { } expiry)
            {
                await expiry.RenewAsync(services.Store, key, services.Time.GetUtcNow(), cancellation);
            }

            return info.ToMessage();
        }
        finally
        {
            table.Leave(slot);
        }
    }

    public async Task<IReadOnlyList<Session>> ListAsync(
        string tenant, string afterId, int limit, CancellationToken cancellation)
    {
        var stored = await services.Store.ListAsync(tenant, afterId, limit, cancellation);
        var ephemeral = await ListEphemeralAsync(tenant, afterId, limit);
        return [.. stored.Select(info => info.ToMessage()).Concat(ephemeral).OrderBy(s => s.Id, IdOrder).Take(limit)];
    }

    /// <summary>The same, of the sessions that no store knows of.</summary>
    public async Task<Session[]> ListEphemeralAsync(string tenant, string afterId, int limit) =>
        await Task.WhenAll(table
            .Slots(slot => slot.Key.Tenant == tenant && IdOrder.Compare(slot.Key.Id, afterId) > 0)
            .OrderBy(slot => slot.Key.Id, IdOrder)
            .Select(slot => slot.Session)
            .Where(session => session is { Lease: null })
            .Take(limit)
            .Select(session => session!.DescribeAsync(CancellationToken.None).AsTask()));

    public async Task DeleteAsync(SessionKey key, CancellationToken cancellation)
    {
        var slot = table.Enter(key);
        try
        {
            if (!await slot.DeleteAsync(cancellation))
            {
                throw ServiceException.UnknownSession(key.Id);
            }

            services.Logger.SessionDeleted(key.Tenant, key.Id);
        }
        finally
        {
            table.Leave(slot);
        }
    }

    public async ValueTask<ISessionHandle> OpenAsync(SessionKey key, CancellationToken cancellation)
    {
        var slot = table.Enter(key);
        try
        {
            var handle = new LocalHandle(table, slot, await table.SessionAsync(slot, cancellation));
            await slot.RenewAsync(cancellation);
            return handle;
        }
        catch
        {
            table.Leave(slot);
            throw;
        }
    }

    /// <summary>Whether the session is in this server's memory.</summary>
    public bool IsResident(SessionKey key) => table.Find(key)?.Session is not null;

    /// <summary>Drops the session from memory if another server has taken it over or deleted it.</summary>
    public async Task DropIfStaleAsync(SessionKey key)
    {
        if (table.Find(key)?.Session is { Lease: { } lease } session
            && !await services.Store.HoldsAsync(lease, CancellationToken.None))
        {
            session.Close(StoreException.Fenced());
        }
    }

    /// <summary>
    /// Lets go of a session, so that another server can take it: its handles fail with UNAVAILABLE from now on, and
    /// the commits that it has accepted are written first. An ephemeral session is lost.
    /// </summary>
    public async Task UnloadAsync(SessionKey key, CancellationToken cancellation)
    {
        var slot = table.Enter(key);
        try
        {
            await slot.SettleAsync(cancellation);
            var session = slot.Session;
            table.Unload(slot);
            await (session?.Writes ?? Task.CompletedTask).WaitAsync(cancellation)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
        finally
        {
            table.Leave(slot);
        }
    }
}
