// One half of the explorer: a chart, the list of its methods to tick, and the values read off.
"use strict";

// The clauses that say why a point is outside a method's data. See tools/explorer.py for the bits.
function reasonsOutside(method, breaches) {
  return method.reasons.filter((_, place) => breaches & (1 << place));
}

function rangeStatus(method, breaches) {
  if (breaches) return "outside";
  return method.hasRange ? "inside" : "not reported";
}

function inThousands(value) {
  return Number.isNaN(value) ? "no value" : `${Number((value / 1e3).toPrecision(4))}`;
}

class Panel {
  #advice = {}; // by the name of a method: "recommended" or "cross-check"
  #byHand = new Set(); // the methods that stay ticked when the advice changes
  #ticksAreGiven = false;

  constructor(grid, kind, { title, unit, unitInSI, first }) {
    Object.assign(this, { grid, kind, unitInSI });
    this.methods = grid.methods.filter((method) => method.kind === kind);
    const choices = this.methods.map((method) => {
      method.box = make("input", { type: "checkbox", name: kind, value: method.name });
      method.box.addEventListener("input", () => {
        if (method.box.checked) this.#byHand.add(method.name);
        else this.#byHand.delete(method.name);
      });
      method.mark = make("span", { className: "advice" });
      return make("label", {}, method.box, method.label, method.mark);
    });
    this.#tick(first);

    this.plot = make("div", { role: "img" });
    this.plot.ariaLabel = `${title} against quality. The table below gives the values.`;
    this.rows = make("tbody");
    const headers = [title, unit, "Fitted range"].map((text) => make("th", { scope: "col" }, text));
    const summary = make("summary", {}, `Choose ${title.toLowerCase()} methods`);
    // The list stands above the table, which grows with each tick.
    this.element = make("div", { id: `explorer-${kind}` }, this.plot,
      make("details", {}, summary, make("div", { className: "choices" }, ...choices)),
      make("table", {}, make("thead", {}, make("tr", {}, ...headers)), this.rows));
  }

  get ticked() { return this.methods.filter((method) => method.box.checked); }

  #tick(names) {
    this.#byHand = new Set(names);
    for (const method of this.methods) method.box.checked = names.includes(method.name);
  }

  // Takes the ticks from an address. Returns a sentence on the methods that are not known.
  restore(query) {
    if (!query.has(this.kind)) return "";
    const names = query.get(this.kind).split(",").filter(Boolean);
    this.#tick(names);
    this.#ticksAreGiven = true;
    const unknown = names.filter((name) => !this.methods.some((method) => method.name === name));
    return unknown.map((name) => `The address asks for the method “${name}”, which is not on this page.`).join(" ");
  }

  async embed() {
    const views = await Bokeh.embed.embed_item(this.grid.plots[this.kind], this.plot);
    this.figure = [...views][0].model;
  }

  // Marks the two methods, and ticks them in place of the last case's.
  advise(recommended, crossCheck) {
    const advice = { [recommended]: "recommended", [crossCheck]: "cross-check" };
    for (const { name, box, mark } of this.methods) {
      mark.textContent = advice[name] ?? "";
      if (advice[name] === this.#advice[name]) continue;
      if (this.#ticksAreGiven) this.#byHand.delete(name);
      else box.checked = name in advice || this.#byHand.has(name);
    }
    this.#advice = advice;
    this.#ticksAreGiven = false;
  }

  clear(ink) {
    for (const { mark } of this.methods) mark.textContent = "";
    this.draw([], { dryout: NaN, crisis: NaN, quality: NaN }, ink);
  }

  // `marks` holds three qualities: of dry-out, of the crisis, and the one that is read off.
  draw(curves, marks, ink) {
    const named = (name) => this.figure.document.get_model_by_name(name);
    const at = this.grid.quality.indexOf(marks.quality);
    const lines = { xs: [], ys: [], colour: [], dash: [], alpha: [], width: [], label: [] };
    const dots = { x: [], y: [], colour: [] };
    const add = (table, row) => Object.keys(table).forEach((column) => table[column].push(row[column]));
    this.rows.replaceChildren();
    for (const { method, values, breaches } of curves) {
      const colour = method.colour === "#000000" ? ink : method.colour;
      const all = Array.from(values, (value) => (value > 0 ? value / 1e3 : NaN));
      const inside = all.map((value, i) => (rangeStatus(method, breaches[i]) === "inside" ? value : NaN));
      const recommended = this.#advice[method.name] === "recommended";
      const width = recommended ? 3.8 : 2;
      const faint = recommended && !method.hasRange ? 0.9 : 0.4;
      for (const [ys, alpha] of [[all, faint], [inside, 1]]) {
        add(lines, { xs: this.grid.quality, ys, colour, dash: method.dash, alpha, width, label: method.label });
      }
      add(dots, { x: marks.quality, y: all[at], colour });
      this.rows.append(...this.#tableRows(method, colour, values[at], breaches[at], limitPassed(marks)));
    }
    named("curves").data = lines;
    named("read-off").data = dots;

    for (const [name, quality] of Object.entries(marks)) {
      const visible = quality < 1;
      const location = visible ? Math.max(quality, 0) : 0;
      named(name).setv({ visible, location, line_color: ink });
      const text_baseline = location > 0.9 ? "bottom" : "top";
      named(`${name}-label`).setv({ visible, x: location, text_color: ink, text_baseline });
    }
    const dryFrom = Math.min(1, ...[marks.dryout, marks.crisis].filter(Number.isFinite));
    named("dry").setv({ visible: dryFrom < 1, left: Math.max(dryFrom, 0), right: 1 });
    for (const axis of [...this.figure.left, ...this.figure.below]) {
      axis.setv({ axis_line_color: ink, major_tick_line_color: ink });
      axis.setv({ axis_label_text_color: ink, major_label_text_color: ink });
    }
  }

  #tableRows(method, colour, value, breaches, passed) {
    const line = `<path d="M0 4h28" stroke="${colour}" stroke-width="2.5" stroke-dasharray="${method.dash.join(" ")}"/>`;
    const swatch = make("span", { innerHTML: `<svg width="34" height="8" aria-hidden="true">${line}</svg>` });
    const link = make("a", { href: `../book/methods.html#${method.kind}.${method.name}` }, method.label);
    const name = make("th", { scope: "row" }, swatch, link, " ", method.mark.cloneNode(true));
    const range = make("td", {}, rangeStatus(method, breaches));
    if (passed) range.append(make("small", {}, `past ${passed}`));
    const number = make("td", { className: passed ? "value past" : "value" }, inThousands(value));
    const row = make("tr", {}, name, number, range);
    if (!breaches) return [row];
    const why = `Outside its data: ${reasonsOutside(method, breaches).join("; ")}.`;
    return [row, make("tr", {}, make("td", { className: "why", colSpan: 3 }, why))];
  }
}

// The limit that a quality has passed, in words; nothing if the wall is still wet.
function limitPassed({ quality, dryout, crisis }) {
  if (quality >= crisis) return "the crisis";
  return quality >= dryout ? "dry-out" : "";
}
