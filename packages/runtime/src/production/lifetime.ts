/** What a worker and the process that started it tell each other. */
export type Signal = 'ready' | 'stop' | 'refusing' | 'finish';

export interface Message {
  readonly sangreal: Signal;
  readonly url?: string;
}

interface Channel {
  on(event: 'message', listener: (message: Message | null) => void): unknown;
}

export function heard(channel: Channel, signal: Signal): Promise<Message> {
  return new Promise((resolve) => channel.on('message', (message) => message?.sangreal === signal && resolve(message)));
}

/** Resolves at SIGTERM or Ctrl+C. Supervisors repeat SIGTERM, so only a second Ctrl+C ends the process at once. */
export function stopSignal(): Promise<void> {
  return new Promise((resolve) => {
    process.on('SIGTERM', () => resolve());
    process.once('SIGINT', () => resolve());
  });
}

export function announcement(url: string, environment: string, workers: number): string {
  return `Server running. Browse to ${url} (${environment}${workers > 1 ? `, ${workers} workers` : ''}).`;
}
