// Lets the map pan and zoom, and ties its routes to their rows. The page is whole without it.

const zoomStep = 1.6;
// In milliseconds. A moving map is only shifted and stretched, and is drawn anew after this pause.
const restBeforeDrawing = 120;
const paperSide = 640;
const mostlyInView = 0.75;
const mostRoutesNumbered = 250;

const map = document.querySelector(".map");
const frame = map.querySelector(".frame");
const sheet = map.querySelector(".sheet");
const routeTable = document.querySelector("#routes table");
const rows = [...routeTable?.tBodies[0].rows ?? []];

// Routes and sites are marks, as pointing.js has them.
const routes = [...map.querySelectorAll(".route")].map((group, i) => {
  const points = pointsIn(group.querySelector(".line").getAttribute("d"));
  const route = { points: [...points, points[0]], texts: [group.firstChild.textContent], colour: group.classList[1], row: rows[i] };
  return Object.assign(route, { route, depotNumber: group.dataset.depot });
});
const sites = [...map.querySelectorAll(".sites text")].map((text) => {
  const route = routes[text.dataset.route];
  return {
    name: text.textContent,
    kind: text.getAttribute("class"),
    points: [[Number(text.getAttribute("x")), Number(text.getAttribute("y"))]],
    texts: [`${text.textContent}, ${text.dataset.about}`, ...route?.texts ?? []],
    route,
  };
});
const depots = sites.filter(({ kind }) => kind !== "retailer");
for (const route of routes) route.depot = depots[route.depotNumber];
const routeOfRow = new Map(routes.map((route) => [route.row, route]));

function wholeView(width, height) {
  return viewOf(sites.map(({ points }) => points[0]), width, height);
}

map.querySelector(".sites").remove();
map.classList.add("drawn");
sheet.append(sheet.firstElementChild.cloneNode());
sheet.lastElementChild.setAttribute("class", "layer");
addTo(addTo(map.querySelector(".strip"), "div", { className: "scale" }), "span");

// Paper gets a map of its own, so that neither the window's size nor the zoom can change it.
const paper = map.cloneNode(true);
const paperView = wholeView(paperSide, paperSide);
const halfHeight = sites.reduce((most, { points }) => Math.max(most, points[0][1] - paperView.y), 0) * paperView.scale;
const paperHeight = Math.min(paperSide, Math.ceil(2 * halfHeight) + 100);
paper.classList.add("paper");
paper.style.width = `${paperSide}px`;
paper.querySelector(".frame").style.height = `${paperHeight}px`;
// Paper has no pointer, so each route has its number at the stop that is farthest from its depot.
const routeNumbers = routes.length > mostRoutesNumbered ? [] : routes.map(({ points, colour }, i) => {
  const reach = ([x, y]) => Math.hypot(x - points[0][0], y - points[0][1]);
  return { name: `${i + 1}`, kind: "number", colour, points: [points.reduce((far, point) => (reach(point) > reach(far) ? point : far))] };
});
drawMap(paper, sites, undefined, { ...paperView, height: paperHeight }, routeNumbers);
if (routeNumbers.length > 0) addTo(paper.querySelector(".legend"), "span", { textContent: "A route's number is at its farthest stop." });
document.querySelector("h1").after(paper);

let view;
let drawnView;
let chosen;
let pointed;
let drawingTimer;
// Gives the view for a frame of any size, until the reader moves the map.
let fit = wholeView;

function draw() {
  clearTimeout(drawingTimer);
  drawnView = view;
  sheet.style.transform = "";
  drawMap(map, sites, chosen, view);
}

function fitFrame(newFit = fit) {
  const { width, height } = frame.getBoundingClientRect();
  if (width === 0 || height === 0) return;
  fit = newFit;
  view = fit(width, height);
  hideTip();
  draw();
}

function moveTo(change) {
  view = { ...view, ...change };
  fit = (width, height) => ({ ...view, width, height });
  hideTip();
  const [right, down] = [(drawnView.x - view.x) * view.scale, (drawnView.y - view.y) * view.scale];
  const stretch = view.scale / drawnView.scale;
  const spare = 1.5 * stretch - 0.5;
  if (Math.abs(right) > spare * view.width || Math.abs(down) > spare * view.height) return draw();
  sheet.style.transform = `translate(${right}px, ${down}px) scale(${stretch})`;
  if (change.scale) drawScale(map, view);
  clearTimeout(drawingTimer);
  drawingTimer = setTimeout(draw, restBeforeDrawing);
}

function pan(right, down) {
  moveTo({ x: view.x - right / view.scale, y: view.y - down / view.scale });
}

// The place under `pointer` stays where it is.
function zoom(factor, pointer) {
  const box = frame.getBoundingClientRect();
  const [right, down] = pointer ? [pointer.clientX - box.left - view.width / 2, pointer.clientY - box.top - view.height / 2] : [0, 0];
  const scale = Math.min(Math.max(view.scale * factor, paperView.scale / 5), mostScale);
  const shift = 1 / view.scale - 1 / scale;
  moveTo({ x: view.x + right * shift, y: view.y + down * shift, scale });
}

// A route is marked while the pointer is on it or its row. It stays chosen until another is.
function markPointed(route) {
  pointed?.row?.classList.remove("pointed");
  route?.row?.classList.add("pointed");
  pointed = route;
  sheet.querySelector(".pointed")?.setAttribute("d", route ? pathThrough(route.points, drawnView) : "");
}

function choose(route) {
  if (chosen?.row) chosen.row.ariaCurrent = null;
  if (route?.row) route.row.ariaCurrent = true;
  chosen = route;
  offerRow(route?.row);
}

function goTo(route) {
  choose(route);
  fitFrame(route ? (width, height) => viewOf(route.points, width, height) : wholeView);
}

const describe = makePointable(frame, {
  marks: [...sites, ...routes],
  placing: () => ({ scale: view.scale, left: pixelOf([0, 0], view)[0], top: pixelOf([0, 0], view)[1] }),
  reach: 20,
  onPoint: (mark) => markPointed(mark?.route),
  onTap: (mark) => {
    choose(mark?.route);
    draw();
    chosen?.row?.scrollIntoView({ block: "nearest" });
  },
});

const buttons = Object.assign(document.createElement("div"), { className: "zoom" });
map.querySelector(".strip").prepend(buttons);
addTo(buttons, "button", { textContent: "+", ariaLabel: "Zoom in", onclick: () => zoom(zoomStep) });
addTo(buttons, "button", { textContent: "−", ariaLabel: "Zoom out", onclick: () => zoom(1 / zoomStep) });
addTo(buttons, "button", { textContent: "All", ariaLabel: "Show all", onclick: () => goTo() });

frame.addEventListener("wheel", (event) => {
  event.preventDefault();
  zoom(Math.exp(-event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30) / 400), event);
}, { passive: false });

// One finger or the mouse drags the map, and two fingers pinch it.
const pressed = new Map();
frame.addEventListener("pointerdown", (event) => event.button === 0 && pressed.set(event.pointerId, event));
for (const name of ["pointerup", "pointercancel"]) addEventListener(name, (event) => pressed.delete(event.pointerId));
addEventListener("pointermove", (event) => {
  const last = pressed.get(event.pointerId);
  if (!last) return;
  pressed.set(event.pointerId, event);
  const other = [...pressed.values()].find((one) => one !== event);
  if (!other) return pan(event.clientX - last.clientX, event.clientY - last.clientY);
  const gap = (one) => Math.hypot(one.clientX - other.clientX, one.clientY - other.clientY) || 1;
  zoom(gap(event) / gap(last), other);
});

// Goes through the chosen route's sites, or through all of them.
let describedSite;
function stepThroughSites(step) {
  const among = chosen ? [chosen.depot, ...sites.filter(({ route }) => route === chosen)] : sites;
  const place = among.indexOf(describedSite);
  describedSite = among.at(place < 0 ? Math.min(step, 0) : (place + step) % among.length);
  const [x, y] = describedSite.points[0];
  if (Math.abs(x - view.x) * view.scale > view.width / 2 || Math.abs(y - view.y) * view.scale > view.height / 2) moveTo({ x, y });
  draw();
  describe(describedSite);
}

Object.assign(frame, {
  tabIndex: 0,
  role: "application",
  ariaLabel: "Map of the routes. The arrow keys move it, plus and minus zoom, and N and P go to the next and previous site.",
});
frame.addEventListener("keydown", (event) => {
  const action = {
    ArrowLeft: () => pan(60, 0), ArrowRight: () => pan(-60, 0), ArrowUp: () => pan(0, 60), ArrowDown: () => pan(0, -60),
    "+": () => zoom(zoomStep), "=": () => zoom(zoomStep), "-": () => zoom(1 / zoomStep),
    n: () => stepThroughSites(1), p: () => stepThroughSites(-1),
  }[event.key.length === 1 ? event.key.toLowerCase() : event.key];
  if (!action || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  action();
});
addEventListener("keydown", (event) => event.key === "Escape" && chosen && !event.target.matches("input") && goTo());

// The rows are one stop for the Tab key, and the arrow keys go from one to the next.
let offeredRow;
function shownRows() {
  return [...routeTable?.querySelectorAll("tbody tr:not([hidden])") ?? []];
}

function offerRow(row) {
  const next = row && !row.hidden ? row : shownRows()[0];
  if (next === offeredRow) return;
  if (offeredRow) offeredRow.tabIndex = -1;
  offeredRow = next;
  if (next) next.tabIndex = 0;
}

function onRow(name, handle) {
  routeTable?.tBodies[0].addEventListener(name, (event) => handle(routeOfRow.get(event.target.closest("tr") ?? 0), event));
}

onRow("click", (route) => route && goTo(route));
onRow("pointerover", (route, event) => event.pointerType === "mouse" && markPointed(route));
onRow("pointerleave", () => markPointed());
onRow("focusin", markPointed);
onRow("focusout", () => markPointed());
onRow("keydown", (route, event) => {
  const shown = shownRows();
  const place = shown.indexOf(route.row);
  const next = { ArrowDown: place + 1, ArrowUp: place - 1, Home: 0, End: shown.length - 1 }[event.key];
  const isChoice = event.key === "Enter" || event.key === " ";
  if (isChoice || next !== undefined) event.preventDefault();
  if (isChoice) goTo(route);
  if (!shown[next]) return;
  offerRow(shown[next]);
  shown[next].focus();
});
document.querySelector("#stocks tbody")?.addEventListener("click", (event) => {
  const route = routes[event.target.closest("tr")?.cells[0].textContent - 1];
  if (route) goTo(route);
});

// On a phone, a swipe scrolls a table's own box only once most of that is on the screen.
const watcher = new IntersectionObserver((entries) => {
  for (const { target, intersectionRatio } of entries) target.classList.toggle("arriving", intersectionRatio < mostlyInView);
}, { threshold: mostlyInView });
document.querySelectorAll(".scroll").forEach((box) => watcher.observe(box));

routeTable?.addEventListener("rowschange", () => offerRow(chosen?.row));

offerRow();
fitFrame();
new ResizeObserver(([{ contentRect: { width, height } }]) => {
  if (width !== view?.width || height !== view?.height) fitFrame();
}).observe(frame);
