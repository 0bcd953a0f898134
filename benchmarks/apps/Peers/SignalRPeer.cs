using System.Diagnostics;
using Microsoft.AspNetCore.SignalR;

namespace Benchmarks;

/// <summary>The broadcast on SignalR, with its JSON protocol.</summary>
public static class SignalRPeer
{
    public static WebApplication Build(WebApplicationBuilder builder)
    {
        builder.Services.AddSignalR(hubs => hubs.ClientTimeoutInterval = TimeSpan.FromHours(1));
        var app = builder.Build();
        app.MapHub<RoomHub>("/room");
        app.MapPost("/publish", async (IHubContext<RoomHub> room, int first, int count) =>
        {
            for (var n = first; n < first + count; n++)
                await room.Clients.All.SendAsync("notice", new Notice(n, Stopwatch.GetTimestamp()));
        });
        return app;
    }
}

/// <summary>Its clients only listen.</summary>
public sealed class RoomHub : Hub;
