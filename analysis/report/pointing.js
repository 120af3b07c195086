// The one tooltip of a page, and the choice of the marks that it describes.
//
// A mark has `texts` and `points`, a list of [x, y]: one for a dot, and more for a line. If it
// `isBox`, its two points are opposite corners.

// In pixels. Marks that lie less than this much further off than the nearest look like one with it.
const coinciding = 1;
// A line ends at a dot, so it counts as this many pixels further off than it is.
const lineHandicap = 8;
const farthestTap = 8;
const mostParagraphs = 24;

function addTo(parent, tag, properties) {
  return parent.appendChild(Object.assign(document.createElement(tag), properties));
}

function pointsIn(text) {
  const numbers = text.match(/-?[\d.]+/g).map(Number);
  return Array.from({ length: numbers.length / 2 }, (_, i) => [numbers[2 * i], numbers[2 * i + 1]]);
}

// The point of a mark that is nearest to [x, y], and its distance.
function approach({ points, isBox }, [x, y]) {
  if (isBox) {
    const [[left, top], [right, bottom]] = points;
    const isInside = (x - left) * (x - right) <= 0 && (y - top) * (y - bottom) <= 0;
    return { at: [(left + right) / 2, (top + bottom) / 2], distance: isInside ? 0 : Infinity };
  }
  let best = { distance: Infinity };
  for (let i = Math.min(1, points.length - 1); i < points.length; ++i) {
    const [from, to] = [points[Math.max(i - 1, 0)], points[i]];
    const [right, down] = [to[0] - from[0], to[1] - from[1]];
    const share = Math.min(Math.max(((x - from[0]) * right + (y - from[1]) * down) / (right ** 2 + down ** 2) || 0, 0), 1);
    const at = [from[0] + share * right, from[1] + share * down];
    const distance = Math.sqrt((at[0] - x) ** 2 + (at[1] - y) ** 2);
    if (distance < best.distance) best = { at, distance };
  }
  return best;
}

// The nearest mark within reach and those that coincide with it, the nearest first. `scale` is the
// pixels in one unit of the marks' points.
function marksNear(marks, point, scale, reach) {
  const near = [];
  for (const mark of marks) {
    const { at, distance } = approach(mark, point);
    const pixels = distance * scale + (mark.points.length > 1 ? lineHandicap : 0);
    if (pixels <= reach) near.push({ mark, at, pixels });
  }
  near.sort((a, b) => a.pixels - b.pixels);
  const [first] = near;
  return near.filter(({ mark, at, pixels }) => pixels - first.pixels <= coinciding &&
    (mark.points.length > 1) === (first.mark.points.length > 1) &&
    Math.hypot(at[0] - first.at[0], at[1] - first.at[1]) * scale <= 3 * coinciding);
}

const tip = addTo(document.body, "div", { id: "tip", role: "status", hidden: true });
// Stands on the mark that the tooltip describes.
const ring = Object.assign(document.createElement("div"), { id: "ring" });

function hideTip() {
  tip.hidden = true;
  ring.remove();
}

// Beside the ring, on the side that has room. A finger would cover what is below it.
function placeTip() {
  if (tip.hidden) return;
  const { offsetLeft, offsetTop, width, height } = visualViewport;
  const box = ring.getBoundingClientRect();
  const along = (first, second, size, start, room) => {
    const place = [first, second].find((one) => one >= start && one + size <= start + room) ?? first;
    return `${Math.max(start + 2, Math.min(place, start + room - size - 2))}px`;
  };
  tip.style.left = along(box.right + 4, box.left - 4 - tip.offsetWidth, tip.offsetWidth, offsetLeft, width);
  tip.style.top = along(box.top - 4 - tip.offsetHeight, box.bottom + 4, tip.offsetHeight, offsetTop, height);
  const isRingInView = box.bottom > offsetTop && box.top < offsetTop + height && box.right > offsetLeft && box.left < offsetLeft + width;
  tip.style.visibility = isRingInView ? "" : "hidden";
}

// Where the window cannot hold all the texts, the last line counts the rest.
function fillTip(texts) {
  tip.hidden = false;
  tip.style.maxWidth = `min(28rem, ${visualViewport.width - 4}px)`;
  for (let count = Math.min(texts.length, mostParagraphs); count > 0; --count) {
    tip.replaceChildren();
    for (const text of texts.slice(0, count)) addTo(tip, "p", { textContent: text });
    if (count < texts.length) addTo(tip, "p", { textContent: `and ${texts.length - count} more here` });
    if (tip.offsetHeight <= visualViewport.height - 4) break;
  }
  placeTip();
}

addEventListener("scroll", placeTip, true);
addEventListener("resize", hideTip);
addEventListener("pointerdown", hideTip, true);
addEventListener("keydown", (event) => event.key === "Escape" && hideTip());

// Lets the mouse and a finger ask about the marks on a surface. `placing()` gives the `scale`, and the
// pixel of the marks' origin as `left` and `top`. `onPoint` and `onTap` get the nearest mark, if any.
// Returns a function for the keyboard, which describes the mark that it is given.
function makePointable(surface, { marks, placing, reach, onPoint = () => {}, onTap = () => {} }) {
  function describe(found) {
    onPoint(found[0]?.mark);
    if (found.length === 0) return hideTip();
    const { scale, left, top } = placing();
    ring.style.left = `${left + scale * found[0].at[0]}px`;
    ring.style.top = `${top + scale * found[0].at[1]}px`;
    surface.append(ring);
    fillTip([...new Set(found.flatMap(({ mark }) => mark.texts))]);
  }

  function point(event) {
    const { scale, left, top } = placing();
    const box = surface.getBoundingClientRect();
    const found = marksNear(marks, [(event.clientX - box.left - left) / scale, (event.clientY - box.top - top) / scale], scale, reach);
    describe(found);
    return found[0]?.mark;
  }

  let press;
  surface.addEventListener("pointerdown", (event) => { press = event.isPrimary && event.button === 0 ? event : undefined; });
  surface.addEventListener("pointermove", (event) => {
    if (press && Math.hypot(event.clientX - press.clientX, event.clientY - press.clientY) > farthestTap) press = undefined;
    if (event.buttons === 0) point(event);
  });
  surface.addEventListener("pointerup", (event) => press && onTap(point(event)));
  surface.addEventListener("pointerleave", (event) => event.pointerType === "mouse" && describe([]));
  surface.addEventListener("blur", () => surface.contains(ring) && describe([]));

  return (mark) => {
    const [from, to = from] = mark.points;
    describe([{ mark, at: [(from[0] + to[0]) / 2, (from[1] + to[1]) / 2] }]);
    ring.scrollIntoView({ block: "nearest", inline: "nearest" });
    placeTip();
  };
}
