// Lets the map pan and zoom, and ties its routes to their rows. The page is whole without it.

const map = document.getElementById("map");
const svg = map.querySelector("svg");
const view = svg.viewBox.baseVal;
const whole = { x: view.x, y: view.y, width: view.width, height: view.height };
const closestZoom = 5000;

function addTo(parent, tag, properties) {
  return parent.appendChild(Object.assign(document.createElement(tag), properties));
}

const tip = addTo(map, "div", { id: "tip", hidden: true });
const scale = addTo(map, "div", { id: "scale" });
const marks = [...svg.querySelectorAll(".retailer text")].map((text) => [Number(text.getAttribute("x")), Number(text.getAttribute("y"))]);

// A pixel of the screen, in the drawing's units.
function pixel() {
  return 1 / svg.getScreenCTM().a;
}

function pointAt(clientX, clientY) {
  return new DOMPoint(clientX, clientY).matrixTransform(svg.getScreenCTM().inverse());
}

function show(box) {
  Object.assign(view, box);
  svg.style.setProperty("--pixel", pixel());
  const frame = svg.getBoundingClientRect();
  const [low, high] = [pointAt(frame.left, frame.top), pointAt(frame.right, frame.bottom)];
  const inView = marks.filter(([x, y]) => x > low.x && x < high.x && y > low.y && y < high.y);
  svg.classList.toggle("crowded", inView.length > Number(svg.dataset.mostNamed));

  // The scale is the longest round length that fits 120 pixels.
  const most = 120 * pixel() * svg.dataset.unit;
  const power = 10 ** Math.floor(Math.log10(most));
  const length = [5, 2, 1].map((digit) => digit * power).find((round) => round <= most) ?? power;
  scale.style.width = `${(120 * length) / most}px`;
  scale.textContent = Number(length.toPrecision(1)) + svg.dataset.unitName;
}

function zoom(factor, centre = { x: view.x + view.width / 2, y: view.y + view.height / 2 }) {
  const width = Math.min(Math.max(view.width / factor, whole.width / closestZoom), 2 * whole.width);
  const share = width / view.width;
  show({ x: centre.x + (view.x - centre.x) * share, y: centre.y + (view.y - centre.y) * share, width, height: view.height * share });
}

function pan(right, down) {
  show({ x: view.x - right * pixel(), y: view.y - down * pixel() });
}

const buttons = addTo(map, "div", { id: "zoom" });
addTo(buttons, "button", { textContent: "+", ariaLabel: "Zoom in", onclick: () => zoom(1.6) });
addTo(buttons, "button", { textContent: "−", ariaLabel: "Zoom out", onclick: () => zoom(1 / 1.6) });
addTo(buttons, "button", { textContent: "All", ariaLabel: "Show all", onclick: () => show(whole) });

svg.addEventListener("wheel", (event) => {
  event.preventDefault();
  const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
  zoom(Math.exp(-pixels / 400), pointAt(event.clientX, event.clientY));
}, { passive: false });

svg.addEventListener("keydown", (event) => {
  const step = { ArrowLeft: [60, 0], ArrowRight: [-60, 0], ArrowUp: [0, 60], ArrowDown: [0, -60] }[event.key];
  const factor = { "+": 1.6, "=": 1.6, "-": 1 / 1.6 }[event.key];
  if (step) pan(...step);
  if (factor) zoom(factor);
  if (step || factor) event.preventDefault();
});

// One finger or the mouse drags the map, and two fingers pinch it.
const pressed = new Map();
svg.addEventListener("pointerdown", (event) => pressed.set(event.pointerId, event));
for (const name of ["pointerup", "pointercancel"]) addEventListener(name, (event) => pressed.delete(event.pointerId));
addEventListener("pointermove", (event) => {
  const last = pressed.get(event.pointerId);
  if (!last) return;
  pressed.set(event.pointerId, event);
  const other = [...pressed.values()].find((one) => one !== event);
  if (!other) return pan(event.clientX - last.clientX, event.clientY - last.clientY);
  const gap = (one) => Math.hypot(one.clientX - other.clientX, one.clientY - other.clientY) || 1;
  zoom(gap(event) / gap(last), pointAt(other.clientX, other.clientY));
});

// The browser's own tips come late, and never on a phone.
for (const title of svg.querySelectorAll("title")) {
  title.parentElement.dataset.tip = title.textContent;
  title.remove();
}

const lines = new Map([...svg.querySelectorAll(".route")].map((line) => [line.dataset.route, line]));
const rows = new Map([...document.querySelectorAll("#routes tbody tr")].map((row) => [row.cells[0].textContent, row]));

function choose(number) {
  for (const old of document.querySelectorAll(".chosen")) old.classList.remove("chosen");
  lines.get(number)?.classList.add("chosen");
  rows.get(number)?.classList.add("chosen");
}

function describe(event) {
  const route = lines.get(event.target.closest("[data-route]")?.dataset.route);
  const texts = [event.target.closest(".retailer, .depot"), route].filter(Boolean).map((part) => part.dataset.tip);
  choose(route?.dataset.route);
  tip.hidden = texts.length === 0;
  tip.textContent = texts.join("\n\n");
  const frame = map.getBoundingClientRect();
  tip.style.left = `${Math.max(0, Math.min(event.clientX - frame.left + 14, frame.width - tip.offsetWidth))}px`;
  tip.style.top = `${Math.max(0, Math.min(event.clientY - frame.top + 14, frame.height - tip.offsetHeight))}px`;
}

for (const name of ["pointermove", "pointerdown"]) svg.addEventListener(name, describe);
svg.addEventListener("pointerleave", (event) => {
  if (event.pointerType !== "mouse") return;
  tip.hidden = true;
  choose();
});

for (const [number, row] of rows) {
  row.addEventListener("pointerenter", () => choose(number));
  row.addEventListener("click", () => {
    const box = lines.get(number).querySelector(".line").getBBox();
    const margin = 0.2 * Math.max(box.width, box.height, whole.width / 100);
    show({ x: box.x - margin, y: box.y - margin, width: box.width + 2 * margin, height: box.height + 2 * margin });
  });
}

new ResizeObserver(() => show({})).observe(map);
