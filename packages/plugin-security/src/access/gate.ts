import type { Application } from '@sangreal/runtime';
import type { Logins } from '../accounts/logins';
import { AccessTable } from './access-table';
import type { Requirement, Roles } from './roles';

/** Decides whether the current visitor meets what something requires. */
export class Gate {
  private built: AccessTable | undefined;

  constructor(
    private readonly application: Application,
    private readonly roles: Roles,
    private readonly logins: Logins,
  ) {}

  /** While a rule has a mistake this throws, so nothing is let through. */
  get table(): AccessTable {
    return (this.built ??= new AccessTable(this.application, this.roles));
  }

  readRules(): void {
    this.built = undefined;
    void this.table;
  }

  async admits(requirements: readonly Requirement[]): Promise<boolean> {
    for (const requirement of requirements) {
      if (requirement === 'permitAll') continue;
      if (!(await this.logins.currentUser())) return false;
      if (requirement === 'isAuthenticated') continue;

      const held = await this.logins.currentRoles();
      if (!requirement.some((role) => held.has(role))) return false;
    }
    return true;
  }
}
