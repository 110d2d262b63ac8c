import fs from 'node:fs/promises';
import path from 'node:path';
import { UploadedFile } from '@sangreal/runtime';
import { oneLine } from './headers';
import { invalidMail, type Attachment, type MailMessage } from './mail';

const MEDIA_TYPE = /^[\w.+-]+\/[\w.+-]+(; ?[\w-]+=[\w.-]+)*$/;
const CONTENT_ID = /^[\w.@+-]+$/;

/** Reads it now, because an upload or a temporary file may be gone by the time that a transaction commits. */
export async function readAttachment(given: Attachment, root: string): Promise<MailMessage['attachments'][number]> {
  // The type that a client claims for its upload is not passed on.
  if (given instanceof UploadedFile) {
    return { fileName: oneLine(given.originalFilename), content: await fs.readFile(given.path) };
  }

  const { contentType, cid } = given;
  if (contentType !== undefined && !MEDIA_TYPE.test(contentType)) {
    throw invalidMail('has an attachment whose contentType is no media type.');
  }
  if (cid !== undefined && !CONTENT_ID.test(cid)) {
    throw invalidMail('has an attachment with a bad cid.', 'Use letters, digits, dots and dashes.');
  }

  if ('path' in given) {
    const fileName = oneLine(given.fileName ?? path.basename(given.path));
    return { fileName, contentType, cid, content: await fs.readFile(path.resolve(root, given.path)) };
  }

  const { fileName, content } = given;
  if (!fileName || (typeof content !== 'string' && !ArrayBuffer.isView(content))) {
    throw invalidMail('has an attachment with nothing to attach.', 'Give it a path, or a fileName and content.');
  }
  return { fileName: oneLine(fileName), contentType, cid, content: Buffer.from(content) };
}
