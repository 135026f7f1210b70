using Grpc.Core;
using k8s.Models;
using Microsoft.Extensions.Configuration;
using MstReopt.Grpc.Settings;
using MstReopt.Grpc.Tests.Hosting;
using MstReopt.Grpc.Tests.Web;
using MstReopt.Testing.Kubernetes;

namespace MstReopt.Grpc.Tests.Deployment;

public sealed class ManifestTests
{
    private const string Key = "0123456789abcdef";

    [Theory]
    [InlineData("spec: { replicaz: 1 }")]
    [InlineData("spec: { replicas: many }")]
    [InlineData("spec: { replicas: 1, replicas: 2 }")]
    public void Parsing_is_strict(string fault)
    {
        const string Head = "apiVersion: apps/v1\nkind: StatefulSet\n";

        Assert.IsType<V1StatefulSet>(Assert.Single(Manifests.Parse(Head + "spec: { replicas: 1 }")));
        Assert.ThrowsAny<Exception>(() => Manifests.Parse(Head + fault));
    }

    [Fact]
    public async Task The_base_is_one_locked_down_server_whose_parts_fit_together()
    {
        var manifests = await Manifests.RenderAsync("k8s/base");

        V1StatefulSetSpec set = manifests.OfType<V1StatefulSet>().Single().Spec;
        V1ServiceSpec service = manifests.OfType<V1Service>().Single().Spec;
        V1PodSpec pod = set.Template.Spec;
        V1Container container = pod.Containers.Single();
        ServerSettings settings = SettingsReader.Read(new ConfigurationBuilder()
            .AddInMemoryCollection(container.Env.ToDictionary(e => e.Name.Replace("__", ":"), string? (e) => e.Value))
            .Build());
        string AddressOf(string port) => $"*:{container.Ports.Single(p => p.Name == port).ContainerPort}";

        Assert.Equal(1, set.Replicas);
        Assert.Equal($"mstreopt:{typeof(ServerSettings).Assembly.GetName().Version!.ToString(3)}", container.Image);
        Assert.Equal(set.Template.Metadata.Labels, service.Selector);
        Assert.Equal(set.Template.Metadata.Labels, set.Selector.MatchLabels);
        Assert.Equal(settings.Listen, AddressOf(service.Ports.Single().TargetPort.Value));
        Assert.All(Probes(container), probe => Assert.Equal(settings.Http, AddressOf(probe.HttpGet.Port.Value)));
        Assert.Equal(
            set.VolumeClaimTemplates.Single().Metadata.Name,
            container.VolumeMounts.Single(mount => mount.MountPath == settings.Data).Name);
        Assert.Equal(
            pod.Volumes.Select(v => v.Name).Concat(set.VolumeClaimTemplates.Select(c => c.Metadata.Name)).Order(),
            container.VolumeMounts.Select(mount => mount.Name).Order());
        Assert.True(pod.TerminationGracePeriodSeconds > (settings.DrainDelay + settings.ShutdownTimeout).TotalSeconds);
        Assert.True(pod.SecurityContext.RunAsNonRoot);
        Assert.True(container.SecurityContext.ReadOnlyRootFilesystem);
        Assert.False(container.SecurityContext.AllowPrivilegeEscalation);
        Assert.Equal(["ALL"], container.SecurityContext.Capabilities.Drop);
    }

    [Theory]
    [InlineData("k8s/base", "http")]
    [InlineData("k8s/overlays/tls", "https")]
    public async Task The_server_runs_as_its_manifest_says(string folder, string scheme)
    {
        var manifests = await Manifests.RenderAsync(folder);
        var certificate = TestCertificate.Create();
        using var pod = new LocalPod(manifests.OfType<V1StatefulSet>().Single().Spec.Template.Spec, manifests);
        pod.Secrets[("mstreopt-keys", "keys.txt")] = $"acme read-write {Key}\n";
        pod.Secrets[("mstreopt-tls", "tls.crt")] = certificate.Chain;
        pod.Secrets[("mstreopt-tls", "tls.key")] = certificate.Key;

        await using ServerProcess server = await pod.StartAsync();

        Assert.Equal(scheme, server.Address.Scheme);
        foreach (V1Probe probe in Probes(pod.Container))
        {
            Assert.Equal((200, "Healthy"), await HttpPort.GetAsync(server.HttpAddress, probe.HttpGet.Path));
        }

        using var stranger = new Connection(server.Address, null, certificate.Trust);
        Status refusal = await stranger.Client.ListSessionsAsync(new()).StatusAsync();
        Assert.Equal(StatusCode.Unauthenticated, refusal.StatusCode);
        using var owner = new Connection(server.Address, Key, certificate.Trust);
        Assert.Empty((await owner.Client.ListSessionsAsync(new())).Sessions);
        Assert.InRange(
            (await HttpPort.ScrapeAsync(server.HttpAddress)).Sum("mstreopt_memory_budget_bytes")
                / pod.Container.Resources.Limits["memory"].ToDouble(),
            0.3,
            0.6);
    }

    [Fact]
    public async Task The_ingress_reaches_the_whole_console_and_not_the_metrics()
    {
        var manifests = await Manifests.RenderAsync("k8s/overlays/ingress");
        V1IngressRule web =
            manifests.OfType<V1Ingress>().Single(ingress => ingress.Name() == "mstreopt-web").Spec.Rules[0];
        bool IsRouted(string path) => web.Http.Paths.Any(rule =>
            path == rule.Path || (rule.PathType == "Prefix"
                && path.StartsWith($"{rule.Path.TrimEnd('/')}/", StringComparison.Ordinal)));
        using var pod = new LocalPod(manifests.OfType<V1StatefulSet>().Single().Spec.Template.Spec, manifests);
        pod.Secrets[("mstreopt-keys", "keys.txt")] = $"acme read-write {Key}\n";

        await using ServerProcess server = await pod.StartAsync();
        string[] headers = [$"Host: {web.Host}", $"Authorization: Bearer {Key}"];

        Assert.False(IsRouted("/metrics"));
        string[] files = ["/", "/console/main.js", "/shared/map.js", "/samples/backbone-services.json"];
        foreach (string path in files.Concat(["/v1/sessions", "/openapi.json"]))
        {
            Assert.True(IsRouted(path), path);
            WebReply reply = await server.HttpAddress.SendAsync($"GET {path}", null, headers);
            Assert.Equal(200, reply.Status);
            Assert.NotEmpty(reply.Body);
        }

        Assert.All(
            manifests.OfType<V1Ingress>().SelectMany(ingress => ingress.Spec.Rules[0].Http.Paths)
                .Select(path => path.Backend.Service),
            backend => Assert.Contains(
                manifests.OfType<V1Service>().Single(service => service.Name() == backend.Name).Spec.Ports,
                port => port.Name == backend.Port.Name));
    }

    private static V1Probe[] Probes(V1Container container) =>
        [container.StartupProbe, container.LivenessProbe, container.ReadinessProbe];
}
