import { Command, Property } from 'sangreal';

const EMAIL = { email: true, maxSize: 254 } as const;
const NEW_PASSWORD = { minSize: 12, maxSize: 200 } as const;

export class LoginCommand extends Command {
  @Property() email!: string;
  @Property() password!: string;
}

/** All that a visitor may say of a new account. Add your own fields here, and to the form. */
export class SignUpCommand extends Command {
  @Property(EMAIL) email!: string;
  @Property(NEW_PASSWORD) password!: string;
}

export class ForgotPasswordCommand extends Command {
  @Property(EMAIL) email!: string;
}

export class ResetPasswordCommand extends Command {
  @Property(NEW_PASSWORD) password!: string;
}

export class ChangePasswordCommand extends Command {
  @Property() oldPassword!: string;
  @Property(NEW_PASSWORD) password!: string;
}
