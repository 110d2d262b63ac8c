import fs from 'node:fs';

/** A file of a multipart request. Its temporary copy is removed when the request ends. */
export abstract class UploadedFile {
  /** The name of the form's field. */
  abstract readonly name: string;
  /** What the client called it. Never use it as a path. */
  abstract readonly originalFilename: string;
  /** What the client said that it is. */
  abstract readonly contentType: string;
  /** In bytes. */
  abstract readonly size: number;
  /** The temporary copy. */
  abstract readonly path: string;

  /** The whole content. Binding uses it, because `bind` does not wait. */
  bytesSync(): Buffer {
    return fs.readFileSync(this.path);
  }
}

/** A browser sends this for a file input that was left alone. */
export function isNoFile(value: unknown): boolean {
  return value instanceof UploadedFile && value.size === 0 && !value.originalFilename;
}
