import { Decimal, Domain, ManyToMany, Property, type Many } from 'sangreal';
import type { SecurityUser } from 'sangreal/security';
import { Role } from './Role';

// This gives securityService.getCurrentUser() its type.
declare global {
  namespace Sangreal {
    interface Security {
      user: User;
    }
  }
}

export class User extends Domain implements SecurityUser {
  @Property({ email: true, maxSize: 254, unique: true }) email!: string;
  @Property() enabled: boolean = true;
  /** The store takes no real money: each account starts with some to spend. */
  @Property({ scale: 2, min: 0 }) credit: Decimal = new Decimal(50);
  @Property() dateCreated!: Date;

  // No request can set these, whatever fields it sends.
  @Property({ bindable: false }) passwordHash!: string | null;
  @Property({ bindable: false }) sessionVersion: number = 0;
  @ManyToMany(() => Role, { bindable: false }) roles!: Many<Role>;

  /** An address as it is stored, so that Ann@ and ann@ are one account. */
  static normalise(email: string): string {
    return email.trim().toLowerCase();
  }

  get username(): string {
    return this.email;
  }

  beforeValidate() {
    if (this.email) this.email = User.normalise(this.email);
  }

  // Enabling the account again must not bring its old sessions back.
  beforeUpdate() {
    if (this.isDirty('enabled')) this.sessionVersion++;
  }

  override toString(): string {
    return this.email;
  }
}
