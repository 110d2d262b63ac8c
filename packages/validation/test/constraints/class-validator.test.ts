import { Application } from '@sangreal/core';
import { Command, Property, ValidationPlugin } from '@sangreal/validation';
import * as cv from 'class-validator';
import { check, codes } from '../support/fixtures';

class Parent extends Command {
  @Property() @cv.IsEmail() contact!: string;
}

describe("class-validator's decorators", () => {
  it("add to a parent's, and to constraints", async () => {
    class Child extends Parent {
      @Property({ matches: /\d+/ }) @cv.MaxLength(3) declare contact: string;
    }
    expect(await check(Child, { contact: 'notemail' })).toEqual([
      'contact:matches.invalid',
      'contact:isEmail',
      'contact:maxLength',
    ]);
    expect(await check(Parent, { contact: 'long@example.com' })).toEqual([]);
  });

  it('are not needed for a class to be valid', async () => {
    expect(await new (class Empty extends Command {})().validate()).toBe(true);
  });

  it('see converted values, and skip an optional field that was left empty', async () => {
    class Form extends Command {
      @Property() @cv.IsInt() count!: number;
      @Property() @cv.IsEmail() mail?: string;
    }
    expect(await Form.bind({ count: '5', mail: '' }).validate()).toBe(true);
  });

  it('are awaited', async () => {
    class Form extends Command {
      @Property() @cv.ValidateBy({ name: 'never', validator: { validate: async () => false } }) name!: string;
    }
    expect(await check(Form, { name: 'a' })).toEqual(['name:never']);
  });

  it('work on fields that are not properties, with conditions, each and nesting', async () => {
    class Inner {
      @cv.IsDefined() name?: string;
    }
    class Form extends Command {
      @cv.IsOptional() @cv.IsEmail() mail?: string;
      @cv.ValidateIf((form) => form.mail) @cv.IsNotEmpty() reason?: string;
      @cv.Min(1, { each: true }) counts = [1];
      @cv.ValidateNested() inners: Inner[] = [];
    }
    expect(await check(Form, {})).toEqual([]);
    expect(await check(Form, { mail: '\uD800@example.com', counts: [1, 0], inners: [new Inner()] })).toEqual([
      'mail:isEmail',
      'reason:isNotEmpty',
      'counts:min',
      'inners[0].name:isDefined',
    ]);
  });

  it('give their messages with the label, and never a secret', async () => {
    class Form extends Command {
      @Property() @cv.MinLength(3) firstName!: string;
      @Property() @cv.MinLength(9, { message: "'$value' isn't {long} $constraint1" }) password!: string;
    }
    const form = Form.bind({ firstName: 'a', password: 'hunter2' });
    await form.validate();

    expect(form.errors.allErrors.map(String)).toEqual([
      'First Name must be longer than or equal to 3 characters',
      "'' isn't {long} 9",
    ]);
    expect(JSON.stringify(form.errors.fieldErrors.map((error) => ({ ...error })))).not.toContain('hunter2');
  });

  it('let go of a class that a reload replaced, which still validates', async () => {
    const define = () => {
      class Reloaded extends Command {
        @Property() @cv.IsEmail() mail!: string;
      }
      return Reloaded;
    };
    const [Old, New] = [define(), define()];
    await (await new Application({ plugins: [ValidationPlugin], previous: new Application() }).start()).stop();

    const held = (type: new () => object) =>
      cv.getMetadataStorage().getTargetValidationMetadatas(type, '', false, false);
    expect([held(Old).length, held(New).length]).toEqual([0, 1]);

    const old = Old.bind({ mail: 'x' });
    await old.validate();
    expect(codes(old)).toEqual(['mail:isEmail']);
  });
});
