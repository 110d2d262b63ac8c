import type { Application, Artefact, ControllerRegistry, LinkGenerator } from '@sangreal/runtime';
import { DEFAULT_SETTINGS, invalidRule } from '../settings';
import { ConfiguredRules, requireActions } from './configured-rules';
import type { Requirement, Roles } from './roles';
import { declarationsOf, type Declaration } from './secured';

// It fits a mapping that asks for digits, and no rule that is about one row.
const SOME_ID = 1_987_654_321;

/** What each action and URL requires. Building it checks every rule. */
export class AccessTable {
  readonly hasLoginPage: boolean;

  private readonly rules: ConfiguredRules;
  private readonly fallback: readonly Requirement[];
  private readonly firstTargets = new WeakMap<object, string>();
  private readonly byController = new Map<string, Map<string, readonly Requirement[]>>();

  constructor(
    private readonly application: Application,
    private readonly roles: Roles,
  ) {
    this.rules = new ConfiguredRules(application, roles);
    this.fallback = [roles.requirementOf(application.config.security.defaultAccess, '"security.defaultAccess"')];

    for (const artefact of application.artefacts('controller')) this.addController(artefact);
    this.hasLoginPage = this.checkLoginPage();
  }

  /**
   * All that must hold.
   * @param request the one that asks, whose path may have a rule of its own
   */
  requirements(controller = '', action = '', request?: { readonly paths: readonly string[] }): readonly Requirement[] {
    const own = this.byController.get(controller)?.get(action) ?? [];
    const byPath = request && this.rules.hasUris ? this.rules.forPath(request.paths) : undefined;

    const usual = own.length > 0 ? own : this.fallback;
    if (!request || byPath === undefined) return usual;

    // A path's rule stands in for the default only at the action that the path leads to, not after a `forward`.
    const target = `${controller}.${action}`;
    if (!this.firstTargets.has(request)) this.firstTargets.set(request, target);
    return [...(this.firstTargets.get(request) === target ? own : usual), byPath];
  }

  private addController({ value, logicalName: controller }: Artefact): void {
    const actions = this.application.beans.get<ControllerRegistry>('controllerRegistry').actionNames(controller);
    const lineage = declarationsOf(value);
    lineage.forEach((declarations, depth) => this.checkClass(declarations, depth === 0 ? actions : undefined));

    const declarations = lineage.flat();
    const entries = actions.map((action): [string, Requirement[]] => {
      const declaration =
        declarations.find((one) => one.actions?.includes(action)) ?? declarations.find((one) => !one.actions);

      const requirements = [
        declaration && this.roles.requirementOf(declaration.access, declaration.where),
        this.rules.forAction(controller, action),
        this.rules.hasUris ? this.followedRule(controller, action) : undefined,
      ];
      return [action, requirements.filter((requirement) => requirement !== undefined)];
    });
    this.byController.set(controller, new Map(entries));
  }

  /** @param actions none for a base class, which may name actions that only some of its subclasses have */
  private checkClass(declarations: readonly Declaration[], actions: readonly string[] | undefined): void {
    const seen = new Set<string>();

    for (const { access, actions: names, where } of declarations) {
      this.roles.requirementOf(access, where);
      if (names && actions) requireActions(names, actions, where);

      for (const name of names ?? ['*']) {
        if (seen.has(name))
          throw invalidRule(where, 'is a second rule for the same thing.', 'Put the roles in one list.');
        seen.add(name);
      }
    }
  }

  /** A rule for an action's path follows the action to its other URLs, and through `forward`. */
  private followedRule(controller: string, action: string): Requirement | undefined {
    const linked = this.rules.forPath(this.linkedPathsOf(controller, action));
    if (linked !== undefined) return linked;

    // A mapping such as /staff/$year takes no link that lacks its values.
    const paths = this.application.beans.get<LinkGenerator>('linkGenerator').pathsTo(controller, action);
    const [first, ...others] = paths.map((path) => this.rules.forPath([path]));
    return first !== 'permitAll' && others.every((other) => other === first) ? first : undefined;
  }

  /** Where links to an action lead. */
  private linkedPathsOf(controller: string, action: string): string[] {
    const links = this.application.beans.get<LinkGenerator>('linkGenerator');
    const linked = [undefined, SOME_ID].map((id) =>
      decodeURI(links.link({ controller, action, id, base: '' }).replace(/\?.*/, '')),
    );

    const usual = `/${controller}/${action}`;
    const ofOwnMapping = linked.filter((path) => ![`/${controller}`, usual, `${usual}/${SOME_ID}`].includes(path));
    return ofOwnMapping.length > 0 ? ofOwnMapping : [...linked, usual];
  }

  private checkLoginPage(): boolean {
    const { controller, action } = this.application.config.security.loginPage;
    const where = `"security.loginPage" (${controller}.${action})`;

    if (!this.byController.get(controller)?.has(action)) {
      const usual = DEFAULT_SETTINGS.loginPage;
      if (controller === usual.controller && action === usual.action) return false;
      throw invalidRule(where, 'is no action.');
    }

    if (this.requirements(controller, action).every((requirement) => requirement === 'permitAll')) return true;
    throw invalidRule(where, 'itself needs a login.', `Give it @Secured('permitAll'), and keep other rules off it.`);
  }
}
