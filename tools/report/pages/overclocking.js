// The page of `synth --clock-ns`.
/* global data, byId, table, whenResized, plotAll, seriesStyle */

const runs = [...data.measured.overclocking].sort((a, b) => a.clock_ns - b.clock_ns);
const pathNs = data.measured.critical_path_ns;
const title = `${data.design.name} on ${data.estimate.target}, mapped for ${data.design.mapping}`;
const figures = [
  { name: "wrong-results", title: "Wrong results, %", of: (run) => 100 * run.wrong_share, digits: 3 },
  { name: "rms-error", title: "RMS error", of: (run) => run.rms_error, digits: 3 },
  ...("psnr_db" in runs[0] ? [{ name: "psnr", title: "PSNR, dB", of: (run) => run.psnr_db, digits: 2 }] : []),
];
const textOf = (figure, run) => figure.of(run)?.toFixed(figure.digits) ?? "perfect";

function plotOf(figure) {
  const points = runs.filter((run) => figure.of(run) !== null).map((run) => (
    { x: run.clock_ns, y: figure.of(run), ...seriesStyle(0), tip: `${textOf(figure, run)} at ${run.clock_ns} ns` }));
  return {
    name: `${figure.name}-against-period`,
    title,
    height: 320,
    xAxis: { title: "Clock period, ns" },
    yAxis: { title: figure.title, fromZero: figure.name !== "psnr" },
    marks: points,
    lines: [{ ...seriesStyle(0), points }],
    rules: [{ x: pathNs }],
  };
}

const showPlots = () => plotAll("plots", figures.map(plotOf));
byId("summary").textContent = `${title}, with a measured critical path of ${pathNs.toFixed(3)} ns, which a dashed line marks. Input: ${data.workload}.`;
byId("periods").append(table(["Period, ns", ...figures.map((figure) => figure.title), "First wrong cycle"],
  runs.map((run) => [`${run.clock_ns}`, ...figures.map((figure) => textOf(figure, run)), `${run.first_wrong_cycle ?? "none"}`])));
byId("note").textContent = data.note;
showPlots();
whenResized(showPlots);
