// "Explore the methods". It looks up what tools/explorer.py computed, and holds no formula.
"use strict";

(async function explore() {
  const grid = window.explorerGrid;
  const folder = new URL("explorer/", document.currentScript.src);
  const root = document.getElementById("explorer");

  const controls = explorerControls(grid);
  const { fluid } = controls;
  const quantities = Object.values(controls.quantities);
  const { pressure, diameter, mass_flux, heat_flux, quality } = controls.quantities;
  const panels = [
    new Panel(grid, "heat_transfer", {
      title: "Heat transfer", unit: "kW/(m² K)", unitInSI: "W/(m2 K)", first: ["li_wu", "three_zone"],
    }),
    new Panel(grid, "friction", {
      title: "Friction", unit: "kPa/m", unitInSI: "Pa/m", first: ["lockhart_martinelli"],
    }),
  ];
  const status = make("div", { id: "explorer-status", role: "status" });
  const limits = make("div", { id: "explorer-limits" });
  const code = make("pre", { id: "explorer-code", tabIndex: 0 });
  const download = make("button", { type: "button" }, "Download the curves as CSV");
  const copy = make("button", { type: "button" }, "Copy the Python");
  const copied = make("span", { role: "status" });
  root.replaceChildren(controls.element, status,
    make("div", { className: "panels" }, ...panels.map((panel) => panel.element)),
    limits, make("p", {}, download, copy, copied), code);

  const query = new URLSearchParams(location.search);
  let faultsInAddress = [controls, ...panels].map((part) => part.restore(query)).filter(Boolean);
  for (const panel of panels) await panel.embed();

  const paragraph = (...words) => make("p", {}, ...words);
  const notice = (...words) => make("p", { className: "notice" }, ...words);
  const ink = () => getComputedStyle(root).color;

  // The values. Each fluid, pressure and bore has a script of its own.
  const loading = {};
  function load(key) {
    loading[key] ??= new Promise((resolve) => {
      const onerror = () => { delete loading[key]; resolve(); };
      document.head.append(make("script", { src: new URL(`${key}.js`, folder), onload: resolve, onerror }));
    });
    return loading[key];
  }

  // The part of a script's arrays that belongs to the chosen fluxes. `_cases` gives their layout.
  function lookUp(data) {
    const point = mass_flux.index * grid.heat_flux.length + heat_flux.index;
    const count = grid.methods.length;
    function rows(packed, Type, number, length) {
      const all = new Type(Uint8Array.from(atob(packed), (letter) => letter.charCodeAt(0)).buffer);
      return Array.from({ length: number }, (_, i) => all.subarray((point * number + i) * length).slice(0, length));
    }
    const values = rows(data.values, Float32Array, count + 2, grid.quality.length);
    const breaches = rows(data.breaches, Uint16Array, count + 1, grid.quality.length);
    const [[dryout, crisis, longestLength, longestBreaches]] = rows(data.marks, Float32Array, 1, 4);
    const at = quality.index;
    return {
      curves: grid.methods
        .map((method, i) => ({ method, values: values[i], breaches: breaches[i] }))
        .filter(({ method }) => method.box.checked),
      marks: { dryout, crisis: Number(crisis.toFixed(2)), quality: quality.onGrid },
      longest: { length: longestLength, breaches: longestBreaches },
      readOff: { critical: values[count][at], length: values[count + 1][at], breaches: breaches[count][at] },
    };
  }

  // What stands beside the controls: the case that is drawn, the advice, and any warning.
  function describeCase(data, { marks }) {
    const [p, D, G, q, x] = quantities.map((quantity) => quantity.inWords(quantity.onGrid));
    const conditions = `${fluid.value} at ${p} (${data.temperature} °C) in ${D}, at ${G} and ${q}, read off at a quality of ${x}.`;
    const [heat, friction] = panels.map(({ kind, methods }) =>
      methods.find((method) => method.name === data.recommended[kind]).label);
    const parts = [paragraph(conditions)];
    if (quantities.some((quantity) => quantity.value !== quantity.onGrid)) {
      const beyond = quantities.filter((quantity) => quantity.beyondGrid);
      parts[0] = notice(
        make("b", {}, "The curves, numbers and advice are for the nearest case of the grid, not for your values: "),
        conditions,
        ...beyond.map((quantity) => ` ${quantity.title} is beyond the grid.`),
        " The Python below takes your values exactly.");
    }
    parts.push(paragraph("Recommended: ", make("b", {}, heat), " for heat transfer and ", make("b", {}, friction), " for friction."));
    if (limitPassed(marks)) {
      parts.push(notice(make("b", {}, `A quality of ${x} is past ${limitPassed(marks)}. `),
        "The methods assume a wet wall, so the coefficients read off there do not hold."));
    }
    return parts;
  }

  function describeLimits(data, { marks: { dryout, crisis }, longest, readOff }) {
    function length(tube) {
      const [value, unit] = tube.length < 1 ? [tube.length * 1e3, "mm"] : [tube.length, "m"];
      return `${Number(value.toPrecision(3))}\u00a0${unit}`;
    }
    function doubt(tube) {
      const reasons = reasonsOutside(grid.shah, tube.breaches).join("; ");
      return reasons ? make("b", {}, ` That tube is outside Shah’s data: ${reasons}.`) : "";
    }
    let onDryout = `Dry-out begins at a quality of ${dryout.toFixed(2)}.`;
    if (dryout >= 1) onDryout = "No dry-out is predicted before the liquid runs out.";
    if (dryout <= 0) onDryout = "Dry-out begins as soon as the flow is saturated.";
    const onCrisis = crisis < 1
      ? `the heat flux is critical at a quality of ${crisis.toFixed(2)}`
      : "the heat flux is not critical up to a quality of 0.99";
    const ratio = readOff.critical / heat_flux.inSI(heat_flux.onGrid);
    const onRatio = ratio <= 1 && !(quality.onGrid >= crisis)
      ? " Shah’s method tends to zero in so short a tube, and longer ones are safe, so this is not marked as a crisis."
      : ` That is ${ratio.toFixed(2)} times the actual one; design for ${data.ratioNeeded} or more.`;
    const shah = make("a", { href: "../book/methods.html#critical_heat_flux.shah" }, "Shah’s method");
    return [
      paragraph(onDryout),
      paragraph("By ", shah, ` ${onCrisis}, which takes a heated length of ${length(longest)}.`, doubt(longest)),
      paragraph(`A tube that ends at a quality of ${quality.onGrid} is ${length(readOff)} long, `,
        `and has a critical heat flux of ${inThousands(readOff.critical)} kW/m².`, onRatio, doubt(readOff)),
    ];
  }

  function python({ curves }) {
    const [p, D, G, q, x] = quantities.map((quantity) => quantity.inSI(quantity.value));
    return [
      "import microboil as mb  # everything is in SI",
      "",
      `sat = mb.saturation("${fluid.value}", pressure=${p})`,
      `flow = mb.Flow(sat, diameter=${D}, mass_flux=${G}, heat_flux=${q}, quality=${x})`,
      ...curves.map(({ method }) => `print(mb.${method.kind}.${method.name}(flow))`),
      "print(mb.regimes.dryout_quality(flow))",
      "length = flow.quality * flow.diameter / (4 * flow.Bo)",
      "print(mb.critical_heat_flux.shah_bridged(flow.replace(heated_length=length)))",
      `print(mb.recommend("${fluid.value}", diameter=${D}, pressure=${p}))`,
    ].join("\n");
  }

  function csv({ curves, marks }) {
    const conditions = [pressure, diameter, mass_flux, heat_flux].map((quantity) => quantity.inSI(quantity.onGrid));
    const rows = curves.flatMap(({ method, values, breaches }) => grid.quality.map((x, i) => [
      fluid.value, ...conditions, x, method.kind, method.name,
      Number.isNaN(values[i]) ? "" : Number(values[i].toPrecision(6)),
      panels.find((panel) => panel.kind === method.kind).unitInSI,
      rangeStatus(method, breaches[i]), x >= marks.dryout, x >= marks.crisis,
    ]));
    const header = "fluid,pressure_Pa,diameter_m,mass_flux_kg_m2s,heat_flux_W_m2,quality,"
      + "quantity,method,value,unit,range,past_dryout,past_crisis";
    return [header, ...rows.map((row) => row.join(",")), ""].join("\n");
  }

  function keepInAddress() {
    const pairs = [
      ["fluid", encodeURIComponent(fluid.value)],
      ...quantities.map(({ name, field }) => [name, encodeURIComponent(field.value)]),
      ...panels.map(({ kind, ticked }) => [kind, ticked.map((method) => method.name).join(",")]),
    ];
    history.replaceState(history.state, "", `?${pairs.map((pair) => pair.join("=")).join("&")}${location.hash}`);
  }

  function showOnly(...message) {
    status.replaceChildren(...message);
    for (const panel of panels) panel.clear(ink());
    limits.replaceChildren();
    code.textContent = "";
    download.disabled = copy.disabled = true;
  }

  function show(data) {
    for (const panel of panels) panel.advise(data.recommended[panel.kind], data.crossCheck[panel.kind]);
    const view = lookUp(data);
    for (const panel of panels) {
      panel.draw(view.curves.filter(({ method }) => method.kind === panel.kind), view.marks, ink());
    }
    status.replaceChildren(...faultsInAddress.map((fault) => notice(fault)), ...describeCase(data, view));
    limits.replaceChildren(...describeLimits(data, view));
    code.textContent = python(view);
    download.onclick = () => saveFile("microboil-curves.csv", csv(view));
    download.disabled = copy.disabled = false;
  }

  let latest = 0;
  let changed = false; // the address of a page that has only been opened stays as it is
  async function update() {
    const turn = ++latest;
    root.ariaBusy = "true";
    copied.textContent = "";
    const faults = quantities.map((quantity) => quantity.check()).filter(Boolean);
    const key = [fluid.selectedIndex, pressure.index, diameter.index].join("-");
    if (!faults.length && !grid.cases[key]) {
      showOnly(paragraph(`Loading ${fluid.value}…`));
      await load(key);
      if (turn !== latest) return;
      if (!grid.cases[key]) faults.push(`The values for ${fluid.value} could not be loaded. Change a control to try again.`);
    }
    if (faults.length) showOnly(...faults.map((fault) => notice(fault)));
    else show(grid.cases[key]);
    root.ariaBusy = "false";
    if (changed) keepInAddress();
  }

  root.addEventListener("input", (event) => {
    changed = true;
    if (event.target.type !== "checkbox") faultsInAddress = []; // a tick must not move the list
    update();
  });
  new ClipboardJS(copy, { text: () => code.textContent })
    .on("success", () => { copied.textContent = "Copied."; })
    .on("error", () => { copied.textContent = "The browser would not copy it: select the text below."; });
  new MutationObserver(() => {
    if (!document.documentElement.dataset.screenTheme) update(); // page.js sets that while printing
  }).observe(document.documentElement, { attributeFilter: ["data-theme"] });
  update();
})();
