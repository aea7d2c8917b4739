using System.CommandLine;
using System.CommandLine.Parsing;
using ChargerController.Core;

namespace ChargerController.Cli.Commands;

/// <summary>Turns a command line that does not parse into one message.</summary>
internal static class Usage
{
    public static void RefuseErrors(ParseResult parsed)
    {
        if (parsed.Errors.Count == 0)
        {
            return;
        }

        var command = parsed.CommandResult.Command;
        var help = command is RootCommand ? "charger --help" : $"charger {command.Name} --help";
        var words = command.Subcommands.Select(one => one.Name).Concat(command.Options.Select(option => option.Name));

        // A mistyped option may have been taken for a file, leaving the real file over.
        var stray = parsed.Tokens.FirstOrDefault(token => token is { Type: TokenType.Argument, Value: ['-', '-', _, ..] })?.Value
            ?? (parsed.UnmatchedTokens is [var first, ..] ? first : null);
        throw new InputException(stray switch
        {
            null => $"{UserText.Printable(parsed.Errors[0].Message)} See '{help}'.",
            _ when command is RootCommand || stray.StartsWith('-') =>
                $"{UserText.Quote(stray)} is not known. Did you mean '{UserText.Nearest(stray, words)}'? See '{help}'.",
            _ => $"{UserText.Quote(stray)} is one word too many. Put a value that has a space in quotes. See '{help}'.",
        });
    }
}
