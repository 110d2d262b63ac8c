import { finished, Transform, type Readable } from 'node:stream';
import { HttpError, limitExceeded } from '../http/http-error';
import type { MaybePromise } from '../maybe-promise';
import type { Limits } from '../settings';

export function aborted(): HttpError {
  return new HttpError(400, 'The client left before it had sent the whole body.', { code: 'E_REQUEST_ABORTED' });
}

/** A request's bytes, which fail past `limits.fileSize`. Destroying it leaves the socket open for the answer. */
export function limitedStream(source: Readable, limits: Limits): Readable {
  let size = 0;

  const limited = new Transform({
    transform(chunk: Buffer, _encoding, done): void {
      size += chunk.length;
      done(size > limits.fileSize ? limitExceeded('fileSize', limits) : null, chunk);
    },
  });

  // A client must not be able to end the process through a reader that has no error listener.
  limited.on('error', () => undefined);
  finished(source, (error) => error && limited.destroy(aborted()));
  return source.pipe(limited);
}

/** A whole body of at most `limits.bodySize` bytes. */
export function collect(source: Readable & { complete?: boolean }, limits: Limits): MaybePromise<Buffer> {
  // A small body has usually come with its headers.
  const isHere = source.complete && !source.destroyed && source.readableFlowing === null;
  if (isHere && source.readableLength <= limits.bodySize) return takeBuffered(source);

  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;

    source.on('data', (chunk: Buffer) => {
      const wasWithinLimit = size <= limits.bodySize;
      size += chunk.length;

      if (size <= limits.bodySize) chunks.push(chunk);
      else if (wasWithinLimit) reject(limitExceeded('bodySize', limits));
    });
    source.on('end', () => resolve(joined(chunks)));
    source.on('close', () => source.readableEnded || reject(aborted()));
    if (source.destroyed) reject(aborted());
  });
}

// From Node 26 on, read() gives one chunk and not all that is buffered. An empty stream needs a read too, to end.
function takeBuffered(source: Readable): Buffer {
  const chunks: Buffer[] = [];
  do {
    const chunk = source.read() as Buffer | null;
    if (!chunk) break;
    chunks.push(chunk);
  } while (source.readableLength > 0);

  return joined(chunks);
}

function joined(chunks: Buffer[]): Buffer {
  return chunks.length === 1 ? chunks[0]! : Buffer.concat(chunks);
}
