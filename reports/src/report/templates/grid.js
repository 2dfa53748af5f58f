// The matrix. Only the rows in view exist in the document, so its cost does not grow with the corpus.

/** As in matrix.css. The heading is as tall as a row. */
const ROW_HEIGHT = 42;
const SPARE_ROWS = 8;

class Grid {
  /** @type {Program[]} */
  rows = [];
  /** @type {number[]} */
  columns = [];
  /** The cell that the keyboard is on. */
  active = { row: 0, column: 0 };
  /** @type {Place | null} The cell whose details are open. */
  chosen = null;
  table = /** @type {HTMLTableElement} */ (byId("grid"));
  scroller = byId("scroller");
  /** The first row drawn. */
  first = 0;

  constructor() {
    this.scroller.addEventListener("scroll", () => this.firstInView() !== this.first && this.draw());
    addEventListener("resize", () => this.draw());
  }

  /**
   * @param {Program[]} rows
   * @param {number[]} columns
   */
  show(rows, columns) {
    this.rows = rows;
    this.columns = columns;
    this.active = { row: 0, column: 0 };
    const headings = columns.map((system) =>
      element("th", { scope: "col", title: systems[system].summary }, systems[system].name),
    );
    const corner = element("th", { scope: "col" }, "program");
    this.table.tHead?.replaceChildren(element("tr", { "aria-rowindex": "1" }, corner, ...headings));
    this.table.style.setProperty("--columns", String(columns.length));
    this.table.setAttribute("aria-rowcount", String(rows.length + 1));
    this.scroller.scrollTop = 0;
    this.draw();
  }

  /** @returns {number} */
  firstInView() {
    const top = Math.floor(this.scroller.scrollTop / ROW_HEIGHT);
    return Math.max(0, top - (top % SPARE_ROWS) - SPARE_ROWS);
  }

  draw() {
    const first = (this.first = this.firstInView());
    const end = Math.min(this.rows.length, first + Math.ceil(innerHeight / ROW_HEIGHT) + 3 * SPARE_ROWS);
    /** @type {(rows: number) => HTMLElement[]} */
    const spacer = (rows) =>
      rows > 0 ? [element("tr", { "aria-hidden": "true", style: `height: ${rows * ROW_HEIGHT}px` }, element("td", {}))] : [];
    const drawn = this.rows.slice(first, end).map((program, offset) => this.drawRow(program, first + offset));
    this.table.tBodies[0].replaceChildren(...spacer(first), ...drawn, ...spacer(this.rows.length - end));
    this.table.setAttribute("aria-activedescendant", `cell-${this.active.row}-${this.active.column}`);
  }

  /**
   * @param {Program} program
   * @param {number} row
   * @returns {HTMLElement}
   */
  drawRow(program, row) {
    const about = program.title ?? program.code;
    const heading = element(
      "th",
      { scope: "row", title: `${program.label}\n${about}` },
      disagree(program, this.columns) ? element("span", { class: "differs", title: "The systems disagree" }, "≠") : "",
      element("div", { class: "name" }, program.label),
      element("div", { class: "title" }, about),
    );
    const cells = this.columns.map((system, column) => {
      const { verdict, text } = lookOf(program, system);
      const isActive = row === this.active.row && column === this.active.column;
      const isChosen = this.chosen?.program === program && this.chosen.system === system;
      const words = verdict === "accepted" ? `accepted: ${text}` : text;
      const link = element(
        "a",
        { href: linkTo({ program, system }), tabindex: "-1", title: words, "aria-label": words },
        verdict === "accepted" ? element("b", {}, "✓") : "",
        element("span", {}, text),
      );
      const classes = isActive ? `${verdict} active` : verdict;
      return element("td", { id: `cell-${row}-${column}`, class: classes, "aria-selected": String(isChosen) }, link);
    });
    return element("tr", { "aria-rowindex": String(row + 2) }, heading, ...cells);
  }

  /** @returns {Place | null} */
  activePlace() {
    const [program, system] = [this.rows[this.active.row], this.columns[this.active.column]];
    return program && system !== undefined ? { program, system } : null;
  }

  /**
   * Marks the cell whose details are open, and moves to it if the filters let it through.
   * @param {Place | null} place
   * @returns {void}
   */
  choose(place) {
    this.chosen = place;
    const [row, column] = place ? [this.rows.indexOf(place.program), this.columns.indexOf(place.system)] : [-1, -1];
    if (row < 0 || column < 0) return this.draw();
    const { scroller } = this;
    const offCentre = row * ROW_HEIGHT - scroller.scrollTop - scroller.clientHeight / 2;
    if (Math.abs(offCentre) > scroller.clientHeight / 2 + ROW_HEIGHT) scroller.scrollTop += offCentre;
    this.moveTo(row, column);
  }

  /**
   * Moves to the nearest cell that there is, and scrolls it clear of the sticky headings.
   * @param {number} row
   * @param {number} column
   */
  moveTo(row, column) {
    /** @type {(value: number, least: number, most: number) => number} */
    const clamp = (value, least, most) => Math.max(least, Math.min(value, most));
    this.active = { row: clamp(row, 0, this.rows.length - 1), column: clamp(column, 0, this.columns.length - 1) };
    const { scroller } = this;
    const top = this.active.row * ROW_HEIGHT;
    scroller.scrollTop = clamp(scroller.scrollTop, top + 2 * ROW_HEIGHT - scroller.clientHeight, top);
    const headings = this.table.rows[0].cells;
    const heading = headings[this.active.column + 1];
    if (heading) {
      const right = heading.offsetLeft + heading.offsetWidth;
      scroller.scrollLeft = clamp(scroller.scrollLeft, right - scroller.clientWidth, heading.offsetLeft - headings[0].offsetWidth);
    }
    this.draw();
  }

  /**
   * Follows a key, if it is one that moves.
   * @param {KeyboardEvent} event
   * @returns {boolean}
   */
  move({ key, ctrlKey }) {
    const { row, column } = this.active;
    const page = Math.max(1, Math.floor(this.scroller.clientHeight / ROW_HEIGHT) - 1);
    /** @type {Record<string, [number, number] | undefined>} */
    const targets = {
      ArrowUp: [row - 1, column],
      ArrowDown: [row + 1, column],
      ArrowLeft: [row, column - 1],
      ArrowRight: [row, column + 1],
      PageUp: [row - page, column],
      PageDown: [row + page, column],
      Home: [ctrlKey ? 0 : row, 0],
      End: [ctrlKey ? Infinity : row, Infinity],
    };
    const target = targets[key];
    if (target) this.moveTo(...target);
    return target !== undefined;
  }
}
