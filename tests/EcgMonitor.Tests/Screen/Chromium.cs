using Microsoft.Playwright;

namespace EcgMonitor.Tests.Screen;

/// <summary>The system's Chromium, headless, with its own traffic off and a desktop browser's rule for sound.</summary>
internal static class Chromium
{
    public static Task<IBrowser> LaunchAsync(IPlaywright playwright) => playwright.Chromium.LaunchAsync(new()
    {
        ExecutablePath = Repo.FindProgram("chromium") ?? throw new FileNotFoundException("Needs chromium on PATH."),
        Args = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update", "--disable-sync", "--autoplay-policy=document-user-activation-required"],
    });
}
