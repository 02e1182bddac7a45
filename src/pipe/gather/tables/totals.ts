/** `digits` divided by ten to the power of `scale`. */
interface Decimal {
  readonly digits: bigint;
  readonly scale: number;
}

/** It is exact, so a sum does not depend on where the cuts are. A `number` is a safe integer. */
export type Total = number | Decimal;

const SMALL_INTEGER = /^\d{1,15}$/;
const PARTS = /^ *([+-]?)(\d*)\.?(\d*)(?:e([+-]?\d+))? *$/i;

/** The cell has been checked. */
export function parseTotal(cell: string): Total {
  if (SMALL_INTEGER.test(cell)) return Number(cell);
  const [, sign, whole, fraction, exponent = 0] = PARTS.exec(cell) as RegExpExecArray;
  const scale = fraction.length - Number(exponent);
  const digits = BigInt(sign + whole + fraction);
  return scale < 0 ? { digits: digits * 10n ** BigInt(-scale), scale: 0 } : { digits, scale };
}

export function addTotals(one: Total, other: Total): Total {
  if (typeof one === 'number' && typeof other === 'number' && Number.isSafeInteger(one + other)) return one + other;
  const terms = [one, other].map((term) => (typeof term === 'number' ? { digits: BigInt(term), scale: 0 } : term));
  const scale = Math.max(terms[0].scale, terms[1].scale);
  return { digits: terms.reduce((sum, term) => sum + term.digits * 10n ** BigInt(scale - term.scale), 0n), scale };
}

/** With as many decimals as the term that had most. */
export function spellTotal(total: Total): string {
  if (typeof total === 'number') return String(total);
  const { digits, scale } = total;
  if (scale === 0) return String(digits);
  const text = String(digits < 0n ? -digits : digits).padStart(scale + 1, '0');
  return `${digits < 0n ? '-' : ''}${text.slice(0, -scale)}.${text.slice(-scale)}`;
}
