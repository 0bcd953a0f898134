namespace Ludo;

/// <summary>
/// The script behind <c>#{a ..., confirm:'Sure?'}</c>, and behind any link that submits under a policy against inline
/// scripts.
/// </summary>
internal static class ConfirmScript
{
    /// <summary>Browsers cache it forever, so a change to the script takes a new number.</summary>
    public const string Path = "/@ludo/confirm-1.js";

    // It asks before any other handler runs, and submits after those of the link, unless one of them has cancelled.
    // A link rests for two seconds and not for good, since its answer may be a download that leaves the page open.
    private const string Script = """
        window.ludoConfirm ??= (() => {
          const submit = event => {
            if (event.defaultPrevented) return;
            event.preventDefault();
            event.currentTarget.ludoSent = Date.now();
            const holder = event.currentTarget.previousElementSibling.firstChild;
            document.body.appendChild((holder.content.firstChild ?? holder.firstChild).cloneNode(true)).submit();
          };
          window.addEventListener("click", event => {
            const link = event.composedPath().find(node => node.matches?.("a[data-ludo-confirm], a[data-ludo-submit]"));
            if (!link) return;
            const question = link.dataset.ludoConfirm;
            if (link.ludoSent + 2000 > Date.now() || (question && !confirm(question))) {
              event.preventDefault();
              event.stopImmediatePropagation();
            } else if ("ludoSubmit" in link.dataset) {
              link.addEventListener("click", submit, { once: true });
            }
          }, true);
          return true;
        })();
        """;

    public static Endpoint Endpoint { get; } = ScriptEndpoint.For(Path, Script);
}
