import { SangrealError, type SafeHtml, type UploadedFile } from '@sangreal/runtime';

/** One address, with the name to show beside it. */
export interface Mailbox {
  readonly address: string;
  readonly name?: string | undefined;
}

/** `ann@example.com`, `Ann <ann@example.com>` or a `Mailbox`. A string is never a list. */
export type Address = string | Mailbox;

interface AttachmentOptions {
  /** By default it follows from the file's name. */
  readonly contentType?: string | undefined;
  /** Lets the HTML show it, as `<img src="cid:logo">`. */
  readonly cid?: string | undefined;
}

/** Bytes or text, a file by its path from the application's folder, or an upload. */
export type Attachment =
  | (AttachmentOptions & { readonly fileName: string; readonly content: string | Uint8Array })
  | (AttachmentOptions & { readonly fileName?: string | undefined; readonly path: string })
  | UploadedFile;

/** What `sendMail` takes. It needs a recipient, and `text`, `html` or both. */
export interface Mail {
  readonly to?: Address | readonly Address[] | undefined;
  readonly cc?: Address | readonly Address[] | undefined;
  readonly bcc?: Address | readonly Address[] | undefined;
  readonly replyTo?: Address | readonly Address[] | undefined;
  /** Defaults to the setting `mail.from`. */
  readonly from?: Address | undefined;
  readonly subject: string;

  readonly text?: string | { readonly view: string } | undefined;
  /** A view, or markup from `html` or `raw`. */
  readonly html?: SafeHtml | { readonly view: string } | undefined;
  /** What the views show. */
  readonly model?: object | undefined;
  /** The language of the views; by default, the request's. */
  readonly locale?: string | undefined;

  readonly attachments?: readonly Attachment[] | undefined;
  readonly headers?: Readonly<Record<string, string>> | undefined;
  /** Inside a transaction, sends it now and not after the commit. */
  readonly immediately?: boolean | undefined;
}

/** A mail that has been checked and rendered. */
export interface MailMessage {
  readonly from: Mailbox;
  readonly to: readonly Mailbox[];
  readonly cc: readonly Mailbox[];
  readonly bcc: readonly Mailbox[];
  readonly replyTo: readonly Mailbox[];
  readonly subject: string;
  readonly text: string | undefined;
  readonly html: string | undefined;
  readonly attachments: readonly (AttachmentOptions & { readonly fileName: string; readonly content: Buffer })[];
  readonly headers: Readonly<Record<string, string>>;
}

export function recipientsOf({ to, cc, bcc }: Pick<MailMessage, 'to' | 'cc' | 'bcc'>): string[] {
  return [...to, ...cc, ...bcc].map(({ address }) => address);
}

export function invalidMail(problem: string, hint?: string): SangrealError {
  return new SangrealError('E_INVALID_MAIL', `The mail ${problem}`, { hint });
}
