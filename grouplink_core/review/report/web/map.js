// A map drawn from the file's own coordinates: its other sites are the only background.
const STEPS_IN_A_DEGREE = 1e4;
const METRES_IN_A_STEP = 11.12;
const LEAST_SPAN = 150;
const backdrop = [...data.backdrop, ...sites.map((record) => record.spot).filter(Boolean)];

// The bounds of nearly all of the spots, since one wrong coordinate would shrink the rest to a dot.
function bounds(spots) {
  const spare = Math.floor(spots.length / 200);
  return [0, 1].flatMap((axis) => {
    const along = Int32Array.from(spots, (spot) => spot[axis]).sort();
    return [along[spare], along.at(-1 - spare)];
  });
}

// Each layer is { label, tone, records, spots }, where `spots` are its sites that the page lacks.
function siteMap(layers, { canSelect = false } = {}) {
  const dots = layers.flatMap(({ tone, records: held, spots = [] }) =>
    [...spots.map((spot) => ({ tone, spot })), ...held.filter((record) => record.spot).map((record) => ({ tone, spot: record.spot, record }))]);
  if (!dots.length) return null;
  const canvas = h("canvas", { role: "img", "aria-label": `Map of ${layers.map(({ label }) => label).join(" and ")}` });
  const view = {};
  const at = ([north, east]) => [
    view.width / 2 + (east - view.east) * view.scale * view.squeeze, view.height / 2 - (north - view.north) * view.scale];
  const isInside = ([x, y]) => x >= 0 && y >= 0 && x <= view.width && y <= view.height;

  function fit(spots) {
    const [south, north, west, east] = bounds(spots);
    Object.assign(view, { north: (south + north) / 2, east: (west + east) / 2 });
    view.squeeze = Math.max(0.2, Math.cos((view.north / STEPS_IN_A_DEGREE) * (Math.PI / 180)));
    view.scale = 0.8 * Math.min(
      view.height / Math.max(north - south, LEAST_SPAN), view.width / view.squeeze / Math.max(east - west, LEAST_SPAN));
    draw();
  }

  function zoom(factor) {
    view.scale *= factor;
    draw();
  }

  function draw() {
    if (!view.scale || !view.width) return;
    const style = getComputedStyle(canvas);
    const colour = (name) => style.getPropertyValue(`--${name}`);
    [canvas.width, canvas.height] = [view.width * devicePixelRatio, view.height * devicePixelRatio];
    const pen = canvas.getContext("2d");
    pen.scale(devicePixelRatio, devicePixelRatio);
    pen.fillStyle = colour("backdrop");
    const behind = backdrop.map(at).filter(isInside);
    const grain = behind.length > 3000 ? 1.6 : 2.6;
    for (const [x, y] of behind) pen.fillRect(x - grain / 2, y - grain / 2, grain, grain);
    const radius = dots.length > 2000 ? 1.3 : dots.length > 200 ? 2.6 : 4;
    const [colours, paper, ink] = [{ first: colour("core"), second: colour("alarm") }, colour("card"), colour("ink")];
    for (const { tone, spot, record } of dots) {
      const [[x, y], isTicked] = [at(spot), selection.has(record)];
      pen.beginPath();
      // The two sides differ in shape too, for those who cannot tell the colours apart.
      if (tone === "second") pen.rect(x - radius, y - radius, 2 * radius, 2 * radius);
      else pen.arc(x, y, radius, 0, 2 * Math.PI);
      Object.assign(pen, { fillStyle: colours[tone], strokeStyle: isTicked ? ink : paper, lineWidth: isTicked ? 4 : 1.5 });
      if (radius > 2 || isTicked) pen.stroke();
      pen.fill();
    }
    drawScale(pen, view, colour("soft"));
  }

  function nearest({ offsetX, offsetY }) {
    const distance = ({ spot }) => Math.hypot(at(spot)[0] - offsetX, at(spot)[1] - offsetY);
    return dots.filter((dot) => dot.record && distance(dot) < 10).sort((a, b) => distance(a) - distance(b))[0]?.record;
  }

  let dragged = 0;
  let last = null;
  canvas.addEventListener("pointerdown", (event) => {
    [dragged, last] = [0, event];
    canvas.setPointerCapture(event.pointerId);
  });
  canvas.addEventListener("pointermove", (event) => {
    if (!event.buttons || !last) return void (canvas.title = nearest(event)?.name ?? "");
    const [across, down] = [event.clientX - last.clientX, event.clientY - last.clientY];
    [dragged, last] = [dragged + Math.hypot(across, down), event];
    view.east -= across / view.scale / view.squeeze;
    view.north += down / view.scale;
    draw();
  });
  canvas.addEventListener("click", (event) => {
    const record = dragged < 5 && nearest(event);
    if (record) select([record], !selection.has(record));
  });
  canvas.addEventListener("redraw", draw);
  const ours = dots.map(({ spot }) => spot);
  new ResizeObserver(() => {
    Object.assign(view, { width: canvas.clientWidth, height: canvas.clientHeight });
    if (view.width) fit(ours);
  }).observe(canvas);

  const control = (sign, label, onclick) => h("button", { type: "button", "aria-label": label, title: label, onclick }, sign);
  const inView = () => dots.filter(({ record, spot }) => record && isInside(at(spot))).map(({ record }) => record);
  return h("figure", { class: "map" },
    h("div", {}, canvas, h("div", { class: "zoom" },
      control("+", "Zoom in", () => zoom(2)), control("−", "Zoom out", () => zoom(0.5)), control("↺", "Fit to the view", () => fit(ours)))),
    h("figcaption", {},
      layers.map(({ label, tone }) => h("span", {}, h("i", { class: `dot ${tone}` }), " ", text(label))),
      h("span", {}, h("i", { class: "dot alone" }), ` Other ${NOUNS.member}s`),
      canSelect && button("Select those in view", () => select(inView(), true), "small")));
}

function redrawMaps() {
  for (const canvas of document.querySelectorAll(".map canvas")) canvas.dispatchEvent(new Event("redraw"));
}

function drawScale(pen, { width, height, scale }, colour) {
  const most = ((width / 4) * METRES_IN_A_STEP) / scale;
  const power = 10 ** Math.floor(Math.log10(most));
  const metres = power * [5, 2, 1].find((digit) => digit * power <= most);
  Object.assign(pen, { fillStyle: colour, font: "11px system-ui, sans-serif" });
  pen.fillRect(10, height - 10, (metres / METRES_IN_A_STEP) * scale, 1.5);
  pen.fillText(metres < 1000 ? `${number(metres)} m` : `${number(metres / 1000)} km`, 10, height - 15);
}
