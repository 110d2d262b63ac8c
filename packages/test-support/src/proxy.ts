import net from 'node:net';

/** Stands between a test and a shared server, so that the test can take the server away from itself alone. */
export interface TestProxy {
  /** The server's URL, through the proxy. */
  readonly url: string;
  /** How many connections it has been asked for. */
  readonly connections: number;
  /** Closes every connection, and each new one. */
  cut(): void;
  /** Keeps connections open but passes nothing on, as when a cable is pulled. */
  silence(): void;
  /** Closes what was silenced, and lets new connections through. */
  restore(): void;
  close(this: void): void;
}

export async function proxyTo(url: string): Promise<TestProxy> {
  const target = new URL(url);
  const sockets = new Set<net.Socket>();
  let state: 'open' | 'cut' | 'silent' = 'open';
  let connections = 0;

  const keep = (socket: net.Socket): net.Socket => {
    sockets.add(socket);
    return socket.on('error', () => undefined).on('close', () => sockets.delete(socket));
  };
  const dropAll = (): void => sockets.forEach((socket) => socket.destroy());

  const server = net.createServer((client) => {
    connections++;
    keep(client);
    if (state === 'cut') client.destroy();
    if (state !== 'open') return;

    const upstream = keep(net.connect(Number(target.port), target.hostname));
    client.on('close', () => upstream.destroy());
    client.pipe(upstream).pipe(client);
  });
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));

  return {
    url: Object.assign(new URL(url), { host: `127.0.0.1:${(server.address() as net.AddressInfo).port}` }).href,
    get connections() {
      return connections;
    },
    cut() {
      state = 'cut';
      dropAll();
    },
    silence() {
      state = 'silent';
      for (const socket of sockets) socket.unpipe();
    },
    restore() {
      if (state === 'silent') dropAll();
      state = 'open';
    },
    close() {
      dropAll();
      server.close();
    },
  };
}
