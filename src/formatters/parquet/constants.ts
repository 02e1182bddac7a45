export const MAGIC = 'PAR1';
/** The list of a partitioned folder's parts. Other readers of such folders pass over names that begin with `_`. */
export const MANIFEST_NAME = '_lociflow.json';
