// The adjacency matrix, with rows and columns ordered by cluster.

const DIVERGING_RAMP = [[33, 102, 172], [247, 247, 247], [178, 24, 43]];
const SAMPLED_EDGES_PER_CELL = 8;

function commonest(values) {
  const counts = new Map();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].reduce((best, entry) => (entry[1] > best[1] ? entry : best))[0];
}

/** Clusters and nodes that share a community of some level stay together, which shows a hierarchy. */
function matrixOrder(partition, levels) {
  const coarsestFirst = [...levels].reverse();
  const coarser = coarsestFirst.filter((level) => level.clusters.length < partition.clusters.length);
  const parents = new Map(partition.clusters.map((cluster) => [
    cluster, coarser.map(({ labels }) => commonest(partition.members.get(cluster).map((node) => labels[node]))),
  ]));
  const byParents = (a, b) => parents.get(a).reduce((order, parent, at) => order || parent - parents.get(b)[at], 0);
  const byLevels = (a, b) => coarsestFirst.reduce((order, { labels }) => order || labels[a] - labels[b], 0);
  const clusters = [...partition.clusters].sort(byParents);
  const nodes = clusters.flatMap((cluster) => [...partition.members.get(cluster)].sort(byLevels));
  return { clusters, nodes, nested: coarser.some((level) => level.clusters.length > 1) };
}

function eachBlock(partition, clusters, cell, draw) {
  let corner = 0;
  for (const cluster of clusters) {
    const size = partition.members.get(cluster).length * cell;
    draw(cluster, [corner, corner, size, size]);
    corner += size;
  }
}

/** Edges in their cluster's colour. Returns a sentence on them. */
function drawEdgeCells(context, { source, target, weight }, partition, rank, cell, dot) {
  const [lightest, heaviest] = extent(weight).map(Math.log);
  let inside = 0;
  for (const within of [false, true]) {
    context.fillStyle = "#3d4654";
    source.forEach((a, edge) => {
      const b = target[edge];
      if ((partition.labels[a] === partition.labels[b]) !== within) return;
      if (within) {
        inside++;
        context.fillStyle = partition.colour(partition.labels[a]);
      }
      const strength = heaviest > lightest ? (Math.log(weight[edge]) - lightest) / (heaviest - lightest) : 1;
      context.globalAlpha = (0.4 + 0.6 * strength) * (within ? 1 : 0.6);
      context.fillRect(rank[a] * cell, rank[b] * cell, dot, dot);
      if (a !== b) context.fillRect(rank[b] * cell, rank[a] * cell, dot, dot);
    });
  }
  const share = Math.round((100 * inside) / (source.length || 1));
  return `${share}% of these edges lie inside ${plural(partition.noun)}.${heaviest > lightest ? " Heavier edges are darker." : ""}`;
}

/** Weights on a diverging scale, averaged where several share a cell. Returns a sentence on them. */
function drawSignedCells(context, { source, target, weight, total }, rank, side) {
  const most = source.length < total ? Math.sqrt((2 * source.length) / SAMPLED_EDGES_PER_CELL) : Infinity;
  const cells = Math.max(1, Math.floor(Math.min(rank.length, side, most)));
  const [sums, counts] = [new Float64Array(cells * cells), new Uint32Array(cells * cells)];
  const cellOf = (node) => Math.floor((rank[node] * cells) / rank.length);
  source.forEach((a, edge) => {
    const [row, column] = [cellOf(a), cellOf(target[edge])];
    for (const at of [row * cells + column, column * cells + row]) {
      sums[at] += weight[edge];
      counts[at]++;
    }
  });
  // The scale ends short of the few heaviest weights, which would make all others pale.
  const magnitudes = Float64Array.from(weight, Math.abs).sort();
  const limit = Number((magnitudes[Math.floor(0.99 * magnitudes.length)] ?? 1).toPrecision(2));
  const image = new ImageData(cells, cells);
  counts.forEach((count, at) => {
    if (count) image.data.set([...rampColour(DIVERGING_RAMP, clamp(0.5 + sums[at] / count / limit / 2, 0, 1)), 255], 4 * at);
  });
  const picture = Object.assign(element("canvas"), { width: cells, height: cells });
  picture.getContext("2d").putImageData(image, 0, 0);
  context.imageSmoothingEnabled = false;
  context.drawImage(picture, 0, 0, side, side);
  byId("matrix-ramp").replaceChildren(`−${limit} `, element("i"), ` +${limit}`);
  return `Positive weights are red and negative ones blue${cells < rank.length ? ", averaged over neighbouring nodes" : ""}.`;
}

function drawMatrix(data, partition, levels, chosen) {
  const canvas = byId("matrix");
  const context = freshContext(canvas);
  const side = canvas.clientWidth;
  const cell = side / data.nodes.length;
  const dot = cell > 5 ? cell - 0.6 : Math.max(cell, 1);
  const { clusters, nodes, nested } = matrixOrder(partition, levels);
  const rank = new Uint32Array(nodes.length);
  nodes.forEach((node, at) => (rank[node] = at));

  const notes = [nested ? "Grouped by the coarser levels, then largest first." : `Largest ${partition.noun} first.`];
  if (data.signed) {
    notes.push(drawSignedCells(context, data.edges, rank, side));
    context.strokeStyle = "#1c2430";
    eachBlock(partition, clusters, cell, (_, box) => box[2] > 3 && context.strokeRect(...box));
  } else {
    context.globalAlpha = 0.14;
    eachBlock(partition, clusters, cell, (cluster, box) => {
      context.fillStyle = partition.colour(cluster);
      context.fillRect(...box);
    });
    notes.push(drawEdgeCells(context, data.edges, partition, rank, cell, dot));
  }
  if (chosen !== null) {
    context.fillStyle = "black";
    context.globalAlpha = cell > 3 ? 0.13 : 0.4;
    context.fillRect(0, rank[chosen] * cell, side, dot);
    context.fillRect(rank[chosen] * cell, 0, dot, side);
  }
  const { source, total } = data.edges;
  if (source.length < total) notes.push(`From a random ${counted(source.length, "edge")}.`);
  if (data.sampled) notes.push("Edges that leave the sample do not count.");
  byId("matrix-note").textContent = notes.join(" ");
  const nameAt = (pixel) => data.nodes[nodes[clamp(Math.floor(pixel / cell), 0, nodes.length - 1)]];
  addTooltip(canvas, (x, y) => `Row: ${nameAt(y)}\nColumn: ${nameAt(x)}`);
}
