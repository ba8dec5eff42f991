import { createTransport, type SendMailOptions } from 'nodemailer';

const composer = createTransport({ streamTransport: true, buffer: true, newline: 'windows' });

/** A message as a mail program writes it, with `files` attached under their names. Nothing is sent. */
export async function letter(
  from: string,
  files: Record<string, Buffer | string>,
  more: SendMailOptions = {},
): Promise<Buffer> {
  const attached = Object.entries(files).map(([filename, content]) => ({ filename, content }));
  const { message } = await composer.sendMail({
    from,
    to: 'books@twinbook.example',
    subject: '估值表',
    text: '请查收。',
    ...more,
    attachments: [...attached, ...(more.attachments ?? [])],
  });
  if (!Buffer.isBuffer(message)) throw new Error('nodemailer gave a stream');
  return message;
}
