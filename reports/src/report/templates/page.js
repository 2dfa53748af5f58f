// Joins the filters, the matrix, the address and the keyboard. The address says which cell is open.

const grid = new Grid();
const panel = byId("details");
const search = /** @type {HTMLInputElement} */ (byId("search"));
const folder = /** @type {HTMLSelectElement} */ (byId("folder"));
const verdict = /** @type {HTMLSelectElement} */ (byId("verdict"));
const differences = /** @type {HTMLInputElement} */ (byId("differences"));
const picks = systems.map(() => /** @type {HTMLInputElement} */ (element("input", { type: "checkbox", checked: "" })));
const searched = programs.map(({ label, title, code }) => `${label}\n${title ?? ""}\n${code}`.toLowerCase());

function filter() {
  const columns = systems.map((_, system) => system).filter((system) => picks[system].checked);
  const words = search.value.toLowerCase().split(/\s+/);
  const rows = programs.filter(
    (program, row) =>
      words.every((word) => searched[row].includes(word)) &&
      (!folder.value || program.folder === folder.value) &&
      (!verdict.value || columns.some((system) => lookOf(program, system).verdict === verdict.value)) &&
      (!differences.checked || disagree(program, columns)),
  );
  byId("count").textContent = `Programs shown: ${rows.length} of ${programs.length}`;
  grid.show(rows, columns);
}

/**
 * Opens the cell that the address names, or else closes the details.
 * @returns {Promise<void>}
 */
async function followAddress() {
  const { hash } = location;
  const place = placeOf(hash);
  if (place) {
    const dossier = await unpack(place.program);
    if (location.hash !== hash) return;
    drawDetails(panel, place, dossier, grid.columns);
    if (document.activeElement !== grid.table) panel.focus();
  } else {
    panel.hidden = true;
  }
  grid.choose(place);
}

/**
 * Changes the address without scrolling the page or adding to the history.
 * @param {string} hash
 */
function replaceAddress(hash) {
  history.replaceState(null, "", hash || location.href.split("#")[0]);
  followAddress();
}

function closeDetails() {
  replaceAddress("");
  grid.table.focus({ preventScroll: true });
}

/** @param {KeyboardEvent} event */
function onGridKey(event) {
  if (event.altKey || event.metaKey) return;
  const opens = event.key === "Enter" || event.key === " ";
  if (!opens && !grid.move(event)) return;
  event.preventDefault();
  const place = grid.activePlace();
  if (place && !opens && !panel.hidden) replaceAddress(linkTo(place));
  if (place && opens && !panel.hidden) panel.focus();
  if (place && opens) location.hash = linkTo(place);
}

/** @param {KeyboardEvent} event */
function onPageKey(event) {
  if (event.key === "Escape" && !panel.hidden) {
    closeDetails();
  } else if (event.key === "/" && event.target !== search) {
    event.preventDefault();
    search.focus();
  }
}

function switchTheme() {
  const { dataset } = document.documentElement;
  const isDark = dataset.theme ? dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  dataset.theme = isDark ? "light" : "dark";
}

/** @param {boolean} checked */
function pickAll(checked) {
  for (const pick of picks) pick.checked = checked;
  filter();
}

for (const name of [...new Set(programs.map((program) => program.folder))].sort()) folder.add(new Option(name, name));
for (const name of [...new Set(looks.map((look) => look.verdict))].sort()) verdict.add(new Option(name, name));
byId("systems").append(...picks.map((pick, system) => element("label", {}, pick, ` ${systems[system].name}`)));
for (const control of [search, folder, verdict, differences, ...picks]) control.addEventListener("input", filter);
byId("all-systems").addEventListener("click", () => pickAll(true));
byId("no-systems").addEventListener("click", () => pickAll(false));
byId("theme").addEventListener("click", switchTheme);
panel.addEventListener("click", (event) => event.target === byId("close") && closeDetails());
grid.table.addEventListener("click", () => grid.table.focus({ preventScroll: true }));
grid.table.addEventListener("keydown", onGridKey);
addEventListener("keydown", onPageKey);
addEventListener("hashchange", followAddress);

filter();
if (placeOf(location.hash)) followAddress().then(() => byId("matrix").scrollIntoView());
