using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.RegularExpressions;
using MstReopt.V1;

namespace MstReopt.Testing;

/// <summary>A real <c>mstreopt serve</c> process. Disposing it kills it.</summary>
internal sealed partial class ServerProcess : IAsyncDisposable
{
    private readonly Process _process;
    private readonly StringBuilder _log = new();
    private readonly TaskCompletionSource<Uri> _serving = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private Connection? _connection;

    /// <summary>Runs any command line that ends in a server, and does not wait for it.</summary>
    public ServerProcess(IReadOnlyList<string> command, IReadOnlyDictionary<string, string>? environment = null)
    {
        var start = new ProcessStartInfo(command[0], command.Skip(1))
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (string inherited in start.Environment.Keys.Where(name => OurVariable().IsMatch(name)).ToList())
        {
            start.Environment.Remove(inherited);
        }

        // A killed runtime would leave its diagnostic sockets behind.
        start.Environment["DOTNET_EnableDiagnostics"] = "0";
        foreach (var (name, value) in environment ?? new Dictionary<string, string>())
        {
            start.Environment[name] = value;
        }

        _process = new Process { StartInfo = start };
        _process.OutputDataReceived += (_, line) => Record(line.Data);
        _process.ErrorDataReceived += (_, line) => Record(line.Data);
        _process.Start();
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();
    }

    /// <summary>The command line that runs the tool that was built with the tests.</summary>
    public static string[] Tool { get; } =
    [
        Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet",
        Path.Combine(AppContext.BaseDirectory, "mstreopt.dll"),
    ];

    /// <summary>The same for the release that MSTREOPT_RELEASE names.</summary>
    public static string[] ReleaseTool =>
        Environment.GetEnvironmentVariable("MSTREOPT_RELEASE") is { Length: > 0 } path
            ? [Tool[0], path]
            : throw ExternalProgram.Missing("the release: set MSTREOPT_RELEASE to what .ci/build-release prints");

    public int Id => _process.Id;

    public bool HasExited => _process.HasExited;

    public Uri Address => _serving.Task.IsCompletedSuccessfully
        ? _serving.Task.Result
        : throw new InvalidOperationException("The server is not serving yet.");

    public Uri HttpAddress => new(HttpLine().Match(Log).Groups[1].Value);

    /// <summary>A client with no credential.</summary>
    public ReoptService.ReoptServiceClient Client =>
        LazyInitializer.EnsureInitialized(ref _connection, () => Connect()).Client;

    /// <summary>All that it has printed.</summary>
    public string Log
    {
        get
        {
            lock (_log)
            {
                return _log.ToString();
            }
        }
    }

    /// <summary>Like <see cref="Serve"/>, but run by another tool.</summary>
    public static string[] ServeWith(string[] tool, params string[] arguments) =>
        [.. tool, .. Serve(arguments)[Tool.Length..]];

    /// <summary>The serve command with these arguments, on free loopback ports unless they name others.</summary>
    public static string[] Serve(params string[] arguments) =>
    [
        .. Tool, "serve", .. arguments,
        .. arguments.Contains("--listen") ? [] : (string[])["--listen", "127.0.0.1:0"],
        .. arguments.Contains("--http") ? [] : (string[])["--http", "127.0.0.1:0"],
    ];

    /// <summary>Starts a server and waits until it serves. Give it <c>--data</c>, or a cluster's flags.</summary>
    public static Task<ServerProcess> StartAsync(
        string[] arguments, IReadOnlyDictionary<string, string>? environment = null) =>
        new ServerProcess(Serve(arguments), environment).ServingAsync();

    /// <summary>Waits until it serves. If it never does, it is killed and its log is in the exception.</summary>
    public async Task<ServerProcess> ServingAsync()
    {
        await Task.WhenAny(_serving.Task, _process.WaitForExitAsync(), Task.Delay(Patience.Limit));
        if (!_serving.Task.IsCompleted)
        {
            await DisposeAsync();
            throw new InvalidOperationException($"The server did not start:\n{Log}");
        }

        return this;
    }

    public Connection Connect(string? credential = null) => new(Address, credential);

    /// <summary>Waits for the exit code.</summary>
    public async Task<int> ExitAsync()
    {
        await _process.WaitForExitAsync().InTime();
        return _process.ExitCode;
    }

    /// <summary>SIGKILL.</summary>
    public Task KillAsync()
    {
        _process.Kill();
        return ExitAsync();
    }

    /// <summary>SIGTERM, and then the exit code.</summary>
    public Task<int> TerminateAsync()
    {
        Signal(15);
        return ExitAsync();
    }

    /// <summary>SIGSTOP.</summary>
    public void Freeze() => Signal(OperatingSystem.IsLinux() ? 19 : 17);

    /// <summary>SIGCONT.</summary>
    public void Wake() => Signal(OperatingSystem.IsLinux() ? 18 : 19);

    public async ValueTask DisposeAsync()
    {
        _connection?.Dispose();
        await KillAsync();
    }

    private void Signal(int number)
    {
        if (OperatingSystem.IsWindows())
        {
            throw ExternalProgram.Unsupported("signals, which Windows lacks");
        }

        if (Kill(Id, number) != 0)
        {
            throw new InvalidOperationException($"The server was gone before signal {number}:\n{Log}");
        }
    }

    private void Record(string? line)
    {
        lock (_log)
        {
            _log.Append(line is null ? "" : $"{line}\n");
        }

        if (GrpcLine().Match(line ?? "") is { Success: true } match)
        {
            _serving.TrySetResult(new Uri(match.Groups[1].Value));
        }
    }

    [DllImport("libc", EntryPoint = "kill")]
    private static extern int Kill(int process, int signal);

    [GeneratedRegex("""Serving gRPC on (https?://[^\s"]+)""")]
    private static partial Regex GrpcLine();

    [GeneratedRegex("""Serving metrics and health on (http://[^\s"]+)""")]
    private static partial Regex HttpLine();

    [GeneratedRegex("^(MstReopt__|Logging__|OTEL_)", RegexOptions.IgnoreCase)]
    private static partial Regex OurVariable();
}
