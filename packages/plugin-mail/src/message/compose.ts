import { didYouMean, SafeHtml, type Application, type PageRenderer } from '@sangreal/runtime';
import { readAttachment } from './attachments';
import { extraHeaders, mailboxesOf, mailboxOf, oneLine } from './headers';
import { invalidMail, recipientsOf, type Mail, type MailMessage } from './mail';

const OPTIONS: readonly string[] = [
  ...['to', 'cc', 'bcc', 'replyTo', 'from', 'subject', 'text', 'html'],
  ...['model', 'locale', 'attachments', 'headers', 'immediately'],
];

const PLACEHOLDER_SENDER = 'no-reply@localhost';

/** Checks a mail, renders its views and reads its attachments. */
export async function compose(mail: Mail, application: Application): Promise<MailMessage> {
  const { from, deliver } = application.config.mail;
  checkOptions(mail);

  const sender = mail.from ?? from ?? (deliver ? undefined : PLACEHOLDER_SENDER);
  if (sender === undefined) throw invalidMail('has no sender.', 'Set "mail.from" in Config.ts.');

  const recipients = {
    to: mailboxesOf(mail.to, 'to'),
    cc: mailboxesOf(mail.cc, 'cc'),
    bcc: mailboxesOf(mail.bcc, 'bcc'),
  };
  if (recipientsOf(recipients).length === 0) throw invalidMail('has no recipient.', 'Give it "to".');

  const { text, html, model, locale, attachments = [] } = mail;
  const render = ({ view }: { view: string }): Promise<string> =>
    application.beans.get<PageRenderer>('pageRenderer').render({ view, model, locale });

  return {
    ...recipients,
    from: mailboxOf(sender, 'from'),
    replyTo: mailboxesOf(mail.replyTo, 'replyTo'),
    subject: oneLine(mail.subject),
    headers: extraHeaders(mail.headers ?? {}),
    text: isView(text) ? await render(text) : text,
    html: isView(html) ? await render(html) : html?.markup,
    attachments: await Promise.all(attachments.map((attachment) => readAttachment(attachment, application.root))),
  };
}

function checkOptions(mail: Mail): void {
  const { subject, text, html } = mail;

  const unknown = Object.keys(mail).find((name) => !OPTIONS.includes(name));
  if (unknown !== undefined) throw invalidMail(`has the unknown option "${unknown}".`, didYouMean(unknown, OPTIONS));
  if (typeof subject !== 'string') throw invalidMail('has no subject.');
  if (text === undefined && html === undefined) throw invalidMail('has no body.', 'Give it "text", "html" or both.');

  if (text !== undefined && typeof text !== 'string' && !isView(text)) {
    throw invalidMail('has a "text" that is neither a string nor { view }.');
  }
  if (html !== undefined && !(html instanceof SafeHtml) && !isView(html)) {
    throw invalidMail('has an "html" that is not markup.', 'Use { view }, the html literal, or raw(text).');
  }
}

function isView(body: unknown): body is { readonly view: string } {
  return typeof (body as { view?: unknown } | null | undefined)?.view === 'string';
}
