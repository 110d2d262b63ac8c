import { Application, Context, LOCALE, type ApplicationOptions } from '@sangreal/core';
import { errorsOf, UploadedFile, validateObject, ValidationPlugin } from '@sangreal/validation';

/** Runs work in a started application, and stops it again. */
export async function withApplication<T>(options: ApplicationOptions, work: (application: Application) => T) {
  const application = await new Application({ plugins: [ValidationPlugin], environment: 'test', ...options }).start();
  try {
    return await application.unitOfWork(() => work(application));
  } finally {
    await application.stop();
  }
}

export function inLocale<T>(locale: string, work: () => T, options: ApplicationOptions = {}) {
  return withApplication(options, () => {
    Context.current().set(LOCALE, () => locale);
    return work();
  });
}

/** An object's errors as `field:code`. */
export function codes(object: object): string[] {
  return errorsOf(object).fieldErrors.map(({ field, code }) => `${field}:${code}`);
}

/** Validates a new object that has these values. */
export async function check(type: new () => object, values: object): Promise<string[]> {
  const object = Object.assign(new type(), values);
  await validateObject(object);
  return codes(object);
}

export class MemoryFile extends UploadedFile {
  name = 'file';
  contentType = 'application/octet-stream';
  path = '';
  size: number;

  constructor(
    private readonly content: Buffer,
    readonly originalFilename = 'upload.bin',
  ) {
    super();
    this.size = content.length;
  }

  override bytesSync() {
    return this.content;
  }
}
