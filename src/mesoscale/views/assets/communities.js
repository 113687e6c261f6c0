// A level of a large network: the graph of its communities, and the spread of their sizes.

function communityFacts({ sizes, firmness }, community, recommended) {
  const mean = recommended ? firmness[community] : null;
  return [counted(sizes[community], "node"), ...(mean === null ? [] : [`mean firmness ${mean.toFixed(2)}`])].join(" · ");
}

class CommunityView extends GraphView {
  constructor(levels, partitions) {
    super(byId("community-graph"), (community) => this.choose(community));
    Object.assign(this, { levels, partitions });
  }

  showLevel(index) {
    const level = this.levels[index];
    const { graph } = level;
    if (graph !== this.graph) {
      Object.assign(this, { graph, node: null });
      this.load(graph.layout, graph.edges, range(graph.sizes.length).reverse(), range(graph.edges.source.length));
      byId("community-level").textContent = level.number;
      byId("community-note").textContent = graph.note;
    }
    this.partition = this.partitions[index];
    this.choose(this.node);
    drawSizes(this.levels, level);
  }

  choose(chosen) {
    const { graph, partition } = this;
    this.show(partition, chosen);
    const community = chosen ?? 0;
    const group = `The first of these is in community ${graph.groups[community]} of level ${graph.groupLevel}.`;
    byId("community").replaceChildren(
      element("h3", partition.name(community), community ? "" : ", the largest"),
      element("p", communityFacts(graph, community, partition.recommended)),
      element("p", "Best connected: ", ...nameList(graph.members[community], graph.sizes[community])),
      graph.groupLevel ? element("p", swatch(this.colour(community)), group) : "",
    );
  }

  colour(community) {
    const { groupLevel, groups } = this.graph;
    return groupLevel ? this.partitions[groupLevel - 1].colour(groups[community]) : this.partition.colour(community);
  }

  span(coordinates) {
    return extent(coordinates.flatMap((centre, at) => [centre - this.graph.radii[at], centre + this.graph.radii[at]]));
  }

  radius(community) {
    return Math.max(1, this.graph.radii[community] * this.view.fitted * this.view.zoom);
  }

  name(community) {
    return `${community}`;
  }

  description(community) {
    const { graph, partition } = this;
    const facts = communityFacts(graph, community, partition.recommended);
    return `${partition.name(community)}\n${facts}\n${graph.members[community].slice(0, 3).join(", ")}`;
  }

  paint(context, community) {
    Object.assign(context, { fillStyle: this.colour(community), strokeStyle: "white", lineWidth: 1 });
    context.fill();
    if (this.radius(community) > 4) context.stroke();
  }
}

/** For each level, a line through the sizes of all its communities, largest first. */
function drawSizes(levels, current) {
  const svg = byId("sizes");
  svg.replaceChildren();
  const { width, height } = svg.getBoundingClientRect();
  const [left, right, top, bottom] = [42, width - 18, 18, height - 36];
  const sizes = logAxis(...extent(levels.flatMap(({ graph }) => graph.distribution.sizes)));
  const ranks = logAxis(1, Math.max(...levels.map((level) => level.clusters)) + 1, [1]);
  const x = (rank) => left + ranks.share(rank) * (right - left);
  const y = (size) => bottom - sizes.share(size) * (bottom - top);
  drawGrid(svg, sizes.ticks, y, left, right);
  for (const tick of ranks.ticks) shape(svg, "text", { x: x(tick), y: bottom + 17, "text-anchor": "middle" }, tickText(tick));
  shape(svg, "text", { x: (left + right) / 2, y: bottom + 32, "text-anchor": "middle" }, "Rank by size");
  for (const level of [...levels.filter((other) => other !== current), current]) {
    const { distribution } = level.graph;
    const points = [];
    let rank = 1;
    for (const at of range(distribution.sizes.length).reverse()) {
      points.push([x(rank), y(distribution.sizes[at])]);
      rank += distribution.counts[at];
      points.push([x(rank), y(distribution.sizes[at])]);
    }
    const kind = level === current ? "current" : "other";
    shape(svg, "polyline", { class: `line ${kind}`, points: points.join(" ") });
    // Levels differ in their numbers of communities, so at the lines' ends the labels stand apart.
    const place = { x: points.at(-1)[0] + 3, y: points.at(-1)[1] - 3 };
    shape(svg, "text", { class: level === current ? "tag current" : "", ...place }, level.number);
  }
}
