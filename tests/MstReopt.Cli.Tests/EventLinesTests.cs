using MstReopt.Cli.Remote;
using MstReopt.Cli.Terminal;

namespace MstReopt.Cli.Tests;

public sealed class EventLinesTests
{
    [Theory]
    [InlineData("\n")]
    [InlineData("\r\n")]
    [InlineData("\r")]
    public void Any_line_end_parts_the_events(string lineEnd)
    {
        using var input = new StringReader("Ulm\n\n Bonn \n\"a b\"".ReplaceLineEndings(lineEnd));

        Assert.Equal(
            [(1, "Ulm"), (3, "Bonn"), (4, "a b")],
            EventLines.Read(input).Select(line => ((int)line.Line, line.Event.DeleteVertices.Single())));
    }

    [Fact]
    public void A_name_in_a_code_page_is_not_sent_garbled()
    {
        using var input = new StreamReader(new MemoryStream([.. "Ulm\nK"u8, 0xf6, .. "ln\n"u8]));

        var error = Assert.Throws<BadInputException>(() => EventLines.Read(input).ToList());

        Assert.Matches("^Line 2 .* not UTF-8", error.Message);
    }
}
