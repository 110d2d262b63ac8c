import { inspect } from 'node:util';
import { Inject } from '@sangreal/core';
import { bindCommand, Command, Decimal, Property } from '@sangreal/validation';
import { codes, withApplication } from './support/fixtures';

class StockService {
  async has(quantity: number) {
    return quantity <= 3;
  }
}

class Card {
  @Property() holder!: string;
  @Property({ secret: true }) pin!: string;
}

class OrderCommand extends Command {
  @Inject() stockService!: StockService;
  @Property() id!: bigint;
  @Property({ min: 1, validator: (quantity, order) => order.stockService.has(quantity) }) quantity!: number;
  @Property({ scale: 2 }) tip?: Decimal;
  @Property() password?: string;
  @Property() card?: Card;
}

const shop = { artefacts: { service: [StockService] } };

describe('a command', () => {
  it('gets its services, is bound, and runs async validators', () =>
    withApplication(shop, async () => {
      const order = await bindCommand(OrderCommand, { id: '7', quantity: ' 2 ', tip: '1.005' });
      expect([order.hasErrors(), order.id, order.quantity, String(order.tip)]).toEqual([false, 7n, 2, '1.01']);

      const tooMany = await bindCommand(OrderCommand, { quantity: '4' });
      expect(codes(tooMany)).toEqual(['id:nullable', 'quantity:validator.invalid']);
      expect(tooMany.errors.getFieldError('id')?.message).toBe('Id is required');
    }));

  it('shows neither secrets nor services in JSON or a log', () =>
    withApplication(shop, () => {
      const order = OrderCommand.bind({ id: '7', password: 'hunter2', card: { holder: 'Ann', pin: '9876' } });

      expect(JSON.stringify(order)).toBe('{"id":"7","card":{"holder":"Ann"}}');
      expect(inspect(order)).not.toMatch(/hunter2|9876|StockService/);
    }));

  it('keeps its errors out of its keys', async () => {
    const order = OrderCommand.bind({ id: 'x' });
    await order.validate(['id']);

    expect(order.hasErrors()).toBe(true);
    expect(Reflect.ownKeys(order)).toEqual([]);
  });
});
