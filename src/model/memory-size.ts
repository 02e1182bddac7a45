export const MEBIBYTE = 1024 ** 2;

/** As `--memory` takes it, in powers of 1024. */
export function formatMemory(bytes: number): string {
  const count = Math.ceil(bytes / MEBIBYTE);
  return count < 1024 ? `${count}M` : `${Number((count / 1024).toFixed(1))}G`;
}
