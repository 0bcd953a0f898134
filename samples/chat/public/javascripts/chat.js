// Each transport resumes after the last id that this page has, so a lost connection loses no message.
const room = document.getElementById('room').dataset;
const form = document.getElementById('say');
const pause = () => new Promise(resolve => setTimeout(resolve, 1000));
let after = Number(room.after);
let socket;

function address(base) {
  const url = new URL(base, location);
  url.searchParams.set('after', after);
  return url;
}

function show({ id, data }) {
  after = id;
  const [line, name, text] = ['li', 'b', 'span'].map(tag => document.createElement(tag));
  line.className = data.kind + (data.user === room.user ? ' own' : '');
  name.textContent = data.user;
  text.textContent = data.text;
  line.append(name, ' ', text);
  document.getElementById('lines').append(line);
}

function report(connected) {
  document.getElementById('state').className = connected ? 'on' : 'off';
}

// Each of these listens until its connection ends. If the server no longer has what came after our id, the page starts again.
const transports = {
  async Polling() {
    for (;;) {
      report(true);
      const reply = await fetch(address(room.polling));
      if (reply.status === 410) return location.reload();
      (await reply.json()).forEach(show);
    }
  },

  Events: () => new Promise(ended => {
    const source = new EventSource(address(room.events));
    source.onopen = () => report(true);
    source.onmessage = event => show({ id: Number(event.lastEventId), data: JSON.parse(event.data) });
    source.addEventListener('missed', () => location.reload());

    // The browser reconnects by itself, with Last-Event-ID, unless it was given an error status.
    source.onerror = () => source.readyState === EventSource.CLOSED ? ended() : report(false);
  }),

  Socket: () => new Promise(ended => {
    socket = new WebSocket(address(room.socket));
    socket.onopen = () => report(true);
    socket.onmessage = event => show(JSON.parse(event.data));
    socket.onclose = event => event.code === 4410 ? location.reload() : ended();
  }),
};

form.addEventListener('submit', async event => {
  event.preventDefault();
  const body = new URLSearchParams(new FormData(form));
  form.reset();
  if (socket?.readyState === WebSocket.OPEN) return socket.send(body.get('text'));
  const sent = await fetch(form.action, { method: 'POST', body }).then(reply => reply.ok, () => false);
  if (!sent) form.elements.text.value = body.get('text');
});

(async () => {
  for (;;) {
    await transports[room.transport]().catch(() => {});
    report(false);
    await pause();
  }
})();
