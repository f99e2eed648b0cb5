// Stores a host, asks about it, claims it and mends its file, through a client that NSwag makes from openapi/openapi.json.
using Modematch;

if (args is not [var url, var settingsPath, var mendedPath])
{
    Console.Error.WriteLine("Usage: dotnet run -- URL VDD_SETTINGS.XML MENDED.XML");
    return 2;
}

// The seconds that a host's agent gets to set the mode.
var wait = int.Parse(Environment.GetEnvironmentVariable("MODEMATCH_WAIT") ?? "15");
using var http = new HttpClient { BaseAddress = new Uri(url.TrimEnd('/') + "/"), Timeout = TimeSpan.FromSeconds(wait + 10) };
if (Environment.GetEnvironmentVariable("MODEMATCH_TOKEN") is { } token)
    http.DefaultRequestHeaders.Authorization = new("Bearer", token);
var modematch = new ModematchClient(http);

// Members that are not set get the service's defaults.
var mode = new StoredMode { Width = 1920, Height = 1080, RefreshRate = new Rate { Numerator = 60, Denominator = 1 } };
var profile = new Profile { Adapters = [new Adapter { Outputs = [new Output { Modes = [mode] }] }] };
var adapter = (await modematch.PutProfileAsync(profile, "csharp")).Adapters.First();
Console.WriteLine($"Stored at {adapter.FeatureLevel}, available: {adapter.Outputs.First().Available}.");

await using var settings = File.OpenRead(settingsPath);
var imported = await modematch.ImportProfileAsync(settings, "csharp");
Console.WriteLine($"Imported {imported.Source}: {(await modematch.ListModesAsync("csharp.0")).Count} modes.");

var request = new ModeRequest { Width = 2556, Height = 1179 };
var match = await modematch.FindClosestMatchAsync(request, "csharp.0", policy: Policy.Streaming);
Console.WriteLine($"The phone gets {match.Mode.Width}x{match.Mode.Height}.");

var claim = await ClaimWorkingHost();
// A host with no agent reports nothing, and its mode is yours to set.
var display = claim.Display?.Mode is { } shown
    ? $"{claim.OutputId} is at {shown.Width}x{shown.Height}, so"
    : $"Set {claim.OutputId} to {claim.Mode.Width}x{claim.Mode.Height}, and";
Console.WriteLine($"{display} stream at {claim.Client.Width}x{claim.Client.Height}.");
// While the stream runs, do this every third of the ttl. Stop the stream if it fails, or the host is silent.
var renewed = await SendAgain(() => modematch.RenewClaimAsync(claim.Id, ttl: 60));
Console.WriteLine($"Renewed. The host is {renewed.State}.");
await Release(claim);

await Explain(() => modematch.ListModesAsync("csharp.0", capacity: 1));
await Explain(() => modematch.ListModesAsync("nobody.0"));

// With return=minimal a write gives null.
var patch = new ProfilePatch { Labels = new Dictionary<string, string> { ["from"] = "csharp" } };
await modematch.PatchProfileAsync(patch, "csharp", prefer: "return=minimal");
await Explain(() => modematch.PatchProfileAsync(patch, "csharp", if_match: "\"0-stale\""));

using var file = await modematch.GetAdviceFileAsync("csharp.0", Target.VddSettings, client: ["iphone-15-pro"]);
await using var mended = File.Create(mendedPath);
await file.Stream.CopyToAsync(mended);
return 0;

// An agent that reports an error takes its host out for a minute, so a claim under a new id goes elsewhere.
async Task<Claim> ClaimWorkingHost()
{
    for (var hosts = 0; hosts < 3; hosts++)
    {
        var stream = Guid.NewGuid().ToString();
        var made = await SendAgain(() =>
            modematch.ClaimHostAsync(new ClientMode(), stream, client: "iphone-15-pro", among: ["csharp"], ttl: 60, wait: wait));
        if (made.Display?.Error is not { } error) return made;
        Console.WriteLine($"{made.ProfileId} failed: {error}");
        await Release(made);
    }
    throw new InvalidOperationException("3 hosts failed.");
}

Task Release(Claim held) => SendAgain(async () => { await modematch.ReleaseClaimAsync(held.Id); return true; });

// Every call on a claim is safe to repeat, so after no reply or a server's error, send it again.
static async Task<T> SendAgain<T>(Func<Task<T>> call)
{
    for (var tries = 1; ; tries++)
    {
        try
        {
            return await call();
        }
        catch (Exception error) when (tries < 10 && error is not ApiException { StatusCode: >= 400 and < 500 })
        {
            await Task.Delay(1000);
        }
    }
}

static async Task Explain(Func<Task> call)
{
    try
    {
        await call();
    }
    catch (ApiException<Problem> error)
    {
        Console.WriteLine(error.Result.Code switch
        {
            ErrorCode.DXGI_ERROR_MORE_DATA => $"The list needs room for {error.Result.Required}.",
            ErrorCode.DXGI_ERROR_NOT_FOUND => "There is no such output.",
            null => $"Windows has no word for {error.Result.Reason}.",
            _ => error.Result.Detail,
        });
    }
}
