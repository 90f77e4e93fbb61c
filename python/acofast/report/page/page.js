"use strict";

const one = (selector) => document.querySelector(selector);
const all = (selector) => [...document.querySelectorAll(selector)];
const map = one("#map .frame > svg");
let chosen = null;

// Choosing a route

function choose(route) {
  chosen = route;
  document.body.classList.toggle("choosing", route !== null);
  one("#clear").hidden = route === null;
  for (const element of all("[data-route]")) {
    const on = element.dataset.route === route;
    element.classList.toggle("chosen", on);
    const button = element.matches("button") ? element : element.querySelector(".day button");
    button?.setAttribute("aria-pressed", on);
  }
  for (const element of all(".found")) element.classList.remove("found");
  for (const element of all(".listing > .chosen, .days > .chosen")) reveal(element);
  // In SVG, only the last element lies on top.
  const drawn = map?.querySelector(".chosen");
  if (drawn) map.insertBefore(drawn, map.querySelector(":scope > [data-route] ~ :not([data-route])"));
}

// Scrolls the element's own list, never the page.
function reveal(element) {
  const list = element.parentElement;
  const [inner, outer] = [element.getBoundingClientRect(), list.getBoundingClientRect()];
  if (inner.top < outer.top || inner.bottom > outer.bottom) list.scrollTop += inner.top - outer.top;
}

document.addEventListener("click", ({ target }) => {
  const { print, zoom } = target.dataset;
  if (print) return printSheets(print);
  if (zoom) return Number(zoom) ? zoomBy(Number(zoom)) : show(whole);
  if (target.id === "clear") return choose(null);
  if (target.closest(".sheet") || (dragged && map.contains(target))) return;
  const route = target.closest("[data-route]")?.dataset.route;
  if (route) choose(route === chosen ? null : route);
  else if (target === map) choose(null);
});

document.addEventListener("keydown", ({ key }) => key === "Escape" && choose(null));

// Finding an order, by its id or by anything that passed through with it

let orders;

function find(text) {
  orders ??= all("tr[data-node]").map((row) => {
    const words = [...row.querySelectorAll("[data-own]")].map((part) => part.textContent);
    return { row, id: words[0] ?? "", text: words.join("\n").toLowerCase() };
  });
  return (
    orders.find((order) => order.id.toLowerCase() === text) ??
    orders.find((order) => order.text.includes(text))
  );
}

one("#routes input")?.addEventListener("input", ({ target }) => {
  const text = target.value.trim().toLowerCase();
  const order = text ? find(text) : undefined;
  const sheet = order?.row.closest(".sheet");
  choose(sheet?.dataset.route ?? null);
  if (!order) {
    one("#found").textContent = text && "No order matches.";
    return;
  }
  const place = sheet && `${sheet.querySelector("h3").textContent}, stop `;
  const fate = sheet ? place + order.row.dataset.stop : order.row.cells[3].textContent; // the reason
  one("#found").textContent = `${order.id}: ${fate}`;
  for (const element of all(`[data-node="${order.row.dataset.node}"]`)) {
    element.classList.add("found");
  }
});

// Printing

function printSheets(which) {
  choose(which === "all" ? null : which);
  window.print();
}

// Moving about the map

const whole = map?.getAttribute("viewBox").split(" ").map(Number);
const scale = one("#map .scale");
let view = whole;
let grip = null;
let dragged = false;

// Marks are sized by --px, the length of a screen pixel, so that they keep their size.
function show(box) {
  view = box;
  map.setAttribute("viewBox", box.join(" "));
  map.style.setProperty("--px", 1 / map.getScreenCTM().a);
  map.classList.toggle("zoomed", box !== whole);
  if (scale) showScale();
}

// Keeps the scale in the frame's corner, at a round length.
function showScale() {
  const frame = map.getBoundingClientRect();
  const { x, y } = pointAt({ clientX: frame.left + 10, clientY: frame.bottom - 8 });
  const least = 40 / map.getScreenCTM().a / scale.dataset.km;
  const power = 10 ** Math.floor(Math.log10(least));
  const km = [1, 2, 5, 10].map((factor) => factor * power).find((length) => length >= least);
  const [bar, label] = scale.children;
  bar.setAttribute("d", `M${x},${y}h${km * scale.dataset.km}`);
  label.setAttribute("x", x);
  label.setAttribute("y", y);
  label.textContent = km < 1 ? `${Number((km * 1000).toPrecision(1))} m` : `${km} km`;
}

function zoomBy(factor, about) {
  const [left, top, width, height] = view;
  const { x, y } = about ?? { x: left + width / 2, y: top + height / 2 };
  if (width * factor >= whole[2] * 0.999) return show(whole);
  if (width * factor < whole[2] / 500) return;
  show([x + (left - x) * factor, y + (top - y) * factor, width * factor, height * factor]);
}

function pointAt({ clientX, clientY }) {
  return new DOMPoint(clientX, clientY).matrixTransform(map.getScreenCTM().inverse());
}

function onWheel(event) {
  if (!event.ctrlKey && !event.metaKey) return; // the plain wheel scrolls the page
  event.preventDefault();
  zoomBy(event.deltaY < 0 ? 0.85 : 1 / 0.85, pointAt(event));
}

function onMove(event) {
  if (!grip || !event.buttons || view === whole) return;
  dragged ||= Math.hypot(event.clientX - grip.clientX, event.clientY - grip.clientY) > 4;
  if (!dragged) return;
  const { x, y } = pointAt(event);
  show([view[0] + grip.point.x - x, view[1] + grip.point.y - y, view[2], view[3]]);
}

if (map) {
  new ResizeObserver(() => map.clientWidth && show(view)).observe(map.parentElement);
  map.addEventListener("wheel", onWheel, { passive: false });
  map.addEventListener("dblclick", (event) => zoomBy(0.5, pointAt(event)));
  map.addEventListener("pointermove", onMove);
  map.addEventListener("pointerdown", (event) => {
    grip = { clientX: event.clientX, clientY: event.clientY, point: pointAt(event) };
    dragged = false;
  });
  document.addEventListener("pointerup", () => (grip = null));
}
