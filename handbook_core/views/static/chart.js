// Draws one chart with plotly, and saves it as a picture.

const CLEAR = "rgba(0,0,0,0)";
const PLOTLY_OPTIONS = { displayModeBar: false, typesetMath: false, showTips: false };
const PAUSE_MS = 120;
const PAGE_BACKGROUND = "var(--pst-color-background, var(--jp-layout-color0, #fff))";

// Whatever loads plotly.js calls this.
let plotlyHasLoaded;
const plotlyLoaded = new Promise((resolve) => (plotlyHasLoaded = resolve));

// Charts off the screen are drawn one at a time, each after a pause, so that they do not slow the one being watched.
const offScreen = {
  charts: new Set(),
  postpone() {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.drawOne(), PAUSE_MS);
  },
  async drawOne() {
    const [chart] = this.charts;
    if (!this.charts.delete(chart)) return;
    await chart.draw();
    this.postpone();
  },
};

// On a narrow screen a map needs all the width, so its margins are small and its colour bar goes above it.
// Sizes are in pixels for a 12 px font.
const NARROW_MAP = { below: 480, l: 44, r: 10, t: 8, b: 40, barAbove: 30, barBeside: 64, lowest: 180, tallest: 440 };

function hasColourBar(figure) {
  return figure.data.some((trace) => trace.colorbar);
}

function isNarrowMap(figure, { width }) {
  return Boolean(figure.aspect) && width > 0 && width < NARROW_MAP.below;
}

function narrowMapMargins(figure, { font }) {
  const scale = font.size / 12;
  const { l, r, t, b, barAbove } = NARROW_MAP;
  return { l: l * scale, r: r * scale, t: (t + hasColourBar(figure) * barAbove) * scale, b: b * scale };
}

// Changes the layout, and returns the traces to draw.
function fitNarrowMap(figure, look, layout) {
  const { l, r, t, b } = (layout.margin = narrowMapMargins(figure, look));
  for (const axis of [layout.xaxis, layout.yaxis]) Object.assign(axis, { ticks: "", title: { ...axis.title, standoff: 4 } });
  const [width, height] = [look.width - l - r, look.height - t - b];
  const scale = look.font.size / 12;
  layout.margin.t = NARROW_MAP.t * scale;
  // In a low frame, a bar above the map would take more from it than a bar beside it.
  const isLow = height / figure.aspect < width - NARROW_MAP.barBeside * scale;
  if (isLow || !hasColourBar(figure)) return figure.data;
  // The bar is inside the plot's area, because plotly would give it twice the room that it needs in the margin.
  Object.assign(layout.yaxis, { domain: [0, height / (height + t - layout.margin.t)], constraintoward: "top" });
  const above = { orientation: "h", y: 1, yanchor: "top", len: 0.96, xpad: 0, ypad: 0, thickness: 9, outlinewidth: 0, nticks: 6, tickangle: 0 };
  return figure.data.map((trace) => (trace.colorbar ? { ...trace, colorbar: { ...trace.colorbar, ...above } } : trace));
}

class ChartView {
  constructor(parent) {
    this.title = element("p", "rfh-chart-title");
    this.legend = element("p", "rfh-legend");
    this.plot = element("div", "rfh-plot");
    this.plot.setAttribute("role", "img");
    this.tools = element("span", "rfh-chart-tools");
    this.tools.append(button("Picture", () => this.savePicture()));
    const head = element("div", "rfh-chart-head");
    head.append(this.title, this.tools);
    this.root = element("div", "rfh-chart");
    this.root.append(head, this.plot, this.legend);
    parent.append(this.root);

    this.refresh = () => this.measure() && this.invalidate();
    this.resizes = new ResizeObserver(this.refresh);
    this.resizes.observe(this.plot);
    this.sightings = new IntersectionObserver((entries) => {
      this.inView = entries.at(-1).isIntersecting;
      if (this.inView) this.draw();
    });
    this.sightings.observe(this.plot);
    this.themes = new MutationObserver(() => requestAnimationFrame(this.refresh));
    this.themes.observe(document.documentElement, { attributeFilter: ["data-theme"] });
    this.themes.observe(document.body, { attributeFilter: ["data-jp-theme-name"] });
    this.printing = () => {
      this.refresh();
      this.draw();
    };
    matchMedia("print").addEventListener("change", this.printing);
    plotlyLoaded.then(() => this.invalidate());
  }

  // Reading sizes and styles forces a layout, so it is done when they change and not on every draw.
  measure() {
    const { color, fontFamily, fontSize } = getComputedStyle(this.plot);
    const before = JSON.stringify(this.look);
    this.look = {
      width: this.plot.clientWidth,
      height: this.plot.clientHeight,
      font: { color, family: fontFamily, size: parseFloat(fontSize) },
    };
    return JSON.stringify(this.look) !== before;
  }

  show(figure) {
    if (figure.title !== this.figure?.title) {
      this.title.innerHTML = figure.title_html;
      this.plot.setAttribute("aria-label", `Chart: ${figure.title}`);
    }
    if (figure.legend !== this.figure?.legend) this.legend.innerHTML = figure.legend;
    if (figure.min_height !== this.figure?.min_height) {
      this.plot.style.setProperty("--rfh-height-needed", `${figure.min_height}px`);
    }
    this.figure = figure;
    return this.invalidate();
  }

  async invalidate() {
    if (this.figure && this.look) this.fitHeight();
    this.outdated = true;
    if (this.inView) await this.draw();
    else offScreen.charts.add(this);
    offScreen.postpone();
  }

  draw() {
    if (!this.outdated || !window.Plotly || !this.figure || !this.plot.isConnected) return undefined;
    if (!this.look) this.measure();
    if (!this.look.width) return undefined;
    this.outdated = false;
    const { figure } = this;
    const layout = {
      ...structuredClone(figure.layout),
      ...structuredClone(this.look),
      paper_bgcolor: CLEAR,
      plot_bgcolor: CLEAR,
      showlegend: false,
      hovermode: "closest",
      // On a touch screen a drag has to scroll the page.
      dragmode: matchMedia("(pointer: coarse)").matches ? false : "zoom",
    };
    const scale = this.look.font.size / 12;
    for (const side of ["l", "r", "b"]) layout.margin[side] *= scale;
    const data = isNarrowMap(figure, this.look) ? fitNarrowMap(figure, this.look, layout) : figure.data;
    // plotly leaves parts of a colour bar behind when it turns it.
    const orientation = data.find((trace) => trace.colorbar)?.colorbar.orientation;
    if (orientation !== this.barOrientation) Plotly.purge(this.plot);
    this.barOrientation = orientation;
    this.labels = figure.labels;
    const isNew = !this.plot.on;
    const drawing = Plotly.react(this.plot, data, layout, PLOTLY_OPTIONS);
    // These also come while the reader zooms or drags an axis.
    for (const event of isNew ? ["plotly_afterplot", "plotly_relayouting"] : []) {
      this.plot.on(event, () => finishPlot(this.plot, this.labels, PAGE_BACKGROUND));
    }
    return drawing;
  }

  // A narrow map is as high as its shape needs. The first chart shares the screen with the controls, so it cannot grow.
  fitHeight() {
    let height = "";
    if (isNarrowMap(this.figure, this.look)) {
      const { l, r, t, b } = narrowMapMargins(this.figure, this.look);
      // plotly leaves up to a tenth of the height round the marks.
      const needed = (this.look.width - l - r) * this.figure.aspect * 1.1 + t + b;
      height = `${Math.round(Math.max(NARROW_MAP.lowest, Math.min(needed, NARROW_MAP.tallest)))}px`;
    }
    const property = this.root.closest(".rfh-first-chart") ? "maxHeight" : "height";
    if (height === this.plot.style[property]) return;
    // An observer reports an error if its own callback resizes what it watches.
    this.resizes.unobserve(this.plot);
    requestAnimationFrame(() => this.plot.isConnected && this.resizes.observe(this.plot));
    this.plot.style[property] = height;
    this.measure();
  }

  // Plotly.toImage would draw the figure again, without the labels.
  async picture() {
    await plotlyLoaded;
    const { figure } = this;
    const [width, height] = [900, 540];
    const layout = {
      ...structuredClone(figure.layout),
      width,
      height,
      title: { text: escapedText(figure.title), x: 0.02 },
      font: { color: "#222", size: 14 },
      showlegend: true,
      legend: { orientation: "h", y: -0.18, itemwidth: 40 },
      margin: { l: 85, r: 30, t: 50, b: 60 },
    };
    const plot = document.body.appendChild(element("div", ""));
    plot.style.cssText = "position: fixed; top: 0; left: -5000px";
    const image = new Image();
    try {
      await Plotly.newPlot(plot, figure.data, layout, { ...PLOTLY_OPTIONS, staticPlot: true });
      finishPlot(plot, figure.labels, "#fff");
      image.src = `data:image/svg+xml,${encodeURIComponent(Plotly.Snapshot.toSVG(plot))}`;
    } finally {
      Plotly.purge(plot);
      plot.remove();
    }
    await image.decode();
    const canvas = Object.assign(document.createElement("canvas"), { width: 2 * width, height: 2 * height });
    canvas.getContext("2d").drawImage(image, 0, 0, canvas.width, canvas.height);
    return canvas.toDataURL("image/png");
  }

  async savePicture() {
    saveAs(`${this.figure.title.toLowerCase().replace(/\W+/g, "-")}.png`, await this.picture());
  }

  remove() {
    this.resizes.disconnect();
    this.sightings.disconnect();
    this.themes.disconnect();
    matchMedia("print").removeEventListener("change", this.printing);
    window.Plotly?.purge(this.plot);
    this.root.remove();
  }
}
