using System.Text.RegularExpressions;
using ChargerController.Core.Control;
using ChargerController.Hosting.Configuration;
using ChargerController.Tests.Support;
using Stateless.Graph;

namespace ChargerController.Tests.Docs;

/// <summary>Holds the docs true to the code.</summary>
internal sealed class DocsTests
{
    [Test]
    public void The_state_diagram_is_the_one_that_the_machine_exports()
    {
        var diagram = MermaidGraph.Format(new ChargerMachine().Describe(), MermaidGraphDirection.LeftToRight)
            .ReplaceLineEndings("\n").Replace("\t", "    ").Trim();

        Assert.That(Page("architecture"), Does.Contain($"```mermaid\n{diagram}\n```"), $"Paste this into the page:\n{diagram}\n");
    }

    [Test]
    public void The_settings_page_lists_every_setting_with_its_default()
    {
        var listed = Regex.Matches(Page("settings"), @"^\| `([a-z_.]+)` \| (?:`([^`]*)` )?", RegexOptions.Multiline)
            .Select(row => (row.Groups[1].Value, row.Groups[2].Value));

        Assert.That(listed, Is.EquivalentTo(SettingsCatalog.Defaults.Known.Select(setting => (setting.Key, setting.DefaultText ?? ""))));
    }

    private static string Page(string name) => File.ReadAllText(Outside.InRepository($"docs/{name}.md")).ReplaceLineEndings("\n");
}
