using Microsoft.Extensions.Configuration;
using MstReopt.Grpc.Settings;
using OpenTelemetry.Exporter;

namespace MstReopt.Grpc.Telemetry;

/// <summary>The standard variables of one signal: TRACES, METRICS or LOGS.</summary>
/// <remarks>
/// The SDK reads a signal's own variables only when it exports all three, and never reads the switch.
/// </remarks>
internal sealed class OtlpSignal(IConfiguration variables, string name)
{
    public string Name => name;

    public bool IsOn => variables[$"OTEL_{name}_EXPORTER"] is { Length: > 0 } exporters
        ? exporters.Split(',', StringSplitOptions.TrimEntries).Contains("otlp", StringComparer.OrdinalIgnoreCase)
        : Own("ENDPOINT") is { Length: > 0 } || variables["OTEL_EXPORTER_OTLP_ENDPOINT"] is { Length: > 0 };

    /// <summary>Refuses what the SDK would ignore in silence, or fail on. No error quotes a value.</summary>
    /// <exception cref="SettingsException">The signal is on, and could not be sent as its variables say.</exception>
    public void Check()
    {
        Require(
            "ENDPOINT",
            "an http or https URL",
            value => Uri.TryCreate(value, UriKind.Absolute, out Uri? url) && url.Scheme is "http" or "https");
        Require("PROTOCOL", "grpc or http/protobuf", value => value is "grpc" or "http/protobuf");
        Require("HEADERS", "NAME=VALUE pairs, divided by commas", value =>
            Uri.UnescapeDataString(value).TrimEnd(',').Split(',').All(pair => pair.Contains('=')));
    }

    /// <summary>Lays the signal's own variables over the shared ones, which the SDK has read.</summary>
    public void Configure(OtlpExporterOptions options)
    {
        options.Protocol = Own("PROTOCOL") switch
        {
            "grpc" => OtlpExportProtocol.Grpc,
            "http/protobuf" => OtlpExportProtocol.HttpProtobuf,
            _ => options.Protocol,
        };
        if (Uri.TryCreate(Own("ENDPOINT"), UriKind.Absolute, out Uri? endpoint))
        {
            options.Endpoint = endpoint;
        }

        if (Own("HEADERS") is { Length: > 0 } headers)
        {
            options.Headers = headers;
        }
    }

    private void Require(string setting, string form, Func<string, bool> isRight)
    {
        string variable = $"OTEL_EXPORTER_OTLP_{(Own(setting) is { Length: > 0 } ? $"{name}_" : "")}{setting}";
        if (IsOn && variables[variable] is { Length: > 0 } value && !isRight(value))
        {
            throw new SettingsException($"{variable} needs {form}.");
        }
    }

    private string? Own(string setting) => variables[$"OTEL_EXPORTER_OTLP_{name}_{setting}"];
}
