import { requireOptional, SangrealError } from '@sangreal/runtime';
import { mailboxOf } from './message/headers';
import type { Mailbox, MailMessage } from './message/mail';
import type { MailSettings } from './settings';

// Declared here, so that an application type-checks before nodemailer is installed.
interface Transporter {
  sendMail(message: object): Promise<{ rejected?: string[] }>;
  close(): void;
}

// Nodemailer's own would keep a request waiting for minutes.
const TIMEOUTS = { connectionTimeout: 15_000, greetingTimeout: 15_000, socketTimeout: 60_000 };

/** Hands messages to nodemailer. */
export class Courier {
  private readonly transporter: Transporter;

  constructor(
    private readonly settings: MailSettings,
    root: string,
  ) {
    const { url, transport } = settings;
    const nodemailer = requireOptional<{ createTransport(options: object): Transporter }>('nodemailer', {
      root,
      neededFor: 'Sending mail',
    });

    // Without this, a server that offers no TLS would be told the password in the clear.
    const requireTLS = Boolean(transport?.auth ?? (url && new URL(url).username));
    this.transporter = nodemailer.createTransport({ ...TIMEOUTS, requireTLS, ...transport, ...(url && { url }) });
  }

  /** @returns the recipients that the server refused, when it took others */
  async deliver(message: MailMessage): Promise<string[]> {
    const { overrideAddress } = this.settings;
    const { to, cc, bcc } = overrideAddress ? { to: [mailboxOf(overrideAddress, 'to')], cc: [], bcc: [] } : message;

    try {
      const { rejected = [] } = await this.transporter.sendMail({
        ...message,
        from: copy(message.from),
        to: to.map(copy),
        cc: cc.map(copy),
        bcc: bcc.map(copy),
        replyTo: message.replyTo.map(copy),
        attachments: message.attachments.map(({ fileName, ...rest }) => ({ ...rest, filename: fileName })),
        disableFileAccess: true,
        disableUrlAccess: true,
      });
      return rejected;
    } catch (error) {
      throw new SangrealError('E_MAIL_FAILED', `The mail was not sent: ${(error as Error).message}`, {
        cause: error,
        fault: 'unavailable',
      });
    }
  }

  close(): void {
    this.transporter.close();
  }
}

function copy({ address, name = '' }: Mailbox): Mailbox {
  return { address, name };
}
