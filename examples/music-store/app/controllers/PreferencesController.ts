import { Command, Controller, Property } from 'sangreal';
import { ACCENTS, preferencesOf, rememberVisitor } from '../../src/preferences';

export class PreferencesCommand extends Command {
  @Property({ type: 'string', inList: ACCENTS }) accent!: (typeof ACCENTS)[number];
  @Property({ range: [1, 100] }) pageSize!: number;
}

export class PreferencesController extends Controller {
  static allowedMethods = { save: 'POST' };

  async index() {
    return { form: Object.assign(new PreferencesCommand(), await preferencesOf(this.request).getAll()) };
  }

  async save(form: PreferencesCommand) {
    if (form.hasErrors()) return this.render({ view: 'index', model: { form }, status: 422 });

    await rememberVisitor(this.request, this.response).setAll({ accent: form.accent, pageSize: form.pageSize });
    this.flash.message = this.g.message({ code: 'preferences.saved' });
    return this.redirect({ action: 'index' });
  }
}
