using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.Configuration;
using MstReopt.Grpc.Hosting;
using MstReopt.Grpc.Settings;

namespace MstReopt.Grpc.Tests.Hosting;

public sealed class TelemetrySettingsTests
{
    [Theory]
    [InlineData("Logging:LogLevel:Default", "verbose", "under Logging")]
    [InlineData("Logging:Console:QueueFullMode", "never", "under Logging")]
    [InlineData("OTEL_EXPORTER_OTLP_ENDPOINT", "localhost:1", "OTLP_ENDPOINT needs an http or https URL")]
    [InlineData("OTEL_EXPORTER_OTLP_LOGS_ENDPOINT", "127.0.0.1:1", "OTLP_LOGS_ENDPOINT needs")]
    [InlineData("OTEL_EXPORTER_OTLP_PROTOCOL", "http/json", "grpc or http/protobuf")]
    [InlineData("OTEL_EXPORTER_OTLP_HEADERS", "hunter2", "NAME=VALUE")]
    public async Task A_wrong_one_stops_the_start_with_its_cause(string name, string value, string cause)
    {
        await using var collector = await LoopbackSite.StartAsync(HttpProtocols.Http2, _ => Task.CompletedTask);
        using var variables = new ConfigurationManager
        {
            ["OTEL_EXPORTER_OTLP_ENDPOINT"] = collector.Urls.Single(),
            [name] = value,
        };

        var error = await Assert.ThrowsAsync<SettingsException>(
            () => TestServer.StartAsync(configure: builder => builder.UseOperatorTelemetry(variables)));

        Assert.Contains(cause, error.Message);
        Assert.DoesNotContain("hunter2", error.Message);
    }
}
