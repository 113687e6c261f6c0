// Small helpers for elements, canvases and axes. Text is only ever added as text nodes.

const byId = (id) => document.getElementById(id);
const range = (count) => Array.from({ length: count }, (_, index) => index);
const clamp = (value, low, high) => Math.min(high, Math.max(low, value));
const thousands = (count) => count.toLocaleString("en");
const counted = (count, noun) => `${thousands(count)} ${noun}${count === 1 ? "" : "s"}`;

function extent(values) {
  const known = values.filter((value) => value !== null);
  return [Math.min, Math.max].map((pick) => known.reduce((a, b) => pick(a, b), known[0] ?? 0));
}

function element(tag, ...children) {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

function swatch(colour) {
  const made = element("i");
  made.className = "swatch";
  made.style.background = colour;
  return made;
}

function shape(parent, tag, attributes, text = "") {
  const made = document.createElementNS(parent.namespaceURI, tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.textContent = text;
  return parent.appendChild(made);
}

/** Clears a canvas and returns a context that draws in CSS pixels at the screen's resolution. */
function freshContext(canvas, width = canvas.clientWidth, height = canvas.clientHeight) {
  canvas.width = Math.max(1, Math.round(width * devicePixelRatio));
  canvas.height = Math.max(1, Math.round(height * devicePixelRatio));
  const context = canvas.getContext("2d");
  context.scale(devicePixelRatio, devicePixelRatio);
  return context;
}

function pointerIn(target, event) {
  const box = target.getBoundingClientRect();
  return [event.clientX - box.left, event.clientY - box.top];
}

/** Shows `describe(x, y, event)` beside the pointer, whenever that is not empty. */
function addTooltip(target, describe) {
  const tooltip = byId("tooltip");
  target.onpointerleave = () => (tooltip.hidden = true);
  target.onpointermove = (event) => {
    tooltip.textContent = describe(...pointerIn(target, event), event) ?? "";
    tooltip.hidden = !tooltip.textContent;
    const rightmost = document.documentElement.clientWidth - tooltip.offsetWidth - 4;
    tooltip.style.left = `${Math.min(event.clientX + 14, rightmost)}px`;
    tooltip.style.top = `${event.clientY + 14}px`;
  };
}

/** Clears a chart, gives it a τ axis with one column a scale, and makes the columns clickable. */
function scaleFrame(svg, sweep, choose, left = 42) {
  svg.replaceChildren();
  const { width, height } = svg.getBoundingClientRect();
  const [right, top, bottom] = [width - 14, 8, height - 32];
  const count = sweep.tau.length;
  const column = (right - left) / count;
  const x = (position) => left + (position + 0.5) * column;
  const positionAt = (pixel) => clamp(Math.floor((pixel - left) / column), 0, count - 1);
  const ticks = range(count).filter((position) => position % Math.ceil(50 / column) === 0);
  for (const position of ticks) {
    const place = { x: x(position), y: bottom + 15, "text-anchor": "middle" };
    shape(svg, "text", place, sweep.tau[position]);
  }
  shape(svg, "text", { x: (left + right) / 2, y: bottom + 29, "text-anchor": "middle" }, "τ");
  svg.onclick = (event) => choose(sweep.method, positionAt(pointerIn(svg, event)[0]));
  return { svg, left, right, top, bottom, column, ticks, x, positionAt };
}
