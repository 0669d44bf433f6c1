/** The list f(0), ..., f(n - 1). */
export function tabulate<T>(n: number, f: (i: number) => T): T[] {
  const out: T[] = [];
  for (let i = 0; i < n; i++) out.push(f(i));
  return out;
}

/** The sum of some numbers. */
export function total(values: readonly number[]): number {
  return values.reduce((a, b) => a + b, 0);
}

/** A list cut into consecutive pieces of one length. */
export function chunks<T>(items: readonly T[], length: number): T[][] {
  return tabulate(items.length / length, (i) => items.slice(i * length, (i + 1) * length));
}

/** The first item on which `cost` is least. */
export function minimumBy<T>(items: readonly T[], cost: (item: T) => number): T {
  const costs = items.map(cost);
  return items[costs.indexOf(costs.reduce((a, b) => Math.min(a, b)))];
}

/** A Map or a WeakMap. */
type Store<K, V> = { has(key: K): boolean; get(key: K): V | undefined; set(key: K, value: V): unknown };

/** The value stored under `key`, which is computed and stored on first use. */
export function cached<K, V>(store: Store<K, V>, key: K, compute: () => V): V {
  if (!store.has(key)) store.set(key, compute());
  return store.get(key)!;
}

/** All subsets of `items` with `size` members, in lexicographic order. */
export function* subsets<T>(items: readonly T[], size: number, from = 0): Generator<T[]> {
  if (size === 0) yield [];
  else {
    for (let i = from; i + size <= items.length; i++) {
      for (const rest of subsets(items, size - 1, i + 1)) yield [items[i], ...rest];
    }
  }
}

/** All lists that take one member from each of `choices`. */
export function* cartesian<T>(choices: readonly (readonly T[])[]): Generator<T[]> {
  if (choices.length === 0) yield [];
  else {
    for (const first of choices[0]) {
      for (const rest of cartesian(choices.slice(1))) yield [first, ...rest];
    }
  }
}

/** Some lists, one after another. It is several times faster than `flat`. */
export function concatenate<T>(lists: readonly (readonly T[])[]): T[] {
  return ([] as T[]).concat(...lists);
}
