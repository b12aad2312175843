// The controls that choose which of a sweep's points are shown: boxes for each axis, and a range for each figure.
/* global sweep, tables, state, COLUMNS, IN_SUMMARY, titleOf, valueAt, formatted, byId, element */
/* exported showFilters, readFilters, filterText, isShown */

const distinctValues = (name) => [...new Set(state.points.map((point) => valueAt(point, name)))];

function axisControl({ name, title }) {
  const inOrder = (a, b) => String(a).localeCompare(String(b), "en", { numeric: true });
  const boxes = distinctValues(name).sort(inOrder).map((value) => {
    const checked = state.filter.values[name]?.includes(String(value)) ?? false;
    return element("label", [element("input", [], { type: "checkbox", name, value, checked }), ` ${formatted(value) || "none"}`]);
  });
  return element("fieldset", [element("legend", title), ...boxes]);
}

function rangeControl(figure) {
  const values = distinctValues(figure.name).filter(Number.isFinite).sort((a, b) => a - b);
  const end = (side, extreme) => element("input", [], {
    // A number field would drop the letters of `200k` unseen. This one keeps them, and is marked as invalid.
    className: "range",
    inputMode: "decimal",
    pattern: String.raw`\s*-?(\d+\.?\d*|\.\d+)([eE][\-+]?\d+)?\s*`,
    name: `${side}-${figure.name}`,
    value: state.filter.ends[`${side}-${figure.name}`] ?? "",
    placeholder: formatted(extreme, figure.decimals).replaceAll(",", ""),
    ariaLabel: `${side === "min" ? "Least" : "Most"} ${titleOf(figure)}`,
  });
  return element("fieldset", [element("legend", titleOf(figure)), end("min", values[0]), " to ", end("max", values.at(-1))]);
}

// Only what varies on this target gets a control.
function showFilters() {
  const varies = ({ name }) => distinctValues(name).filter((value) => value !== Infinity && !Number.isNaN(value)).length > 1;
  const isUsual = ({ name, traits }) => traits & IN_SUMMARY || name in sweep.goal.limits || name === sweep.goal.best;
  const figures = tables.figures.filter(varies);
  byId("axes").replaceChildren(...[COLUMNS.get("design"), ...tables.options].filter(varies).map(axisControl));
  byId("ranges").replaceChildren(...figures.filter(isUsual).map(rangeControl));
  byId("more-ranges").replaceChildren(...figures.filter((figure) => !isUsual(figure)).map(rangeControl));
  byId("front-only").checked = state.filter.isFrontOnly;
  byId("more-ranges").parentElement.open = [...byId("more-ranges").querySelectorAll("input")].some((input) => input.value);
}

function readFilters() {
  const filter = { values: {}, ends: {}, isFrontOnly: byId("front-only").checked };
  for (const box of byId("axes").querySelectorAll(":checked")) {
    filter.values[box.name] = [...filter.values[box.name] ?? [], box.value];
  }
  for (const input of byId("filters").querySelectorAll(".range")) {
    if (input.value !== "" && input.validity.valid) filter.ends[input.name] = Number(input.value);
  }
  return filter;
}

// For a plot's subtitle; empty if every design passes.
function filterText() {
  const { values, ends, isFrontOnly } = state.filter;
  const endText = ([end, limit]) => `${titleOf(COLUMNS.get(end.slice("min-".length)))} ${end.startsWith("min") ? "≥" : "≤"} ${limit}`;
  const parts = [
    ...isFrontOnly ? ["the Pareto front"] : [],
    ...Object.entries(values).map(([name, chosen]) => `${COLUMNS.get(name).title} ${chosen.join(" or ")}`),
    ...Object.entries(ends).map(endText),
  ];
  return parts.length > 0 ? `Only: ${parts.join("; ")}` : "";
}

// A range is held against the value as the page prints it, so that what reads 300 is not below 300.
function isWithin(point, end, limit) {
  const name = end.slice("min-".length);
  const exact = valueAt(point, name);
  const value = Number.isFinite(exact) ? Number(formatted(exact, COLUMNS.get(name).decimals).replaceAll(",", "")) : exact;
  return end.startsWith("min") ? value >= limit : value <= limit;
}

function isShown(point) {
  const { values, ends, isFrontOnly } = state.filter;
  return (point.pareto || !isFrontOnly) &&
    Object.entries(values).every(([name, chosen]) => chosen.includes(String(valueAt(point, name)))) &&
    Object.entries(ends).every(([end, limit]) => isWithin(point, end, limit));
}
