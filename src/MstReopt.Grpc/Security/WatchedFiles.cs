using MstReopt.Grpc.Settings;
using MstReopt.Grpc.Telemetry;

namespace MstReopt.Grpc.Security;

/// <summary>
/// A value read from small files that are replaced while the server runs, as keys and certificates are.
/// </summary>
/// <remarks>It compares contents, since Kubernetes swaps a link and leaves the file's own time alone.</remarks>
internal sealed class WatchedFiles<T> : IDisposable
    where T : class
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(1);

    private readonly Lock _lock = new();
    private readonly string[] _paths;
    private readonly Dictionary<string, string> _piped = [];
    private readonly Func<string[], T> _parse;
    private readonly ILogger _logger;
    private readonly ITimer _timer;
    private string[] _contents;
    private string? _lastProblem;
    private volatile T _value;

    /// <param name="parse">Gets each file's text, and throws <see cref="SettingsException"/> if it is wrong.</param>
    public WatchedFiles(string[] paths, Func<string[], T> parse, TimeProvider time, ILogger logger)
    {
        (_paths, _parse, _logger) = (paths, parse, logger);
        _contents = Read();
        _value = parse(_contents);
        _timer = time.CreateTimer(_ => Refresh(), null, Interval, Interval);
    }

    /// <summary>From the latest contents that were right.</summary>
    public T Value => _value;

    public void Dispose() => _timer.Dispose();

    private void Refresh()
    {
        lock (_lock)
        {
            try
            {
                string[] contents = Read();
                if (!contents.SequenceEqual(_contents))
                {
                    _value = _parse(contents);
                    _contents = contents;
                    _logger.FileReloaded(_paths[0]);
                }

                _lastProblem = null;
            }
            catch (SettingsException error)
            {
                if (error.Message != _lastProblem)
                {
                    _lastProblem = error.Message;
                    _logger.FileNotReloaded(error.Message);
                }
            }
        }
    }

    private string[] Read() => Array.ConvertAll(_paths, path =>
    {
        try
        {
            return _piped.GetValueOrDefault(path) ?? ReadFile(path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new SettingsException($"Cannot read {path}: {error.Message}", error);
        }
    });

    private string ReadFile(string path)
    {
        using var file = new StreamReader(path);
        string text = file.ReadToEnd();

        // A pipe, such as a shell's <(command), would be empty the next time.
        if (!file.BaseStream.CanSeek)
        {
            _piped[path] = text;
        }

        return text;
    }
}
