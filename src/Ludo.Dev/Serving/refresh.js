// Added to each page by `ludo run`. The version is two keys: one of the stylesheets, and one of everything else.
(() => {
  let [page, styles] = document.currentScript.dataset.version.split(' ');

  // The old sheet stays until the new one has loaded, so that the page never shows without one.
  function swapStyles() {
    for (const link of document.querySelectorAll('link[rel=stylesheet]')) {
      const url = new URL(link.href);
      if (url.origin !== location.origin || link.dataset.replaced) continue;
      url.searchParams.set('v', styles);
      const fresh = link.cloneNode();
      fresh.href = url;
      fresh.onload = fresh.onerror = () => link.remove();
      link.dataset.replaced = 'yes';
      link.after(fresh);
    }
  }

  (function connect() {
    const socket = new WebSocket(`${location.origin.replace('http', 'ws')}/@refresh`);
    socket.onclose = () => setTimeout(connect, 1000);
    socket.onmessage = ({ data }) => {
      const [newPage, newStyles] = data.split(' ');
      if (newPage !== page) return location.reload();
      if (newStyles === styles) return;
      styles = newStyles;
      swapStyles();
    };
  })();
})();
