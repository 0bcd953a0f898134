const table = document.getElementById('stock');
const cells = [...table.querySelectorAll('.level')];

table.addEventListener('click', ({ target }) => target.dataset.restock && fetch(target.dataset.restock, { method: 'POST' }));

// The server holds each request until the levels differ from those sent.
(async () => {
  for (let seen = ''; ;) {
    const reply = await fetch(table.dataset.changes + seen).catch(() => null);
    if (!reply?.ok) {
      await new Promise(resolve => setTimeout(resolve, 2000));
      continue;
    }

    seen = await reply.text();
    seen.split('.').forEach((level, i) => cells[i] && (cells[i].textContent = level));
  }
})();
