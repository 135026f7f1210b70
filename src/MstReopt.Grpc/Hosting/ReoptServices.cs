using Grpc.AspNetCore.Server.Model;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;
using MstReopt.Grpc.Api;
using MstReopt.Grpc.Sessions;
using MstReopt.Grpc.Settings;
using MstReopt.Storage.Sqlite;

namespace MstReopt.Grpc.Hosting;

/// <summary>Wires up the service itself: its handlers, its sessions and their store.</summary>
internal static class ReoptServices
{
    public static void AddReopt(this IServiceCollection services, ServerSettings settings)
    {
        services.AddSingleton(TimeProvider.System);
        services.AddSingleton(provider => SqliteSessionStore.Open(settings.Data, provider.GetService<TimeProvider>()));
        services.AddSingleton<SessionServices>().AddSingleton<SessionTable>().AddSingleton<SessionCreator>();
        services.AddSingleton<LocalSessions>().AddSingleton<SessionJanitor>();
        services.AddSingleton<ISessionDirectory>(provider => provider.GetRequiredService<LocalSessions>());
        services.AddHostedService(provider => provider.GetRequiredService<SessionJanitor>());
        services.AddSingleton<ReoptApi>().AddSingleton<ErrorInterceptor>();
        services.AddGrpc().AddServiceOptions<ReoptApi>(grpc => grpc.Interceptors.Add<ErrorInterceptor>());
        services.AddSingleton<IServiceMethodProvider<ReoptApi>, UploadRoute>();
    }

    public static void MapReopt(this IEndpointRouteBuilder routes) =>
        routes.MapGrpcService<ReoptApi>().Add(UploadRoute.Prefer);
}
