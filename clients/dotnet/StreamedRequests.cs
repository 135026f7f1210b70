using MstReopt.V1;

namespace MstReopt.Client;

/// <summary>Sends the messages of each call that streams them as a <see cref="PipedContent"/>.</summary>
internal sealed class StreamedRequests : DelegatingHandler
{
    private static readonly HashSet<string> Paths =
    [
        .. ReoptService.Descriptor.Methods
            .Where(method => method.IsClientStreaming)
            .Select(method => $"/{method.Service.FullName}/{method.Name}"),
    ];

    protected override Task<HttpResponseMessage> SendAsync(
        HttpRequestMessage request, CancellationToken cancellationToken)
    {
        if (request is { Content: { } messages, RequestUri.AbsolutePath: var path } && Paths.Contains(path))
        {
            request.Content = new PipedContent(messages);
        }

        return base.SendAsync(request, cancellationToken);
    }
}
