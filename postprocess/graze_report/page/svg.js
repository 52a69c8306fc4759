// What the plots are made of. Text from the result only ever enters as a text node.
"use strict";

const DATA = JSON.parse(document.getElementById("data").textContent);
const INK = "#1a1a1a";
const STOP = {colour: "#8a8a8a", width: 1.1, dash: "dotted", label: "stop"};
const DASHES = {solid: "none", dashed: "6 3.5", dotted: "1.5 2.5", "dash-dot": "11 3 2 3"};

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}

function html(tag, attributes = {}, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

function svg(tag, attributes = {}, ...children) {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

// Rows of `width` numbers from base64 of little-endian float32.
function unpack(text, width) {
  const bytes = new DataView(Uint8Array.from(atob(text), (c) => c.charCodeAt(0)).buffer);
  return Array.from({length: bytes.byteLength / 4 / width}, (_, row) =>
    Array.from({length: width}, (_, k) => bytes.getFloat32(4 * (row * width + k), true)));
}

function unpacked(items, width) {
  return items.map((item) => ({...item, points: unpack(item.points, width)}));
}

// The range of one coordinate over some lines, with a margin. It is never empty.
function extent(items, axis, margin = 0) {
  let [low, high] = [Infinity, -Infinity];
  for (const point of items.flatMap((item) => item.points)) {
    if (!Number.isFinite(point[axis])) continue;
    [low, high] = [Math.min(low, point[axis]), Math.max(high, point[axis])];
  }
  if (low > high) return [0, 1];
  const pad = high > low ? margin * (high - low) : 0.05 * (Math.abs(high) || 1);
  return [low - pad, high + pad];
}

// About `count` round values in a range, each with its text.
function ticks([low, high], count) {
  const rough = (high - low) / count;
  const decade = 10 ** Math.floor(Math.log10(rough));
  const step = decade * [1, 2, 5, 10].find((factor) => factor * decade >= 0.75 * rough);
  const first = Math.ceil(low / step - 1e-9);
  return Array.from({length: Math.floor(high / step + 1e-9) - first + 1}, (_, k) => {
    const value = Number(((first + k) * step).toPrecision(12));
    return {value, text: String(value).replace("-", "−")};
  });
}

function label([x, y], text, attributes = {}) {
  return svg("text", {x, y, "text-anchor": "middle", "dominant-baseline": "middle", fill: INK,
                      ...attributes}, text);
}

// A line through pixels. One that is null leaves a gap. A dashed line lies on a white one, so that
// the dashes of another do not fill its gaps.
function stroke(pixels, {colour = INK, dash = "solid", width = 1.7, opacity = 1} = {}) {
  const steps = pixels.map((pixel, k) =>
    pixel ? `${pixels[k - 1] ? "L" : "M"}${pixel[0].toFixed(1)} ${pixel[1].toFixed(1)}` : "");
  const path = (paint, thickness, pattern) => svg("path", {
    d: steps.join(""), fill: "none", stroke: paint, "stroke-width": thickness,
    "stroke-dasharray": pattern, "stroke-linejoin": "round", opacity});
  const line = path(colour, width, DASHES[dash]);
  return dash === "dashed" ? svg("g", {}, path("#fff", 1.4 * width, "none"), line) : line;
}

// The outlines of the figures' markers, by matplotlib's names for them, at radius 1.
const OUTLINES = (() => {
  const polygon = (corners, turn, radius = () => 1) => Array.from({length: corners}, (_, k) => {
    const angle = 2 * Math.PI * (k / corners + turn);
    return [radius(k) * Math.sin(angle), -radius(k) * Math.cos(angle)];
  });
  const cross = (turn) => polygon(12, turn + 1 / 24, (k) => (k % 3 === 1 ? 0.45 : 1.1));
  return {o: polygon(24, 0), s: polygon(4, 1 / 8, () => 1.3), D: polygon(4, 0, () => 1.3),
          h: polygon(6, 0), p: polygon(5, 0), v: polygon(3, 1 / 2, () => 1.2),
          "^": polygon(3, 0, () => 1.2), ">": polygon(3, 1 / 4, () => 1.2),
          "*": polygon(10, 0, (k) => (k % 2 ? 0.45 : 1)),
          P: cross(0), X: cross(1 / 8), d: polygon(4, 0, (k) => (k % 2 ? 0.85 : 1.4)),
          x: polygon(8, 0, (k) => (k % 2 ? 1.4 : 0)),
          "+": polygon(8, 0, (k) => (k % 2 ? 0 : 1)),
          arrow: DATA.arrow.map(([u, v]) => [u, -v])};
})();

function symbol(kind, [x, y], given = null, growth = 0) {
  const [marker, own, usual, paint] = DATA.symbols[kind] ?? ["p", "#fff", 5, "outlined"];
  const size = usual + growth;
  const colour = given ?? own;
  const points = OUTLINES[marker].map(([u, v]) => [x + 0.9 * size * u, y + 0.9 * size * v]);
  return svg("polygon", {points: points.map((point) => point.map((c) => c.toFixed(1))).join(" "),
                         "data-kind": kind, fill: paint === "stroked" ? "none" : colour,
                         stroke: {outlined: INK, filled: "none", stroked: colour}[paint],
                         "stroke-width": paint === "stroked" ? 1.2 : 0.8});
}

// The symbols of items with a kind and a pixel, and a `point` if they can be chosen. A special point
// under one of another kind is drawn larger.
function symbols(items, chosen, choose) {
  const rank = ({kind}) => (DATA.nesting.includes(kind) ? DATA.nesting.indexOf(kind) : 99);
  const special = items.filter((item) => rank(item) < 99);
  const near = (a, b) => Math.hypot(a.pixel[0] - b.pixel[0], a.pixel[1] - b.pixel[1]) < 4.7;
  const growth = (item) => rank(item) === 99 ? 0 : 3 * new Set(special
    .filter((other) => rank(other) < rank(item) && near(item, other)).map(rank)).size;
  return [...items].sort((a, b) => rank(b) - rank(a) || Boolean(a.point) - Boolean(b.point)).map((item) => {
    const shape = symbol(item.kind, item.pixel, item.colour, growth(item));
    return item.point ? pickable(item, shape, chosen, choose) : shape;
  });
}

// The chosen one has a ring. It lets clicks through to the marks under it.
function pickable({point, pixel}, shape, chosen, choose) {
  const ring = svg("circle", {cx: pixel[0], cy: pixel[1], r: 9, fill: "none",
                              stroke: point === chosen ? INK : "none"});
  const group = svg("g", {class: "pick"}, svg("title", {}, `${point.label} at ${point.where}`),
                    ring, shape);
  group.addEventListener("pointerdown", (event) => {
    event.stopPropagation();
    choose(point);
  });
  return group;
}

// Calls move(from, to) while the pointer is dragged over an <svg>, and end(from, to) on release.
function onDrag(root, move, end = () => {}) {
  const place = (event) => {
    const point = new DOMPoint(event.clientX, event.clientY)
      .matrixTransform(root.getScreenCTM().inverse());
    return [point.x, point.y];
  };
  let from = null;
  root.addEventListener("pointerdown", (event) => {
    from = place(event);
    root.setPointerCapture(event.pointerId);
  });
  root.addEventListener("pointermove", (event) => from && move(from, place(event)));
  root.addEventListener("pointerup", (event) => from && end(from, place(event)));
  root.addEventListener("lostpointercapture", () => {
    from = null;
  });
}
