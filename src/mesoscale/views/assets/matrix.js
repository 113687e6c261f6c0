// The adjacency matrix, with rows and columns ordered by cluster.

function drawMatrix(data, partition, recommended, chosen) {
  const canvas = byId("matrix");
  const context = freshContext(canvas);
  const side = canvas.clientWidth;
  const cell = side / data.nodes.length;
  // Inside a cluster, each recommended community stays together, which shows a hierarchy.
  const byCommunity = (a, b) => recommended.labels[a] - recommended.labels[b];
  const order = partition.clusters.flatMap((c) => [...partition.members.get(c)].sort(byCommunity));
  const offset = [];
  order.forEach((node, rank) => (offset[node] = rank * cell));

  let corner = 0;
  context.globalAlpha = 0.14;
  for (const cluster of partition.clusters) {
    const size = partition.size(cluster) * cell;
    context.fillStyle = partition.colour(cluster);
    context.fillRect(corner, corner, size, size);
    corner += size;
  }

  const { source, target, weight, total } = data.edges;
  const [lightest, heaviest] = extent(weight).map(Math.log);
  const dot = cell > 5 ? cell - 0.6 : Math.max(cell, 1);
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
      context.fillRect(offset[a], offset[b], dot, dot);
      if (a !== b) context.fillRect(offset[b], offset[a], dot, dot);
    });
  }

  if (chosen !== null) {
    context.fillStyle = "black";
    context.globalAlpha = cell > 3 ? 0.13 : 0.4;
    context.fillRect(0, offset[chosen], side, dot);
    context.fillRect(offset[chosen], 0, dot, side);
  }
  byId("matrix-note").textContent =
    `Largest cluster first; ${Math.round((100 * inside) / (source.length || 1))}% of edges lie inside clusters.` +
    (heaviest > lightest ? " Heavier edges are darker." : "") +
    (source.length < total ? ` From a random ${counted(source.length, "edge")}.` : "");
  const nameAt = (pixel) => data.nodes[order[clamp(Math.floor(pixel / cell), 0, order.length - 1)]];
  addTooltip(canvas, (x, y) => `Row: ${nameAt(y)}\nColumn: ${nameAt(x)}`);
}
