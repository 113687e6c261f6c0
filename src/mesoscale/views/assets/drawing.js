// Small helpers for elements, canvases and axes. Text is only ever added as text nodes.

const byId = (id) => document.getElementById(id);
const range = (count) => Array.from({ length: count }, (_, index) => index);
const clamp = (value, low, high) => Math.min(high, Math.max(low, value));
const thousands = (count) => count.toLocaleString("en");
const plural = (noun) => `${noun.replace(/y$/, "ie")}s`;
const counted = (count, noun) => `${thousands(count)} ${count === 1 ? noun : plural(noun)}`;
const capital = (text) => text[0].toUpperCase() + text.slice(1);

function extent(values) {
  const known = values.filter((value) => value !== null);
  return [Math.min, Math.max].map((pick) => known.reduce((a, b) => pick(a, b), known[0] ?? 0));
}

function element(tag, ...children) {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

function button(text, onclick) {
  return Object.assign(element("button", text), { type: "button", onclick });
}

function swatch(colour) {
  const made = element("i");
  made.className = "swatch";
  made.style.background = colour;
  return made;
}

/** The colour at `share` (0 to 1) of a ramp through three colours. */
function rampColour(ramp, share) {
  const half = share < 0.5 ? 0 : 1;
  const [from, to] = ramp.slice(half);
  return from.map((channel, at) => channel + (to[at] - channel) * (2 * share - half));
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

/** Clears a chart and gives it one clickable column for each of the axis's names. */
function columnFrame(svg, { names, title, choose }, left = 42) {
  svg.replaceChildren();
  const { width, height } = svg.getBoundingClientRect();
  const [right, top, bottom] = [Math.max(width - 14, left + 60), 8, height - 32];
  const count = names.length;
  const column = (right - left) / count;
  const x = (position) => left + (position + 0.5) * column;
  const positionAt = (pixel) => clamp(Math.floor((pixel - left) / column), 0, count - 1);
  const ticks = range(count).filter((position) => position % Math.ceil(50 / column) === 0);
  for (const position of ticks) {
    const place = { x: x(position), y: bottom + 15, "text-anchor": "middle" };
    shape(svg, "text", place, names[position]);
  }
  shape(svg, "text", { x: (left + right) / 2, y: bottom + 29, "text-anchor": "middle" }, title);
  svg.onclick = (event) => choose(positionAt(pointerIn(svg, event)[0]));
  return { svg, left, right, top, bottom, column, ticks, x, positionAt };
}

function linearAxis(low, high) {
  const span = high - low || 1;
  const power = 10 ** Math.floor(Math.log10(span / 5));
  const step = [1, 2, 5, 10].map((factor) => factor * power).find((size) => span / size <= 6);
  const ticks = range(7).map((at) => Number(((Math.ceil(low / step) + at) * step).toPrecision(8)));
  return { ticks: ticks.filter((tick) => tick <= low + span), share: (value) => (value - low) / span };
}

function logAxis(low, high, factors = high < 150 * low ? [1, 2, 5] : [1]) {
  const ticks = range(10).flatMap((power) => factors.map((factor) => factor * 10 ** power));
  const floor = ticks.findLast((tick) => tick <= low);
  const ceiling = Math.max(high, ticks.find((tick) => tick > floor));
  const share = (value) => Math.log(value / floor) / Math.log(ceiling / floor);
  return { ticks: ticks.filter((tick) => tick >= floor && tick <= ceiling), share };
}

function tickText(value) {
  return value >= 1e4 ? value.toLocaleString("en", { notation: "compact" }) : thousands(value);
}

function drawGrid(svg, ticks, y, left, right) {
  for (const tick of ticks) {
    shape(svg, "path", { class: "grid", d: `M${left} ${y(tick)}H${right}` });
    shape(svg, "text", { x: left - 5, y: y(tick) + 4, "text-anchor": "end" }, tickText(tick));
  }
}
