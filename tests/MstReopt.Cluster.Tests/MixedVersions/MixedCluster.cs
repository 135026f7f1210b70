using MstReopt.Testing.Databases;

namespace MstReopt.Cluster.Tests.MixedVersions;

/// <summary>Which version of the tool a member runs.</summary>
public enum Build
{
    /// <summary>The released version, which <c>.ci/build-release</c> builds.</summary>
    Release,

    /// <summary>The version that was built with these tests.</summary>
    Checkout,
}

/// <summary>A PostgreSQL and a Redis on loopback, which members of either version join one at a time.</summary>
internal sealed class MixedCluster : IAsyncDisposable
{
    private readonly string[] _release;
    private readonly LocalPostgres _postgres;
    private readonly LocalRedis _redis = new();
    private readonly List<(Build Build, ServerProcess Process)> _members = [];
    private string _database = "";

    private MixedCluster(string[] release, LocalPostgres postgres) => (_release, _postgres) = (release, postgres);

    /// <summary>Starts the two databases, and no member yet.</summary>
    public static async Task<MixedCluster> StartAsync()
    {
        if (!LocalPostgres.IsInstalled || !LocalRedis.IsInstalled)
        {
            throw ExternalProgram.Missing("PostgreSQL and Redis");
        }

        var cluster = new MixedCluster(ServerProcess.ReleaseTool, await LocalPostgres.CreateAsync());
        try
        {
            cluster._database = await cluster._postgres.NewDatabaseAsync();
            await cluster._redis.StartAsync();
            return cluster;
        }
        catch
        {
            await cluster.DisposeAsync();
            throw;
        }
    }

    public Task<ServerProcess> JoinAsync(Build build)
    {
        var member = new ServerProcess(ServerProcess.ServeWith(
            build == Build.Release ? _release : ServerProcess.Tool,
            "--postgres", _database, "--redis", _redis.Connection, "--silo", $"127.0.0.1:{FreePort.Take()}"));
        _members.Add((build, member));
        return member.ServingAsync();
    }

    /// <summary>Adds what every member has printed to the output of the running test, if that has failed.</summary>
    public void ShowLogsIfFailed()
    {
        if (TestContext.Current.TestState?.Result == TestResult.Failed)
        {
            _members.ForEach(member =>
                TestContext.Current.TestOutputHelper?.WriteLine($"--- {member.Build}\n{member.Process.Log}"));
        }
    }

    public async ValueTask DisposeAsync()
    {
        foreach (var (_, member) in _members)
        {
            await member.DisposeAsync();
        }

        await _redis.DisposeAsync();
        await _postgres.DisposeAsync();
    }
}

/// <summary>Runs alone: starting members would take the cores that the other tests' probes need.</summary>
[CollectionDefinition(DisableParallelization = true)]
public sealed class OneClusterAtATime;
