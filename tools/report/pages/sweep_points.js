// A sweep's points: their values, and their names.
/* global data */
/* exported sweep, tables, state, pointAt, COLUMNS, IN_SUMMARY, AGAINST_QUALITY, AGAINST_DEPTH, SIGNIFICANT,
   isFpga, areaUnit, figuresWith, titleOf, valueAt, having, formatted, textOf, amountOf, nameWith, familyName,
   depthOf, pointName, figuresOf, noFilter, limitText, missedLimits, counted */

const [sweep, tables] = data;
// The values of Figure::Trait and Figure::kSignificant.
const [IN_SUMMARY, AGAINST_QUALITY, AGAINST_DEPTH, MAY_BE_PERFECT, SIGNIFICANT] = [2, 4, 8, 16, -1];
const noFilter = () => ({ values: {}, ends: {}, isFrontOnly: false });
// `points` are those of the target, and `shown` those of them that pass the filter. `plotted` has the last that any passed.
const state = { target: "", points: [], shown: [], plotted: null, winner: null, chosen: null, filter: noFilter(), sort: tables.best, sign: 1, rows: 0 };
const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

// The winner and its ties, or those of each step of a ladder.
const standings = new Map();
const choices = sweep.ladder.length > 0 ? sweep.ladder : sweep.best;
choices.forEach((choice) => choice.tied.forEach((index) => standings.set(index, "tied")));
choices.forEach((choice) => standings.set(choice.index, "best"));

// In the order of each point's row.
const [DESIGN, STANDING] = [{ name: "design", title: "Design" }, { name: "standing", title: "Standing" }];
const COLUMNS = new Map([DESIGN, STANDING, ...tables.options, ...tables.figures].map((column, place) =>
  [column.name, { ...column, place }]));
sweep.points.forEach((point, index) => {
  const standing = standings.get(point.index) ?? (point.pareto ? "front" : point.feasible ? "" : "misses");
  point.row = [point.design.name, standing, ...tables.rows[index]];
});
const pointAt = new Map(sweep.points.map((point) => [point.index, point]));
for (const point of sweep.points.filter((twin) => twin.paper && "same_as" in twin)) {
  pointAt.get(point.same_as).paper = point.paper;
}
for (const [index, names] of tables.other_names) pointAt.get(index).otherNames = names;

const isFpga = () => tables.fpgas.includes(state.target);
const areaUnit = () => (isFpga() ? "LUTs" : "µm²");
const figuresWith = (trait) => tables.figures.filter((figure) => figure.traits & trait);
const unitOf = (column) => column.unit?.replace("@AREA@", areaUnit());
const titleOf = (column, separator = ", ") => [column.title, unitOf(column)].filter(Boolean).join(separator);

function valueAt(point, name) {
  const { place, traits } = COLUMNS.get(name);
  return point.row[place] ?? (traits & MAY_BE_PERFECT ? Infinity : NaN);
}

const having = (name, points) => points.filter((point) => Number.isFinite(valueAt(point, name)));

function formatted(value, decimals) {
  if (Number.isNaN(value)) return "–";
  if (decimals === undefined) return String(value);
  const magnitude = Math.floor(Math.log10(Math.abs(value) || 100));
  const places = decimals === SIGNIFICANT ? Math.min(20, Math.max(0, 2 - magnitude)) : decimals;
  return value.toLocaleString("en", { minimumFractionDigits: places, maximumFractionDigits: places });
}

const textOf = (point, name) => formatted(valueAt(point, name), COLUMNS.get(name).decimals);

// Such as `4 rows`, or `1 row`; nothing for a default that goes without saying.
function phraseOf(point, { name, phrase, unmentioned }) {
  const value = point.row[COLUMNS.get(name).place];
  if (value === unmentioned) return [];
  return (value === 1 ? phrase.replace(/s$/, "") : phrase).replace("{}", () => value);
}

const nameWith = (point, options) =>
  [point.design.name, ...options.flatMap((option) => phraseOf(point, option))].join(", ");

// All that tells a design from others, apart from its depth, its mapping and its adders.
const PIPELINE_OPTIONS = ["stages", "mapping", "adder"];
const FAMILY_OPTIONS = tables.options.filter((option) => !PIPELINE_OPTIONS.includes(option.name));
const familyName = (point) => nameWith(point, FAMILY_OPTIONS);
const depthOf = (point) => phraseOf(point, COLUMNS.get("stages"));
const pipelineOf = (point) => PIPELINE_OPTIONS.filter((name) => COLUMNS.has(name))
  .flatMap((name) => phraseOf(point, COLUMNS.get(name)));
const pointName = (point) => [familyName(point), ...pipelineOf(point)].join(", ");

const amountOf = (point, figure) => `${textOf(point, figure.name)} ${unitOf(figure) || figure.title}`;
const figuresOf = (point) => figuresWith(IN_SUMMARY).map((figure) => amountOf(point, figure)).join(", ");

function limitText(name) {
  const figure = COLUMNS.get(name);
  const amount = [sweep.goal.limits[name] / figure.scale, unitOf(figure)].filter((part) => part !== "").join(" ");
  return `${figure.title} at ${figure.isBenefit ? "least" : "most"} ${amount}`;
}

function missedLimits(point) {
  const isMet = ([name, limit]) => {
    const { isBenefit, scale } = COLUMNS.get(name);
    return isBenefit ? valueAt(point, name) >= limit / scale : valueAt(point, name) <= limit / scale;
  };
  return Object.entries(sweep.goal.limits).filter((limit) => !isMet(limit)).map(([name]) => name);
}
