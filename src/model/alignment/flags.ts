/** The bits of an alignment's FLAG field. */
export const Flag = {
  paired: 0x1,
  properPair: 0x2,
  unmapped: 0x4,
  mateUnmapped: 0x8,
  reverse: 0x10,
  mateReverse: 0x20,
  first: 0x40,
  last: 0x80,
  secondary: 0x100,
  qualityFail: 0x200,
  duplicate: 0x400,
  supplementary: 0x800,
} as const;
