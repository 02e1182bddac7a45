// What src/formatters/sam provides. Addresses are in this module's memory; each writer returns where it stopped.

export declare function writeContigName(contig: i32, at: usize): usize;
export declare function writeFloat(value: f64, at: usize): usize;
/** Throws. */
export declare function failOnTag(record: usize, tag: usize): void;

/** -1 for a name that the header lacks, after a warning. */
export declare function findContig(field: i32, start: usize, end: usize): i32;
/** For what is too rare to be worth doing here: arrays, hexadecimal, exponents, and all that is malformed. */
export declare function packRareTag(start: usize, end: usize, at: usize): usize;
export declare function packRareFlags(start: usize, end: usize): i32;
export declare function finishLongCigar(record: usize, end: usize, count: i32): usize;
export declare function warn(mend: i32): void;
/** Throws. */
export declare function fail(fault: i32, field: i32, start: usize, end: usize, detail: i32): void;
