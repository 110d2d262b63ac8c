import { formatValue, type Decimal, type LogicalType } from '@sangreal/validation';
import { boundsOf, sizesOf, type Field } from '../../model/field';

type Attributes = Record<string, unknown>;

const UUID = '[0-9a-fA-F]{8}(-[0-9a-fA-F]{4}){3}-[0-9a-fA-F]{12}';

// A browser allows for rounding when it checks a step, but not with many more places than this.
const FINEST_SCALE = 6;

const BY_TYPE: Partial<Record<LogicalType, (field: Field) => Attributes>> = {
  int: (field) => ({ type: 'number', ...bounds(field) }),
  // A number input would round it to 53 bits.
  bigint: () => ({ type: 'text', inputmode: 'numeric', pattern: '[+\\-]?[0-9]+' }),
  float: (field) => ({ type: 'number', step: 'any', ...bounds(field) }),
  decimal: (field) => ({ type: 'number', step: stepOf(field), ...bounds(field) }),
  date: (field) => ({ type: 'date', ...bounds(field) }),
  datetime: (field) => ({ type: 'datetime-local', step: 'any', ...bounds(field) }),
  uuid: () => ({ type: 'text', pattern: UUID, spellcheck: false }),
};

/** The kind of `<input>` for a field, and the checks that a browser can make for it. */
export function inputAttributes(field: Field): Attributes {
  const special = field.type && BY_TYPE[field.type];
  if (special) return special(field);

  const { email, url, creditCard, matches } = field.constraints;
  const type = email ? 'email' : url ? 'url' : 'text';
  return { type, inputmode: creditCard ? 'numeric' : undefined, pattern: patternOf(matches), ...lengths(field) };
}

export function lengths(field: Field): Attributes {
  const [minlength, maxlength] = field.kind === 'value' ? sizesOf(field) : [];
  return { minlength, maxlength };
}

function bounds(field: Field): Attributes {
  const [min, max] = boundsOf(field).map((bound) => formatValue(field.type as LogicalType, bound, { locale: null }));
  return { min: min || undefined, max: max || undefined };
}

// Steps count from the minimum, so one with more places would make every proper value invalid.
function stepOf(field: Field): string {
  const { scale = Infinity } = field.constraints;
  const min = boundsOf(field)[0] as Decimal | undefined;
  return scale > FINEST_SCALE || (min?.decimalPlaces() ?? 0) > scale ? 'any' : (10 ** -scale).toFixed(scale);
}

/** A browser reads a pattern with the flag `v` alone. One that would mean something else there is left to the server. */
function patternOf(matches: RegExp | undefined): string | undefined {
  if (!matches || /[ims]/.test(matches.flags)) return undefined;

  try {
    return new RegExp(matches.source, 'v').source;
  } catch {
    return undefined;
  }
}
