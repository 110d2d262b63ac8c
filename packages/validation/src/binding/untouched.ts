/**
 * Whether a request has sent a text back as it was. Binding would trim it, and a browser sends every line break as
 * CRLF, so text that nobody edited would otherwise come back changed.
 */
export function isUntouched(raw: unknown, current: unknown): boolean {
  if (typeof raw !== 'string' || typeof current !== 'string') return false;
  return raw === current || (raw.includes('\r\n') && raw === asFormsSendIt(current));
}

export function asFormsSendIt(text: string): string {
  return text.replace(/\r\n?|\n/g, '\r\n');
}
