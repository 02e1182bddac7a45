import { InvalidArgumentError } from 'commander';

// Parsers for the values of options.

export function collect(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}

const DECIMAL_SUFFIXES: Readonly<Record<string, number>> = { '': 1, k: 1e3, m: 1e6, g: 1e9 };

/** Takes `1,000`, `10k`, `2M` and `1e6` too. */
export function wholeNumber(least = 0, most: number = Number.MAX_SAFE_INTEGER): (text: string) => number {
  return (text) => {
    const match = /^(\d[\d,]*(?:\.\d+)?(?:e\+?\d+)?)(?:([kmg])b?)?$/i.exec(text);
    const scaled = Number(match?.[1].replaceAll(',', '')) * DECIMAL_SUFFIXES[match?.[2]?.toLowerCase() ?? ''];
    const value = Math.round(scaled);
    if (Math.abs(scaled - value) < 1e-6 && value >= least && value <= most) return value;
    const range = most === Number.MAX_SAFE_INTEGER ? `of at least ${least}` : `from ${least} to ${most}`;
    throw new InvalidArgumentError(`It must be a whole number ${range}.`);
  };
}

export function realNumber(least = -Infinity, most = Infinity): (text: string) => number {
  return (text) => {
    const value = text.trim() === '' ? Number.NaN : Number(text);
    if (value >= least && value <= most) return value;
    throw new InvalidArgumentError(`It must be a number${most === Infinity ? '' : ` from ${least} to ${most}`}.`);
  };
}

/** Bytes, as `768M` or `2G`, in powers of 1024 as samtools counts. */
export function memorySize(text: string): number {
  const match = /^(\d+(?:\.\d+)?)([kmgt]?)(?:i?b)?$/i.exec(text);
  const size = Math.floor(
    Number(match?.[1]) * 1024 ** ['', 'k', 'm', 'g', 't'].indexOf(match?.[2].toLowerCase() ?? ''),
  );
  if (size > 0) return size;
  throw new InvalidArgumentError('It must be a size such as 500M or 2G.');
}
