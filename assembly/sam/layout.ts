// The fixed fields of a BAM record, as in src/model/alignment/layout.ts.
export const CONTIG_AT: usize = 4;
export const POSITION_AT: usize = 8;
export const NAME_SIZE_AT: usize = 12;
export const MAPPING_QUALITY_AT: usize = 13;
export const BIN_AT: usize = 14;
export const CIGAR_COUNT_AT: usize = 16;
export const FLAGS_AT: usize = 18;
export const SEQUENCE_LENGTH_AT: usize = 20;
export const MATE_CONTIG_AT: usize = 24;
export const MATE_POSITION_AT: usize = 28;
export const TEMPLATE_LENGTH_AT: usize = 32;
export const NAME_AT: usize = 36;

/** The letters of "=ACMGRSVTWYHKDBN" and of "MIDNSHP=XB", by code. */
export const BASES: usize = memory.data<u8>([61, 65, 67, 77, 71, 82, 83, 86, 84, 87, 89, 72, 75, 68, 66, 78]);
export const OPERATORS: usize = memory.data<u8>([77, 73, 68, 78, 83, 72, 80, 61, 88, 66, 63, 63, 63, 63, 63, 63]);
export const OPERATOR_COUNT: u32 = 10;

// The types of tags.
export const CHARACTER: u32 = 65;
export const ARRAY: u32 = 66;
export const UINT8: u32 = 67;
export const HEX: u32 = 72;
export const UINT32: u32 = 73;
export const UINT16: u32 = 83;
export const STRING: u32 = 90;
export const INT8: u32 = 99;
export const DOUBLE: u32 = 100;
export const FLOAT: u32 = 102;
export const INT32: u32 = 105;
export const INT16: u32 = 115;
export const COLON: u32 = 58;
