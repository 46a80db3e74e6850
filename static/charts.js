// The <glide-chart> element. The server sends an ECharts option as plain data; this adds what JSON
// cannot carry: the theme's colours, and functions that format numbers and build tooltips.

/**
 * @typedef {{label: string, unit: "" | "percent" | "money" | "year" | "date" | "name"}} Axis
 * @typedef {{option: object, surface?: object, x: Axis, y: Axis[], z?: Axis, locale: string, money: string}} Spec
 * @typedef {(name: string) => string} Palette
 */

/** @type {Map<string, Promise<unknown>>} */
const libraries = new Map();

/**
 * Loads a library when a chart first needs it.
 * @param {"echarts" | "echartsGl"} name
 */
function load(name) {
  if (!libraries.has(name)) {
    libraries.set(name, new Promise((onload, onerror) => {
      const src = document.documentElement.dataset[name];
      document.head.append(Object.assign(document.createElement("script"), { src, onload, onerror }));
    }).catch((error) => {
      libraries.delete(name);
      throw error;
    }));
  }
  return libraries.get(name);
}

/** @type {boolean | undefined} */
let webGL;

function hasWebGL() {
  if (webGL === undefined) {
    const context = document.createElement("canvas").getContext("webgl");
    context?.getExtension("WEBGL_lose_context")?.loseContext();
    webGL = Boolean(context);
  }
  return webGL;
}

/**
 * Returns a function that turns one of the stylesheet's colour names into its value in the element's theme.
 * @param {HTMLElement} element
 * @returns {Palette}
 */
function paletteAt(element) {
  const known = new Map();
  return (name) => {
    if (!known.has(name)) {
      element.style.outlineColor = `var(--${name})`;
      known.set(name, getComputedStyle(element).outlineColor);
    }
    return known.get(name);
  };
}

/**
 * Returns a function that writes an axis's values: briefly for a tick, and to a few significant digits for a tooltip.
 * @param {Spec} spec
 * @param {Axis} axis
 * @param {boolean} tick
 * @returns {(value: number | string | null) => string}
 */
function axisFormatter(spec, axis, tick) {
  const numbers = (/** @type {Intl.NumberFormatOptions} */ options) => new Intl.NumberFormat(spec.locale, options).format;
  const plain = (/** @type {number} */ size) =>
    numbers({ maximumSignificantDigits: 4, notation: tick && size >= 1e5 ? "compact" : "standard" })(size);
  const percent = numbers({ maximumSignificantDigits: 3, maximumFractionDigits: 3, roundingPriority: "lessPrecision" });
  const money = numbers({ maximumSignificantDigits: tick ? 3 : 4, notation: tick ? "compact" : "standard" });
  const write = {
    "": plain,
    percent: (size) => `${percent(100 * size)}%`,
    money: (size) => spec.money.replace("#", money(size)),
    year: numbers({ maximumFractionDigits: 2, useGrouping: false }),
  }[axis.unit];
  return (value) => {
    if (axis.unit === "name") return String(value);
    if (value === null || Number.isNaN(Number(value))) return "–";
    if (axis.unit === "date") return new Date(value).toLocaleDateString("en-GB", { dateStyle: "medium", timeZone: "UTC" });
    return (value < 0 ? "−" : "") + write(Math.abs(Number(value)));
  };
}

/**
 * Builds a tooltip from text nodes, so that a user's names stay text.
 * @param {({heading: string} | {label: string, value: string, color?: string})[]} rows
 */
function tooltip(rows) {
  const make = (/** @type {string} */ tag, textContent = "", className = "") =>
    Object.assign(document.createElement(tag), { textContent, className });
  const box = make("div", "", "tooltip");
  for (const row of rows) {
    if ("heading" in row) {
      box.append(make("strong", row.heading));
      continue;
    }
    const label = make("span", row.label);
    if (row.color) {
      label.prepend(make("span", "", "swatch dot"));
      label.firstElementChild.style.color = row.color;
    }
    box.append(label, make("b", row.value));
  }
  return box;
}

/**
 * Returns the function with which ECharts builds a tooltip for the points under the pointer.
 * @param {Spec} spec
 * @param {object} option the ECharts option that is being drawn
 * @returns {(hit: object | object[]) => HTMLElement}
 */
function tooltipFormatter(spec, option) {
  const x = axisFormatter(spec, spec.x, false);
  const ys = spec.y.map((axis) => axisFormatter(spec, axis, false));
  const pair = (/** @type {number[]} */ value) => [
    { label: spec.x.label, value: x(value[0]) },
    { label: spec.y[0].label, value: ys[0](value[1]) },
  ];
  if (spec.z) {
    const z = axisFormatter(spec, spec.z, false);
    return ({ value }) => tooltip([
      ...pair(option.xAxis ? [option.xAxis[0].data[value[0]], option.yAxis[0].data[value[1]]] : value),
      { label: spec.z.label, value: z(value[2]) },
    ]);
  }
  return (hits) => {
    if (!Array.isArray(hits)) {
      return tooltip([{ heading: [hits.seriesName, hits.name].filter(Boolean).join(": ") }, ...pair(hits.value)]);
    }
    const panelOf = (/** @type {object} */ hit) => option.series[hit.seriesIndex].yAxisIndex ?? 0;
    // In a chart with several panels, only the one under the pointer is listed, since all of them would not fit.
    const panel = panelOf(hits[0]);
    const at = option.xAxis[0].type === "category" ? hits[0].name : x(hits[0].value[0]);
    return tooltip([
      { heading: spec.x.unit === "date" ? at : `${spec.x.label}: ${at}` },
      ...hits.filter((hit) => panelOf(hit) === panel).map(({ seriesIndex, color, value }) => ({
        label: option.series[seriesIndex].name ?? spec.y[panel].label,
        // A layer of a stack has its own value after its two edges.
        value: value.slice(value.length > 3 ? 3 : 1).reverse().map(ys[panel]).join(" to "),
        color,
      })),
    ]);
  };
}

/**
 * Returns the renderer of a band. ECharts calls it for every point, and it draws the whole polygon for the first.
 * @param {{data: number[][], itemStyle: {color: string, opacity?: number}}} series rows of x, high and low
 */
function bandRenderer({ data, itemStyle }) {
  const rows = data.filter((row) => !row.includes(null));
  return (item, api) => item.dataIndexInside > 0 ? null : {
    type: "polygon",
    silent: true,
    shape: {
      points: [...rows.map(([x, high]) => api.coord([x, high])), ...rows.map(([x, , low]) => api.coord([x, low])).reverse()],
    },
    style: { fill: itemStyle.color, opacity: itemStyle.opacity ?? 0.19 },
  };
}

/**
 * Adds the theme and the number formats to the option of a 2D chart.
 * @param {object} option
 * @param {Spec} spec
 * @param {Palette} color
 * @param {number} width
 */
function styleFlatChart(option, spec, color, width) {
  const text = { color: color("muted"), fontSize: 12 };
  const styleAxis = (/** @type {object} */ axis, /** @type {Axis} */ about) => {
    axis.axisLabel = { ...text, hideOverlap: true };
    if (axis.type === "value" || axis.type === "log" || spec.z) axis.axisLabel.formatter = axisFormatter(spec, about, true);
    if (about.unit === "name") {
      const rotate = axis === option.xAxis[0] ? 90 : 0;
      Object.assign(axis.axisLabel, { fontSize: 10, width: 84, overflow: "truncate", interval: 0, rotate });
    } else if (spec.z && axis !== option.xAxis[0]) {
      axis.axisLabel.interval = Math.ceil(axis.data.length / 6);
    }
    axis.axisTick = { show: false };
    axis.splitLine = { lineStyle: { color: color("divider") } };
  };
  for (const axis of option.xAxis) {
    styleAxis(axis, spec.x);
    Object.assign(axis, { nameLocation: "middle", nameGap: 28, nameTextStyle: text, splitNumber: width < 520 ? 4 : 7 });
    axis.axisLine = { onZero: false, lineStyle: { color: color("border") } };
    axis.splitLine.show = option.tooltip.trigger === "item" && !spec.z;
    // An axis that ends where the data end would label that end with an awkward number, so that label is hidden.
    const isAwkward = (/** @type {number} */ end) => Number(end.toPrecision(2)) !== end && spec.x.unit !== "year";
    if (axis.type === "value" && axis.min !== undefined && isAwkward(axis.min)) axis.axisLabel.showMinLabel = false;
    if (axis.type === "value" && axis.max !== undefined && isAwkward(axis.max)) axis.axisLabel.showMaxLabel = false;
  }
  option.yAxis.forEach((axis, panel) => {
    styleAxis(axis, spec.y[panel]);
    Object.assign(axis, { nameGap: 14, nameMoveOverlap: false, axisLine: { show: false, onZero: false } });
    axis.nameTextStyle = { ...text, align: "left", padding: [0, 0, 0, -48], fontWeight: option.yAxis.length > 1 ? 600 : 400 };
  });
  for (const grid of option.grid) grid.outerBoundsContain = "axisLabel";
  for (const series of option.series) {
    if (series.itemStyle) series.itemStyle.color = color(series.itemStyle.color ?? "blue");
    if (series.label?.show) {
      const halo = { textBorderColor: color("card"), textBorderWidth: 3 };
      Object.assign(series.label, { color: color("ink"), fontSize: 11, opacity: 1, ...halo, formatter: (point) => point.name });
      series.labelLayout = { hideOverlap: true };
    }
    // The points of a line that are links show only under the pointer.
    if (series.type === "line" && series.data?.[0]?.href) {
      Object.assign(series, { showSymbol: true, symbolSize: 14, emphasis: { itemStyle: { opacity: 1 } } });
      series.itemStyle.opacity = 0;
    }
    if (series.type === "custom") Object.assign(series, { renderItem: bandRenderer(series), clip: true });
    if (series.type === "line" && series.data?.length > 2000) series.sampling = "minmax";
    if (series.markLine) {
      series.markLine.silent = true;
      // ECharts would round a mark to two decimals, which for a rate is a whole percent.
      series.markLine.precision = 10;
      series.markLine.lineStyle.color = color(series.markLine.lineStyle.color);
      series.markLine.label = {
        ...text, color: color("ink"), position: "insideEndTop", textBorderColor: color("card"), textBorderWidth: 3,
        formatter: (mark) => mark.name,
      };
      // A vertical mark is labelled above the plot, clear of the data, unless the y axis's name is in the way.
      const { min, max } = option.xAxis[0];
      for (const mark of series.markLine.data ?? []) {
        if ("yAxis" in mark) mark.label = { position: "insideStartTop" };
        const along = (mark.xAxis - min) / (max - min);
        if (along > 0.45) mark.label = { position: "end", align: along > 0.9 ? "right" : "center" };
      }
    }
  }
  for (const zoom of option.dataZoom ?? []) {
    Object.assign(zoom, {
      height: 20, bottom: 10, left: 56, right: 22,
      showDetail: false, showDataShadow: false, brushSelect: false, borderColor: color("divider"),
    });
  }
}

/**
 * Adds the theme, the number formats and the camera to the option of a 3D surface.
 * @param {object} option
 * @param {Spec} spec
 * @param {Palette} color
 * @param {number} width
 */
function styleSurface(option, spec, color, width) {
  // 3D labels are clipped without a line height.
  const text = { color: color("muted"), fontSize: 11, lineHeight: 16 };
  const narrow = width < 420;
  for (const [axis, about] of [[option.xAxis3D, spec.x], [option.yAxis3D, spec.y[0]], [option.zAxis3D, spec.z]]) {
    const write = axisFormatter(spec, about, true);
    // The end labels of the two floor axes would collide at the corners.
    const isAtCorner = (/** @type {number} */ value) => axis !== option.zAxis3D && (value === axis.min || value === axis.max);
    if (narrow) axis.name = axis.name.split(",")[0];
    const floorSplits = narrow ? 2 : 4;
    Object.assign(axis, {
      nameGap: narrow ? 24 : 28,
      splitNumber: axis === option.zAxis3D ? 5 : floorSplits,
      nameTextStyle: { ...text, fontSize: 12 },
    });
    axis.axisLabel = { ...text, formatter: (value) => (isAtCorner(value) ? "" : write(value)) };
  }
  option.zAxis3D.name = " "; // the title and the colour scale name it, and here it would cover the ticks
  option.grid3D = {
    top: -34, boxHeight: 70,
    axisLine: { lineStyle: { color: color("border"), width: 1 } },
    splitLine: { lineStyle: { color: color("divider") } },
    axisPointer: { show: false },
    // Zooming is off, so that the mouse wheel still scrolls the page.
    viewControl: { alpha: 22, beta: 38, distance: Math.max(205, 92000 / width, Math.min(250, 118000 / width)), maxDistance: 600, zoomSensitivity: 0 },
  };
  option.series[0].wireframe = { lineStyle: { color: "rgba(255,255,255,0.22)", width: 0.6 } };
}

/**
 * Returns a complete ECharts option, without changing the spec.
 * @param {Spec} spec
 * @param {boolean} flat
 * @param {Palette} color
 * @param {number} width
 */
function themedOption(spec, flat, color, width) {
  const option = structuredClone(flat ? spec.option : spec.surface);
  (flat ? styleFlatChart : styleSurface)(option, spec, color, width);
  for (const scale of option.visualMap ?? []) {
    const write = axisFormatter(spec, spec.z, true);
    scale.min ??= 0;
    scale.max ??= 0;
    Object.assign(scale, {
      dimension: 2, orient: "horizontal", left: "center", bottom: 0, itemWidth: 10, itemHeight: 110, hoverLink: false,
      text: [write(scale.max), `${spec.z.label}   ${write(scale.min)}`], textStyle: { color: color("muted") },
    });
  }
  Object.assign(option.tooltip, {
    show: true, confine: true, transitionDuration: 0, backgroundColor: color("card"), borderColor: color("border"),
    textStyle: { color: color("ink") }, formatter: tooltipFormatter(spec, option),
  });
  delete option.color;
  return { ...option, animation: false, useUTC: true, textStyle: { fontFamily: getComputedStyle(document.body).fontFamily } };
}

const printWidth = 660;

class Chart extends HTMLElement {
  /** @type {Spec} */ #spec;
  /** @type {HTMLElement} */ #plot;
  #chart = null;
  #flat = true;
  #printing = false;
  #observer = new ResizeObserver(() => {
    if (this.#chart && !this.#printing && this.#chart.getWidth() !== this.#plot.clientWidth) this.draw();
  });

  /** The surfaces that the user has switched to a heat map, so that they stay that way when results change. */
  static #flattened = new Set();

  constructor() {
    super();
    this.addEventListener("click", (event) => this.#press(event.target.closest("button")));
  }

  async connectedCallback() {
    await load("echarts");
    this.#spec = JSON.parse(this.querySelector("script").textContent);
    this.#plot = this.querySelector(".plot");
    const toggle = this.querySelector("[data-flat]");
    if (toggle) toggle.hidden = !hasWebGL();
    await this.#show(!toggle || toggle.hidden || Chart.#flattened.has(this.#key));
    if (this.isConnected) this.#observer.observe(this.#plot);
  }

  disconnectedCallback() {
    this.#observer.disconnect();
    this.#release();
  }

  get #key() {
    return `${location.pathname} ${this.#spec.z?.label}`;
  }

  /** @param {boolean} flat */
  async #show(flat) {
    this.removeAttribute("data-drawn");
    this.querySelector("[data-flat]")?.setAttribute("aria-pressed", String(flat));
    if (!flat) await load("echartsGl");
    this.#release();
    this.#flat = flat;
    this.draw();
  }

  /** @param {HTMLButtonElement | null} button */
  #press(button) {
    if (!button || !this.#chart) return;
    const pressed = button.getAttribute("aria-pressed") !== "true";
    button.setAttribute("aria-pressed", String(pressed));
    if (!button.hasAttribute("data-flat")) return this.draw();
    Chart.#flattened[pressed ? "add" : "delete"](this.#key);
    this.#show(pressed);
  }

  /** Disposes of the chart and frees its WebGL context. Browsers allow only 16, and dispose alone does not free one. */
  #release() {
    const canvases = this.#flat ? [] : [...this.#plot.querySelectorAll("canvas")];
    this.#chart?.dispose();
    this.#chart = null;
    for (const canvas of canvases) canvas.getContext("webgl")?.getExtension("WEBGL_lose_context")?.loseContext();
  }

  draw() {
    if (!this.isConnected || !this.#plot) return;
    const flat = this.#flat || this.#printing;
    const width = this.#printing ? printWidth : this.#plot.clientWidth;
    const option = themedOption(this.#spec, flat, paletteAt(this.#plot), width);
    const hiddenSeries = [...this.querySelectorAll("[data-series][aria-pressed=false]")];
    option.legend.selected = Object.fromEntries(hiddenSeries.map((entry) => [entry.dataset.series, false]));
    const zoom = this.#chart?.getOption().dataZoom?.[0];
    if (zoom) Object.assign(option.dataZoom[0], { start: zoom.start, end: zoom.end });
    if (!this.#chart) {
      this.#chart = echarts.init(this.#plot, null, { renderer: flat ? "svg" : "canvas" });
      this.#chart.on("click", ({ data }) => data?.href && location.assign(data.href));
    }
    this.#chart.resize({ width });
    this.#chart.setOption(option, { notMerge: true });
    this.dataset.drawn = flat ? "flat" : "surface";
  }

  /**
   * Redraws the chart for printing, or for the screen again. Print uses the light theme, a fixed width, and a heat map
   * in place of a surface.
   * @param {boolean} printing
   */
  print(printing) {
    if (!this.#chart) return;
    this.#release();
    this.#printing = printing;
    this.#plot.style.colorScheme = printing ? "light" : "";
    this.draw();
  }
}

customElements.define("glide-chart", Chart);

/** @param {(chart: Chart) => void} act */
const everyChart = (act) => () => document.querySelectorAll("glide-chart[data-drawn]").forEach(act);
addEventListener("themechange", everyChart((chart) => chart.draw()));
matchMedia("(prefers-color-scheme: dark)").addEventListener("change", everyChart((chart) => chart.draw()));
addEventListener("beforeprint", everyChart((chart) => chart.print(true)));
addEventListener("afterprint", everyChart((chart) => chart.print(false)));
