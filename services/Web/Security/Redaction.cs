using System.Diagnostics.CodeAnalysis;
using System.Text.RegularExpressions;

namespace QuakePipeline.Web;

/// <summary>An address such as a webhook's may hold a token, so readers are shown only its host.</summary>
internal static partial class Redaction
{
    /// <remarks>Building the expression is slow, and most texts hold no address.</remarks>
    [return: NotNullIfNotNull(nameof(text))]
    public static string? Of(string? text) =>
        text?.Contains("://", StringComparison.Ordinal) == true ? Address().Replace(text, "${scheme}${host}/...") : text;

    [GeneratedRegex(
        """(?<scheme>https?://)([^\s/@]*@)?(?<host>[^\s/?#"',}]+)[^\s"'}]*""",
        RegexOptions.IgnoreCase | RegexOptions.NonBacktracking)]
    private static partial Regex Address();
}
