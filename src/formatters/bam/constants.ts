export const BAM_MAGIC = 'BAM\x01';
