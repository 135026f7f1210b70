using MstReopt.Cli.Results;
using MstReopt.Cli.Terminal;

namespace MstReopt.Cli.Tests;

public sealed class ResultFileTests
{
    [Fact]
    public void An_input_is_known_through_a_linked_folder()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Links need a privilege on Windows.");
        using var folder = new TempFolder();
        var input = folder.Write("links.csv", "a,b,1\n");
        Directory.CreateSymbolicLink(folder["here"], folder.Path);

        Assert.Throws<BadInputException>(() => ResultFile.Require(folder["here/links.csv"], input));
        ResultFile.Require(folder.Write("tree.csv", "a,b,1\n"), input);
    }

    [Fact]
    public void A_private_file_stays_private_when_it_is_replaced()
    {
        if (OperatingSystem.IsWindows())
        {
            Assert.Skip("Windows has no file modes.");
            return;
        }

        const UnixFileMode Private = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        using var folder = new TempFolder();
        var path = folder.Write("tree.csv", "old");
        File.SetUnixFileMode(path, Private);

        ResultFile.Write(path, file => file.Write("new"u8));

        Assert.Equal(("new", Private), (File.ReadAllText(path), File.GetUnixFileMode(path)));
    }
}
