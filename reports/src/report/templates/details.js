// The details of one cell: its result, its source with the fault marked, its derivation and its steps.

/**
 * Fills the panel.
 * @param {HTMLElement} panel
 * @param {Place} place
 * @param {Dossier} dossier
 * @param {number[]} columns The systems to offer beside this one.
 */
function drawDetails(panel, place, dossier, columns) {
  const { program, system } = place;
  const cell = dossier.cells[system];
  const neighbours = columns.map((other) => {
    const { verdict, letter } = lookOf(program, other);
    const attributes = {
      class: `chip ${verdict}`,
      href: linkTo({ program, system: other }),
      title: verdict,
      "aria-current": String(other === system),
    };
    return element("a", attributes, element("b", {}, letter), ` ${systems[other].name}`);
  });
  const facts = cell.facts.flatMap(([label, fact]) => [element("dt", {}, label), element("dd", {}, fact)]);
  const source = drawSource(/** @type {Excerpt} */ (dossier.parts[cell.source]), cell.mark);
  panel.replaceChildren(
    element(
      "header",
      {},
      element("h2", {}, `${program.label} under ${systems[system].name}`),
      element("a", { href: linkTo(place) }, "Link"),
      element("button", { id: "close", type: "button" }, "Close"),
    ),
    element("p", {}, program.title ?? ""),
    element("div", { class: "neighbours" }, ...neighbours),
    element("h3", {}, "Result"),
    element("span", { id: "result", class: `chip ${lookOf(program, system).verdict}` }, cell.verdict),
    element("dl", {}, ...facts),
    element("h3", {}, "Source"),
    source,
    ...(cell.account ? drawAccount(cell.account, dossier.parts) : []),
    element("p", { class: "note" }, "For more: ", element("code", {}, explainCommand(place))),
  );
  panel.hidden = false;
  panel.scrollTop = 0;
  const mark = source.querySelector("mark");
  if (mark) source.scrollTo(mark.offsetLeft - source.clientWidth * 0.8, mark.offsetTop - source.clientHeight / 2);
  for (const derivation of panel.querySelectorAll(".derivation")) {
    derivation.classList.toggle("tree", derivation.scrollWidth <= derivation.clientWidth);
  }
}

/**
 * @param {Place} place
 * @returns {string}
 */
function explainCommand({ program, system }) {
  /** @type {(word: string) => string} */
  const quoted = (word) => (/^[\w./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);
  return `workbench explain ${program.path ? quoted(program.path) : "-e EXPR"} --system ${quoted(systems[system].name)}`;
}

/**
 * @param {Excerpt} excerpt
 * @param {[number, number] | null} mark
 * @returns {HTMLElement}
 */
function drawSource({ line, text }, mark) {
  const numbers = text.trimEnd().split("\n").map((_, offset) => line + offset);
  const pieces = mark ? [text.slice(0, mark[0]), element("mark", {}, text.slice(...mark)), text.slice(mark[1])] : [text];
  const gutter = element("span", { class: "numbers", "aria-hidden": "true" }, numbers.join("\n"));
  return element("pre", { class: "source" }, gutter, element("span", {}, ...pieces));
}

/**
 * @param {Account} account
 * @param {unknown[]} parts
 * @returns {HTMLElement[]}
 */
function drawAccount(account, parts) {
  /** @type {(part: number) => HTMLElement[]} */
  const drawListing = (part) => {
    const { title, text } = /** @type {Listing} */ (parts[part]);
    return [element("h3", {}, title), element("pre", {}, text)];
  };
  const drawn = account.absence ? [element("p", {}, account.absence)] : [];
  drawn.push(...account.translations.flatMap(drawListing));
  const derivations = /** @type {Judgement[]} */ (parts[account.derivations]);
  if (derivations.length > 0) {
    drawn.push(element("h3", {}, "Derivation"));
    drawn.push(...derivations.map((root) => element("div", { class: "derivation tree" }, drawJudgement(root))));
  }
  if (account.cut) drawn.push(element("p", { class: "note" }, "A lone … stands for judgements left out."));
  drawn.push(...account.listings.flatMap(drawListing));
  if (account.steps !== null) {
    const rows = /** @type {Moment[]} */ (parts[account.steps]).map(drawMoment);
    drawn.push(element("h3", {}, "Steps"), element("table", { class: "steps" }, ...rows));
    drawn.push(element("p", {}, account.ending ?? ""));
  }
  return drawn;
}

/**
 * @param {Judgement} judgement
 * @returns {HTMLElement}
 */
function drawJudgement({ rule, text, holds, culprit, premises }) {
  const conclusion = element(
    "div",
    { class: "conclusion" },
    rule !== null || premises.length > 0 ? element("span", { class: "rule" }, rule ?? "") : "",
    element("span", { class: "claim" }, holds ? "" : "✗ ", text, culprit ? " (fails)" : ""),
  );
  const classes = ["judgement", holds ? "" : "unproved", culprit ? "culprit" : ""].join(" ");
  return element("div", { class: classes }, conclusion, element("div", { class: "premises" }, ...premises.map(drawJudgement)));
}

/**
 * @param {Moment} moment
 * @returns {HTMLElement}
 */
function drawMoment(moment) {
  if ("gap" in moment) return element("tr", {}, element("td", { class: "gap", colspan: "3" }, moment.gap));
  const state = moment.state.map((line) => element("div", { class: "state" }, `with ${line}`));
  return element(
    "tr",
    {},
    element("td", {}, String(moment.number)),
    element("td", { class: "rule" }, moment.rule),
    element("td", { class: "term" }, moment.before, element("mark", {}, moment.redex), moment.after, ...state),
  );
}
