// Scatter and line plots in SVG. All styling is in attributes, so that a saved plot stands alone.
/* global byId, element */
/* exported plotAll, seriesStyle */

const SVG_NAMESPACE = "http://www.w3.org/2000/svg";

// The palette of Okabe and Ito, for colour-blind readers. Shapes differ as well.
const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"];
const SHAPES = [
  "M-1,0A1,1 0 1 0 1,0A1,1 0 1 0 -1,0",
  "M-.9,-.9H.9V.9H-.9Z",
  "M0,-1.2L1.1,.8H-1.1Z",
  "M0,-1.3L1.1,0L0,1.3L-1.1,0Z",
  "M0,1.2L1.1,-.8H-1.1Z",
];

function seriesStyle(index) {
  return { colour: COLOURS[index % COLOURS.length], shape: SHAPES[index % SHAPES.length] };
}

function draw(parent, tag, attributes, text) {
  const node = document.createElementNS(SVG_NAMESPACE, tag);
  Object.entries(attributes).forEach(([name, value]) => node.setAttribute(name, value));
  if (text !== undefined) node.textContent = text;
  parent?.append(node);
  return node;
}

function linearTicks(low, high, count, leastStep) {
  const rough = (high - low) / count;
  const power = 10 ** Math.floor(Math.log10(rough));
  const factor = [1, 2, 5, 10].find((choice) => 1.4 * choice * power >= rough);
  const step = Math.max(leastStep, power * factor);
  const ticks = [];
  for (let index = Math.ceil(low / step); index * step <= high; index++) ticks.push(index * step);
  return ticks;
}

function logTicks(low, high, count) {
  const ticksOf = (factors) => {
    const ticks = [];
    for (let power = 10 ** Math.floor(Math.log10(low)); power <= high; power *= 10) {
      ticks.push(...factors.map((factor) => factor * power));
    }
    return ticks.filter((tick) => tick >= low && tick <= high);
  };
  const fine = ticksOf([1, 2, 5]);
  return fine.length <= count + 1 ? fine : ticksOf([1]);
}

// Maps values to pixels from `start` to `end`. A wide range of costs gets a logarithmic scale.
function makeScale(axis, values, start, end) {
  const least = values.reduce((a, b) => Math.min(a, b), axis.fromZero ? 0 : Infinity);
  const most = values.reduce((a, b) => Math.max(a, b));
  const isLog = axis.mayBeLog && least > 0 && most / least > 12;
  const warp = isLog ? Math.log10 : (value) => value;
  const isOneValue = most - least <= 1e-9 * Math.abs(most);
  const padding = isOneValue ? 0.05 * Math.abs(most) || 1 : 0.06 * (warp(most) - warp(least));
  const low = axis.fromZero ? 0 : warp(least) - padding;
  const high = warp(most) + padding;
  const count = Math.max(4, Math.abs(end - start) / 65);
  return {
    at: (value) => start + ((warp(value) - low) / (high - low)) * (end - start),
    ticks: isLog
      ? logTicks(10 ** low, 10 ** high, count)
      : linearTicks(low, high, count, axis.isWhole ? 1 : 0),
    title: axis.title + (isLog ? " (log scale)" : ""),
  };
}

function drawAxes(svg, box, x, y) {
  const label = (tick) => Number(tick.toPrecision(12)).toLocaleString("en", { maximumFractionDigits: 20 });
  const grid = (x1, y1, x2, y2) => draw(svg, "line", { x1, y1, x2, y2, stroke: "#e6e6e6" });
  for (const tick of x.ticks) {
    grid(x.at(tick), box.top, x.at(tick), box.bottom);
    draw(svg, "text", { x: x.at(tick), y: box.bottom + 15, "text-anchor": "middle" }, label(tick));
  }
  for (const tick of y.ticks) {
    grid(box.left, y.at(tick), box.right, y.at(tick));
    draw(svg, "text", { x: box.left - 5, y: y.at(tick) + 4, "text-anchor": "end" }, label(tick));
  }
  const frame = `M${box.left},${box.top}V${box.bottom}H${box.right}`;
  draw(svg, "path", { d: frame, fill: "none", stroke: "#444" });
  const title = (transform, text) => draw(svg, "text", { transform, "text-anchor": "middle" }, text);
  title(`translate(${(box.left + box.right) / 2},${box.bottom + 33})`, x.title);
  title(`translate(12,${(box.top + box.bottom) / 2}) rotate(-90)`, y.title);
}

// A level that no point reaches must show. One far below them all would only squeeze the points together.
function withRules(levels, rules) {
  const [least, most] = [Math.min, Math.max].map((pick) => levels.reduce((a, b) => pick(a, b)));
  return [...levels, ...rules.map((rule) => rule.y).filter((level) => level > least - (most - least) / 2)];
}

function drawRule(svg, box, { left, top }) {
  const pen = { class: "rule", stroke: "#a33a00", "stroke-dasharray": "5 4" };
  if (top <= box.bottom) draw(svg, "line", { x1: box.left, x2: box.right, y1: top, y2: top, ...pen });
  if (left >= box.left && left <= box.right) draw(svg, "line", { x1: left, x2: left, y1: box.top, y2: box.bottom, ...pen });
}

function drawMark(svg, left, top, { colour, shape }) {
  const transform = `translate(${left.toFixed(1)},${top.toFixed(1)}) scale(4)`;
  return draw(svg, "path", { d: shape, transform, fill: colour });
}

// One path holds any number of dots. A click takes the nearest.
function drawCloud(svg, dots) {
  const places = new Set(dots.map(({ left, top }) => `M${left.toFixed(0)},${top.toFixed(0)}h0`));
  const isSparse = places.size < 100;
  const pen = { stroke: isSparse ? "#9aa3ad" : "#c4c9cf", "stroke-width": isSparse ? 5 : 3.5, "stroke-linecap": "round" };
  draw(svg, "path", { class: "cloud", d: [...places].join(""), ...pen });
  svg.onclick = (event) => {
    const frame = svg.getBoundingClientRect();
    const gap = (dot) => Math.hypot(dot.left + frame.left - event.clientX, dot.top + frame.top - event.clientY);
    const nearest = dots.reduce((best, dot) => (gap(dot) < gap(best) ? dot : best));
    if (gap(nearest) < 12 && !event.target.classList.contains("mark")) nearest.onclick();
  };
}

function drawMisses(svg, points) {
  const crosses = new Set(points.map(({ left, top }) => `M${(left - 3).toFixed(0)},${(top - 3).toFixed(0)}l6,6m0,-6l-6,6`));
  const pen = { stroke: "#a33a00", "stroke-opacity": crosses.size < 100 ? 1 : 0.35, "pointer-events": "none" };
  if (crosses.size > 0) draw(svg, "path", { class: "misses", d: [...crosses].join(""), ...pen });
}

const overlap = (one, other) =>
  one.left < other.right && other.left < one.right && one.top < other.bottom && other.top < one.bottom;

const gapBetween = (place, { left, top }) =>
  Math.hypot(Math.max(place.left - left, 0, left - place.right), Math.max(place.top - top, 0, top - place.bottom));

// The places around a mark, nearest first, and first above and to the left, where a front leaves room.
function placesAround(box, { left, top }, width) {
  const directions = [[-1, -1], [0, -1], [1, 1], [-1, 0], [1, 0], [1, -1], [0, 1], [-1, 1]];
  const places = [9, 22, 36, 52, 70, 90].flatMap((reach) => directions.map(([across, down]) => {
    const wanted = left + across * reach + ((across - 1) * width) / 2;
    const x = Math.max(box.left + 2, Math.min(wanted, box.right - width));
    const y = top + down * (reach + 4);
    return { left: x, right: x + width, top: y - 7, bottom: y + 7 };
  }));
  return places.filter((place) => place.top >= box.top - 4 && place.bottom <= box.bottom);
}

// A label must be nearer its own mark than any other. One that finds no such place is left out,
// unless its mark has a ring, which tells it from the rest. So the ones that matter most come first.
function drawLabel(svg, box, { left, top, text, isRinged }, marks, taken) {
  if (isRinged) draw(svg, "circle", { cx: left, cy: top, r: 7.5, fill: "none", stroke: "black" });
  const halo = { stroke: "white", "stroke-width": 3, "paint-order": "stroke", "pointer-events": "none" };
  const font = { class: "label", "font-size": 11, "font-weight": isRinged ? "bold" : "normal" };
  const label = draw(svg, "text", { ...font, ...halo }, text);
  const free = placesAround(box, { left, top }, label.getComputedTextLength())
    .filter((place) => !taken.some((other) => overlap(place, other)));
  const isOwn = (place) => marks.every((mark) => gapBetween(place, mark) >= gapBetween(place, { left, top }));
  const place = free.find(isOwn) ?? (isRinged ? free[0] : undefined);
  if (!place) {
    label.remove();
    return;
  }
  taken.push(place);
  label.setAttribute("x", place.left);
  label.setAttribute("y", place.bottom - 3);
  const x2 = Math.max(place.left, Math.min(left, place.right));
  const y2 = Math.max(place.top, Math.min(top, place.bottom));
  const leader = draw(null, "line", { x1: left, y1: top, x2, y2, stroke: "#555", "stroke-width": 0.6 });
  svg.querySelector("polyline").before(leader);
}

// Returns the height that it took.
function drawLegend(svg, entries, top, width) {
  let [x, y] = [10, top];
  for (const { name, ...style } of entries) {
    const text = name.length > 30 ? `${name.slice(0, 29)}…` : name;
    const length = 24 + 7 * text.length;
    if (x + length > width) [x, y] = [10, y + 17];
    drawMark(svg, x, y, style);
    draw(svg, "text", { x: x + 8, y: y + 4 }, text);
    x += length;
  }
  return entries.length > 0 ? y - top + 17 : 0;
}

// It goes below the plot, in as many lines as it needs. Returns the height that it took.
function drawSubtitle(svg, text, top, width) {
  const lines = text.match(new RegExp(`\\S.{0,${Math.floor(width / 6.2)}}(?=\\s|$)|\\S+`, "g")) ?? [];
  lines.forEach((line, place) => draw(svg, "text", { x: 6, y: top + 14 * place, "font-size": 11, fill: "#555" }, line));
  return 14 * Math.max(1, lines.length);
}

function addSaveButton(figure, svg, name) {
  const button = figure.appendChild(document.createElement("button"));
  button.textContent = "Save as SVG";
  button.onclick = () => {
    const file = new Blob([new XMLSerializer().serializeToString(svg)], { type: "image/svg+xml" });
    const link = document.createElement("a");
    link.href = URL.createObjectURL(file);
    link.download = `${name}.svg`;
    link.click();
  };
}

// All that is drawn has an x and a y. `marks` also have a style, a tip and perhaps a click handler;
// the faint dots of the `cloud` a click handler; and `labels` a text. `lines` have points. A rule has only x or y.
function plot(figure, { name, title, subtitle = "", height, xAxis, yAxis, marks, lines, ...optional }) {
  const { cloud = [], labels = [], legend = [], rules = [] } = optional;
  const width = figure.clientWidth;
  const box = { left: 64, right: width - 24, top: 26, bottom: height - 42 };
  const all = [...marks, ...cloud, ...lines.flatMap((line) => line.points)];
  const x = makeScale(xAxis, all.map((point) => point.x), box.left, box.right);
  const levels = withRules(all.map((point) => point.y), rules);
  const y = makeScale(yAxis, levels, box.bottom, box.top + (yAxis.headroom ?? 0));
  const placed = (points) => points.map((point) => ({ ...point, left: x.at(point.x), top: y.at(point.y) }));
  const font = { "font-family": "sans-serif", "font-size": 12 };
  const svg = draw(figure, "svg", { width, role: "img", "aria-label": title, ...font });
  draw(svg, "desc", {}, subtitle || title);
  draw(svg, "rect", { width: "100%", height: "100%", fill: "white" });
  draw(svg, "text", { x: box.left, y: 14, "font-weight": "bold" }, title);
  drawAxes(svg, box, x, y);
  placed(rules).forEach((rule) => drawRule(svg, box, rule));
  if (cloud.length > 0) drawCloud(svg, placed(cloud));
  for (const line of lines) {
    const points = placed(line.points).map(({ left, top }) => `${left},${top}`).join(" ");
    draw(svg, "polyline", { points, fill: "none", stroke: line.colour ?? "#333", "stroke-width": 1.3 });
  }
  for (const mark of placed(marks)) {
    if (mark.isFramed) {
      draw(svg, "rect", { class: "tied", x: mark.left - 6.5, y: mark.top - 6.5, width: 13, height: 13, fill: "none", stroke: "#777" });
    }
    const node = drawMark(svg, mark.left, mark.top, mark);
    node.classList.add("mark");
    node.onclick = mark.onclick;
    draw(node, "title", {}, mark.tip);
  }
  drawMisses(svg, placed(all.filter((point) => point.misses)));
  const taken = placed(marks).map(({ left, top }) => ({ left: left - 4, right: left + 4, top: top - 4, bottom: top + 4 }));
  placed(labels).forEach((label) => drawLabel(svg, box, label, placed(marks), taken));
  const withLegend = height + drawLegend(svg, legend, height + 7, width);
  const fullHeight = withLegend + drawSubtitle(svg, subtitle, withLegend + 10, width);
  svg.setAttribute("height", fullHeight);
  svg.setAttribute("viewBox", `0 0 ${width} ${fullHeight}`);
  addSaveButton(figure, svg, [name, ...subtitle.match(/[\w.]+/g)?.slice(0, 16) ?? []].join("-"));
}

// Figures must be in the page before they are drawn, so that they know their width.
function plotAll(id, plots) {
  const drawn = plots.filter(({ marks, cloud = [] }) => marks.length + cloud.length > 0);
  const figures = drawn.map(() => element("figure"));
  byId(id).replaceChildren(...figures);
  drawn.forEach((settings, index) => plot(figures[index], settings));
}
