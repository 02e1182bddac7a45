export const CRAM_MAGIC = 'CRAM';
/** The magic, the version and a name of 20 bytes. */
export const DEFINITION_SIZE = 26;
