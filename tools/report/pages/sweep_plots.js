// The plots of a sweep, and the crops of a design's picture.
/* global sweep, tables, state, pointAt, COLUMNS, AGAINST_QUALITY, figuresWith, titleOf, valueAt, having,
   nameWith, pointName, figuresOf, choose, byId, element, plotAll, seriesStyle */
/* exported showTradeOffs, showPreview, markOf, limitRule */

const MOST_LABELS = 14;

function markOf(point, x, y, style) {
  return { x, y, ...style, misses: !point.feasible, tip: `${pointName(point)}\n${figuresOf(point)}`, onclick: () => choose(point) };
}

// The points that no cheaper one equals in quality, from the cheapest.
function frontOf(points, cost) {
  const gap = (a, b, name) => valueAt(a, name) - valueAt(b, name);
  const sign = COLUMNS.get(cost).isBenefit ? -1 : 1;
  const front = [];
  for (const point of [...points].sort((a, b) => sign * gap(a, b, cost) || gap(b, a, "psnr"))) {
    if (front.length === 0 || gap(point, front.at(-1), "psnr") > 0) front.push(point);
  }
  return front;
}

// Each of the paper's designs once: in 2-D if it can be, at the word length nearest to 8 bits.
function paperPoints(points) {
  const distance = (point) => Math.abs(point.design.width - 8.1) - 100 * point.design.dims;
  const marked = points.filter((point) => point.paper).sort((a, b) => distance(b) - distance(a));
  return [...new Map(marked.map((point) => [point.paper, point])).values()];
}

// The ladder's designs, and an even pick of the rest. A label is kept short, so that it stays by its mark.
function frontLabels(front) {
  const rungs = new Set(sweep.ladder.map((rung) => pointAt.get(rung.index)));
  const onLadder = front.filter((point) => rungs.has(point));
  const others = front.filter((point) => !rungs.has(point));
  const stride = Math.ceil(others.length / (MOST_LABELS - onLadder.length));
  const named = [...onLadder, ...others.filter((_, place) => place % stride === 0)];
  const varies = (option) => new Set(front.map((point) => valueAt(point, option.name))).size > 1;
  const unsaid = ["stages", "graph", "shift-middle", "shift-output", "rounding", ...sweep.sweep.rate ? ["quality"] : []];
  const options = tables.options.filter((option) => !unsaid.includes(option.name) && varies(option));
  // Of several that would read the same, only the first gets its label.
  const labels = named.map((point) => [point, nameWith(point, options)]);
  return labels.filter(([, text], place) => labels.findIndex(([, first]) => first === text) === place);
}

// A dashed line for the limit on a figure, if it has one.
function limitRule(name, axis) {
  const limit = sweep.goal.limits[name];
  return limit === undefined ? [] : [{ [axis]: limit / COLUMNS.get(name).scale }];
}

// The points that get a ring, with their labels.
function ringedPoints(points, named) {
  const ringed = new Map(paperPoints(points).map((point) => [point, `paper: ${point.paper}`]));
  const nameOf = (point) => ringed.get(point) ?? named.get(point) ?? point.design.name;
  if (points.includes(state.winner) && state.winner !== state.chosen) ringed.set(state.winner, `best: ${nameOf(state.winner)}`);
  if (points.includes(state.chosen)) ringed.set(state.chosen, `chosen: ${nameOf(state.chosen)}`);
  return ringed;
}

function tradeOff(figure) {
  const cost = figure.name;
  const points = having(cost, having("psnr", state.plotted.points));
  const at = (point) => ({ x: valueAt(point, cost), y: valueAt(point, "psnr") });
  const front = frontOf(points.filter((point) => point.feasible), cost);
  const named = new Map(frontLabels(front));
  const ringed = ringedPoints(points, named);
  const tied = points.filter((point) => valueAt(point, "standing") === "tied" && sweep.ladder.length === 0);
  const marked = [...new Set([...tied, ...front, ...ringed.keys()])];
  // The labelled ones come last, so that no other mark covers them.
  marked.sort((a, b) => named.has(a) + 2 * ringed.has(a) - named.has(b) - 2 * ringed.has(b));
  const isAt = (point, other) => at(point).x === at(other).x && at(point).y === at(other).y;
  const markFor = (point) => {
    const mark = markOf(point, at(point).x, at(point).y, styleOf(point.design.name));
    const others = points.filter((other) => isAt(point, other)).length - 1;
    return { ...mark, isFramed: tied.includes(point), tip: mark.tip + (others > 0 ? `\n${others} more at the same place` : "") };
  };
  const names = [...new Set(state.points.map((point) => point.design.name))];
  const styleOf = (name) => seriesStyle(names.indexOf(name));
  const corners = (point, place) => [{ ...at(point), y: at(front[Math.max(0, place - 1)]).y }, at(point)];
  return {
    name: `quality-against-${cost}`,
    title: `Quality against ${figure.title.toLowerCase()} on ${state.target}`,
    subtitle: state.plotted.filter,
    height: 400,
    xAxis: { title: titleOf(figure), mayBeLog: true },
    yAxis: { title: "Mean PSNR, dB", headroom: 16 },
    cloud: points.map((point) => ({ ...at(point), misses: !point.feasible, onclick: () => choose(point) })),
    marks: marked.map(markFor),
    // A search looks closely only near its winner, so a line through its designs would be no front.
    lines: [{ points: sweep.sweep.search ? [] : front.flatMap(corners) }],
    rules: [...limitRule("psnr", "y"), ...limitRule(cost, "x")],
    labels: [
      ...[...ringed].map(([point, text]) => ({ ...at(point), text, isRinged: true })),
      ...[...named].filter(([point]) => !ringed.has(point)).map(([point, text]) => ({ ...at(point), text })),
    ],
    legend: [...new Set(marked.map((point) => point.design.name))].map((name) => ({ name, ...styleOf(name) })),
  };
}

function plotNote() {
  const parts = [sweep.sweep.search
    ? "These are only the designs that the search checked in full. Away from the winner, better ones may exist."
    : "The line is the front: the best quality at each cost, within the limits. Faint dots are the other designs."];
  if (sweep.ladder.length === 0) parts.push("A square frames each design that is tied with the winner.");
  if (Object.keys(sweep.goal.limits).length > 0) parts.push("A dashed line is a limit.");
  if (state.points.some((point) => !point.feasible)) parts.push("A cross marks each design that misses one.");
  return `${parts.join(" ")} Energy is dynamic energy. Choose any design to see it below.`;
}

function showTradeOffs() {
  // What the designs are ranked by comes first, unless it is a figure of the pictures.
  const best = tables.figures.filter((figure) => figure.name === tables.best && figure.isCost);
  const costs = [...new Set([...best, ...figuresWith(AGAINST_QUALITY)])].slice(0, 2);
  plotAll("trade-offs", costs.map(tradeOff));
  byId("plot-note").textContent = plotNote();
}

function cropOf(digits, width, caption) {
  const greys = digits.match(/../g).map((pair) => parseInt(pair, 16));
  const canvas = element("canvas", [], { width, height: greys.length / width });
  const pixels = new Uint8ClampedArray(greys.flatMap((grey) => [grey, grey, grey, 255]));
  canvas.getContext("2d").putImageData(new ImageData(pixels, width), 0, 0);
  return element("figure", [canvas, element("figcaption", caption)]);
}

function curvePlot(curves, image) {
  const at = ([x, y]) => ({ x, y });
  const isKnown = ([x, y]) => x !== null && y !== null;
  const lines = curves.map(({ preview, ...style }) => {
    const points = [...preview.curve, preview.point].filter(isKnown).map(at).sort((a, b) => a.x - b.x);
    const tipOf = ({ x, y }) => `${y.toFixed(2)} dB at ${x.toFixed(3)} bits per pixel`;
    return { ...style, points: points.map((point) => ({ ...point, ...style, tip: tipOf(point) })) };
  });
  return {
    name: `${curves[0].name}-rate-and-distortion`,
    title: `${curves[0].name} on ${image}`,
    subtitle: pointName(state.chosen),
    height: 260,
    xAxis: { title: "Bits per pixel" },
    yAxis: { title: `PSNR on ${image}, dB` },
    marks: lines.flatMap((line) => line.points),
    lines,
    labels: [curves[0].preview.point].filter(isKnown).map((point) => ({ ...at(point), text: "the crop", isRinged: true })),
    legend: curves,
  };
}

// Sweeps of 1.0.0 have no previews.
function showPreview() {
  const [own, dct] = [state.chosen.preview, "dct"].map((key) => sweep.previews.find((preview) => preview.key === key));
  ["curve", "crops", "crops-note"].forEach((id) => byId(id).replaceChildren());
  if (!own || !dct) return;
  const curves = [
    { name: state.chosen.design.name, preview: own, ...seriesStyle(0) },
    { name: "exact DCT", preview: dct, ...seriesStyle(1) },
  ];
  plotAll("curve", [curvePlot(curves, dct.image)]);
  const rateOf = ([rate]) => (rate === null ? "" : ` at ${rate.toFixed(2)} bits per pixel`);
  const captionOf = ({ name, preview }) => `${name}, ${preview.point[1]?.toFixed(2) ?? "∞"} dB${rateOf(preview.point)}`;
  const areUnequal = rateOf(own.point) !== rateOf(dct.point);
  byId("crops-note").textContent = areUnequal ? "The crops are at unequal rates, so judge by the curves." : "";
  byId("crops").append(cropOf(dct.original, dct.crop_width, "original"),
    ...curves.map((curve) => cropOf(curve.preview.crop, dct.crop_width, captionOf(curve))));
}
