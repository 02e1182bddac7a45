/** One order of all the items that keeps each of the given orders. Where they contradict each other, the earlier stand. */
export function interleaveOrders<T>(orders: readonly (readonly T[])[]): T[] {
  const [first = []] = orders;
  if (orders.every((order) => order.every((item, at) => item === first[at]))) return [...new Set(first)];
  const all = [...new Set(orders.flat())];
  const earlier = new Map(all.map((item) => [item, new Set<T>()]));
  for (const order of orders) for (let at = 1; at < order.length; at++) earlier.get(order[at])?.add(order[at - 1]);
  const placed = new Set<T>();
  const entered = new Set<T>();
  for (const item of all) {
    for (const path = [item]; path.length > 0; ) {
      const last = path[path.length - 1];
      entered.add(last);
      const waiting = [...(earlier.get(last) ?? [])].find((other) => !entered.has(other));
      if (waiting === undefined) placed.add(path.pop() as T);
      else path.push(waiting);
    }
  }
  const ranks = new Map([...placed].map((item, rank) => [item, rank]));
  const ascends = (order: readonly T[]): boolean =>
    order.every((item, at) => at === 0 || (ranks.get(order[at - 1]) ?? 0) <= (ranks.get(item) ?? 0));
  return orders.every(ascends) ? [...placed] : all;
}
