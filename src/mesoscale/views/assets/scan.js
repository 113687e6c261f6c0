// The scan plots: clusters, code length, similarity and agreement against τ.

const SIMILARITY_RAMP = [[247, 251, 255], [107, 174, 214], [8, 48, 107]];
const STAR = "l2.3 5.8 6.3.4-4.9 4 1.6 6.1-5.3-3.4-5.3 3.4 1.6-6.1-4.9-4 6.3-.4z";

function similarityColour(value) {
  const half = value < 0.5 ? 0 : 1;
  const [from, to] = SIMILARITY_RAMP.slice(half);
  return `rgb(${from.map((channel, at) => channel + (to[at] - channel) * (2 * value - half))})`;
}

function linearAxis(low, high) {
  const span = high - low || 1;
  const power = 10 ** Math.floor(Math.log10(span / 5));
  const step = [1, 2, 5, 10].map((factor) => factor * power).find((size) => span / size <= 6);
  const ticks = range(7).map((at) => Number(((Math.ceil(low / step) + at) * step).toPrecision(8)));
  return { ticks: ticks.filter((tick) => tick <= low + span), share: (value) => (value - low) / span };
}

function logAxis(low, high) {
  const ticks = range(6).flatMap((power) => (high < 150 * low ? [1, 2, 5] : [1]).map((f) => f * 10 ** power));
  const floor = ticks.findLast((tick) => tick <= low);
  const ceiling = Math.max(high, 2.5 * floor);
  const share = (value) => Math.log(value / floor) / Math.log(ceiling / floor);
  return { ticks: ticks.filter((tick) => tick >= floor && tick <= ceiling), share };
}

function describeScale(sweep, position) {
  const [restarts, ec] = [sweep.restartAgreement[position], sweep.ec?.[position] ?? null];
  return [
    `${sweep.method} at τ = ${sweep.tau[position]} (index ${sweep.tauIndex[position]})`,
    counted(sweep.clusters[position], "cluster"),
    `${sweep.codeLength[position]?.toFixed(3)} bits`,
    ...(restarts === null ? [] : [`EC ${restarts.toFixed(2)} between restarts`]),
    ...(ec === null ? [] : [`EC ${ec.toFixed(3)} with the true labels`]),
  ];
}

class LineChart {
  constructor(id, axis, sweep, position, choose) {
    const frame = scaleFrame(byId(id), sweep, choose);
    const { svg, left, right, top, bottom, column, x } = frame;
    const y = (value) => bottom - 10 - axis.share(value) * (bottom - top - 18);
    Object.assign(this, { svg, sweep, left, right, x, y });
    for (const tick of axis.ticks) {
      shape(svg, "path", { class: "grid", d: `M${left} ${y(tick)}H${right}` });
      shape(svg, "text", { x: left - 5, y: y(tick) + 4, "text-anchor": "end" }, thousands(tick));
    }
    for (const [first, last] of sweep.plateaus) {
      const width = (last - first + 0.8) * column;
      shape(svg, "rect", { class: "robust", x: x(first - 0.4), y: top, width, height: bottom - top });
    }
    shape(svg, "path", { class: "cursor", d: `M${x(position)} ${top}V${bottom}` });
    addTooltip(svg, (pixel) => describeScale(sweep, frame.positionAt(pixel)).join("\n"));
  }

  line(values, kind) {
    const points = values.flatMap((value, at) => (value === null ? [] : [[this.x(at), this.y(value)]]));
    shape(this.svg, "polyline", { class: `line ${kind}`, points: points.join(" ") });
    if (kind === "other") return;
    for (const [cx, cy] of points) shape(this.svg, "circle", { class: kind, cx, cy, r: 2.4 });
  }

  level(value, kind) {
    shape(this.svg, "path", { class: `line level ${kind}`, d: `M${this.left} ${this.y(value)}H${this.right}` });
  }

  /** One quantity for every method with the same steps, and the chosen scales on this one. */
  compare(data, quantity) {
    const { svg, sweep, x, y } = this;
    for (const other of data.sweeps) {
      if (other !== sweep && `${other.tauIndex}` === `${sweep.tauIndex}`) this.line(other[quantity], "other");
    }
    this.line(sweep[quantity], "current");
    const marks = [[data.bestEnergy, "diamond", "l9 9-9 9-9-9z"], [data.recommended, "star", STAR]];
    for (const [choice, kind, outline] of marks) {
      if (!data.structured || choice?.method !== sweep.method) continue;
      const tip = `M${x(choice.position)} ${y(sweep[quantity][choice.position]) - 9}`;
      shape(svg, "path", { class: kind, d: tip + outline });
    }
  }
}

function drawSimilarity(sweep, position, choose) {
  const frame = scaleFrame(byId("similarity"), sweep, choose, 50);
  const { svg, left, top, bottom, column, x } = frame;
  const count = sweep.tau.length;
  const row = (bottom - top) / count;
  const block = (across, up, size) => ({
    x: x(across - 0.5), y: bottom - (up + size) * row, width: size * column, height: size * row,
  });
  const cells = shape(svg, "g", { "shape-rendering": "crispEdges" });
  sweep.similarity.forEach((values, up) => {
    values.forEach((value, across) => {
      shape(cells, "rect", { ...block(across, up, 1), fill: similarityColour(value) });
    });
  });
  for (const tick of frame.ticks) {
    const place = { x: left - 5, y: bottom - (tick + 0.5) * row + 4, "text-anchor": "end" };
    shape(svg, "text", place, sweep.tau[tick]);
  }
  for (const [first, last] of sweep.plateaus) {
    shape(svg, "rect", { class: "outline", ...block(first, first, last - first + 1) });
  }
  shape(svg, "rect", { class: "cursor", ...block(position, 0, 1), y: top, height: bottom - top });
  addTooltip(svg, (pixelX, pixelY) => {
    const [across, up] = [frame.positionAt(pixelX), clamp(Math.floor((bottom - pixelY) / row), 0, count - 1)];
    return `τ = ${sweep.tau[across]} and τ = ${sweep.tau[up]}\nEC ${sweep.similarity[up][across].toFixed(2)}`;
  });
}

function drawScan(data, sweep, position, choose) {
  const chart = (id, axis) => new LineChart(id, axis, sweep, position, choose);
  const all = (quantity) => data.sweeps.flatMap((each) => each[quantity]);
  chart("clusters", logAxis(...extent(all("clusters")))).compare(data, "clusters");

  const lengths = [...all("codeLength"), data.oneModule, data.recommended.codeLength];
  const code = chart("code-length", linearAxis(...extent(lengths)));
  code.level(data.oneModule, "one-module");
  if (data.structured) code.level(data.recommended.codeLength, "shortest");
  code.compare(data, "codeLength");

  const agreement = chart("agreement", linearAxis(0, 1));
  agreement.line(sweep.restartAgreement, "restarts");
  if (sweep.ec) agreement.line(sweep.ec, "truth");
  drawSimilarity(sweep, position, choose);
}
