using System.Collections.Concurrent;
using Microsoft.Playwright;

namespace Flowsheet.Tests.Cli;

/// <summary>A report open in Chromium. Closing it asserts that it raised no error and asked the network for nothing.</summary>
internal sealed class Browser : IAsyncDisposable
{
    private static readonly string Executable = (
        from name in new[] { "chromium", "chromium-browser", "google-chrome", "chrome.exe" }
        from folder in (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
        select Path.Join(folder, name)).FirstOrDefault(File.Exists);

    // One for all the tests. Playwright's driver closes it when this process ends.
    private static readonly Lazy<Task<IBrowser>> Chromium =
        new(async () => await (await Playwright.CreateAsync()).Chromium.LaunchAsync(new() { ExecutablePath = Executable }));

    private readonly ConcurrentQueue<string> complaints = [];

    private Browser(IPage page) => Page = page;

    public IPage Page { get; }

    public static async Task<Browser> Open(string path, int width = 1200)
    {
        const string Missing = "Chromium is not on PATH, so the report was not opened in a browser.";
        if (Executable is null && Environment.GetEnvironmentVariable("FLOWSHEET_REQUIRE_ALL") is not null)
            Assert.Fail(Missing);
        if (Executable is null)
            Assert.Inconclusive(Missing);

        var page = await (await Chromium.Value).NewPageAsync(new() { ViewportSize = new() { Width = width, Height = 1400 }, Offline = true });
        var browser = new Browser(page);
        string address = new Uri(path).AbsoluteUri;
        page.Console += (_, message) => browser.complaints.Enqueue(message.Text);
        page.PageError += (_, error) => browser.complaints.Enqueue(error);
        page.Request += (_, request) =>
        {
            if (request.Url != address)
                browser.complaints.Enqueue("requested " + request.Url);
        };
        await page.GotoAsync(address);
        return browser;
    }

    /// <summary>Asserts, waiting if need be, the texts of all that the selector finds.</summary>
    public Task Shows(string selector, params string[] texts) => Assertions.Expect(Page.Locator(selector)).ToHaveTextAsync(texts);

    /// <summary>Moves the mouse to a place in a chart, given as fractions of its width and height.</summary>
    public async Task PointAt(int chart, double across, double down = 0.5)
    {
        var plot = Page.Locator(".u-over").Nth(chart);
        await plot.ScrollIntoViewIfNeededAsync();
        var box = await plot.BoundingBoxAsync();
        await Page.Mouse.MoveAsync(box.X + (float)(across * box.Width), box.Y + (float)(down * box.Height), new() { Steps = 3 });
    }

    public async ValueTask DisposeAsync()
    {
        await Page.CloseAsync();
        Assert.IsEmpty(complaints, string.Join('\n', complaints));
    }
}
