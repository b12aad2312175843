// The page itself. Text from the sweep only ever becomes text nodes.

const sweep = JSON.parse(document.getElementById("data").textContent);
const ROWS_AT_ONCE = 200;
const state = { target: Object.keys(sweep.trust)[0], chosen: null, sort: "energy", sign: 1, rows: 0 };

const byId = (id) => document.getElementById(id);
const areaOf = (part) => part.luts ?? part.area_um2;
const areaUnit = () => (shownPoints()[0]?.estimate.luts === undefined ? "µm²" : "LUTs");
const shownPoints = () => sweep.points.filter((point) => point.estimate.target === state.target);

// By the names that filters use: a title, a value, and its decimals.
const COLUMNS = {
  design: ["Design", (point) => point.design.name],
  keep: ["Keep", (point) => point.design.keep, 0],
  bits: ["Bits", (point) => point.design.width, 0],
  stages: ["Stages", (point) => point.design.stages, 0],
  graph: ["Graph", (point) => point.design.graph],
  dims: ["Dims", (point) => point.design.dims, 0],
  arithmetic: ["Arithmetic", (point) => (point.design.truncate ? "truncated" : "exact")],
  adders: ["Adders", (point) => point.design.adders, 0],
  psnr: ["PSNR, dB", (point) => point.quality.psnr_db ?? Infinity, 2],
  ssim: ["SSIM", (point) => point.quality.ssim ?? NaN, 4],
  energy: ["pJ/block", (point) => point.estimate.energy_pj_per_block, 0],
  area: ["Area", (point) => areaOf(point.estimate), 0],
  clock: ["MHz", (point) => point.estimate.fmax_mhz, 0],
  throughput: ["M blocks/s", (point) => point.estimate.blocks_per_s / 1e6, 1],
  cycles: ["Cycles", (point) => point.design.latency_cycles, 0],
  latency: ["Latency, ns", (point) => point.estimate.latency_ns, 1],
  front: ["Front", (point) => (point.pareto ? "yes" : "")],
};

const valueOf = (point, column) => COLUMNS[column][1](point);

function formatted(value, decimals) {
  if (decimals === undefined) return value;
  const digits = { minimumFractionDigits: decimals, maximumFractionDigits: decimals };
  return Number.isNaN(value) ? "–" : value.toLocaleString("en", digits);
}

const textOf = (point, column) => formatted(valueOf(point, column), COLUMNS[column][2]);

function element(tag, children = [], properties = {}) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...[children].flat());
  return node;
}

function table(headings, rows) {
  const line = (tag, cells) => element("tr", cells.map((cell) => element(tag, cell)));
  const body = element("tbody", rows.map((cells) => line("td", cells)));
  return element("table", [element("thead", line("th", headings)), body]);
}

const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;

// All that tells a design from others, apart from its depth.
function familyName({ design }) {
  const arithmetic = design.truncate ? ", truncated" : "";
  return `${design.name}, ${counted(design.keep, "row")}, ${design.width} bits, ` +
    `${design.graph} graph, ${design.dims}-D${arithmetic}`;
}

const pointName = (point) => `${familyName(point)}, ${counted(point.design.stages, "stage")}`;

function figuresOf(point) {
  return `${textOf(point, "psnr")} dB, ${textOf(point, "energy")} pJ for each block, ` +
    `${textOf(point, "area")} ${areaUnit()}, ${textOf(point, "clock")} MHz, and a latency of ` +
    `${textOf(point, "cycles")} cycles or ${textOf(point, "latency")} ns`;
}

function markOf(point, x, y, style) {
  return { x, y, ...style, tip: `${pointName(point)}\n${figuresOf(point)}`, onclick: () => choose(point) };
}

// Figures must be in the page before they are drawn, so that they know their width.
function plotAll(id, plots) {
  const figures = plots.map(() => element("figure"));
  byId(id).replaceChildren(...figures);
  plots.forEach((settings, index) => plot(figures[index], settings));
}

// The steps of the best quality that each cost buys.
function staircase(points, cost) {
  const sorted = points.map((point) => ({ x: valueOf(point, cost), y: valueOf(point, "psnr") }));
  sorted.sort((a, b) => a.x - b.x || b.y - a.y);
  const line = [];
  for (const step of sorted) {
    const last = line.at(-1);
    if (!last) line.push(step);
    else if (step.y > last.y) line.push({ x: step.x, y: last.y }, step);
  }
  return line;
}

// Each of the paper's designs once, at the word length nearest to 8 bits.
function paperPoints(points) {
  const distance = (point) => Math.abs(point.design.width - 8.1);
  const marked = points.filter((point) => point.paper).sort((a, b) => distance(b) - distance(a));
  return [...new Map(marked.map((point) => [point.paper, point])).values()];
}

function tradeOff(points, cost, title) {
  const names = [...new Set(points.map((point) => point.design.name))];
  const at = (point) => ({ x: valueOf(point, cost), y: valueOf(point, "psnr") });
  const styleOf = (point) => ({
    ...seriesStyle(names.indexOf(point.design.name)),
    ...(point.feasible ? {} : { colour: "#bbbbbb" }),
    isSolid: point.pareto,
  });
  const layered = [...points].sort((a, b) => a.feasible + a.pareto - b.feasible - b.pareto);
  const callouts = paperPoints(points).map((point) => ({ ...at(point), text: `paper: ${point.paper}` }));
  if (points.includes(state.chosen)) callouts.push({ ...at(state.chosen), text: "chosen" });
  return {
    name: `quality-against-${cost}`,
    height: 380,
    xAxis: { title, mayBeLog: true },
    yAxis: { title: "Mean PSNR, dB" },
    marks: layered.map((point) => markOf(point, at(point).x, at(point).y, styleOf(point))),
    line: staircase(points.filter((point) => point.feasible), cost),
    callouts,
    legend: names.map((name, index) => ({ name, ...seriesStyle(index) })),
  };
}

function showTradeOffs() {
  const points = shownPoints().filter((point) => point.quality.psnr_db !== null);
  const titles = { energy: "Dynamic energy, pJ for each block", area: `Area, ${areaUnit()}` };
  const costs = points.length > 0 ? Object.keys(titles) : [];
  plotAll("trade-offs", costs.map((cost) => tradeOff(points, cost, titles[cost])));
}

// The depth whose clock is furthest above the straight line from the shallowest to the deepest.
function kneeOf(family) {
  const [first, last] = [family[0], family.at(-1)];
  const rise = (point, column) => valueOf(point, column) - valueOf(first, column);
  const lead = (point) =>
    rise(point, "clock") * rise(last, "stages") - rise(last, "clock") * rise(point, "stages");
  const knee = family.reduce((best, point) => (lead(point) > lead(best) ? point : best));
  return lead(knee) > 0 ? knee : null;
}

function showPipeline() {
  const family = shownPoints().filter((point) => familyName(point) === familyName(state.chosen));
  family.sort((a, b) => a.design.stages - b.design.stages);
  const knee = kneeOf(family);
  const finding = knee
    ? `The knee is at ${counted(knee.design.stages, "stage")}: past it, a stage buys less clock.`
    : "The clock has no knee among these depths; sweep more, as with --stages 1..12.";
  byId("pipeline-note").textContent = `For the chosen design, ${familyName(state.chosen)}. ${finding}`;
  const studies = [
    ["clock", "Clock, MHz", COLUMNS.clock[1]],
    ["latency", "Latency, ns", COLUMNS.latency[1]],
    ["registers", "Registers, bits", (point) => point.design.register_bits],
    ["energy", "Energy, pJ for each block", COLUMNS.energy[1]],
  ];
  plotAll("pipeline", studies.map(([name, title, value]) => {
    const style = { ...seriesStyle(0), isSolid: true };
    const marks = family.map((point) => markOf(point, point.design.stages, value(point), style));
    return {
      name: `${name}-against-depth`,
      height: 220,
      xAxis: { title: "Depth, stages", isWhole: true },
      yAxis: { title, fromZero: true },
      marks,
      line: marks,
      callouts: knee ? [{ x: knee.design.stages, y: value(knee), text: "knee" }] : [],
    };
  }));
}

function showDetail() {
  const { estimate, command } = state.chosen;
  const panel = (title, headings, rows) =>
    element("div", [element("h3", title), table(headings, rows)], { className: "scroll" });
  const breakdown = (title, shares) => panel(title, ["Part", areaUnit(), "mW/MHz"], shares.map((share) =>
    [share.name, formatted(areaOf(share), 0), formatted(share.dynamic_mw_per_mhz, 4)]));
  const path = panel("Critical path", ["Cell", "Through", "Total, ns"], estimate.critical_path.map((step) =>
    [step.cell, step.through, formatted(step.arrival_ns, 3)]));
  const panels = [breakdown("By stage", estimate.by_stage), breakdown("By kind of cell", estimate.by_kind), path];
  byId("detail").replaceChildren(
    element("h3", pointName(state.chosen)),
    element("p", `${figuresOf(state.chosen)}.`),
    element("code", command),
    element("div", panels, { className: "columns" }));
}

// A word is a comparison such as `psnr>30`, or text to find in the design's name.
function passes(point, word) {
  const [, column, relation, number] = word.match(/^([a-z]+)([<>]=?|=)(-?[\d.]+)$/) ?? [];
  if (!Object.hasOwn(COLUMNS, column)) return pointName(point).toLowerCase().includes(word);
  const gap = valueOf(point, column) - Number(number);
  return relation.includes(gap === 0 ? "=" : gap > 0 ? ">" : "<");
}

function sortButton(column) {
  const title = column === "area" ? `Area, ${areaUnit()}` : COLUMNS[column][0];
  const onclick = () => {
    state.sign = state.sort === column ? -state.sign : 1;
    state.sort = column;
    showTable();
  };
  return element("button", title, { onclick, title: `Sort; in a filter, this is "${column}"` });
}

function showTable(rows = ROWS_AT_ONCE) {
  state.rows = rows;
  const words = byId("filter").value.toLowerCase().split(/\s+/).filter(Boolean);
  const isWanted = (point) => (point.pareto || !byId("front-only").checked) && words.every((word) => passes(point, word));
  const key = (point) => valueOf(point, state.sort);
  const points = shownPoints().filter(isWanted);
  points.sort((a, b) => state.sign * ((key(a) > key(b)) - (key(a) < key(b))));
  const listed = points.slice(0, rows);
  const columns = Object.keys(COLUMNS);
  const grid = table(columns.map(sortButton), listed.map((point) => columns.map((column) => textOf(point, column))));
  grid.rows[0].cells[columns.indexOf(state.sort)].setAttribute("aria-sort", state.sign > 0 ? "ascending" : "descending");
  listed.forEach((point, index) => Object.assign(grid.rows[index + 1], {
    className: point === state.chosen ? "chosen" : point.feasible ? "" : "infeasible",
    tabIndex: 0,
    onclick: () => choose(point),
    onkeydown: (event) => event.key === "Enter" && choose(point),
  }));
  byId("points").replaceChildren(grid);
  byId("row-count").textContent = `${listed.length} of ${points.length} rows`;
  byId("more").hidden = listed.length === points.length;
}

function choose(point) {
  state.chosen = point;
  showTradeOffs();
  if (point) {
    showPipeline();
    showDetail();
  } else {
    ["pipeline", "pipeline-note", "detail"].forEach((id) => byId(id).replaceChildren());
  }
  showTable(state.rows || ROWS_AT_ONCE);
}

function showTarget(target) {
  state.target = target;
  const index = sweep.best.find((entry) => entry.target === target)?.index;
  const best = sweep.points.find((point) => point.index === index);
  byId("best").replaceChildren(...(best
    ? [element("h3", `Best by ${sweep.goal.best} on ${target}: ${pointName(best)}`),
       element("p", `${figuresOf(best)}.`), element("code", best.command)]
    : [element("h3", `No point on ${target} meets the limits.`)]));
  const trust = Object.entries(sweep.trust[target]);
  byId("trust").replaceChildren(...trust.map(([figure, text]) =>
    element("p", [element("b", `${figure[0].toUpperCase()}${figure.slice(1)}. `), text])));
  choose(best ?? shownPoints()[0]);
}

function showSummary() {
  const limits = Object.entries(sweep.goal.limits).map(([name, limit]) =>
    `${name} at ${["energy", "area", "latency"].includes(name) ? "most" : "least"} ${limit}`);
  byId("summary").textContent = `${sweep.points.length} points, with quality on ${sweep.sweep.images}. ` +
    `Vectors: ${sweep.sweep.workload}. Objectives: ${sweep.goal.objectives.join(", ")}.` +
    (limits.length > 0 ? ` Limits: ${limits.join(", ")}.` : "");
  if (sweep.skipped.length > 0) {
    const entries = sweep.skipped.map((point) => element("p", [point.reason, element("code", point.command)]));
    const title = element("summary", `${entries.length} more could not be built`);
    byId("skipped").append(element("details", title));
    entries.forEach((entry) => byId("skipped").firstChild.append(entry));
  }
}

function start() {
  const targets = Object.keys(sweep.trust);
  byId("target").append(...targets.map((name) => element("option", name, { value: name })));
  byId("target-choice").hidden = targets.length < 2;
  byId("target").onchange = (event) => showTarget(event.target.value);
  byId("filter").oninput = byId("front-only").onchange = () => showTable();
  byId("more").onclick = () => showTable(state.rows + 5 * ROWS_AT_ONCE);
  showSummary();
  showTarget(state.target);
  let width = 0;
  new ResizeObserver(() => {
    if (width !== document.body.clientWidth) requestAnimationFrame(() => choose(state.chosen));
    width = document.body.clientWidth;
  }).observe(document.body);
}

start();
