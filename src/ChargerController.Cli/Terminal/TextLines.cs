using System.Text;
using ChargerController.Can.Files;
using ChargerController.Core;
using ChargerController.Hosting.Output;

namespace ChargerController.Cli.Terminal;

/// <summary>Prints one plain line an item on standard output, leaving out a line that says nothing new.</summary>
internal sealed class TextLines<T>(Func<T, (TimeSpan Elapsed, string Text)> describe) : LineSink<T>(StandardStream.Output())
{
    private string? _last;

    protected override void WriteLine(Stream line, T item)
    {
        var (elapsed, text) = describe(item);
        if (text != _last)
        {
            _last = text;
            line.Write(Encoding.UTF8.GetBytes($"{elapsed.TotalSeconds,9:0.000} s  {UserText.Printable(text)}\n"));
        }
    }
}
