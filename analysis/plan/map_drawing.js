// Draws what keeps its size at any zoom: the depots, the names, the chosen route and the scale.
//
// A view has the frame's `width` and `height` in pixels, the point `x`, `y` of the drawing at its
// centre, and as `scale` the pixels in one unit of the drawing.

// The closest view. The drawing's longer side has 1,000 units.
const mostScale = 3000;
const nameHeight = 13;
const nameGap = 7;
const longestName = 30;
// With more sites of a kind in view, their names would hide the routes.
const mostNamed = 80;
const mostOpenNamed = 400;
const ruler = document.createElement("canvas").getContext("2d");

function addShape(parent, tag, attributes) {
  const shape = parent.appendChild(document.createElementNS(parent.namespaceURI, tag));
  for (const [name, value] of Object.entries(attributes)) shape.setAttribute(name, value);
  return shape;
}

function pixelOf([x, y], view) {
  return [view.width / 2 + (x - view.x) * view.scale, view.height / 2 + (y - view.y) * view.scale];
}

function pathThrough(points, view) {
  return `M${points.map((point) => pixelOf(point, view)).join("L")}`;
}

// Leaves room for names round the points.
function viewOf(points, width, height) {
  const [[left, right], [top, bottom]] = [0, 1].map((axis) =>
    points.reduce(([low, high], point) => [Math.min(low, point[axis]), Math.max(high, point[axis])], [Infinity, -Infinity]));
  const room = (side) => Math.max(side - Math.max(56, 0.14 * side), 1);
  const scale = Math.min(room(width) / (right - left), room(height) / (bottom - top), mostScale);
  return { x: (left + right) / 2, y: (top + bottom) / 2, scale, width, height };
}

function overlap(a, b) {
  return a.left < b.left + b.width && b.left < a.left + a.width && a.top < b.top + b.height && b.top < a.top + a.height;
}

function distanceTo({ left, top, width, height }, [x, y]) {
  return Math.hypot(Math.max(left - x, 0, x - left - width), Math.max(top - y, 0, y - top - height));
}

// The first free box in the frame for a name: next to its site, or else up to `farthest` pixels off,
// with a `lead` to it. A name with no lead must be nearer to its own site than to any of the `places`,
// and no name is nearer to one of the `rivals`.
function roomFor([x, y], width, farthest, { boxes, places, rivals }, view) {
  const others = (some) => some.filter((place) => Math.hypot(place[0] - x, place[1] - y) > 1 &&
    Math.hypot(place[0] - x, place[1] - y) < width + 2 * farthest + nameHeight);
  [places, rivals] = [others(places), others(rivals)];
  for (let gap = nameGap; gap <= farthest; gap += nameHeight) {
    for (const [right, down] of [[0, -1], [0, 1], [1, 0], [-1, 0], [1, -1], [-1, -1], [1, 1], [-1, 1]]) {
      const end = [x + right * gap / Math.hypot(right, down), y + down * gap / Math.hypot(right, down)];
      const box = { left: end[0] + (right - 1) * width / 2, top: end[1] + (down - 1) * nameHeight / 2, width, height: nameHeight };
      const isInside = box.left >= 0 && box.top >= 0 && box.left + width <= view.width && box.top + nameHeight <= view.height;
      const isCrowding = (place) => distanceTo(box, place) < nameGap + (gap > nameGap ? 0 : 2);
      if (isInside && !boxes.some((other) => overlap(box, other)) && !places.some(isCrowding) &&
        !rivals.some((place) => distanceTo(box, place) <= gap)) return { ...box, lead: gap > nameGap && end };
    }
  }
}

// A long name loses its middle, unless it would then look like another.
function labelsOf(sites) {
  const shortened = sites.map(({ name }) => {
    const letters = [...name];
    return letters.length > longestName ? `${letters.slice(0, longestName / 2 - 1).join("")}…${letters.slice(-longestName / 2).join("")}` : name;
  });
  return shortened.map((label, i) => (shortened.indexOf(label) === shortened.lastIndexOf(label) ? label : sites[i].name));
}

// No name covers another. The open depots come first, and then the chosen route's sites; these may stand
// far off, on a thin line. Any other name that finds no room waits for a closer view. `extra` are
// further labels, which go before the retailers.
function drawNames(layer, sites, chosen, extra, view) {
  const ofKind = (wanted) => sites.filter(({ kind }) => kind === wanted);
  const ifFew = (some) => (some.length <= mostNamed ? some : []);
  const placesOf = (some) => some.map((site) => pixelOf(site.points[0], view));
  const ofChosen = sites.filter((site) => chosen && (site.route === chosen || site === chosen.depot));
  const first = new Set([...ofChosen.filter(({ kind }) => kind === "open"), ...ofKind("open").slice(0, mostOpenNamed), ...ofChosen]);
  const named = [...new Set([...first, ...extra, ...ifFew(ofKind("closed")), ...ifFew(ofKind("retailer"))])];
  const labels = labelsOf(named);
  const [boxes, places, depots] = [[], placesOf(named), placesOf(named.filter(({ kind }) => kind === "open" || kind === "closed"))];
  const leads = addShape(layer, "g", { class: "leads" });
  const family = getComputedStyle(document.body).fontFamily;
  named.forEach((site, i) => {
    const isStrong = site.kind !== "retailer" || first.has(site);
    ruler.font = `${isStrong ? 600 : 400} 11px ${family}`;
    const at = pixelOf(site.points[0], view);
    const room = (some, rivals) => roomFor(at, ruler.measureText(labels[i]).width + 4, first.has(site) ? 140 : 50, { boxes, places: some, rivals }, view);
    const isDepot = site.kind === "open" || site.kind === "closed";
    let box = room(places, isDepot ? depots : []);
    if (site.kind === "open") box ??= room([], depots) ?? room(depots, []) ?? room([], []);
    if (!box) return;
    boxes.push(box);
    if (box.lead) addShape(leads, "path", { d: `M${at}L${box.lead}` });
    const look = site.kind === "number" ? `number ${site.colour}` : isStrong ? "strong" : "";
    addShape(layer, "text", { x: box.left + box.width / 2, y: box.top + 10, class: look }).textContent = labels[i];
  });
}

// The bar is the longest round length that fits 100 pixels.
function drawScale(map, view) {
  const { unit, unitName } = map.querySelector(".ground").dataset;
  const most = (100 / view.scale) * unit;
  const power = 10 ** Math.floor(Math.log10(most));
  const length = [5, 2, 1].map((digit) => digit * power).find((round) => round <= most) ?? power;
  const bar = map.querySelector(".scale span");
  bar.style.width = `${(100 * length) / most}px`;
  bar.textContent = Number(length.toPrecision(1)) + unitName;
}

// Both layers reach one frame beyond each edge, so that a drag has something to bring into view.
function drawMap(map, sites, chosen, view, extraLabels = []) {
  const { x, y, width, height, scale } = view;
  const [ground, layer] = map.querySelectorAll("svg");
  ground.setAttribute("viewBox", [x - 1.5 * width / scale, y - 1.5 * height / scale, 3 * width / scale, 3 * height / scale].join(" "));
  layer.setAttribute("viewBox", [-width, -height, 3 * width, 3 * height].join(" "));
  const within = (frames) => sites.filter(({ points: [point] }) =>
    Math.abs(point[0] - x) * scale < frames * width / 2 && Math.abs(point[1] - y) * scale < frames * height / 2);
  const inView = within(1);
  ground.classList.toggle("crowded", inView.length > mostNamed);
  ground.classList.toggle("packed", inView.length > 25 * mostNamed);
  ground.classList.toggle("faded", chosen !== undefined);

  layer.replaceChildren();
  addShape(layer, "path", { class: "pointed" });
  if (chosen) {
    const group = addShape(layer, "g", { class: `chosen ${chosen.colour}` });
    addShape(group, "path", { class: "line", d: pathThrough(chosen.points, view) });
    addShape(group, "path", { class: "stops", d: chosen.points.slice(1, -1).map((point) => `M${pixelOf(point, view)}h0`).join("") });
  }
  for (const site of within(3).filter(({ kind }) => kind !== "retailer")) {
    const [left, top] = pixelOf(site.points[0], view);
    addShape(layer, "rect", { class: site.kind, x: left - 5, y: top - 5, width: 10, height: 10 });
  }
  drawNames(layer, inView, chosen, extraLabels, view);
  drawScale(map, view);
}
