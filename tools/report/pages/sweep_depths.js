// The plots of one design at all its depths, mappings and adders.
/* global sweep, state, COLUMNS, AGAINST_DEPTH, figuresWith, titleOf, valueAt, having, familyName, depthOf, markOf,
   limitRule, byId, plotAll, seriesStyle */
/* exported showPipeline */

const mappingOf = (point) => point.design.mapping ?? "area";
const adderOf = (point) => point.design.adder ?? "inferred";
const distinct = (points, keyOf) => [...new Set(points.map(keyOf))];
const byDepth = (points) => [...points].sort((a, b) => a.design.stages - b.design.stages);

const subtitleOf = (...more) => [[familyName(state.chosen), ...more].join(", "), state.plotted.filter].filter(Boolean).join(". ");

// The chosen design gets a ring, and keeps any label.
function withChosen(labels, points, at) {
  if (!points.includes(state.chosen)) return labels;
  const isThere = ({ x, y }) => x === at(state.chosen).x && y === at(state.chosen).y;
  const text = ["chosen", ...labels.filter(isThere).map((label) => label.text)].join(": ");
  return [{ ...at(state.chosen), text, isRinged: true }, ...labels.filter((label) => !isThere(label))];
}

// A series for each mapping, shallowest first.
function depthSeries(family) {
  return distinct(family, mappingOf).sort().map((mapping, place) => {
    const points = byDepth(family.filter((point) => mappingOf(point) === mapping));
    const knee = points.find((point) => sweep.knees.includes(point.index));
    return { name: `mapped for ${mapping}`, style: seriesStyle(place), points, knee };
  });
}

function depthPlot(figure, series) {
  const at = (point) => ({ x: point.design.stages, y: valueAt(point, figure.name) });
  const lines = series.map(({ points, style }) => ({
    ...style,
    points: having(figure.name, points).map((point) => markOf(point, at(point).x, at(point).y, style)),
  }));
  return {
    name: `${state.chosen.design.name}-${figure.name}-against-depth`,
    title: `${state.chosen.design.name} on ${state.target}`,
    subtitle: subtitleOf(`${adderOf(state.chosen)} adders`),
    height: 220,
    xAxis: { title: "Depth, stages", isWhole: true },
    yAxis: { title: titleOf(figure), fromZero: true },
    marks: lines.flatMap((line) => line.points),
    lines,
    labels: withChosen(series.filter(({ knee }) => knee).map(({ knee }) => ({ ...at(knee), text: "knee", isRinged: true })),
      having(figure.name, series.flatMap(({ points }) => points)), at),
    legend: series.length > 1 ? series.map(({ name, style }) => ({ name, ...style })) : [],
  };
}

// The points that no faster one beats in a cost, from the fastest.
function cheapestByClock(points, cost) {
  const gap = (a, b, name) => valueAt(a, name) - valueAt(b, name);
  const cheapest = [];
  for (const point of [...points].sort((a, b) => gap(b, a, "clock") || gap(a, b, cost))) {
    if (cheapest.length === 0 || gap(point, cheapest.at(-1), cost) < 0) cheapest.push(point);
  }
  return cheapest;
}

// A colour for each kind of adder, and a shape for each mapping.
function clockPlot(cost, family) {
  const figure = COLUMNS.get(cost);
  const [adders, mappings] = [adderOf, mappingOf].map((keyOf) => distinct(family, keyOf));
  const styleOf = (point) => ({
    colour: seriesStyle(adders.indexOf(adderOf(point))).colour,
    shape: seriesStyle(mappings.indexOf(mappingOf(point))).shape,
  });
  const nameOf = (point) => adderOf(point) + (mappings.length > 1 ? `, for ${mappingOf(point)}` : "");
  const at = (point) => ({ x: valueAt(point, "clock"), y: valueAt(point, cost) });
  const points = having(cost, family);
  const cheapest = cheapestByClock(points, cost);
  const corners = (point, place) => [at(point), { ...at(point), x: at(cheapest[place + 1] ?? point).x }];
  const wanted = "clock" in sweep.goal.limits ? cheapestByClock(points.filter((point) => point.feasible), cost).slice(-1) : [];
  return {
    name: `${state.chosen.design.name}-${cost}-against-clock`,
    title: `${figure.title} against the clock on ${state.target}`,
    subtitle: subtitleOf(),
    height: 400,
    xAxis: { title: titleOf(COLUMNS.get("clock")) },
    yAxis: { title: titleOf(figure) },
    marks: points.map((point) => markOf(point, at(point).x, at(point).y, styleOf(point))),
    lines: [{ points: cheapest.flatMap(corners) }],
    rules: [...limitRule("clock", "x"), ...limitRule(cost, "y")],
    labels: withChosen([
      ...wanted.map((point) => ({ ...at(point), text: `${depthOf(point)}, ${nameOf(point)}`, isRinged: true })),
      ...cheapest.filter((point) => !wanted.includes(point)).map((point) => ({ ...at(point), text: `${point.design.stages}` })),
    ], points, at),
    legend: [...new Map(points.map((point) => [nameOf(point), styleOf(point)]))].map(([name, style]) => ({ name, ...style })),
  };
}

function showAgainstClock(family) {
  plotAll("against-clock", ["area", "energy"].map((cost) => clockPlot(cost, family)));
  const ring = "clock" in sweep.goal.limits ? "A ring is on the cheapest that meets the limits." : "--min-clock names the cheapest for one clock.";
  byId("against-clock-note").textContent =
    `Each mark is ${familyName(state.chosen)} at one depth. The line is the least cost of each clock, and its numbers are stages. ${ring}`;
}

function showPipeline() {
  const isOfFamily = (point) => familyName(point) === familyName(state.chosen);
  const whole = state.points.filter(isOfFamily);
  const family = [...new Set([...state.plotted.points.filter(isOfFamily), state.chosen])];
  byId("depths").hidden = distinct(whole, (point) => point.design.stages).length < 2 && distinct(whole, adderOf).length < 2;
  showAgainstClock(family);
  const series = depthSeries(family.filter((point) => adderOf(point) === adderOf(state.chosen)));
  const knees = series.filter(({ knee }) => knee)
    .map(({ name, knee }) => depthOf(knee) + (series.length > 1 ? ` when ${name}` : ""));
  const finding = knees.length > 0
    ? `The knee is at ${knees.join(", and at ")}: past it, a stage buys less clock.`
    : "The clock has no knee among these depths; sweep more, as with --stages 1..12.";
  const adders = COLUMNS.has("adder") ? `, with ${adderOf(state.chosen)} adders` : "";
  byId("pipeline-note").textContent = `For the depths of the chosen design, ${familyName(state.chosen)}${adders}. ${finding}`;
  plotAll("pipeline", figuresWith(AGAINST_DEPTH).map((figure) => depthPlot(figure, series)));
}
