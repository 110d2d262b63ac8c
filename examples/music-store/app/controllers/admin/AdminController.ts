import { Controller } from 'sangreal';
import { Secured } from 'sangreal/security';

/** What extends this is for administrators alone, at every URL and in every format. */
@Secured('ROLE_ADMIN')
export abstract class AdminController extends Controller {
  static layout = 'admin';
}
