const box = document.getElementById('q');

box.addEventListener('input', async () => {
  const q = box.value;
  const reply = await fetch(searchUrl({ q }), { headers: { Accept: 'application/json' } });
  const found = (await reply.json()).map(product => String(product.id));

  // Answers can overtake each other.
  if (q !== box.value) return;
  for (const card of document.querySelectorAll('.card')) card.hidden = !found.includes(card.dataset.id);
  document.getElementById('count').textContent = i18n(q ? 'search.count' : 'home.count', found.length);
});
