using System.Security.Cryptography;
using System.Text.Json;
using Grpc.Core;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.IdentityModel.Tokens;
using MstReopt.Grpc.Settings;
using MstReopt.Grpc.Tests.Hosting;
using MstReopt.Grpc.Tests.Sessions;

namespace MstReopt.Grpc.Tests.Security;

public sealed class TokenTests
{
    private const string Issuer = "urn:example:issuer";

    private static readonly RsaSecurityKey Trusted = new(RSA.Create(2048)) { KeyId = "one" };

    private static string KeySet => JsonSerializer.Serialize(new
    {
        keys = new[]
        {
            new
            {
                kty = "RSA",
                kid = Trusted.KeyId,
                n = Base64UrlEncoder.Encode(Trusted.Rsa.ExportParameters(false).Modulus),
                e = Base64UrlEncoder.Encode(Trusted.Rsa.ExportParameters(false).Exponent),
            },
        },
    });

    [Fact]
    public async Task A_token_names_a_tenant_and_its_scope_decides_whether_it_writes()
    {
        using var folder = new TempFolder();
        await using var server = await StartAsync(folder);
        using Connection writer = server.Connect(Token(t => t.Claims["scope"] = "openid mstreopt.write"));
        using Connection byRole = server.Connect(Token(t => t.Claims["roles"] = new[] { "x", "mstreopt.write" }));
        using Connection reader = server.Connect(Token(t => t.Claims["scope"] = "mstreopt.writer"));
        using Connection foreigner = server.Connect(Token(t => t.Claims["tenant"] = "other"));

        await writer.Client.CreateTriangleAsync("a");
        await byRole.Client.CreateTriangleAsync("b");

        Assert.Equal(2, (await reader.Client.ListSessionsAsync(new())).Sessions.Count);
        Status deletion = await reader.Client.DeleteSessionAsync(new() { SessionId = "a" }).StatusAsync();
        Assert.Equal(StatusCode.PermissionDenied, deletion.StatusCode);
        Assert.Empty((await foreigner.Client.ListSessionsAsync(new())).Sessions);
    }

    [Fact]
    public async Task A_token_that_is_wrong_in_any_way_is_refused_with_the_cause()
    {
        using var folder = new TempFolder();
        await using var server = await StartAsync(folder);
        var impostor = new RsaSecurityKey(RSA.Create(2048)) { KeyId = Trusted.KeyId };
        var publicKeyAsSecret = new SymmetricSecurityKey(Trusted.Rsa.ExportSubjectPublicKeyInfo()) { KeyId = "one" };
        (Action<SecurityTokenDescriptor> Fault, string Cause)[] cases =
        [
            (t => t.Expires = DateTime.UtcNow.AddMinutes(-2), "expired"),
            (t => t.Expires = null, "no expiry"),
            (t => t.NotBefore = DateTime.UtcNow.AddMinutes(30), "not valid yet"),
            (t => t.Audience = "billing", "another audience"),
            (t => t.Issuer = "urn:example:other", "another issuer"),
            (t => t.SigningCredentials = null, "not signed"),
            (t => t.SigningCredentials = new(impostor, SecurityAlgorithms.RsaSha256), "not signed"),
            (t => t.SigningCredentials = new(publicKeyAsSecret, SecurityAlgorithms.HmacSha256), "not signed"),
            (t => t.Claims.Remove("tenant"), "'tenant' claim"),
            (t => t.Claims["tenant"] = "", "'tenant' claim"),
            (t => t.Claims["tenant"] = "acme/x", "'tenant' claim"),
            (t => t.Claims["tenant"] = new[] { "acme", "other" }, "'tenant' claim"),
        ];

        foreach (var (fault, cause) in cases)
        {
            using Connection caller = server.Connect(Token(fault));
            Status status = await caller.Client.ListSessionsAsync(new()).StatusAsync();
            Assert.Equal(StatusCode.Unauthenticated, status.StatusCode);
            Assert.Contains(cause, status.Detail);
        }
    }

    [Fact]
    public async Task Event_streams_and_watches_end_with_their_token_and_an_upload_goes_on()
    {
        using var folder = new TempFolder();
        await using var rig = await SessionRig.StartAsync(settings => Trust(settings, folder));
        Connection Writer(DateTime expires) =>
            rig.Server.Connect(Token(t => (t.Claims["scope"], t.Expires) = ("mstreopt.write", expires)));
        using Connection brief = Writer(DateTime.UtcNow.AddHours(1)), lasting = Writer(DateTime.MaxValue);
        await brief.Client.CreateTriangleAsync("t");
        using var upload = brief.Client.UploadGraph();
        using var events = brief.Client.StreamEvents();
        using var watch = brief.Client.WatchSession(new() { SessionId = "t" });
        using var spared = lasting.Client.WatchSession(new() { SessionId = "t" });
        await upload.RequestStream.WriteAsync(new() { Graph = Triangle.Graph });
        await events.RequestStream.WriteAsync(new() { SessionId = "t" });
        await Task.WhenAll(events.ResponseHeadersAsync, watch.ResponseHeadersAsync, spared.ResponseHeadersAsync)
            .InTime();

        await rig.PassAsync(TimeSpan.FromHours(2));

        foreach (Task ended in new Task[] { events.ResponseStream.NextAsync(), watch.ResponseStream.NextAsync() })
        {
            await Api.Given.FailsAsync(ended, StatusCode.Unauthenticated, "UNAUTHENTICATED", "expired");
        }

        await upload.RequestStream.CompleteAsync();
        Assert.Equal(Triangle.Cost, (await upload.ResponseAsync.InTime()).Session.Cost);
        await lasting.Client.ApplyAsync("t", Triangle.Commit);
        Assert.Equal(2ul, (await spared.ResponseStream.NextAsync()).Outcome.Revision);
    }

    [Fact]
    public async Task An_empty_write_scope_is_refused_since_a_token_with_an_empty_scope_would_match_it()
    {
        var error = await Assert.ThrowsAsync<SettingsException>(
            () => TestServer.StartAsync(settings => settings.Access.Jwt.WriteScope = ""));

        Assert.Contains("WriteScope cannot be empty", error.Message);
    }

    [Fact]
    public async Task Keys_are_discovered_and_an_issuer_that_is_down_is_worth_a_retry()
    {
        bool isUp = false;
        await using var issuer = await LoopbackSite.StartAsync(HttpProtocols.Http1, http =>
        {
            string self = $"http://{http.Request.Host}";
            http.Response.StatusCode = isUp ? 200 : 500;
            return http.Response.WriteAsync(http.Request.Path == "/keys"
                ? KeySet
                : JsonSerializer.Serialize(new { issuer = self, jwks_uri = $"{self}/keys" }));
        });
        await using var server = await TestServer.StartAsync(s => s.Access.Jwt.Issuer = issuer.Urls.Single());
        using Connection caller = server.Connect(Token(t => t.Issuer = issuer.Urls.Single()));

        Assert.Equal(StatusCode.Unavailable, (await caller.Client.ListSessionsAsync(new()).StatusAsync()).StatusCode);
        isUp = true;
        Assert.Equal(StatusCode.OK, (await caller.Client.ListSessionsAsync(new()).StatusAsync()).StatusCode);
    }

    private static Task<TestServer> StartAsync(TempFolder folder) =>
        TestServer.StartAsync(settings => Trust(settings, folder));

    private static void Trust(ServerSettings settings, TempFolder folder) =>
        (settings.Access.Jwt.Issuer, settings.Access.Jwt.KeySetFile) = (Issuer, folder.Write("keys.json", KeySet));

    private static string Token(Action<SecurityTokenDescriptor> change)
    {
        var token = new SecurityTokenDescriptor
        {
            Issuer = Issuer,
            Audience = "mstreopt",
            Expires = DateTime.UtcNow.AddHours(1),
            Claims = new Dictionary<string, object> { ["tenant"] = "acme" },
            SigningCredentials = new(Trusted, SecurityAlgorithms.RsaSha256),
        };
        change(token);
        return new JsonWebTokenHandler { SetDefaultTimesOnTokenCreation = false }.CreateToken(token);
    }
}
