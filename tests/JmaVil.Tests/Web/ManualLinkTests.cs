namespace JmaVil.Tests.Web;

public class ManualLinkTests
{
    [Fact]
    public void Each_link_leads_to_a_file_and_a_heading() => Assert.Empty(
        from page in ManualPage.All
        from link in page.Links
        where !Exists(link.Target, link.Anchor)
        select $"{page.Name}: {link.Target}#{link.Anchor}");

    [Fact]
    public void The_index_lists_every_page()
    {
        var index = ManualPage.Read("docs/README.md");
        var pages = ManualPage.All.Select(page => page.Name).Where(name => name.StartsWith("docs/", StringComparison.Ordinal)).ToList();

        Assert.Contains("docs/reference/api.md", pages);
        Assert.Equal([index.Name], pages.Except(index.Links.Select(link => link.Target)));
    }

    private static bool Exists(string target, string anchor) =>
        Path.Exists(Path.Combine(Needs.Repository, target)) && (anchor.Length == 0 || ManualPage.Read(target).Anchors.Contains(anchor));
}
