const MD_TOKEN = /(\d+)|(\^?)([A-Za-z]+)/g;

/** The part of an `MD` tag for a range of the reference bases that it describes, and how many of those differ. */
export function sliceMd(md: string, start: number, end: number): { md: string; differences: number } | undefined {
  let [text, matches, differences, at] = ['', 0, 0, 0];
  for (const [, digits, caret, letters] of md.matchAll(MD_TOKEN)) {
    const length = digits === undefined ? letters.length : Number(digits);
    const [from, to] = [Math.max(start, at) - at, Math.min(end, at + length) - at];
    at += length;
    if (to <= from) continue;
    if (digits !== undefined) {
      matches += to - from;
    } else {
      text += `${matches}${caret}${caret ? letters.slice(from, to) : [...letters.slice(from, to)].join('0')}`;
      differences += to - from;
      matches = 0;
    }
  }
  return at < end ? undefined : { md: `${text}${matches}`, differences };
}
