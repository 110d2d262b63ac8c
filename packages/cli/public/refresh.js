// Refreshes the page when the development server has reloaded.
(() => {
  const { src, dataset } = document.currentScript;
  let events;

  function disconnect() {
    events?.close();
    events = undefined;
  }

  function connect() {
    if (events) return;
    events = new EventSource(new URL('events', src));

    events.addEventListener('message', ({ data }) => {
      if (data === dataset.version) return;
      disconnect();
      location.reload();
    });
    events.addEventListener('move', ({ data }) => {
      disconnect();
      location.port = data;
    });
  }

  // A browser opens only six connections to a server, so a hidden tab gives its own up, and catches up when shown.
  const follow = () => (document.hidden ? disconnect() : connect());
  document.addEventListener('visibilitychange', follow);
  follow();
})();
