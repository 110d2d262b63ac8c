import { Domain, Property } from 'sangreal';

export class Role extends Domain {
  /** One of the setting security.roles, such as ROLE_ADMIN. */
  @Property({ maxSize: 100, unique: true }) authority!: string;

  override toString(): string {
    return this.authority;
  }
}
