// Partitions with their members, and colours that follow a cluster from scale to scale.

const GREY = "#b4bac3";
const PALETTE = [
  "#2f73b8", "#ee8324", "#2f9e5b", "#d43d43", "#8c62bd", "#1cb0c0", "#e274b7", "#b5b52a",
  "#8f5a44", "#f2c230", "#23407f", "#86cc70", "#8f1f55", "#84b6ea", "#0f6b5c", "#f59d8c",
  "#5b2d91", "#c79a5b", "#c3a3e0", "#667a1e",
];

function paletteColour(index) {
  return PALETTE[index] ?? `hsl(${(index * 137.508) % 360} 58% ${38 + ((index * 7) % 4) * 9}%)`;
}

/** How many nodes each pair of groups shares, as [first group, second group, count]. */
function overlaps(first, second) {
  const counts = new Map();
  const base = extent(second)[1] + 1;
  first.forEach((group, node) => {
    const key = group * base + second[node];
    counts.set(key, (counts.get(key) ?? 0) + 1);
  });
  return Array.from(counts, ([key, count]) => [Math.floor(key / base), key % base, count]);
}

class Partition {
  /**
   * `source` is a level, or a swept partition. Members are those on the page, in `nodeOrder`, while
   * sizes count the whole network. Colours are inherited from the `neighbour` partition.
   */
  constructor(source, nodeOrder, neighbour) {
    const { labels, sizes, graph, number, recommended } = source;
    Object.assign(this, { labels, graph, recommended, noun: number ? "community" : "cluster" });
    this.members = new Map();
    for (const node of nodeOrder) {
      if (!this.members.has(labels[node])) this.members.set(labels[node], []);
      this.members.get(labels[node]).push(node);
    }
    const held = [...this.members.keys()].sort((a, b) => a - b);
    this.sizes = new Map(held.map((cluster, at) => [cluster, sizes?.[at] ?? this.members.get(cluster).length]));
    graph?.sizes.forEach((size, cluster) => this.sizes.set(cluster, size));
    this.clusters = this.largestFirst(held);
    this.paletteIndex = new Map();
    this.assignColours(neighbour);
  }

  size(cluster) {
    return this.sizes.get(cluster);
  }

  largestFirst(clusters) {
    return [...clusters].sort((a, b) => this.size(b) - this.size(a) || a - b);
  }

  name(cluster) {
    return `${capital(this.noun)} ${cluster}`;
  }

  colour(cluster) {
    return this.size(cluster) > 1 ? paletteColour(this.paletteIndex.get(cluster)) : GREY;
  }

  assignColours(neighbour) {
    const taken = new Set();
    const assign = (cluster, index) => {
      if (this.size(cluster) === 1 || this.paletteIndex.has(cluster) || taken.has(index)) return;
      this.paletteIndex.set(cluster, index);
      taken.add(index);
    };
    const shared = neighbour ? overlaps(this.labels, neighbour.labels) : [];
    for (const [cluster, other] of shared.sort((a, b) => b[2] - a[2] || a[1] - b[1])) {
      if (neighbour.size(other) > 1) assign(cluster, neighbour.paletteIndex.get(other));
    }
    let free = 0;
    for (const cluster of this.largestFirst(this.sizes.keys())) {
      while (taken.has(free)) free++;
      assign(cluster, free);
    }
  }
}

/** The levels, and every partition of the scan, built when first asked for. */
class Partitions {
  constructor(data) {
    this.hubsFirst = data.hubsFirst;
    // With no structure, the connected components stand where the levels would.
    this.answers = data.components ? [data.components] : data.levels;
    this.home = this.answers.findIndex((answer) => answer.recommended);
    // A large network has far more communities than good colours, so the coarsest level picks first.
    this.model = data.sampled ? this.answers.length - 1 : this.home;
    this.levels = this.build(this.answers, this.model);
    this.built = new Map();
  }

  of(sweep) {
    if (!this.built.has(sweep)) {
      const wanted = this.answers[this.model].clusters;
      const distances = sweep.clusters.map((count) => Math.abs(Math.log(count / wanted)));
      const anchor = distances.indexOf(Math.min(...distances));
      this.built.set(sweep, this.build(sweep.partitions, anchor, this.levels[this.model]));
    }
    return this.built.get(sweep);
  }

  /** Colours spread outwards from the partition at `anchor`, which takes them from `model`. */
  build(sources, anchor, model) {
    const built = [];
    const add = (position, neighbour) => {
      built[position] = new Partition(sources[position], this.hubsFirst, neighbour);
    };
    add(anchor, model);
    for (let at = anchor + 1; at < sources.length; at++) add(at, built[at - 1]);
    for (let at = anchor - 1; at >= 0; at--) add(at, built[at + 1]);
    return built;
  }
}
