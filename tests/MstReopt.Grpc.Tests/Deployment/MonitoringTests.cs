using System.Diagnostics;
using System.Text.Json.Nodes;
using MstReopt.Grpc.Tests.Hosting;
using MstReopt.Grpc.Tests.Web;
using MstReopt.Testing.Databases;

namespace MstReopt.Grpc.Tests.Deployment;

public sealed class MonitoringTests
{
    private static readonly string Folder = Repository.PathOf("k8s/monitoring");

    [Fact]
    public async Task Promtool_accepts_the_alerts_and_each_fires_when_it_should()
    {
        string promtool = ExternalProgram.Find("promtool") ?? throw ExternalProgram.Missing("promtool (prometheus)");

        Assert.Contains(
            "6 rules found", await ExternalProgram.RunAsync([promtool, "check", "rules", $"{Folder}/alerts.yaml"]));
        Assert.Contains(
            "SUCCESS", await ExternalProgram.RunAsync([promtool, "test", "rules", $"{Folder}/alerts.test.yaml"]));
    }

    [Fact]
    public async Task Every_query_of_the_dashboard_finds_a_number_on_a_busy_server()
    {
        string program = ExternalProgram.Find("prometheus") ?? throw ExternalProgram.Missing("prometheus");
        using var folder = new TempFolder();
        await using var server = await ServerProcess.StartAsync(["--data", folder["data"]]);
        string config = folder.Write("prometheus.yml", $$"""
            global: { scrape_interval: 500ms }
            scrape_configs:
              - { job_name: mstreopt, static_configs: [{ targets: ["{{server.HttpAddress.Authority}}"] }] }
            """);
        string address = $"127.0.0.1:{FreePort.Take()}";
        string[] arguments =
        [
            $"--config.file={config}", $"--storage.tsdb.path={folder["tsdb"]}", $"--web.listen-address={address}",
            "--log.level=error",
        ];
        using var prometheus = Process.Start(program, arguments);
        try
        {
            await server.Client.CreateTriangleAsync("s");
            var unanswered =
                JsonNode.Parse(await File.ReadAllTextAsync($"{Folder}/dashboard.json"))!["panels"]!.AsArray()
                .SelectMany(panel => panel!["targets"]!.AsArray())
                .Select(target => $"{target!["expr"]}".Replace("$instance", ".+").Replace("$__rate_interval", "1m"))
                .ToList();
            Assert.NotEmpty(unanswered);

            for (var deadline = DateTime.UtcNow + Patience.Limit; unanswered.Count > 0 && DateTime.UtcNow < deadline;)
            {
                await server.Client.ApplyAsync("s", new() { AddVertices = { $"{Guid.NewGuid()}" } });
                await Task.Delay(100);
                while (unanswered.Count > 0 && await FindsNumberAsync(address, unanswered[0]))
                {
                    unanswered.RemoveAt(0);
                }
            }

            Assert.Empty(unanswered);
        }
        finally
        {
            prometheus.Kill();
            await prometheus.WaitForExitAsync();
        }
    }

    private static async Task<bool> FindsNumberAsync(string address, string query)
    {
        try
        {
            var answer = JsonNode.Parse(await WebClient.Http.GetStringAsync(
                $"http://{address}/api/v1/query?query={Uri.EscapeDataString(query)}"));
            return answer!["data"]!["result"]!.AsArray().Any(series => $"{series!["value"]![1]}" != "NaN");
        }
        catch (HttpRequestException)
        {
            // Prometheus may still be starting.
            return false;
        }
    }
}
