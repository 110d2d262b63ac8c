import { Controller, Inject } from 'sangreal';
import { Secured, type SecurityService } from 'sangreal/security';
import { LibraryItem } from '../domain/LibraryItem';

@Secured('ROLE_USER')
export class LibraryController extends Controller {
  @Inject() securityService!: SecurityService;

  async index() {
    const user = await this.securityService.requireUser();
    const items = await LibraryItem.of(user).list({ sort: 'id', order: 'desc' });
    return { credit: user.credit, albums: await Promise.all(items.map((item) => item.album)) };
  }
}
