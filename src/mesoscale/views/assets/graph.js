// A picture of nodes and edges, with panning, zooming and picking.

const PIXELS_PER_NAME = 5000;
const SMALLEST_MAP_DEGREES = 0.01;

/** A subclass gives each node's `radius`, `name` and `description`, and can `paint` it. */
class GraphView {
  constructor(canvas, pick) {
    this.canvas = canvas;
    // Land and edges are the same at every scale, so they are drawn once for each view.
    this.backdrop = element("canvas");
    this.listen(pick);
  }

  /** The nodes `placed` are drawn in that order, and of the edges those listed in `drawn`. */
  load(layout, edges, placed, drawn) {
    Object.assign(this, { layout, edges, placed, drawn, width: null });
  }

  span(coordinates) {
    return extent(coordinates);
  }

  fit() {
    const [[west, east], [south, north]] = [this.layout.x, this.layout.y].map((axis) => this.span(axis));
    const onMap = this.layout.kind === "map";
    const local = onMap && east - west < 180;
    this.squeeze = local ? Math.max(0.2, Math.cos(((south + north) * Math.PI) / 360)) : 1;
    [this.width, this.height] = [this.canvas.clientWidth, this.canvas.clientHeight];
    const least = onMap ? SMALLEST_MAP_DEGREES : 1;
    const filled = this.roomForNames(this.placed.length) ? 0.85 : 0.95;
    const fitted = filled * Math.min(
      this.width / Math.max((east - west) * this.squeeze, least),
      this.height / Math.max(north - south, least),
    );
    this.view = { x: (west + east) / 2, y: (south + north) / 2, zoom: 1, fitted };
    this.backdropView = null;
  }

  project(x, y, view = this.view) {
    const scale = view.fitted * view.zoom;
    return [
      this.width / 2 + (x - view.x) * scale * this.squeeze,
      this.height / 2 - (y - view.y) * scale,
    ];
  }

  point(node) {
    return this.project(this.layout.x[node], this.layout.y[node]);
  }

  inView([x, y], margin = 0) {
    return x > -margin && x < this.width + margin && y > -margin && y < this.height + margin;
  }

  roomForNames(count) {
    return count * PIXELS_PER_NAME <= this.width * this.height;
  }

  nodeAt(x, y) {
    let [nearest, least] = [null, 10];
    for (const node of this.placed) {
      const [nodeX, nodeY] = this.point(node);
      const distance = Math.max(0, Math.hypot(nodeX - x, nodeY - y) - this.radius(node));
      if (distance <= least) [nearest, least] = [node, distance];
    }
    return nearest;
  }

  pan(right, down) {
    const scale = this.view.fitted * this.view.zoom;
    this.view.x -= right / scale / this.squeeze;
    this.view.y += down / scale;
    // While the view moves, the old backdrop is stretched; it is redrawn at the first pause.
    cancelAnimationFrame(this.frame);
    this.frame = requestAnimationFrame(() => this.draw());
    clearTimeout(this.pause);
    this.pause = setTimeout(() => {
      this.drawBackdrop();
      this.draw();
    }, 150);
  }

  zoom(factor, x = this.width / 2, y = this.height / 2) {
    const before = this.view.zoom;
    const wholeWorld = this.layout.kind === "map" ? this.width / 400 / this.view.fitted : 1;
    this.view.zoom = clamp(before * factor, Math.min(0.5, wholeWorld), 200);
    const shift = 1 - this.view.zoom / before;
    this.pan((x - this.width / 2) * shift, (y - this.height / 2) * shift);
  }

  reveal(node) {
    if (node === null || this.layout.x[node] === null) return;
    const [x, y] = this.point(node);
    if (!this.inView([x, y])) this.pan(this.width / 2 - x, this.height / 2 - y);
  }

  listen(pick) {
    const { canvas } = this;
    const control = (name) => canvas.closest("section").querySelector(`.zoom-${name}`);
    control("in").onclick = () => this.zoom(1.6);
    control("out").onclick = () => this.zoom(1 / 1.6);
    control("reset").onclick = () => {
      this.fit();
      this.draw();
    };
    const onWheel = (event) => {
      if (!event.ctrlKey && !event.metaKey) return;
      event.preventDefault();
      this.zoom(Math.exp(-clamp(event.deltaY, -30, 30) / 100), ...pointerIn(canvas, event));
    };
    canvas.addEventListener("wheel", onWheel, { passive: false });
    canvas.onkeydown = (event) => {
      const moves = { ArrowLeft: [40, 0], ArrowRight: [-40, 0], ArrowUp: [0, 40], ArrowDown: [0, -40] };
      if (!moves[event.key]) return;
      event.preventDefault();
      this.pan(...moves[event.key]);
    };
    let last, travelled;
    canvas.onpointerdown = (event) => {
      canvas.setPointerCapture(event.pointerId);
      [last, travelled] = [event, 0];
    };
    canvas.addEventListener("pointermove", (event) => {
      if (!canvas.hasPointerCapture(event.pointerId)) return;
      const [right, down] = [event.clientX - last.clientX, event.clientY - last.clientY];
      [last, travelled] = [event, travelled + Math.hypot(right, down)];
      this.pan(right, down);
    });
    canvas.onclick = (event) => {
      if (travelled < 5) pick(this.nodeAt(...pointerIn(canvas, event)));
    };
    addTooltip(canvas, (x, y, event) => {
      const node = event.buttons ? null : this.nodeAt(x, y);
      return node === null ? "" : this.description(node);
    });
  }

  strokeEdge(context, edge) {
    const { x, y, kind } = this.layout;
    const [a, b] = [this.edges.source[edge], this.edges.target[edge]];
    if (x[a] === null || x[b] === null) return;
    // On a map the shorter way may leave by one side and come back by the other.
    const wrap = kind === "map" ? 360 * Math.round((x[b] - x[a]) / 360) : 0;
    context.beginPath();
    for (const shift of wrap ? [0, wrap] : [0]) {
      context.moveTo(...this.project(x[a] + shift, y[a]));
      context.lineTo(...this.project(x[b] - wrap + shift, y[b]));
    }
    context.stroke();
  }

  clipToWorld(context) {
    if (this.layout.kind !== "map") return;
    const [[left], [right]] = [this.project(-180, 0), this.project(180, 0)];
    context.beginPath();
    context.rect(left, 0, right - left, this.height);
    context.clip();
  }

  drawBackdrop() {
    const context = freshContext(this.backdrop, this.width, this.height);
    this.clipToWorld(context);
    context.beginPath();
    for (const ring of this.layout.land) {
      context.moveTo(...this.project(ring[0], ring[1]));
      for (let at = 2; at < ring.length; at += 2) context.lineTo(...this.project(ring[at], ring[at + 1]));
    }
    context.fillStyle = "#e2e2da";
    context.fill();
    context.strokeStyle = "#4a5566";
    const opacity = (7 * Math.sqrt(this.view.zoom)) / Math.sqrt(this.drawn.length || 1);
    context.globalAlpha = clamp(this.layout.kind === "computed" ? 1.5 * opacity : opacity, 0.03, 0.45);
    context.lineWidth = 1 / devicePixelRatio;
    for (const edge of this.drawn) this.strokeEdge(context, edge);
    this.backdropView = { ...this.view };
  }

  show(partition, node) {
    Object.assign(this, { partition, node });
    if (this.width !== this.canvas.clientWidth) this.fit();
    this.draw();
  }

  draw() {
    if (!this.backdropView) this.drawBackdrop();
    const chosen = this.node;
    const context = freshContext(this.canvas, this.width, this.height);
    const stretch = this.view.zoom / this.backdropView.zoom;
    const [middleX, middleY] = this.project(this.backdropView.x, this.backdropView.y);
    const [width, height] = [this.width * stretch, this.height * stretch];
    context.drawImage(this.backdrop, middleX - width / 2, middleY - height / 2, width, height);

    const visible = this.placed.filter((node) => this.inView(this.point(node), this.radius(node)));
    for (const node of visible) {
      context.beginPath();
      context.arc(...this.point(node), this.radius(node), 0, 2 * Math.PI);
      this.paint(context, node);
    }
    context.globalAlpha = 1;
    const written = [];
    if (visible.includes(chosen)) {
      this.highlight(context, chosen);
      this.drawName(context, chosen, "bold 13px", written);
    }
    if (!this.roomForNames(visible.length)) return;
    for (const node of visible.reverse()) this.drawName(context, node, "11px", written);
  }

  highlight(context, node) {
    const { source, target, weight } = this.edges;
    const own = range(source.length).filter((e) => (source[e] === node || target[e] === node) && weight[e] > 0);
    context.save();
    this.clipToWorld(context);
    context.strokeStyle = "#1c2430";
    context.globalAlpha = clamp(2 / Math.sqrt(own.length + 1), 0.1, 0.7);
    context.lineWidth = 1;
    for (const edge of own) this.strokeEdge(context, edge);
    context.restore();
    context.strokeStyle = "black";
    context.lineWidth = 2;
    context.beginPath();
    context.arc(...this.point(node), this.radius(node) + 3, 0, 2 * Math.PI);
    context.stroke();
  }

  /** Writes a node's name above it, unless that would cover a name already written. */
  drawName(context, node, font, written) {
    const letters = [...this.name(node)];
    const name = letters.length > 28 ? `${letters.slice(0, 27).join("")}…` : letters.join("");
    Object.assign(context, { font: `${font} system-ui, sans-serif`, textAlign: "center" });
    Object.assign(context, { fillStyle: "#1c2430", strokeStyle: "white", lineWidth: 3, lineJoin: "round" });
    const [nodeX, nodeY] = this.point(node);
    const half = context.measureText(name).width / 2 + 2;
    const [x, y] = [clamp(nodeX, half, this.width - half), Math.max(12, nodeY - this.radius(node) - 6)];
    if (written.some((other) => Math.abs(other.x - x) < other.half + half && Math.abs(other.y - y) < 13)) return;
    written.push({ x, y, half });
    context.strokeText(name, x, y);
    context.fillText(name, x, y);
  }
}
