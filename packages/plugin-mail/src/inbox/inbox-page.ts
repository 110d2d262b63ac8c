import type { Application, Express, LinkGenerator, PageRenderer } from '@sangreal/runtime';
import type { Mailbox } from '../message/mail';
import type { MailRecorder, RecordedMail } from './mail-recorder';

const PATH = '/sangreal/mail';

export function inboxUrl({ beans }: Application, id: number): string {
  return beans.get<LinkGenerator>('linkGenerator').link({ uri: `${PATH}/${id}`, absolute: true });
}

/** Serves the recorded mail. These are routes of Express, so that no filter of the application stands in the way. */
export function serveInbox(express: Express, { beans }: Application): void {
  const base = beans.get<LinkGenerator>('linkGenerator').contextPath + PATH;
  const recorder = beans.get<MailRecorder>('mailRecorder');
  const find = (id: unknown): RecordedMail | undefined => recorder.messages.find((mail) => String(mail.id) === id);

  express.get([base, `${base}/:id`], async ({ params: { id } }, response) => {
    const mail = id === undefined ? recorder.messages.at(-1) : find(id);
    const model = { base, mail, messages: recorder.messages.toReversed(), preview: mail && previewOf(mail), show };
    const page = await beans.get<PageRenderer>('pageRenderer').render({ view: '/sangreal/inbox', model });

    response.status(id !== undefined && !mail ? 404 : 200);
    response.set('Cache-Control', 'no-store').send(page);
  });

  express.get(`${base}/:id/:index`, ({ params: { id, index } }, response, next) => {
    const attachment = find(id)?.attachments[Number(index)];
    if (!attachment) return next();

    // As a download, so that attached HTML never runs as a page of the application.
    response.attachment(attachment.fileName).type('application/octet-stream').send(attachment.content);
  });
}

function show(mailboxes: readonly Mailbox[]): string {
  return mailboxes.map(({ name, address }) => (name ? `${name} <${address}>` : address)).join(', ');
}

/** The HTML with its inline images in place, and with links that open outside the frame. */
function previewOf({ html, attachments }: RecordedMail): string | undefined {
  const withImages = html?.replace(/cid:([\w.@+-]+)/g, (reference, cid) => {
    const image = attachments.find((attachment) => attachment.cid === cid);
    const type = image?.contentType ?? (image?.fileName.endsWith('.svg') ? 'image/svg+xml' : 'image/png');
    return image ? `data:${type};base64,${image.content.toString('base64')}` : reference;
  });
  return withImages && `${withImages}<base target="_blank">`;
}
