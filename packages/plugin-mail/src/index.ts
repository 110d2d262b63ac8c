export { MailRecorder, type MailFilter, type RecordedMail } from './inbox/mail-recorder';
export { MailService, sendMail, type MailResult } from './mail-service';
export type { Address, Attachment, Mail, Mailbox, MailMessage } from './message/mail';
export { MailPlugin } from './plugin';
export type { MailSettings } from './settings';
