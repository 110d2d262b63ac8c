import { Decimal as DecimalJs } from 'decimal.js';

/** An exact decimal number, for money: `new Decimal('9.99').times(3)`. It has the methods of decimal.js. */
export type Decimal = DecimalJs;

// The library's own settings round a sum to 20 digits, fewer than a column holds, and print 0.0000001 as 1e-7.
export const Decimal: DecimalJs.Constructor = DecimalJs.clone({ precision: 100, toExpNeg: -100, toExpPos: 100 });
