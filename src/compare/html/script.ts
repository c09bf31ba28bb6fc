/** What the report runs in the browser: unpacking pictures, filters and keys. The findings can be read without it. */
export const SCRIPT = `
const all = (selector, root = document) => [...root.querySelectorAll(selector)];
const shown = (selector, root) => all(selector + ":not([hidden])", root);

const packs = new Map();
async function unpack(id) {
  const bytes = Uint8Array.from(atob(document.getElementById(id).textContent), (letter) => letter.charCodeAt(0));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).json();
}
const watcher = new IntersectionObserver(async (entries) => {
  for (const { target, isIntersecting } of entries) {
    if (!isIntersecting) continue;
    watcher.unobserve(target);
    const holder = target.querySelector("[data-pack]");
    const { pack, index } = holder.dataset;
    if (!packs.has(pack)) packs.set(pack, unpack(pack));
    holder.innerHTML = (await packs.get(pack))[index];
  }
}, { rootMargin: "800px" });
for (const holder of all("[data-pack]")) watcher.observe(holder.closest("article"));

// A map is one stop for the Tab key; the arrows move inside it.
function enter(map, cell = shown("a", map)[0]) {
  for (const other of all('a[tabindex="0"]', map)) other.tabIndex = -1;
  if (cell) cell.tabIndex = 0;
  return cell;
}
for (const map of all(".map")) enter(map);

// In a frame that has no address of its own, a link to a card would load the framing page.
document.addEventListener("click", (event) => {
  const link = location.protocol === "about:" && event.target.closest("a");
  if (!link) return;
  event.preventDefault();
  visit(document.getElementById(link.hash.slice(1)));
});

function visit(card) {
  card.focus({ preventScroll: true });
  card.scrollIntoView();
}

document.addEventListener("click", ({ target }) => {
  const button = target.closest(".filters button");
  if (!button) return;
  button.ariaPressed = String(button.ariaPressed === "false");
  const section = button.closest("section");
  const wanted = new Set(all('[aria-pressed="true"]', section).map(({ value }) => value));
  for (const item of all("[data-of]", section)) {
    const category = item.dataset.of.split(" ").find((name) => wanted.has(name));
    item.hidden = !category;
    if (category && item.matches("a")) item.className = category;
  }
  for (const map of all(".map", section)) enter(map);
});

function neighbour(cell, key) {
  const row = shown("a", cell.parentNode);
  if (key === "Home" || key === "End") return row.at(key === "Home" ? 0 : -1);
  if (key === "ArrowLeft" || key === "ArrowRight") return row[row.indexOf(cell) + (key === "ArrowLeft" ? -1 : 1)] ?? cell;
  if (key !== "ArrowUp" && key !== "ArrowDown") return;
  const lanes = all(".lane:has(a:not([hidden]))", cell.closest(".map"));
  const lane = lanes[lanes.indexOf(cell.parentNode) + (key === "ArrowUp" ? -1 : 1)] ?? cell.parentNode;
  const distance = (other) => Math.abs(parseFloat(other.style.left) - parseFloat(cell.style.left));
  return shown("a", lane).reduce((a, b) => (distance(b) < distance(a) ? b : a));
}

document.addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  const cell = event.target.closest(".lane a");
  const card = event.target.closest("article");
  let next = cell && neighbour(cell, event.key);
  if (event.key === "m") next = (card && shown('.lane a[href="#' + card.id + '"]')[0]) ?? shown(".lane a")[0];
  if (event.key === "j" || event.key === "k") {
    const cards = shown("article");
    next = cards[card ? cards.indexOf(card) + (event.key === "j" ? 1 : -1) : 0];
  }
  if (!next) return;
  event.preventDefault();
  if (next.matches("a")) enter(next.closest(".map"), next).focus();
  else visit(next);
});
`;
