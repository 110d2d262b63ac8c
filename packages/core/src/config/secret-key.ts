import type { Application } from '../application/application';
import { SangrealError } from '../errors/sangreal-error';

const SHORTEST = 32;
const RECIPE = `Make one with: node -p "crypto.randomBytes(32).toString('hex')"`;

/** What a server asks before it opens anything. The application must be prepared. */
export function requireSecretKey(application: Application): void {
  const key = String(application.config.secretKey ?? '').trim();
  if (application.environment !== 'production') return;

  if (!key) {
    throw new SangrealError('E_NO_SECRET_KEY', 'Production needs the variable SECRET_KEY.', { hint: RECIPE });
  }
  if (key.length < SHORTEST) {
    application.logger('sangreal.config').warn(`SECRET_KEY has fewer than ${SHORTEST} characters. ${RECIPE}`);
  }
}
