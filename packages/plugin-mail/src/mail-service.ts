import { Context, currentTransaction, SangrealError, type Application, type Logger } from '@sangreal/runtime';
import type { Courier } from './courier';
import { inboxUrl } from './inbox/inbox-page';
import type { MailRecorder } from './inbox/mail-recorder';
import { compose } from './message/compose';
import { recipientsOf, type Mail, type MailMessage } from './message/mail';
import { missingServer } from './settings';

/** What became of a mail. */
export interface MailResult {
  /** `sent`: the server took it. `recorded`: `mail.deliver` is off. `deferred`: it waits for the transaction. */
  readonly status: 'sent' | 'recorded' | 'deferred';
  /** The recipients that the server refused, though it took others. */
  readonly rejected: readonly string[];
}

/** Sends mail. Inject it as `mailService`. */
export class MailService {
  private readonly log: Logger;

  /** @internal */
  constructor(private readonly application: Application) {
    this.log = application.logger('mail');
  }

  /**
   * Checks and renders a mail, and sends it. Inside a transaction it leaves after the commit, and not at all after a
   * rollback; a failure to deliver it can then only be logged.
   */
  async sendMail(mail: Mail): Promise<MailResult> {
    const problem = missingServer(this.application.config.mail);
    if (problem) throw problem;

    const message = await compose(mail, this.application);
    const transaction = mail.immediately ? undefined : currentTransaction();
    if (!transaction) return this.dispatch(message);

    transaction.afterCommit(() =>
      this.dispatch(message).catch((err: unknown) => {
        this.log.error({ err }, '%s was not sent, though its transaction was committed', describe(message));
      }),
    );
    transaction.afterRollback(() => {
      this.log.info('%s was not sent, because its transaction was rolled back', describe(message));
    });
    return { status: 'deferred', rejected: [] };
  }

  private async dispatch(message: MailMessage): Promise<MailResult> {
    const { application, log } = this;

    if (!application.config.mail.deliver) {
      const { id } = application.beans.get<MailRecorder>('mailRecorder').add(message);
      const where = application.environment === 'development' ? `: ${inboxUrl(application, id)}` : '';
      log.info('%s was recorded, and not sent%s', describe(message), where);
      return { status: 'recorded', rejected: [] };
    }

    const rejected = await application.beans.get<Courier>('mailCourier').deliver(message);
    if (rejected.length > 0) log.warn('%s was refused for %s', describe(message), rejected.join(', '));
    return { status: 'sent', rejected };
  }
}

/** `mailService.sendMail`, for code that has no injected fields. */
export async function sendMail(mail: Mail): Promise<MailResult> {
  const { beans } = Context.current().application;
  if (beans.has('mailService')) return beans.get<MailService>('mailService').sendMail(mail);

  throw new SangrealError('E_MISSING_PLUGIN', 'sendMail needs the plugin "mail".', {
    hint: 'Run "sangreal install-plugin mail".',
  });
}

function describe(message: MailMessage): string {
  return `The mail "${message.subject}" to ${recipientsOf(message).join(', ')}`;
}
