// A well's depth to water through time, drawn downward from the ground.
const CHART = { width: 340, height: 200, left: 34, right: 330, top: 12, bottom: 176 };
const DAY = 86400000;

async function readingsOf(well) {
  const all = await unpackAll(plan.readings);
  const [first, end] = totals(all.points, well + 1).slice(-2);
  const points = Array.from({ length: end - first }, (_, i) => ({
    time: all.minutes(first + i) * 60000,
    depth: all.depth_cm(first + i) / 100,
  }));
  const target = all.target_cm(well);
  return { points, count: all.readings(well), target: target && target / 100 };
}

function mark(parent, tag, attributes, text = "") {
  const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.textContent = text;
  parent.append(node);
  return node;
}

const isoDate = (time) => new Date(time).toISOString().slice(0, 10);

/** Return round depths that span the range, at least half a metre of it. */
function depthTicks(least, most) {
  const span = Math.max(most - least, 0.5),
    power = 10 ** Math.floor(Math.log10(span / 5));
  const step = power * [1, 2, 5, 10].find((times) => times * power >= span / 5);
  const [low, high] = [Math.floor(least / step), Math.ceil((least + span) / step)];
  return Array.from({ length: high - low + 1 }, (_, i) => +((low + i) * step).toFixed(2));
}

/** Return a few [time, label]: on new years or firsts of months, else the two ends. */
function timeTicks(first, last) {
  const months = (last - first) / (30.4 * DAY);
  if (months < 3)
    return [
      [first, isoDate(first), "start"],
      [last, isoDate(last), "end"],
    ];
  const step = [1, 2, 3, 6, 12, 24, 60, 120].find((each) => months / each <= 4.5) ?? 600;
  const start = new Date(first),
    ticks = [];
  const month = Math.floor((start.getUTCFullYear() * 12 + start.getUTCMonth()) / step) * step;
  for (let at = month, time; (time = Date.UTC(Math.floor(at / 12), at % 12)) <= last; at += step) {
    if (time >= first) ticks.push([time, isoDate(time).slice(0, step < 12 ? 7 : 4), "middle"]);
  }
  return ticks;
}

function drawHydrograph(parent, { points, count, target }) {
  const [first, last] = [points[0]?.time, points.at(-1)?.time];
  if (first === last) return;
  const { left, right, top, bottom } = CHART,
    depths = points.map((point) => point.depth);
  const [least, most] = [Math.min(...depths), Math.max(...depths)];
  const isDeep = least > 5; // the ground and the target would flatten its curve
  const ticks = isDeep
    ? depthTicks(least, most)
    : depthTicks(Math.min(least, 0), Math.max(most, target ?? 0, 0));
  const x = (time) => left + ((time - first) / (last - first)) * (right - left);
  const y = (depth) => top + ((depth - ticks[0]) / (ticks.at(-1) - ticks[0])) * (bottom - top);
  const caption = fill(words.readings, {
    count,
    first: isoDate(first),
    last: isoDate(last),
    least: figure(least, 2),
    most: figure(most, 2),
  });

  const block = add(parent, "figure");
  add(block, "h3", words.hydrograph);
  const chart = mark(block, "svg", {
    viewBox: `0 0 ${CHART.width} ${CHART.height}`,
    role: "img",
    "aria-label": caption,
  });
  const level = (depth, kind) =>
    mark(chart, "path", { d: `M${left} ${y(depth)}H${right}`, class: kind });
  for (const depth of ticks) {
    level(depth, "grid");
    mark(chart, "text", { x: left - 5, y: y(depth) + 3.5, "text-anchor": "end" }, depth);
  }
  for (const [time, label, anchor] of timeTicks(first, last)) {
    mark(chart, "path", { d: `M${x(time)} ${top}V${bottom + 4}`, class: "grid" });
    const at = Math.min(x(time), anchor === "middle" ? CHART.width - 3.3 * label.length : right);
    mark(chart, "text", { x: at, y: bottom + 16, "text-anchor": anchor }, label);
  }
  const key = add(block, "p", "", "key");
  for (const [depth, kind] of [
    [0, "ground"],
    [target, "target"],
  ]) {
    if (depth === null || depth < ticks[0] || depth > ticks.at(-1)) continue;
    level(depth, kind);
    add(key, "span", words[kind] + (depth ? ` ${figure(depth, 2)} m` : ""), kind);
  }
  mark(chart, "polyline", {
    points: points.map((each) => [x(each.time), y(each.depth)]).join(" "),
  });
  if (points.length <= 80) {
    for (const each of points) mark(chart, "circle", { cx: x(each.time), cy: y(each.depth), r: 2 });
  }

  const ring = mark(chart, "circle", { class: "pointed", r: 0 }),
    readout = add(key, "output");
  chart.onpointermove = chart.onpointerdown = (event) => {
    const at = new DOMPoint(event.clientX, event.clientY).matrixTransform(
      chart.getScreenCTM().inverse(),
    );
    const away = (point) => Math.abs(x(point.time) - at.x);
    const { time, depth } = points.reduce((best, each) => (away(each) < away(best) ? each : best));
    for (const [name, value] of [
      ["cx", x(time)],
      ["cy", y(depth)],
      ["r", 4.5],
    ])
      ring.setAttribute(name, value);
    readout.textContent = `${isoDate(time)}: ${figure(depth, 2)} m`;
  };
  add(block, "figcaption", caption);
}
