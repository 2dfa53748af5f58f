// The report's data, as matrix.rs and dossier.rs write it. The four scripts are joined into one module.

/** @typedef {{name: string, summary: string}} System */
/** @typedef {{verdict: string, letter: string, text: string}} Look */
/**
 * @typedef {object} Program
 * @property {string} name
 * @property {string} label The name, with its control characters spelt out.
 * @property {string | null} path
 * @property {string} folder
 * @property {string | null} title
 * @property {string} code
 * @property {number[]} cells For each system, a place in the looks.
 * @property {number[]} answers For each system, the first system that agrees with it.
 * @property {string} dossier
 */
/** @typedef {{rule: string | null, text: string, holds: boolean, culprit: boolean, premises: Judgement[]}} Judgement */
/** @typedef {{number: number, rule: string, before: string, redex: string, after: string, state: string[]}} Step */
/** @typedef {Step | {gap: string}} Moment */
/** @typedef {{title: string, text: string}} Listing */
/** @typedef {{line: number, text: string}} Excerpt */
/**
 * @typedef {object} Account Its numbers are places in the dossier's parts.
 * @property {string | null} absence
 * @property {number[]} translations
 * @property {number} derivations
 * @property {boolean} cut
 * @property {number[]} listings
 * @property {number | null} steps
 * @property {string | null} ending
 */
/**
 * @typedef {object} Cell
 * @property {string} verdict
 * @property {[string, string][]} facts
 * @property {number} source
 * @property {[number, number] | null} mark
 * @property {Account | null} account
 */
/** @typedef {{cells: Cell[], parts: unknown[]}} Dossier */
/** @typedef {{program: Program, system: number}} Place */

/** @type {{systems: System[], looks: Look[], programs: Program[]}} */
const { systems, looks, programs } = JSON.parse(byId("data").textContent ?? "");

/**
 * @param {string} id
 * @returns {HTMLElement}
 */
function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/**
 * Makes an element. A string among the children is text, never markup.
 * @param {string} tag
 * @param {Record<string, string>} attributes
 * @param {...(Node | string)} children
 * @returns {HTMLElement}
 */
function element(tag, attributes, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

/**
 * @param {Program} program
 * @param {number} system
 * @returns {Look}
 */
function lookOf(program, system) {
  return looks[program.cells[system]];
}

/**
 * Whether two of these systems support the program and disagree on it.
 * @param {Program} program
 * @param {number[]} columns
 * @returns {boolean}
 */
function disagree(program, columns) {
  const judges = columns.filter((system) => lookOf(program, system).verdict !== "unsupported");
  return judges.some((system) => program.answers[system] !== program.answers[judges[0]]);
}

/**
 * @param {Place} place
 * @returns {string}
 */
function linkTo({ program, system }) {
  return `#${new URLSearchParams({ program: program.name, system: systems[system].name })}`;
}

/**
 * The cell that a link names, if there is one.
 * @param {string} hash
 * @returns {Place | null}
 */
function placeOf(hash) {
  const asked = new URLSearchParams(hash.slice(1));
  const program = programs.find(({ name }) => name === asked.get("program"));
  const system = systems.findIndex(({ name }) => name === asked.get("system"));
  return program && system >= 0 ? { program, system } : null;
}

/**
 * @param {Program} program
 * @returns {Promise<Dossier>}
 */
function unpack(program) {
  const bytes = Uint8Array.from(atob(program.dossier), (character) => character.charCodeAt(0));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate-raw"))).json();
}
