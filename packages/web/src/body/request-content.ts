import type { UploadedFile } from '@sangreal/validation';

/** A body that has been read. */
export interface RequestContent {
  readonly format: 'form' | 'multipart' | 'json' | 'xml';
  readonly value: unknown;
  readonly bytes?: Buffer | undefined;
  readonly files?: readonly UploadedFile[] | undefined;
}
