/** Remembers the answers of a search through a graph with loops, which stops at the first thing that it finds. */
export class FirstFound<Key, Found> {
  private readonly known = new Map<Key, Found | undefined>();
  /** Where the search that is under way has been. */
  private readonly visited = new Set<Key>();

  at(key: Key, search: () => Found | undefined): Found | undefined {
    if (this.known.has(key) || this.visited.has(key)) return this.known.get(key);
    const isFirst = this.visited.size === 0;
    this.visited.add(key);
    try {
      const found = search();
      if (found !== undefined) this.known.set(key, found);
      // A place that found nothing may lead back to one that was not finished, so only the whole search can tell.
      else if (isFirst) for (const each of this.visited) if (!this.known.has(each)) this.known.set(each, undefined);
      return found;
    } finally {
      if (isFirst) this.visited.clear();
    }
  }
}
