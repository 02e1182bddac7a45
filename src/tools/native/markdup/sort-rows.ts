// Rows are runs of `width` integers in one array, and are known by their offsets.

export function compareRows(first: Int32Array, at: number, second: Int32Array, other: number, width: number): number {
  for (let column = 0; column < width; column++) {
    if (first[at + column] !== second[other + column]) return first[at + column] < second[other + column] ? -1 : 1;
  }
  return 0;
}

export function copyRow(from: Int32Array, at: number, to: Int32Array, other: number, width: number): void {
  for (let column = 0; column < width; column++) to[other + column] = from[at + column];
}

/** Sorts the offsets in `order`. Rows come nearly sorted, so each merge begins where its halves overlap. */
export function mergeSort(
  rows: Int32Array,
  width: number,
  order: Int32Array,
  spare: Int32Array,
  from: number,
  to: number,
): void {
  if (to - from < 2) return;
  const middle = (from + to) >>> 1;
  mergeSort(rows, width, order, spare, from, middle);
  mergeSort(rows, width, order, spare, middle, to);
  let target = middle;
  while (target > from && compareRows(rows, order[target - 1], rows, order[middle], width) > 0) {
    target--;
    spare[target] = order[target];
  }
  for (let left = target, right = middle; left < middle; target++) {
    const takesRight = right < to && compareRows(rows, order[right], rows, spare[left], width) < 0;
    order[target] = takesRight ? order[right++] : spare[left++];
  }
}

/** Moves the rows to where `order` says, in place, one cycle at a time. */
export function permute(rows: Int32Array, width: number, order: Int32Array, count: number): void {
  const held = new Int32Array(width);
  for (let first = 0; first < count; first++) {
    if (order[first] === first * width) continue;
    copyRow(rows, first * width, held, 0, width);
    for (let row = first; ; ) {
      const from = order[row];
      order[row] = row * width;
      const isLast = from === first * width;
      copyRow(isLast ? held : rows, isLast ? 0 : from, rows, row * width, width);
      if (isLast) break;
      row = (from / width) | 0;
    }
  }
}
