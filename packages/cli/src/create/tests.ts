import type { CommandContext } from '../frame/command-context';
import { importPath } from '../generator/templates';

type Context = CommandContext<{ name: string }>;

export const createUnitTest = testGenerator('unit', 'UnitTest');
export const createIntegrationTest = testGenerator('integration', 'IntegrationTest');
export const createFunctionalTest = testGenerator('functional', 'FunctionalTest');

function testGenerator(phase: string, template: string): (context: Context) => Promise<void> {
  return ({ args, artefactName, generate }) => {
    // `Album.test.ts`, and Grails's `AlbumTests` and `AlbumSpec`, all name the test of Album.
    const name = artefactName(args.name.replace(/(?<=.)([._-](tests?|spec)|Tests?|Spec)(\.ts)?$/, ''));
    const to = `test/${phase}/${name.path}.test.ts`;

    const model = { ...name, importOf: (target: string) => importPath(to, target) };
    return generate([{ template: `testing/${template}.test.ts.tmpl`, to, model }]);
  };
}
