// Added to each page by `ludo run`. It refreshes the page after a save, keeps what was typed, and shows the warnings.
(() => {
  const { version, method, failed, warnings } = document.currentScript.dataset;
  const shown = keysOf(version);
  const loadedAt = Date.now();
  const address = location.pathname + location.search;

  // A version is three keys: of the code and conf, of the stylesheets, and of the other static files.
  function keysOf(text) {
    const [code, styles, files] = text.split(' ');
    return { code, styles, files };
  }

  // What passes from one load of this tab to the next. A sandboxed page has no storage.
  const memory = {
    get(name) {
      try { return JSON.parse(sessionStorage.getItem(`ludo.${name}`)); } catch { return null; }
    },
    set(name, value) {
      try { sessionStorage.setItem(`ludo.${name}`, JSON.stringify(value)); } catch { /* Nothing is kept. */ }
    },
  };

  // Each field by its name and its place among those of that name, which an edit elsewhere in the template does not change.
  function fields() {
    const found = new Map();
    for (const field of document.querySelectorAll('input, textarea, select')) {
      if (['hidden', 'file', 'submit', 'button', 'reset', 'image'].includes(field.type)) continue;
      const name = `${field.localName} ${field.name || field.id} ${isChoice(field) ? field.value : ''}`;
      let place = 0;
      while (found.has(`${name} ${place}`)) place++;
      found.set(`${name} ${place}`, field);
    }
    return found;
  }

  function isChoice(field) {
    return field.type === 'checkbox' || field.type === 'radio';
  }

  function valueOf(field) {
    if (field.localName === 'select') return [...field.selectedOptions].map(option => option.value);
    return isChoice(field) ? field.checked : field.value;
  }

  // No event is sent, since a handler of 'change' may submit the form.
  function fill(field, value) {
    if (field.localName === 'select') for (const option of field.options) option.selected = value.includes(option.value);
    else if (isChoice(field)) field.checked = value;
    else field.value = value;
  }

  // Only what the developer changed is kept, so that a new default in the template shows.
  const edited = new WeakSet();
  addEventListener('input', event => edited.add(event.target), true);

  function saveTyping() {
    const typing = { address, values: [] };
    for (const [key, field] of fields()) {
      if (edited.has(field)) typing.values.push([key, valueOf(field)]);
      if (field === document.activeElement) typing.focus = { key, start: field.selectionStart, end: field.selectionEnd };
    }

    // An error page stands between two loads of the real one, and must not replace what that left.
    if (typing.values.length > 0 || !failed) memory.set('typing', typing);
  }

  function restoreTyping() {
    const typing = memory.get('typing');
    const isSamePage = typing?.address === address;
    if (!isSamePage || !failed) memory.set('typing', null);
    if (!isSamePage) return;

    const all = fields();
    for (const [key, value] of typing.values) {
      if (!all.has(key)) continue;
      fill(all.get(key), value);
      edited.add(all.get(key));
    }

    const focused = all.get(typing.focus?.key);
    focused?.focus({ preventScroll: true });
    if (typeof focused?.selectionStart === 'number') focused.setSelectionRange(typing.focus.start, typing.focus.end);
  }

  // The notices are in a shadow tree, so that neither the page's styles nor its scripts see them.
  let panel;

  function notice(text, lines, buttons) {
    if (!panel) {
      const styles = new CSSStyleSheet();
      styles.replaceSync(`
        :host { all: initial; position: fixed; inset: auto 1rem 1rem auto; z-index: 2147483647; max-width: min(44rem, 100vw - 2rem) }
        div { margin-top: .5rem; padding: .7rem 1rem; border-left: 4px solid #f5b642; border-radius: .5rem; background: #22242a; color: #f2f2f5;
              font: 14px/1.5 system-ui, sans-serif; box-shadow: 0 4px 16px #0005 }
        ul { max-height: 30vh; margin: .3rem 0 0; padding: 0; overflow: auto; list-style: none; font: 12px/1.5 ui-monospace, monospace }
        li { margin-top: .3rem; overflow-wrap: anywhere }
        button { margin: .5rem .5rem 0 0; padding: .2rem .8rem; border: 1px solid #777; border-radius: .4rem; background: none; color: inherit;
                 font: inherit; cursor: pointer }`);
      panel = document.documentElement.appendChild(document.createElement('ludo-notices')).attachShadow({ mode: 'open' });
      panel.adoptedStyleSheets = [styles];
    }

    const add = (parent, name, textContent = '') => parent.appendChild(Object.assign(document.createElement(name), { textContent }));
    const box = add(panel, 'div', text);
    box.role = 'status';
    const list = add(box, 'ul');
    for (const line of lines) add(list, 'li', line);
    for (const [label, act] of Object.entries(buttons)) {
      add(box, 'button', label).onclick = () => {
        box.remove();
        act();
      };
    }
    return box;
  }

  function showWarnings() {
    if (!warnings || memory.get('dismissed') === warnings) return;
    const lines = warnings.split('\n');
    notice(lines.length === 1 ? '1 warning' : `${lines.length} warnings`, lines, { Dismiss: () => memory.set('dismissed', warnings) });
  }

  // The old sheet stays until the new one has loaded, so that the page never shows without one.
  function swapStyles() {
    for (const link of document.querySelectorAll('link[rel=stylesheet]')) {
      const url = new URL(link.href);
      if (url.origin !== location.origin || link.dataset.replaced) continue;
      url.searchParams.set('v', shown.styles);
      const fresh = link.cloneNode();
      fresh.href = url;
      fresh.onload = fresh.onerror = () => link.remove();
      link.dataset.replaced = 'yes';
      link.after(fresh);
    }
  }

  function reload() {
    saveTyping();
    location.reload();
  }

  let offer;

  function offerReload(text, label) {
    offer?.remove();
    offer = notice(text, [], { [label]: reload, Dismiss: () => {} });
  }

  // Reloading the answer to a POST would send the POST again. A dev page may name a GET that shows the same.
  function codeChanged() {
    if (method === 'GET') return reload();
    const same = document.querySelector('a[data-ludo-refresh]');
    if (same) return location.replace(same.href);
    offerReload(`The application has changed. This page answered a ${method}, so it is not refreshed.`, `Send the ${method} again`);
  }

  // Two tabs whose actions write under public/ would refresh each other without end.
  const quickRefreshes = memory.get('quickRefreshes') ?? 0;
  memory.set('quickRefreshes', 0);

  function filesChanged() {
    if (method !== 'GET') return;
    const count = Date.now() - loadedAt < 3000 ? quickRefreshes + 1 : 0;
    if (count > 3) return offerReload('Static files keep changing, so this page has stopped following them.', 'Refresh');
    memory.set('quickRefreshes', count);
    reload();
  }

  let isFirstVersion = true;

  function follow(now) {
    // Until the first version, a change to a static file is most likely the work of this page's own action.
    if (isFirstVersion) shown.files = now.files;
    isFirstVersion = false;

    const before = { ...shown };
    Object.assign(shown, now);
    if (now.styles !== before.styles) swapStyles();
    if (now.code !== before.code) codeChanged();
    else if (now.files !== before.files) filesChanged();
  }

  function connect() {
    const socket = new WebSocket(`${location.origin.replace('http', 'ws')}/@refresh`);
    socket.onclose = () => setTimeout(connect, 1000);
    socket.onmessage = ({ data }) => follow(keysOf(data));
  }

  // After the page's deferred scripts, which may add fields.
  addEventListener('DOMContentLoaded', () => {
    restoreTyping();
    showWarnings();
    connect();
  });
})();
