// What the parser in assembly/sam tells its host. It is compiled into both, so it holds plain numbers only.

// Fields.
export const QNAME = 0;
export const FLAG = 1;
export const RNAME = 2;
export const POS = 3;
export const MAPQ = 4;
export const CIGAR = 5;
export const RNEXT = 6;
export const PNEXT = 7;
export const TLEN = 8;
export const SEQ = 9;
export const QUAL = 10;

// Faults.
export const IS_MISSING = 0;
export const IS_EMPTY = 1;
export const IS_OUT_OF_RANGE = 2;
export const IS_INVALID = 3;
export const IS_TOO_LONG = 4;
export const IS_HEADER_LINE = 5;
export const CIGAR_DISAGREES = 6;
export const QUAL_DISAGREES = 7;

// What htslib lets pass with a warning.
export const POSITION_IS_ZERO = 0;
export const MATE_POSITION_IS_ZERO = 1;
export const MAPPED_NOWHERE = 2;
export const NAME_IS_EMPTY = 3;
