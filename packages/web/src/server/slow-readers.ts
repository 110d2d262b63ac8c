import type { Server, Socket } from 'node:net';

/** Node counts the bytes that the system has yet to take only on a socket's handle. */
type Sending = Socket & { _handle?: { writeQueueSize?: number } | null };

/**
 * Closes a connection whose client has stopped reading its response. Node times out only slow senders, and a socket's
 * own timeout would also end a slow action, at a cost to every request.
 */
export function dropSlowReaders(server: Server, seconds: number): void {
  if (seconds === 0) return;

  const progress = new Map<Sending, string>();
  server.on('connection', (socket) => {
    progress.set(socket, '');
    socket.once('close', () => progress.delete(socket));
  });

  const check = (): void => {
    for (const [socket, before] of progress) {
      const sent = socket.bytesWritten - socket.writableLength;
      const now = socket.writableLength > 0 ? `${sent} ${socket._handle?.writeQueueSize}` : '';

      if (now !== '' && now === before) socket.destroy();
      else progress.set(socket, now);
    }
  };

  server.once('listening', () => {
    const timer = setInterval(check, seconds * 1000).unref();
    server.once('close', () => clearInterval(timer));
  });
}
