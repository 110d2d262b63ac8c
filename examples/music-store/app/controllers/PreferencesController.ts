import { Command, Controller, Inject, Property } from 'sangreal';
import { Secured, type SecurityService } from 'sangreal/security';
import { preferencesOf, THEMES } from '../../src/preferences';

export class PreferencesCommand extends Command {
  @Property({ type: 'string', inList: THEMES }) theme!: (typeof THEMES)[number];
  @Property({ range: [1, 60] }) pageSize!: number;
}

@Secured('ROLE_USER')
export class PreferencesController extends Controller {
  static allowedMethods = { save: 'POST' };

  @Inject() securityService!: SecurityService;

  async index() {
    const preferences = preferencesOf(await this.securityService.requireUser());
    return { form: Object.assign(new PreferencesCommand(), await preferences.getAll()) };
  }

  async save(form: PreferencesCommand) {
    if (form.hasErrors()) return this.render({ view: 'index', model: { form }, status: 422 });

    const preferences = preferencesOf(await this.securityService.requireUser());
    await preferences.setAll({ theme: form.theme, pageSize: form.pageSize });
    this.flash.message = this.g.message({ code: 'preferences.saved' });
    return this.redirect({ action: 'index' });
  }
}
