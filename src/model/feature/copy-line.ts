/** Copies a short run of bytes, such as a line, faster than a call into the runtime. It returns the offset after them. */
export function copyLine(from: DataView, start: number, end: number, to: DataView, offset: number): number {
  const shift = offset - start;
  if (end - start < 4) {
    for (let at = start; at < end; at++) to.setUint8(at + shift, from.getUint8(at));
  } else {
    const last = end - 4;
    for (let at = start; at < last; at += 4) to.setInt32(at + shift, from.getInt32(at, true), true);
    to.setInt32(last + shift, from.getInt32(last, true), true);
  }
  return end + shift;
}
