import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { finished, type Readable } from 'node:stream';
import { UploadedFile } from '@sangreal/validation';
import busboy from 'busboy';
import type { WebRequest } from '../dispatch/web-request';
import { HttpError, limitExceeded, malformed } from '../http/http-error';
import { refuseNul } from '../http/url-text';
import type { ParameterTree } from '../params/parameter-tree';
import { aborted } from './limited-stream';
import type { RequestContent } from './request-content';

// Room for the headers of the parts, and for a file's bytes that wait in a buffer.
const OVERHEAD = 1024 * 1024;

class TemporaryFile extends UploadedFile {
  size = 0;
  readonly path = path.join(os.tmpdir(), `sangreal-upload-${randomUUID()}`);

  constructor(
    readonly name: string,
    readonly originalFilename: string,
    readonly contentType: string,
  ) {
    super();
  }

  /** Leaves out the path, which is nobody's business outside the server. */
  toJSON(): object {
    const { name, originalFilename, contentType, size } = this;
    return { name, originalFilename, contentType, size };
  }
}

/** Reads a multipart body. Its files go to disk, and are removed when the request ends, however it ends. */
export function readMultipart(source: Readable, webRequest: WebRequest, tree: ParameterTree): Promise<RequestContent> {
  const { limits } = webRequest.application.config;
  const parser = createParser(webRequest);
  const parts: [name: string, value: string | TemporaryFile][] = [];
  const writes: Promise<void>[] = [];
  const bytes = { all: 0, inFiles: 0, inFields: 0 };
  let files = 0;

  return new Promise<void>((resolve, reject) => {
    let failed = false;
    const fail = (error: unknown): void => {
      if (failed) return;
      failed = true;
      source.unpipe(parser).resume();
      // The parser is in the middle of a chunk, and cannot be destroyed from its own event.
      process.nextTick(() => parser.destroy());
      reject(error);
    };

    const addPart = (name: string | undefined, value: string | TemporaryFile): void => {
      if (parts.push([name ?? '', value]) + tree.count > limits.parameters) fail(limitExceeded('parameters', limits));
    };

    parser.on('field', (name: string | undefined, value: string | undefined, { valueTruncated }) => {
      if (value === undefined) return fail(new HttpError(415, 'A part of the body has an unsupported charset.'));

      bytes.inFields += Buffer.byteLength(value);
      if (valueTruncated || bytes.inFields > limits.bodySize) return fail(limitExceeded('bodySize', limits));
      addPart(name, value);
    });

    parser.on('file', (name: string | undefined, stream, { filename = '', mimeType }) => {
      stream.on('error', () => undefined);
      if (failed) return void stream.resume();

      const file = new TemporaryFile(name ?? '', filename, mimeType);
      addPart(name, file);
      writes.push(store(stream, file).catch(fail));
    });

    async function store(stream: Readable, file: TemporaryFile): Promise<void> {
      let handle: fs.promises.FileHandle | undefined;
      const open = (): Promise<fs.promises.FileHandle> => {
        if (++files > limits.files) throw limitExceeded('files', limits);
        return fs.promises.open(file.path, 'wx', 0o600);
      };

      try {
        if (file.originalFilename) handle = await open();
        for await (const chunk of stream as AsyncIterable<Buffer>) {
          file.size += chunk.length;
          bytes.inFiles += chunk.length;
          if (file.size > limits.fileSize) throw limitExceeded('fileSize', limits);
          await (handle ??= await open()).appendFile(chunk);
        }
      } finally {
        await handle?.close();
      }
    }

    webRequest.context.onEnd(async () => {
      await Promise.all(writes);
      for (const [, value] of parts) if (typeof value !== 'string') await fs.promises.rm(value.path, { force: true });
    });

    parser.on('error', () => fail(malformed('The multipart body is broken or incomplete.')));
    parser.on('close', () => void Promise.all(writes).then(() => resolve()));
    finished(source, (error) => error && fail(aborted()));

    source.pipe(parser);
    source.on('data', (chunk: Buffer) => {
      bytes.all += chunk.length;
      if (!failed && bytes.all - bytes.inFiles > limits.bodySize + OVERHEAD) fail(limitExceeded('bodySize', limits));
    });
  }).then(() => contentOf(parts, tree));
}

function createParser({ request, application }: WebRequest): busboy.Busboy {
  try {
    const limits = { fieldSize: application.config.limits.bodySize + 1 };
    return busboy({ headers: request.headers, defParamCharset: 'utf8', limits });
  } catch {
    throw malformed('The Content-Type of the multipart body names no boundary.');
  }
}

function contentOf(parts: [string, string | TemporaryFile][], tree: ParameterTree): RequestContent {
  // A browser sends a part with no file name and no bytes for a file input that was left alone.
  const sent = parts.filter(([, value]) => typeof value === 'string' || value.originalFilename || value.size > 0);

  for (const [name, value] of sent) {
    refuseNul(typeof value === 'string' ? value : value.originalFilename);
    tree.add(refuseNul(name), value);
  }

  const files = sent.map(([, value]) => value).filter((value) => typeof value !== 'string');
  return { format: 'multipart', value: tree.build(), files };
}
