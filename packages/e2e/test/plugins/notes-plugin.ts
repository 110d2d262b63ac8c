/** A plugin that brings one of everything, on top of what `create-plugin` wrote. */
export const NOTES_FILES = {
  'NotesPlugin.ts': `import { Plugin, type Application, type ChangeEvent, type Express } from 'sangreal';

    declare module 'sangreal' {
      interface Config { notes: { enabled: boolean; heading: string } }
      interface Controller { shout(text: string): string }
      interface Domain { label(): string }
    }

    export class NotesPlugin extends Plugin {
      defaultConfig = { notes: { enabled: true, heading: 'Notes' } };
      artefactTypes = [{ name: 'stamp', folder: 'stamps', suffix: 'Stamp', scope: 'singleton' }];
      watchedResources = ['data/*.txt'];
      pluginExcludes = ['app/views/layouts/main.ejs', 'app/controllers/Demo*'];

      doWithDynamicMethods(application: Application): void {
        for (const { value } of application.artefacts('controller')) value.prototype.shout = (text: string) => text.toUpperCase();
        for (const { value, naturalName } of application.artefacts('domain')) value.prototype.label = () => naturalName;
      }

      doWithExpress(express: Express): void {
        express.get('/notes-ping', (_, response) => void response.send('pong'));
      }

      onChange({ kind, file, artefact }: ChangeEvent): void {
        console.log('notes heard', kind, artefact?.shortName ?? file.split(/[\\\\/]/).at(-1));
      }

      onConfigChange({ application }: ChangeEvent): void {
        console.log('notes heading', application.config.notes.heading);
      }
    }`,
  'index.ts': `export { Note } from './app/domain/Note';`,
  'app/domain/Note.ts': `import { Domain, Property } from 'sangreal';
    export class Note extends Domain {
      @Property() text!: string;
      @Property() mood!: 'calm' | 'loud' | null;
    }`,
  'app/services/NoteService.ts': `import { Note } from '../domain/Note';
    export class NoteService {
      async add(text: string): Promise<Note> { return Note.create({ text }).save({ failOnError: true }); }
    }`,
  'app/controllers/NoteController.ts': `import { Controller, Inject } from 'sangreal';
    import { Note } from '../domain/Note';
    import type { NoteService } from '../services/NoteService';
    export class NoteController extends Controller {
      @Inject() noteService!: NoteService;
      async index() { return { notes: await Note.list() }; }
      async add(text: string) { return this.render(String((await this.noteService.add(text)).id)); }
      about() { return {}; }
    }`,
  'app/controllers/DemoController.ts': `import { Controller } from 'sangreal';
    export class DemoController extends Controller { index() { return this.render('demo'); } }`,
  'app/taglib/NotesTagLib.ts': `import { Inject, TagLib, type Config } from 'sangreal';
    export class NotesTagLib extends TagLib {
      static namespace = 'notes';
      @Inject() config!: Config;
      heading() { return this.config.notes.heading; }
    }`,
  'app/views/note/index.ejs': `<meta name="layout" content="main"><h1><notes:heading /></h1>
    <p><g:message code="notes.intro" />, <g:message code="notes.outro" /></p>
    <g:each in="\${notes}" var="note"><li><%= note.text %></li></g:each>`,
  'app/views/note/about.ejs': 'from the plugin',
  'app/i18n/messages.properties': 'notes.intro=Hello\nnotes.outro=Bye\n',
  'app/conf/NotesUrlMappings.ts': `import { urlMappings } from 'sangreal';
    export default urlMappings((map) => { map('/all-notes', { controller: 'note', action: 'index' }); });`,
  'app/conf/NotesFilters.ts': `import { Filters, type Filter } from 'sangreal';
    export class NotesFilters extends Filters {
      filters: Filter[] = [{ controller: '*', before() { this.response.setHeader('X-Notes', 'on'); } }];
    }`,
  'app/conf/BootStrap.ts': `import { Note } from '../domain/Note';
    export class BootStrap { async init() { await Note.create({ text: 'sample' }).save(); } }`,
  'public/notes.txt': 'a static file',
  'scripts/CountNotes.ts': `import { defineScript } from 'sangreal';
    import { Note } from '../app/domain/Note';
    export default defineScript({
      description: 'Counts the notes',
      run: async ({ withApplication, output }) => output.line(\`\${await withApplication(() => Note.count())} notes\`),
    });`,
};

/** An application that overrides some of it, and uses the rest. */
export const HOST_FILES = {
  'app/conf/Config.ts': `import { defineConfig } from 'sangreal';
    export default defineConfig({ notes: { heading: 'Memos' } });`,
  'app/i18n/messages.properties': 'notes.outro=Farewell\n',
  'app/views/note/about.ejs': 'from the host',
  'app/stamps/RedStamp.ts': `export class RedStamp { mark() { return 'red'; } }`,
  'app/controllers/DeskController.ts': `import { Controller, Inject } from 'sangreal';
    import { Note } from 'notes';
    import type { RedStamp } from '../stamps/RedStamp';
    export class DeskController extends Controller {
      @Inject() redStamp!: RedStamp;
      async index() {
        const note = await Note.first();
        return this.render(this.shout(\`\${this.redStamp.mark()} \${note?.label()} \${note?.text}\`));
      }
    }`,
  'src/use.ts': `import type { Application, Controller } from 'sangreal';
    import { Note } from 'notes';
    export function use(controller: Controller, note: Note, { config }: Application) {
      const texts: string[] = [controller.shout('a'), note.label(), config.notes.heading, config.dataSource.dbCreate];
      controller.shout(1); // wrong
      note.label().toFixed(); // wrong
      config.notes.heding; // wrong
      Note.create({ mood: 'sad' }); // wrong
      return note.propertySet.getInt('n');
    }`,
  'test/unit/Desk.test.ts': `import path from 'node:path';
    import { Note } from 'notes';
    import { createApplication, Domain } from 'sangreal';
    it('shares its classes with the plugin', async () => {
      const application = await createApplication({ root: path.resolve(__dirname, '../..'), environment: 'test' }).start();
      expect(await Note.create({ text: 'x' }).save()).toBeInstanceOf(Domain);
      await application.stop();
    });`,
};
