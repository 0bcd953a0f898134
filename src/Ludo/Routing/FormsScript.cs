namespace Ludo;

/// <summary>The script that makes a double click send a form once, and edits <c>#{rows}</c> in place.</summary>
internal static class FormsScript
{
    /// <summary>Browsers cache it forever, so a change to the script takes a new number.</summary>
    public const string Path = "/@ludo/forms-1.js";

    public static Endpoint Endpoint { get; } = ScriptEndpoint.For(Path, Script);

    // A browser does not tell when the answer was a download, which leaves the page open. So the lock also ends after
    // ten seconds, and as soon as the form is changed or the visitor has stopped the request.
    private const string Script = """
        window.ludoForms ??= (() => {
          let sent = null;
          addEventListener("submit", event => {
            const { target: form, submitter } = event;
            const method = submitter?.getAttribute("formmethod") ?? form.getAttribute("method");
            if (event.defaultPrevented || method?.toLowerCase() !== "post") return;
            if (sent?.form === form && sent.submitter === submitter && event.timeStamp - sent.at < 10000)
              event.preventDefault();
            else
              sent = { form, submitter, at: event.timeStamp };
          });
          const unlock = () => sent = null;
          addEventListener("input", unlock);
          addEventListener("pageshow", event => event.persisted && unlock());
          addEventListener("keydown", event => event.key === "Escape" && unlock());

          const rowsOf = list => [...list.querySelectorAll(":scope > [data-ludo-row]")];
          const renumber = list => rowsOf(list).forEach((row, index) =>
            row.setAttribute("aria-label", list.dataset.ludoLabel.replace("{1}", index + 1)));
          const rename = (root, from, to) => {
            for (const element of root.querySelectorAll("*")) {
              for (const attribute of element.attributes)
                if (attribute.value.includes(from)) attribute.value = attribute.value.replaceAll(from, to);
              if (element.content instanceof DocumentFragment) rename(element.content, from, to);
            }
          };
          const add = (list, template) => {
            const copy = template.content.cloneNode(true);
            const row = copy.firstElementChild;
            const last = Math.max(list.dataset.ludoLast ?? -1, ...rowsOf(list).map(each => each.dataset.ludoRow));
            list.dataset.ludoLast = last + 1;
            rename(copy, row.dataset.ludoRow, last + 1);
            template.before(copy);
            prepare();
            row.querySelector("input:not([type=hidden]), select, textarea")?.focus();
          };
          const move = (row, direction) => {
            const rows = rowsOf(row.parentElement);
            const other = rows[rows.indexOf(row) + direction];

            // The other row moves, so that the button keeps the focus.
            if (other) direction < 0 ? row.after(other) : row.before(other);
          };
          const named = (form, selector, test) => [...form.querySelectorAll(selector)].find(test);
          addEventListener("click", event => {
            const button = event.target.closest?.("button[data-ludo-edit]");
            if (!button?.form || event.defaultPrevented) return;
            const { form, name, value } = button;
            const row = button.closest("[data-ludo-row]");
            const list = value === "add"
              ? named(form, "[data-ludo-rows]", each => each.dataset.ludoRows === name)
              : row.parentElement;
            const template = list.querySelector(":scope > template");
            if (value === "add" && !template) {
              button.type = "submit";
              return;
            }
            event.preventDefault();
            if (value === "add") add(list, template);
            else if (value !== "remove") move(row, value === "up" ? -1 : 1);
            else {
              row.remove();
              named(form, "button[data-ludo-edit]", each => each.name === list.dataset.ludoRows)?.focus();
            }
            renumber(list);
            list.dispatchEvent(new Event("input", { bubbles: true }));
          });

          // Enter then presses the form's own first button.
          const prepare = () => {
            document.querySelectorAll("button[data-ludo-edit]").forEach(button => button.type = "button");
            document.querySelectorAll("button[data-ludo-default]").forEach(button => button.remove());
          };
          return { prepare };
        })();
        ludoForms.prepare();
        """;
}
