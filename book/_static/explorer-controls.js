// The explorer's controls: a fluid, and for each quantity a number to type and a slider over the grid.
"use strict";

function make(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

// One quantity. Its value is what is typed, and its slider stands at the nearest value of the grid.
class Quantity {
  constructor(name, { title, unit, toSI, start, choices, limit = () => Infinity, scale = Math.log }) {
    Object.assign(this, { name, title, unit, toSI, choices, limit, scale });
    this.field = make("input", { type: "number", name: `${name}_value`, step: "any", min: 0, value: start });
    this.slider = make("input", { type: "range", name, max: choices().length - 1 });
    this.slider.ariaLabel = `${title}, on the grid`;
    this.slider.addEventListener("input", () => { this.field.value = this.onGrid; });
    const label = make("label", {}, unit ? `${title}, ${unit}` : title, this.field);
    this.element = make("div", {}, label, this.slider);
  }

  get value() { return this.field.valueAsNumber; }
  get index() { return this.slider.valueAsNumber; }
  get onGrid() { return this.choices()[this.index]; }
  get beyondGrid() { return this.value < this.choices()[0] || this.value > this.choices().at(-1); }

  inSI(value) { return Number((value * this.toSI).toPrecision(15)); }
  inWords(value) { return `${value} ${this.unit}`.trim(); }

  // Moves the slider to the typed value. If that is impossible, returns a sentence that says why.
  check() {
    const valid = this.value > 0 && this.value < this.limit();
    this.field.ariaInvalid = String(!valid);
    if (!valid) {
      const limit = Number(this.limit().toPrecision(4));
      const below = limit < Infinity ? ` and below ${this.inWords(limit)}` : "";
      return `${this.title} must be a number above 0${below}.`;
    }
    const distances = this.choices().map((choice) => Math.abs(this.scale(choice) - this.scale(this.value)));
    this.slider.value = distances.indexOf(Math.min(...distances));
    this.slider.ariaValueText = this.inWords(this.onGrid);
    return "";
  }
}

function explorerControls(grid) {
  const options = Object.keys(grid.pressures).map((name) => new Option(name));
  const fluid = make("select", { name: "fluid" }, ...options);
  const described = {
    pressure: {
      title: "Pressure", unit: "bar", toSI: 1e5, start: 7,
      choices: () => grid.pressures[fluid.value], limit: () => grid.criticalPressures[fluid.value],
    },
    diameter: { title: "Bore", unit: "mm", toSI: 1e-3, start: 1 },
    mass_flux: { title: "Mass flux", unit: "kg/(m² s)", toSI: 1, start: 400 },
    heat_flux: { title: "Heat flux", unit: "kW/m²", toSI: 1e3, start: 50 },
    quality: { title: "Quality to read off", unit: "", toSI: 1, start: 0.3, limit: () => 1, scale: (x) => x },
  };
  const quantities = {};
  for (const [name, description] of Object.entries(described)) {
    quantities[name] = new Quantity(name, { choices: () => grid[name], ...description });
  }

  // Each fluid has its own pressures. One that was set by the slider moves with it to the new fluid's.
  const { pressure } = quantities;
  let pressureIsTyped = false;
  pressure.field.addEventListener("input", () => { pressureIsTyped = true; });
  pressure.slider.addEventListener("input", () => { pressureIsTyped = false; });
  fluid.addEventListener("input", () => {
    if (!pressureIsTyped) pressure.field.value = pressure.onGrid;
  });

  // Takes the view from an address. Returns a sentence on a fluid that is not known.
  function restore(query) {
    const name = query.get("fluid") ?? fluid.value;
    const known = Object.hasOwn(grid.pressures, name);
    if (known) fluid.value = name;
    pressure.field.value = pressure.choices()[2];
    for (const quantity of Object.values(quantities)) {
      if (query.has(quantity.name)) quantity.field.value = query.get(quantity.name);
    }
    pressureIsTyped = !pressure.choices().includes(pressure.value);
    return known ? "" : `The address asks for the fluid “${name}”, which is not on this page.`;
  }

  const parts = Object.values(quantities).map((quantity) => quantity.element);
  const element = make("div", { className: "controls" }, make("label", {}, "Fluid", fluid), ...parts);
  return { element, fluid, quantities, restore };
}
