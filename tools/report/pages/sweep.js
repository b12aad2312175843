// The page of a sweep: its answer, its tables, and what happens on a click.
/* global sweep, tables, state, pointAt, COLUMNS, IN_SUMMARY, SIGNIFICANT, isFpga, areaUnit, titleOf, valueAt,
   formatted, textOf, amountOf, familyName, pointName, figuresOf, showTradeOffs, showPipeline, showPreview, byId, element,
   table, whenResized, noFilter, showFilters, readFilters, filterText, isShown, limitText, missedLimits, counted */

const ROWS_AT_ONCE = 200;

function markChosenRows() {
  for (const row of document.querySelectorAll("tr[tabindex]")) row.classList.toggle("chosen", row.point === state.chosen);
}

function makeChoosable(rows, points) {
  points.forEach((point, index) => Object.assign(rows[index], {
    point,
    className: point.feasible ? "" : "infeasible",
    tabIndex: 0,
    onclick: () => choose(point),
    onkeydown: (event) => event.key === "Enter" && choose(point),
  }));
}

const onTarget = (entries) => entries.filter((entry) => entry.target === state.target);

// `rows` are pairs of a first cell and a point.
function shortList(title, firstHeading, rows, isMeasured = false) {
  if (rows.length === 0) return [];
  const figures = tables.figures.filter((figure) => figure.traits & IN_SUMMARY || figure.name === tables.best);
  const cell = (point, { name, key, decimals }) =>
    (isMeasured && key in point.measured ? `${formatted(point.measured[key], decimals)} *` : textOf(point, name));
  const grid = table([firstHeading, "Design", ...figures.map((figure) => titleOf(figure))],
    rows.map(([first, point]) => [first, pointName(point), ...figures.map((figure) => cell(point, figure))]));
  makeChoosable(grid.tBodies[0].rows, rows.map(([, point]) => point));
  return [element("h2", title), element("div", grid, { className: "scroll short-list" })];
}

function showShortLists() {
  const ladder = onTarget(sweep.ladder);
  const [best] = onTarget(sweep.best);
  const tied = ladder.length === 0 && best?.tied.length > 0 ? [best.index, ...best.tied] : [];
  const measured = onTarget(sweep.measured_ranking);
  byId("short-lists").replaceChildren(
    ...shortList(`The best by ${sweep.goal.best} for each step of quality`, "At least",
      ladder.map((rung) => [`${rung.least_psnr_db} dB${rung.tied.length > 0 ? `, ${counted(rung.tied.length, "tie")}` : ""}`, pointAt.get(rung.index)])),
    ...shortList("Too close for the estimator to tell apart", "",
      tied.slice(0, tables.longest_short_list).map((index, place) => [place > 0 ? "tied" : "best", pointAt.get(index)])),
    ...shortList("Ranked on what the reference flow measured (*)", "",
      measured.map((entry, place) => [entry.feasible ? `${place + 1}` : "misses", pointAt.get(entry.index)]), true));
}

// The design to open on, and a sentence that says why.
function answerOf() {
  const [best] = onTarget(sweep.best);
  const limits = Object.keys(sweep.goal.limits).map(limitText);
  if (sweep.sweep.pixel_rate) limits.push(`${sweep.sweep.pixel_rate} million samples a second`);
  if (!best) {
    const nearest = pointAt.get(onTarget(sweep.limits)[0]?.index) ?? state.points[0];
    return [nearest, `No design on ${state.target} meets the limits: ${limits.join("; ")}.`];
  }
  const cost = COLUMNS.get(tables.best);
  const ladder = onTarget(sweep.ladder);
  const rung = ladder[Math.floor(ladder.length / 2)];
  const [measured] = onTarget(sweep.measured_ranking);
  const choice = rung ?? best;
  const point = pointAt.get(choice.index);
  if (rung) limits.unshift(`PSNR at least ${rung.least_psnr_db} dB`);
  const within = limits.length > 0 ? `, with ${limits.join(" and ")},` : "";
  const amounts = [...new Set([cost, COLUMNS.get("psnr")])].map((figure) => amountOf(point, figure));
  const sentences = [`On ${state.target}, the best by ${sweep.goal.best}${within} is ${pointName(point)}: ${amounts.join(" at ")}.`];
  if (choice.tied.length > 0) sentences.push(`It is tied with ${choice.tied.length} more, within the estimator's error.`);
  if (rung) sentences.push("No quality was asked for, so the ladder below has a design for each step.");
  else if (measured?.feasible) sentences.push(`As measured, the best is ${pointName(pointAt.get(measured.index))}.`);
  else if (measured) sentences.push("As measured, none of the short list meets the limits.");
  return [point, sentences.join(" ")];
}

function missWarning(point) {
  if (point.feasible) return [];
  const misses = missedLimits(point).map((name) => `${limitText(name)}, with ${amountOf(point, COLUMNS.get(name))}`);
  let other = point.estimate.fits === false ? "It is too large for this FPGA." : "It takes more bits than the rate allows.";
  if (point.run.mismatches > 0) other = "It failed its check.";
  return [element("p", misses.length > 0 ? `It misses a limit: ${misses.join("; ")}.` : other, { className: "miss" })];
}

function showLimits() {
  const finding = ({ sentence, index }) => {
    const button = element("button", "Show that design", { onclick: () => choose(pointAt.get(index), true) });
    return element("p", [`${sentence.replaceAll("um^2", "µm²")} `, ...index === null ? [] : [button]]);
  };
  const onRate = sweep.sweep.search?.on_pixel_rate[state.target];
  // The findings speak of the one winner, which a ladder does not have.
  const findings = onTarget(sweep.ladder).length > 0 ? [] : onTarget(sweep.limits);
  byId("limits").replaceChildren(...[...findings, ...onRate ? [{ sentence: onRate, index: null }] : []].map(finding));
}

function encoderFacts({ design, estimate }) {
  if (!design.frame) return [];
  const cells = estimate.logic_cells ? `, in ${counted(Math.round(estimate.logic_cells), "logic cell")}` : "";
  const rams = estimate.block_rams > 0 ? ` Its ${counted(estimate.block_rams, "block RAM")} are left out of the power.` : "";
  return [element("p", `An encoder for frames of ${design.frame.replace("x", "×")}${cells}.${rams}`)];
}

// What goes with a design's command, which repeats its costs.
function besideCommand(point) {
  const warnings = (point.warnings ?? []).map((warning) => element("p", `Warning: ${warning}.`, { className: "warning" }));
  const quality = point.quality_command
    ? [element("p", "That command repeats its costs. This one repeats its quality and its rate:", { className: "note" }),
      element("code", point.quality_command)]
    : [];
  return [...quality, ...encoderFacts(point), ...warnings];
}

function bestPicture(choice) {
  const [best, winner] = [choice?.best_picture, choice?.index].map((index) => pointAt.get(index));
  if (!best || onTarget(sweep.ladder).length > 0) return [];
  const gain = (valueAt(best, "psnr") - valueAt(winner, "psnr")).toFixed(2);
  return [element("p", [`Among the ties, ${pointName(best)} has the best picture, with ${gain} dB more. `,
    element("button", "Show that design", { onclick: () => choose(best, true) })])];
}

// The table of all designs lies far below the chosen design's plots, so its figures are repeated there.
function showRowDetail() {
  const button = element("button", "Show its plots", { onclick: () => choose(state.chosen, true) });
  byId("row-detail").replaceChildren(
    element("p", [element("b", pointName(state.chosen)), `: ${figuresOf(state.chosen)}. `, button]),
    ...missWarning(state.chosen),
    element("code", state.chosen.command, { id: "row-command" }));
}

function showDetail() {
  const { estimate, command, otherNames } = state.chosen;
  const panel = (title, headings, rows) =>
    element("div", [element("h3", title), table(headings, rows)], { className: "scroll" });
  const costs = (share) =>
    [share.name, isFpga() ? formatted(share.luts, 0) : formatted(share.area_um2, SIGNIFICANT), formatted(share.dynamic_mw_per_mhz, SIGNIFICANT)];
  const headings = ["Part", areaUnit(), "mW/MHz"];
  // Sweeps of releases up to 1.2.0 have no slack.
  const stages = panel("By stage", [...headings, `Slack at ${formatted(estimate.clock_ns, 3)} ns`],
    estimate.by_stage.map((share) => [...costs(share), share.slack_ns?.toFixed(3) ?? "–"]));
  const path = panel("Critical path", ["Cell", "Through", "Total, ns"], estimate.critical_path.map((step) =>
    [step.cell, step.through, formatted(step.arrival_ns, 3)]));
  const panels = [stages, panel("By kind of cell", headings, estimate.by_kind.map(costs)), path];
  byId("breakdown").replaceChildren(...panels);
  byId("detail").replaceChildren(
    element("h3", pointName(state.chosen)),
    ...missWarning(state.chosen),
    element("p", `${figuresOf(state.chosen)}.${otherNames ? ` The same hardware: ${otherNames.join(", ")}.` : ""}`),
    element("code", command),
    ...besideCommand(state.chosen));
}

// The browser keeps this with the page's entry in its history, so that Back finds the page as it was left.
function remember() {
  const { target, filter, sort, sign } = state;
  history.replaceState({ target, filter, sort, sign, chosen: state.chosen?.index }, "");
}

// The main figures come before the options, so that they show without scrolling. One that no point has is left out.
function tableColumns() {
  const isMain = (figure) => figure.traits & IN_SUMMARY || figure.name === tables.best;
  const known = tables.figures.filter(({ name }) => state.points.some((point) => !Number.isNaN(valueAt(point, name))));
  const named = [...known.filter(isMain), ...tables.options, ...known.filter((figure) => !isMain(figure))];
  return ["design", "standing", ...named.map(({ name }) => name)];
}

function sortButton(column) {
  const onclick = () => {
    state.sign = state.sort === column ? -state.sign : 1;
    state.sort = column;
    showRows();
    remember();
  };
  return element("button", titleOf(COLUMNS.get(column), "\n"), { onclick, title: "Sort" });
}

// The headings stay in place, and so keep the keyboard's focus. A new order or filter starts from the top.
function showRows(rows) {
  state.rows = rows ?? ROWS_AT_ONCE;
  // Points that lack the figure come last, in either direction.
  const key = (point) => valueAt(point, state.sort);
  const lacks = (point) => Number.isNaN(key(point));
  const points = [...state.shown].sort((a, b) => lacks(a) - lacks(b) || state.sign * ((key(a) > key(b)) - (key(a) < key(b))));
  const listed = points.slice(0, state.rows);
  const columns = tableColumns();
  const grid = byId("points").firstChild;
  grid.tBodies[0].replaceWith(table([], listed.map((point) => columns.map((column) => textOf(point, column)))).tBodies[0]);
  makeChoosable(grid.tBodies[0].rows, listed);
  markChosenRows();
  columns.forEach((column, place) => {
    grid.rows[0].cells[place].ariaSort = column !== state.sort ? null : state.sign > 0 ? "ascending" : "descending";
  });
  if (rows === undefined) byId("points").scrollTop = 0;
  byId("row-count").textContent = `${listed.length} of ${counted(points.length, "row")}`;
  byId("more").hidden = listed.length === points.length;
}

function showChosen() {
  holdPlotHeights(false);
  showTradeOffs();
  markChosenRows();
  if (state.chosen) {
    showRowDetail();
    showDetail();
    showPreview();
    showPipeline();
  } else {
    ["row-detail", "detail", "curve", "crops", "breakdown", "against-clock", "against-clock-note", "pipeline", "pipeline-note"].forEach((id) => byId(id).replaceChildren());
  }
}

function choose(point, scrolls = false) {
  state.chosen = point;
  showChosen();
  remember();
  if (scrolls) byId("detail").scrollIntoView({ block: "center" });
}

// The form lies below plots, and must not move while it is used, though their legends may lose a line.
function holdPlotHeights(isHeld) {
  for (const { style, offsetHeight } of [byId("trade-offs"), byId("depths")]) style.minHeight = isHeld ? `${offsetHeight}px` : "";
}

function applyFilters() {
  holdPlotHeights(byId("filters").contains(document.activeElement));
  state.filter = readFilters();
  state.shown = state.points.filter(isShown);
  const unread = byId("filters").querySelector("input:invalid") ? " A range that is not a number is left out." : "";
  byId("shown-count").textContent = `${state.shown.length} of ${counted(state.points.length, "design")} shown.${unread}`;
  // A limit that is half typed often leaves nothing. The plots then stay as they were.
  if (state.shown.length > 0) {
    state.plotted = { points: state.shown, filter: filterText() };
    showTradeOffs();
    if (state.chosen) showPipeline();
  } else {
    byId("shown-count").append(" The plots keep the last filter.");
  }
  showRows();
  remember();
}

function showTarget(target, chosenIndex) {
  byId("target").value = state.target = target;
  state.points = sweep.points.filter((point) => point.estimate.target === target && !("same_as" in point));
  const [point, sentence] = answerOf();
  const coding = `Quality is on ${sweep.sweep.images}, with the ${sweep.sweep.decoder} decoder.`;
  byId("answer").replaceChildren(element("b", sentence));
  byId("caveats").textContent = [coding, ...tables.caveats].join(" ");
  byId("answer-command").textContent = point?.feasible ? point.command : "";
  byId("answer-more").replaceChildren(...point?.feasible ? [...besideCommand(point), ...bestPicture(onTarget(sweep.best)[0])] : []);
  state.winner = point?.feasible ? point : null;
  state.plotted = { points: state.points, filter: "" };
  const trust = Object.entries(sweep.trust[target]);
  byId("trust").replaceChildren(...trust.map(([figure, text]) =>
    element("p", [element("b", `${figure[0].toUpperCase()}${figure.slice(1)}. `), text])));
  byId("points").replaceChildren(table(tableColumns().map(sortButton), []));
  state.chosen = pointAt.get(chosenIndex) ?? point;
  // In a study of depths, all designs give the same picture, so the depth plots come first.
  if (new Set(state.points.map(familyName)).size === 1) byId("trade-offs").before(byId("depths"));
  showLimits();
  showShortLists();
  showFilters();
  applyFilters();
  showChosen();
}

function showSummary() {
  const { search } = sweep.sweep;
  const points = counted(sweep.points.length, "point");
  const scope = search ? `A search priced ${counted(search.priced, "design")}, and kept ${points}` : points;
  byId("summary").textContent = `${scope}; the same hardware is shown once. Decoder: ${tables.decoder}. ` +
    `Vectors: ${sweep.sweep.workload}. Objectives: ${tables.goal}.`;
  if (sweep.skipped.length > 0) {
    const entries = sweep.skipped.map((point) => element("p", [point.reason, element("code", point.command)]));
    const title = element("summary", `${entries.length} more could not be built`);
    byId("skipped").append(element("details", title));
    entries.forEach((entry) => byId("skipped").firstChild.append(entry));
  }
}

function clearFilters() {
  state.filter = noFilter();
  showFilters();
  applyFilters();
}

function start() {
  const targets = Object.keys(sweep.trust);
  byId("target").append(...targets.map((name) => element("option", name, { value: name })));
  byId("target-choice").hidden = targets.length < 2;
  // Another target has other units, so its ranges start afresh.
  byId("target").onchange = (event) => {
    state.filter.ends = {};
    showTarget(event.target.value);
  };
  byId("filters").oninput = applyFilters;
  byId("filters").onsubmit = (event) => event.preventDefault();
  byId("clear").onclick = clearFilters;
  byId("more").onclick = () => showRows(state.rows + 5 * ROWS_AT_ONCE);
  showSummary();
  state.sign = COLUMNS.get(state.sort).isBenefit ? -1 : 1;
  const { chosen, ...kept } = targets.includes(history.state?.target) ? history.state : { target: sweep.best[0]?.target ?? targets[0] };
  Object.assign(state, kept);
  showTarget(state.target, chosen);
  whenResized(showChosen);
}

start();
