using System.Security.Claims;
using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.IdentityModel.Protocols;
using Microsoft.IdentityModel.Protocols.OpenIdConnect;
using Microsoft.IdentityModel.Tokens;
using MstReopt.Grpc.Settings;
using MstReopt.Grpc.Telemetry;

namespace MstReopt.Grpc.Security;

/// <summary>Checks JWT bearer tokens against one issuer's keys.</summary>
internal sealed class BearerTokens : IDisposable
{
    private static readonly TimeSpan ClockSkew = TimeSpan.FromMinutes(1);

    private readonly JsonWebTokenHandler _handler = new();
    private readonly JwtSettings _settings;
    private readonly ILogger _logger;
    private readonly WatchedFiles<IList<SecurityKey>>? _keyFile;
    private readonly HttpClient? _http;
    private readonly ConfigurationManager<OpenIdConnectConfiguration>? _discovery;

    public BearerTokens(JwtSettings settings, TimeProvider time, ILogger logger)
    {
        (_settings, _logger) = (settings, logger);
        if (settings.KeySetFile is { Length: > 0 } path)
        {
            _keyFile = new([path], texts => ParseKeySet(texts[0], path), time, logger);
            return;
        }

        if (!Uri.TryCreate(settings.Issuer, UriKind.Absolute, out Uri? issuer)
            || !(issuer.Scheme == Uri.UriSchemeHttps || (issuer.Scheme == Uri.UriSchemeHttp && issuer.IsLoopback)))
        {
            throw new SettingsException("Access:Jwt:Issuer must be an https URL, unless Access:Jwt:KeySetFile is set.");
        }

        _http = new HttpClient { Timeout = TimeSpan.FromSeconds(10) };
        _discovery = new(
            $"{settings.Issuer.TrimEnd('/')}/.well-known/openid-configuration",
            new OpenIdConnectConfigurationRetriever(),
            new HttpDocumentRetriever(_http) { RequireHttps = issuer.Scheme == Uri.UriSchemeHttps });
    }

    public bool LooksLikeToken(string credential) => _handler.CanReadToken(credential);

    public async Task<Caller> CheckAsync(string token, CancellationToken cancel)
    {
        await EnsureKeysAsync(cancel);
        TokenValidationResult result = await _handler.ValidateTokenAsync(token, new TokenValidationParameters
        {
            ValidIssuer = _settings.Issuer,
            ValidAudience = _settings.Audience,
            IssuerSigningKeys = _keyFile?.Value,
            ConfigurationManager = _discovery,
            ClockSkew = ClockSkew,
        });
        return result.IsValid
            ? CallerOf(result.ClaimsIdentity) with { Expires = ExpiryOf(result.SecurityToken) }
            : throw Refusal.Unauthenticated(result.Exception switch
            {
                SecurityTokenExpiredException => "The token has expired.",
                SecurityTokenNoExpirationException => "The token has no expiry time.",
                SecurityTokenNotYetValidException => "The token is not valid yet.",
                SecurityTokenInvalidAudienceException => "The token is meant for another audience.",
                SecurityTokenInvalidIssuerException => "The token comes from another issuer.",
                _ => "The token is not signed with a key that this server trusts.",
            });
    }

    public void Dispose()
    {
        _keyFile?.Dispose();
        _http?.Dispose();
    }

    private static DateTimeOffset ExpiryOf(SecurityToken token) =>
        token.ValidTo < DateTime.MaxValue - ClockSkew ? token.ValidTo + ClockSkew : DateTimeOffset.MaxValue;

    // Left to the handler, an issuer that is down would look like a wrong token, which no client retries.
    private async Task EnsureKeysAsync(CancellationToken cancel)
    {
        try
        {
            await (_discovery?.GetConfigurationAsync(cancel) ?? Task.CompletedTask);
        }
        catch (InvalidOperationException error)
        {
            _logger.IssuerUnreachable(_settings.Issuer, error.GetBaseException().Message);
            throw Refusal.Unavailable("The server cannot get the token issuer's keys. Try again.");
        }
    }

    private Caller CallerOf(ClaimsIdentity identity)
    {
        if (identity.FindAll(_settings.TenantClaim).ToList() is not [{ Value: var tenant }]
            || !Caller.IsValidTenant(tenant))
        {
            throw Refusal.Unauthenticated(
                $"The token needs one '{_settings.TenantClaim}' claim, of 1 to 64 letters, digits and -_.@.");
        }

        bool canWrite = identity.FindAll(claim => claim.Type is "scope" or "scp" or "roles")
            .Any(claim => claim.Value.Split(' ').Contains(_settings.WriteScope));
        return new Caller(tenant, canWrite);
    }

    private static IList<SecurityKey> ParseKeySet(string json, string path)
    {
        try
        {
            return new JsonWebKeySet(json).GetSigningKeys() is { Count: > 0 } keys
                ? keys
                : throw new SettingsException($"{path} holds no RSA or elliptic-curve signing key.");
        }
        catch (Exception error) when (error is not SettingsException)
        {
            throw new SettingsException($"{path} is not a JSON Web Key Set.");
        }
    }
}
