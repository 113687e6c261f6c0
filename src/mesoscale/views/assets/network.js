// The nodes on the page, as a layout or on a map.

const MOST_DRAWN_EDGES = 25000;
const SIGNED_EDGES_PER_NODE = 8;

/** The edges worth drawing, and a sentence on those that are left out. */
function edgesToDraw({ signed, nodes, edges: { weight, total } }) {
  const all = range(weight.length);
  if (!signed) {
    const drawn = all.slice(0, MOST_DRAWN_EDGES);
    return [drawn, drawn.length < total ? `A random ${counted(drawn.length, "edge")} are drawn.` : ""];
  }
  // In a correlation matrix every pair is an edge, and the weak ones would hide the picture.
  const positive = all.filter((edge) => weight[edge] > 0).sort((a, b) => weight[b] - weight[a]);
  const drawn = positive.slice(0, Math.min(MOST_DRAWN_EDGES, SIGNED_EDGES_PER_NODE * nodes.length));
  const which = drawn.length < positive.length ? `the ${thousands(drawn.length)} heaviest ` : "";
  const pool = all.length < total ? ` of a random ${counted(all.length, "edge")}` : "";
  return [drawn, `Only ${which}positive edges${pool} are drawn.`];
}

class NetworkView extends GraphView {
  constructor(data, pick) {
    super(byId("network"), pick);
    this.data = data;
    // Hubs come last, so that they are drawn on top.
    const placed = data.hubsFirst.filter((node) => data.layout.x[node] !== null).reverse();
    const [drawn, note] = edgesToDraw(data);
    this.load(data.layout, data.edges, placed, drawn);
    this.meanDegree = data.degree.reduce((a, b) => a + b) / data.degree.length || 1;
    const unplaced = data.nodes.length - placed.length;
    byId("network-note").textContent =
      (unplaced ? `Not drawn: ${counted(unplaced, "node")} with no position. ` : "") + note;
  }

  radius(node) {
    const room = Math.sqrt((this.width * this.height) / this.placed.length);
    const usual = clamp(room * 0.17 * Math.sqrt(this.view.zoom), 1.1, 8);
    return usual * clamp((this.data.degree[node] / this.meanDegree) ** 0.25, 0.75, 1.8);
  }

  name(node) {
    return this.data.nodes[node];
  }

  description(node) {
    return `${this.name(node)}\n${this.partition.name(this.partition.labels[node])}`;
  }

  paint(context, node) {
    const { partition, node: chosen, data: { firmness, loose } } = this;
    const [cluster, radius] = [partition.labels[node], this.radius(node)];
    const hollow = partition.recommended && (firmness?.[node] ?? 1) < loose;
    context.globalAlpha = chosen === null || cluster === partition.labels[chosen] ? 1 : 0.3;
    context.fillStyle = hollow ? "white" : partition.colour(cluster);
    context.strokeStyle = hollow ? partition.colour(cluster) : "white";
    context.lineWidth = hollow ? clamp(radius / 3, 0.7, 2) : 1;
    context.fill();
    if (hollow || radius > 4) context.stroke();
  }
}
