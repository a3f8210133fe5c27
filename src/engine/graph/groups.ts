interface Visit<T> {
  readonly node: T;
  readonly index: number;
  readonly successors: Iterator<T>;
  /** The earliest open node that it is known to reach. */
  lowest: number;
  leadsToItself: boolean;
}

const closed = Infinity;

/** The groups in which every node can reach every other, and itself. Each comes after those that it leads to. */
export function cyclicGroups<T>(nodes: Iterable<T>, next: (node: T) => Iterable<T>): T[][] {
  const found: T[][] = [];
  const indexes = new Map<T, number>();
  const open: T[] = [];
  // Tarjan's algorithm, with a stack of its own, since a chain of imports can be longer than the call stack is deep.
  const path: Visit<T>[] = [];
  const enter = (node: T): void => {
    const index = open.push(node) - 1;
    indexes.set(node, index);
    path.push({ node, index, lowest: index, successors: next(node)[Symbol.iterator](), leadsToItself: false });
  };
  for (const start of nodes) {
    if (!indexes.has(start)) enter(start);
    for (let visit = path.at(-1); visit; visit = path.at(-1)) {
      const step = visit.successors.next();
      if (!step.done) {
        const index = indexes.get(step.value);
        if (index === undefined) enter(step.value);
        else if (index < visit.lowest) visit.lowest = index;
        else if (index === visit.index) visit.leadsToItself = true;
        continue;
      }
      path.pop();
      const caller = path.at(-1);
      if (caller && visit.lowest < visit.index) {
        caller.lowest = Math.min(caller.lowest, visit.lowest);
        continue;
      }
      const members = open.splice(visit.index);
      for (const member of members) indexes.set(member, closed);
      if (members.length > 1 || visit.leadsToItself) found.push(members);
    }
  }
  return found;
}

/** The cyclic groups that are left of `group` where only the steps that `next` gives count. */
export function groupsWithin<T>(group: readonly T[], next: (node: T) => readonly (T | undefined)[]): T[][] {
  const members = new Set<T | undefined>(group);
  return cyclicGroups(group, (node) => next(node).filter((target): target is T => members.has(target)));
}
