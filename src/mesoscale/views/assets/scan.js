// The scan plots: clusters, code length, similarity and agreement against τ.

const SIMILARITY_RAMP = [[247, 251, 255], [107, 174, 214], [8, 48, 107]];
const DIAMOND = "m0 2l7 7-7 7-7-7z";
const STAR = "l2.3 5.8 6.3.4-4.9 4 1.6 6.1-5.3-3.4-5.3 3.4 1.6-6.1-4.9-4 6.3-.4z";

function describeScale(sweep, position) {
  const [bits, restarts] = [sweep.codeLength[position], sweep.restartAgreement[position]];
  const ec = sweep.ec?.[position] ?? null;
  return [
    `${sweep.method} at τ = ${sweep.tau[position]} (index ${sweep.tauIndex[position]})`,
    counted(sweep.clusters[position], "cluster"),
    sweep.quality[position],
    ...(bits === null ? [] : [`${bits.toFixed(3)} bits`]),
    ...(restarts === null ? [] : [`EC ${restarts.toFixed(2)} between restarts`]),
    ...(ec === null ? [] : [`EC ${ec.toFixed(3)} with the true labels`]),
  ];
}

class LineChart {
  constructor(svg, axis, sweep, position, scales) {
    const frame = columnFrame(svg, scales);
    const { left, right, top, bottom, column, x } = frame;
    const y = (value) => bottom - 10 - axis.share(value) * (bottom - top - 18);
    Object.assign(this, { svg, sweep, left, right, x, y });
    drawGrid(svg, axis.ticks, y, left, right);
    for (const [first, last] of sweep.plateaus) {
      const width = (last - first + 0.8) * column;
      shape(svg, "rect", { class: "robust", x: x(first - 0.4), y: top, width, height: bottom - top });
    }
    if (position !== null) shape(svg, "path", { class: "cursor", d: `M${x(position)} ${top}V${bottom}` });
    addTooltip(svg, (pixel) => describeScale(sweep, frame.positionAt(pixel)).join("\n"));
  }

  line(values, kind) {
    const points = values.flatMap((value, at) => (value === null ? [] : [[this.x(at), this.y(value)]]));
    shape(this.svg, "polyline", { class: `line ${kind}`, points: points.join(" ") });
    if (kind === "other") return;
    const r = values.length > 30 ? 1.5 : 2.4;
    for (const [cx, cy] of points) shape(this.svg, "circle", { class: kind, cx, cy, r });
  }

  rule(value, kind, text = "") {
    if (value === null) return;
    shape(this.svg, "path", { class: `line rule ${kind}`, d: `M${this.left} ${this.y(value)}H${this.right}` });
    if (text) shape(this.svg, "text", { class: `tag ${kind}`, x: this.right + 3, y: this.y(value) + 4 }, text);
  }

  /** One quantity for every method with the same steps, and where levels started on this one. */
  compare(data, quantity) {
    const { svg, sweep, x, y } = this;
    for (const other of data.sweeps) {
      if (other !== sweep && `${other.tauIndex}` === `${sweep.tauIndex}`) this.line(other[quantity], "other");
    }
    this.line(sweep[quantity], "current");
    for (const { method, position, startedThere, recommended } of data.levels) {
      if (!startedThere || method !== sweep.method || sweep[quantity][position] === null) continue;
      const tip = `M${x(position)} ${y(sweep[quantity][position]) - 9}`;
      shape(svg, "path", { class: recommended ? "star" : "diamond", d: tip + (recommended ? STAR : DIAMOND) });
    }
  }
}

function drawSimilarity(sweep, position, scales) {
  const frame = columnFrame(byId("similarity"), scales, 50);
  const { svg, left, top, bottom, column, x } = frame;
  const count = sweep.tau.length;
  const row = (bottom - top) / count;
  const block = (across, up, size) => ({
    x: x(across - 0.5), y: bottom - (up + size) * row, width: size * column, height: size * row,
  });
  const cells = shape(svg, "g", { "shape-rendering": "crispEdges" });
  sweep.similarity.forEach((values, up) => {
    values.forEach((value, across) => {
      shape(cells, "rect", { ...block(across, up, 1), fill: `rgb(${rampColour(SIMILARITY_RAMP, value)})` });
    });
  });
  for (const tick of frame.ticks) {
    const place = { x: left - 5, y: bottom - (tick + 0.5) * row + 4, "text-anchor": "end" };
    shape(svg, "text", place, sweep.tau[tick]);
  }
  for (const [first, last] of sweep.plateaus) {
    shape(svg, "rect", { class: "outline", ...block(first, first, last - first + 1) });
  }
  if (position !== null) shape(svg, "rect", { class: "cursor", ...block(position, 0, 1), y: top, height: bottom - top });
  addTooltip(svg, (pixelX, pixelY) => {
    const [across, up] = [frame.positionAt(pixelX), clamp(Math.floor((bottom - pixelY) / row), 0, count - 1)];
    return `τ = ${sweep.tau[across]} and τ = ${sweep.tau[up]}\nEC ${sweep.similarity[up][across].toFixed(2)}`;
  });
}

/** `position` is null when the partition on show comes from none of the sweep's scales. */
function drawScan(data, sweep, position, scales) {
  const chart = (id, axis) => new LineChart(byId(id), axis, sweep, position, scales);
  const all = (quantity) => data.sweeps.flatMap((each) => each[quantity]);
  const clusters = chart("clusters", logAxis(...extent([...all("clusters"), ...data.levels.map((l) => l.clusters)])));
  for (const level of data.levels) clusters.rule(level.clusters, level.recommended ? "best" : "level", level.number);
  clusters.compare(data, "clusters");

  if (byId("code-length")) {
    const code = chart("code-length", linearAxis(...extent([...all("codeLength"), data.oneModule, data.codeLength])));
    code.rule(data.oneModule, "one-module");
    code.rule(data.codeLength, "best");
    code.compare(data, "codeLength");
  }

  const agreement = chart("agreement", linearAxis(0, 1));
  agreement.line(sweep.restartAgreement, "restarts");
  if (sweep.ec) agreement.line(sweep.ec, "truth");
  if (!sweep.ec && sweep.restartAgreement.every((value) => value === null)) {
    const middle = { x: (agreement.left + agreement.right) / 2, y: agreement.y(0.5), "text-anchor": "middle" };
    shape(agreement.svg, "text", middle, "No restarts to compare");
  }
  drawSimilarity(sweep, position, scales);
}
