// The alluvial diagram: one column of clusters a scale or level, joined by the nodes that they share.

const MOST_BANDS = 40;
const SMALLEST_BAND_SHARE = 1 / 250;
const GAP_SHARE = 0.12;

/** A partition's large clusters as bands, and one last band that pools the rest. */
function bandsOf(partition) {
  const least = Math.max(2, partition.labels.length * SMALLEST_BAND_SHARE);
  const held = (cluster) => partition.members.get(cluster).length;
  const large = partition.clusters.filter((c) => held(c) >= least).sort((a, b) => held(b) - held(a)).slice(0, MOST_BANDS);
  const bands = large.map((cluster) => ({ name: partition.name(cluster), colour: partition.colour(cluster) }));
  const rest = partition.clusters.length - large.length;
  if (rest) bands.push({ name: counted(rest, `small ${partition.noun}`), colour: GREY, pooled: true });
  const index = new Map(large.map((cluster, at) => [cluster, at]));
  const bandOf = partition.labels.map((cluster) => index.get(cluster) ?? large.length);
  for (const band of bands) Object.assign(band, { size: 0, pull: 0, sent: 0, received: 0 });
  for (const at of bandOf) bands[at].size++;
  return { bands, bandOf };
}

/** Columns and flows, with heights as shares of the diagram's. */
function arrangeAlluvial(partitions) {
  const columns = partitions.map(bandsOf);
  const perNode = (1 - GAP_SHARE) / partitions[0].labels.length;
  // From coarse to fine, each band goes level with where its nodes are in the next column.
  for (let at = columns.length - 1; at >= 0; at--) {
    const [column, next] = [columns[at], columns[at + 1]];
    column.flows = (next ? overlaps(column.bandOf, next.bandOf) : []).map(([from, to, count]) => (
      { from: column.bands[from], to: next.bands[to], height: count * perNode }
    ));
    for (const { from, to, height } of column.flows) from.pull += (to.middle * height) / from.size;
    const place = (band) => (band.pooled ? Infinity : band.pull);
    const gap = GAP_SHARE / column.bands.length;
    let top = gap / 2;
    for (const band of [...column.bands].sort((a, b) => place(a) - place(b))) {
      const height = band.size * perNode;
      Object.assign(band, { top, height, middle: top + height / 2 });
      top += height + gap;
    }
    column.flows.sort((a, b) => a.from.top - b.from.top || a.to.top - b.to.top);
    for (const flow of column.flows) {
      [flow.start, flow.end] = [flow.from.top + flow.from.sent, flow.to.top + flow.to.received];
      flow.from.sent += flow.height;
      flow.to.received += flow.height;
    }
  }
  return columns;
}

const curveTo = (fromX, fromY, x, y) => `C${(fromX + x) / 2} ${fromY} ${(fromX + x) / 2} ${y} ${x} ${y}`;

class AlluvialView {
  constructor(svg, nodeNoun) {
    Object.assign(this, { svg, nodeNoun });
    addTooltip(this.svg, (x, y, event) => event.target.dataset.about);
  }

  drawBands(axis, partitions) {
    const { svg } = this;
    const { x, top, bottom, column: pitch } = columnFrame(svg, axis, 8);
    const y = (share) => top + share * (bottom - top);
    const half = Math.min(6, pitch / 6);
    const columns = arrangeAlluvial(partitions);
    columns.forEach(({ bands, flows }, at) => {
      const [left, right] = [x(at) + half, x(at + 1) - half];
      for (const { from, to, start, end, height } of flows) {
        if (y(height) - top < 0.25) continue;
        const upper = `M${left} ${y(start)}${curveTo(left, y(start), right, y(end))}`;
        const lower = `V${y(end + height)}${curveTo(right, y(end + height), left, y(start + height))}`;
        const fill = from.pooled ? to.colour : from.colour;
        shape(svg, "path", { d: `${upper}${lower}z`, fill, "fill-opacity": 0.38 });
      }
      for (const band of bands) {
        shape(svg, "rect", {
          x: x(at) - half, y: y(band.top), width: 2 * half, height: y(band.height) - top, fill: band.colour,
          "data-about": `${band.name} at ${axis.describe(at)}\n${counted(band.size, this.nodeNoun)}`,
        });
      }
    });
    const frame = { y: top - 3, width: 2 * half + 6, height: bottom - top + 6, rx: 3 };
    this.cursor = shape(svg, "rect", { class: "cursor", ...frame });
    this.trail = shape(svg, "path", { class: "trail" });
    Object.assign(this, { partitions, columns, x, y, half, width: svg.clientWidth });
  }

  show(axis, partitions, position, node) {
    if (partitions !== this.partitions || this.width !== this.svg.clientWidth) this.drawBands(axis, partitions);
    const { x, y } = this;
    this.cursor.setAttribute("x", x(position) - this.half - 3);
    this.cursor.setAttribute("visibility", position === null ? "hidden" : "visible");
    const heights = node === null ? [] : this.columns.map(({ bands, bandOf }) => y(bands[bandOf[node]].middle));
    const steps = heights.map((height, at) => (
      at ? curveTo(x(at - 1), heights[at - 1], x(at), height) : `M${x(0)} ${height}`
    ));
    this.trail.setAttribute("d", steps.join(""));
  }
}
