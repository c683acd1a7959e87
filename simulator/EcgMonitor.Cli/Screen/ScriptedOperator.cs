using System.Threading.Channels;
using EcgMonitor.Link;
using EcgMonitor.Simulator;

namespace EcgMonitor.Cli.Screen;

/// <summary>Presses a scenario's keys over the link, as a person at the screen would, when the trace reaches their times.</summary>
internal sealed class ScriptedOperator(KeyPress[] keys, Action<string> warn)
{
    private readonly Queue<KeyPress> _waiting = new(keys);
    private readonly Channel<KeyPress> _due = Channel.CreateUnbounded<KeyPress>();

    /// <summary>For the link's own thread, which must not send.</summary>
    public void Hear(LinkMessage message)
    {
        while (message is SamplesMessage samples && _waiting.TryPeek(out KeyPress? key) && key.Frame <= samples.Frame)
        {
            _due.Writer.TryWrite(_waiting.Dequeue());
        }
    }

    /// <summary>Runs until <see cref="Leave"/>.</summary>
    public async Task PressAsync(LinkClient client)
    {
        await foreach (KeyPress key in _due.Reader.ReadAllAsync())
        {
            try
            {
                if (key.Refusal((await client.SendAsync(new LinkCommand(key.Code, key.Arguments()))).Result) is { } refusal)
                {
                    warn(refusal);
                }
            }
            catch (LinkException exception)
            {
                warn($"{key} was not answered. {exception.Message}");
            }
        }
    }

    public void Leave() => _due.Writer.Complete();
}
