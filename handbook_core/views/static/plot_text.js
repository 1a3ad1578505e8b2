// The text inside a plot that plotly has drawn: tick numbers and labels. It reads plotly's computed layout.

// plotly writes "50MHz", leaves the unit off the ticks between decades, and takes no function to format a tick.
function writeTickUnits(plot) {
  for (const name of ["x", "y"]) {
    const unit = plot.layout[`${name}axis`].ticksuffix;
    if (!unit) continue;
    const unspaced = new RegExp(`^([−\\d.]+)([a-zµμ]??)(?:${unit})?$`, "i");
    for (const tick of plot.querySelectorAll(`.${name}tick text`)) {
      if (unspaced.test(tick.textContent)) tick.textContent = tick.textContent.replace(unspaced, `$1 $2${unit}`);
    }
  }
}

// A canvas measures text without forcing a layout of the page.
const measuringContext = document.createElement("canvas").getContext("2d");

function textWidth(text, { size, family }) {
  measuringContext.font = `${size}px ${family}`;
  return measuringContext.measureText(text).width;
}

// Shows every second number on the x axis, or every third, if they would touch. The grid keeps all its lines.
function thinTicks(plot) {
  const { xaxis, font } = plot._fullLayout;
  if (xaxis.tickmode === "array") return;
  const ticks = [...plot.querySelectorAll(".xtick text")].map((node) => ({
    node,
    x: xaxis.l2p(node.__data__.x),
    width: textWidth(node.textContent, font),
  }));
  ticks.sort((one, other) => one.x - other.x);
  const find = (pattern) => ticks.findIndex(({ node }) => pattern.test(node.textContent));
  const roundest = [find(/^0( |$)/), find(/^(0\.0*)?10*( |$)/), 0].find((index) => index >= 0);
  const touches = (tick, index, all) => index && tick.x - all[index - 1].x < (tick.width + all[index - 1].width) / 2 + font.size * 0.7;
  let shown = ticks;
  // Of ticks at 1, 2 and 5, those at the powers of ten are kept.
  const stride = xaxis.dtick === "D2" && ticks.length >= 6 ? 3 : 1;
  for (let step = stride; shown.some(touches); step += stride) shown = ticks.filter((_, index) => (index - roundest) % step === 0);
  for (const tick of ticks) tick.node.style.visibility = shown.includes(tick) ? "" : "hidden";
}

// Which trace, rule or label covers each small square of a plot. Boxes are in pixels from the plot's top left corner.
class InkGrid {
  static CELL_PX = 2;
  static SEVERAL = -1;
  static TEXT = -2;

  constructor(width, height) {
    Object.assign(this, { width, height, columns: Math.ceil(width / InkGrid.CELL_PX) + 1 });
    this.cells = new Int16Array(this.columns * (Math.ceil(height / InkGrid.CELL_PX) + 1));
  }

  // Visits the cells of a box until `visit` returns true, and says whether it did.
  eachCell({ x, y, width, height }, margin, visit) {
    const cell = (pixels) => Math.floor(pixels / InkGrid.CELL_PX);
    const [left, right] = [cell(Math.max(x - margin, 0)), cell(Math.min(x + width + margin, this.width))];
    const bottom = cell(Math.min(y + height + margin, this.height));
    for (let row = cell(Math.max(y - margin, 0)); row <= bottom; row++) {
      for (let column = left; column <= right; column++) if (visit(row * this.columns + column) === true) return true;
    }
    return false;
  }

  cover(index, owner) {
    this.cells[index] = this.cells[index] && this.cells[index] !== owner && owner !== InkGrid.TEXT ? InkGrid.SEVERAL : owner;
  }

  addBox(box, owner) {
    this.eachCell(box, 0, (index) => this.cover(index, owner));
  }

  // Returns points on the part of the line that is inside the plot, at most a cell apart.
  addLine(xs, ys, owner) {
    const path = [];
    for (let index = 1; index < xs.length; index++) {
      const [x, y] = [xs[index - 1], ys[index - 1]];
      const [dx, dy] = [xs[index] - x || 1e-9, ys[index] - y || 1e-9];
      if (!Number.isFinite(x + y + xs[index] + ys[index])) continue;
      const [left, right, top, bottom] = [-x / dx, (this.width - x) / dx, -y / dy, (this.height - y) / dy];
      const leaves = Math.min(1, Math.max(left, right), Math.max(top, bottom));
      const step = InkGrid.CELL_PX / Math.hypot(dx, dy);
      for (let part = Math.max(0, Math.min(left, right), Math.min(top, bottom)); part <= leaves; part += step) {
        const point = { x: x + part * dx, y: y + part * dy };
        this.cover(Math.trunc(point.y / InkGrid.CELL_PX) * this.columns + Math.trunc(point.x / InkGrid.CELL_PX), owner);
        path.push(point);
      }
    }
    return path;
  }

  isEmpty(box) {
    return !this.eachCell(box, 0, (index) => this.cells[index] !== 0);
  }

  // How much a label in this box would cover. Covering other text is much worse than covering a line.
  covered(box) {
    let total = 0;
    this.eachCell(box, 0, (index) => (total += this.cells[index] === InkGrid.TEXT ? 20 : this.cells[index] ? 1 : 0));
    return total;
  }

  // Next to another line, a label would seem to belong to that line.
  hasNeighbour(box, owner, margin) {
    return this.eachCell(box, margin, (index) => this.cells[index] !== 0 && this.cells[index] !== owner);
  }
}

// The sides of a point on which a label may be, in order of preference, as steps to the right and down.
const SIDES = [[0, -1], [1, -1], [-1, -1], [1, 0], [-1, 0], [0, 1], [1, 1], [-1, 1]];
const CORNERS = SIDES.filter(([right, down]) => right && down);
const PLACES_ALONG_A_LINE = [0.7, 0.5, 0.85, 0.3, 0.6, 0.4, 0.17, 0.92, 0.07, 0.77, 0.24];

function nearestIn({ x, y, width, height }, point) {
  return { x: Math.max(x, Math.min(point.x, x + width)), y: Math.max(y, Math.min(point.y, y + height)) };
}

// Writes the labels of rules, points and lines into a plot that plotly has drawn, each where it covers the least.
class PlotLabels {
  constructor(plot, background) {
    const { xaxis, yaxis, font } = plot._fullLayout;
    Object.assign(this, { xaxis, yaxis, font, background, data: plot.data, lineHeight: font.size * 1.15 });
    this.ink = new InkGrid(xaxis._length, yaxis._length);
    // An owner in the grid is a trace's index plus one. The shapes follow the traces.
    this.paths = this.data.map((trace, index) => this.addTrace(trace, index + 1));
    this.rules = (plot.layout.shapes ?? []).map((shape, index) =>
      shape.type === "line" ? this.addRule(shape, this.data.length + index + 1) : this.addBand(shape),
    );
    this.markup = "";
  }

  static write(plot, labels, background) {
    plot.querySelector(".rfh-plot-labels")?.remove();
    if (!labels.length) return;
    const writer = new PlotLabels(plot, background);
    // Those with the fewest possible places choose first.
    for (const kind of ["note", "caption", "rule", "line"]) {
      for (const label of labels) if (label.kind === kind) writer.add(label);
    }
    const { xaxis, yaxis, font, markup } = writer;
    const svg = plot.querySelector(".main-svg");
    svg.insertAdjacentHTML("beforeend", `<g class="rfh-plot-labels" transform="translate(${xaxis._offset} ${yaxis._offset})">${markup}</g>`);
    const style = { fontFamily: font.family, fontSize: `${font.size}px`, fill: font.color, textAnchor: "middle", pointerEvents: "none" };
    Object.assign(svg.lastChild.style, style);
  }

  // Returns the points that its labels may be beside.
  addTrace(trace, owner) {
    const [xs, ys] = [trace.x.map((x) => this.xaxis.d2p(x) ?? NaN), trace.y.map((y) => this.yaxis.d2p(y) ?? NaN)];
    const around = (x, y, width, height) => this.ink.addBox({ x: x - width / 2, y: y - height / 2, width, height }, owner);
    if (trace.mode === "lines") return this.ink.addLine(xs, ys, owner);
    if (trace.mode === "markers") xs.forEach((x, index) => around(x, ys[index], trace.marker.size - 2, trace.marker.size - 2));
    if (trace.type === "bar") {
      const [start, thickness] = [this.xaxis.type === "log" ? 0 : this.xaxis.d2p(0), 0.8 * Math.abs(this.yaxis.l2p(1) - this.yaxis.l2p(0))];
      xs.forEach((x, index) => around((x + start) / 2, ys[index], Math.abs(x - start), thickness));
    }
    if (trace.colorbar) this.hasColourScale = true;
    else if (trace.type === "heatmap") {
      // The first zone is the map's background.
      const [width, height] = [Math.abs(xs[1] - xs[0]), Math.abs(ys[1] - ys[0])];
      trace.z.forEach((row, j) => row.forEach((zone, i) => zone && around(xs[i], ys[j], width, height)));
    }
    return xs.map((x, index) => ({ x, y: ys[index] }));
  }

  // Text can be read on a wide band, but a narrow one crosses it as a line does.
  addBand({ x0, x1 }) {
    const x = this.xaxis.d2p(x0);
    const width = this.xaxis.d2p(x1) - x;
    if (width < 6) this.ink.addBox({ x, y: 0, width, height: this.ink.height }, InkGrid.SEVERAL);
  }

  addRule(shape, owner) {
    const upright = shape.yref === "paper";
    const at = upright ? this.xaxis.d2p(shape.x0) : this.yaxis.d2p(shape.y0);
    const ends = upright ? [[at, at], [0, this.ink.height]] : [[0, this.ink.width], [at, at]];
    const inView = at >= -1 && at <= (upright ? this.ink.width : this.ink.height) + 1;
    this.ink.addLine(...ends, owner);
    return inView && { upright, at, owner };
  }

  // The box on one side of a point. A turned label reads upwards.
  beside(point, [right, down], gap, size, turned = false) {
    const [width, height] = turned ? [size.height, size.width] : [size.width, size.height];
    return { x: point.x + right * gap + ((right - 1) * width) / 2, y: point.y + down * gap + ((down - 1) * height) / 2, width, height, turned };
  }

  placesForRule({ upright, at }, size) {
    const along = (length, extent) => Array.from({ length: 17 }, (_, step) => 3 + extent / 2 + ((length - extent - 6) * step) / 16);
    if (!upright) {
      const xs = along(this.ink.width, size.width).reverse();
      return [-1, 1].flatMap((down) => xs.map((x) => this.beside({ x, y: at }, [0, down], 4, size)));
    }
    return [true, false].flatMap((turned) =>
      along(this.ink.height, turned ? size.width : size.height).flatMap((y) =>
        [-1, 1].map((right) => this.beside({ x: at, y }, [right, 0], 4, size, turned)),
      ),
    );
  }

  placesForPoint({ kind, trace, point: index }, size) {
    const point = this.paths[trace][index];
    if (!this.contains({ ...point, width: 0, height: 0 })) return [];
    const ring = (gap, turned) => SIDES.map((side) => this.beside(point, side, side[0] && side[1] ? gap * 0.85 : gap, size, turned));
    if (kind === "note") return [this.beside(point, [0, 0], 0, size), ...ring(0), ...ring(7)];
    // A thin line joins a caption to its point when it has to be further away.
    const distant = [18, 32, 48].flatMap((gap) => ring(gap)).map((box) => ({ ...box, point }));
    const distance = (from, box) => Math.hypot(nearestIn(box, from).x - from.x, nearestIn(box, from).y - from.y);
    const isNearest = (box) => !this.paths[trace].some((other) => distance(other, box) < distance(point, box) - 1);
    return [...ring(7).filter(isNearest), ...distant, ...ring(7, true).filter(isNearest)];
  }

  placesForLine(path, size) {
    const points = path.length ? PLACES_ALONG_A_LINE.map((part) => path[Math.floor(part * path.length)]) : [];
    return points.flatMap((point) => CORNERS.map((side) => this.beside(point, side, 4, size)));
  }

  contains({ x, y, width, height }) {
    return x >= -1 && y >= -1 && x + width <= this.ink.width + 1 && y + height <= this.ink.height + 1;
  }

  choosePlace(label, size) {
    const isClear = (box, owner, margin = 7) =>
      this.contains(box) && this.ink.isEmpty(box) && !(owner && this.ink.hasNeighbour(box, owner, margin));
    // The legend names every line, so a line's name is left out where it has no room.
    if (label.kind === "line") {
      return this.placesForLine(this.paths[label.trace], size).find((box) => isClear(box, label.trace + 1, 1.5 * this.lineHeight));
    }
    const rule = this.rules[label.shape];
    const places = label.kind === "rule" ? (rule ? this.placesForRule(rule, size) : []) : this.placesForPoint(label, size);
    const clear = (rule && places.find((box) => isClear(box, rule.owner))) || places.find((box) => isClear(box));
    if (clear) return clear;
    // The edge of the plot must not cut a label: "0.112 m" would read as "112 m".
    const inside = places.map((box) => ({
      ...box,
      x: Math.max(0, Math.min(box.x, this.ink.width - box.width)),
      y: Math.max(0, Math.min(box.y, this.ink.height - box.height)),
    }));
    const costs = inside.map((box) => this.ink.covered(box));
    return inside[costs.indexOf(Math.min(...costs))];
  }

  add(label) {
    const lines = label.text.split("\n");
    const size = { width: Math.max(...lines.map((line) => textWidth(line, this.font))), height: lines.length * this.lineHeight };
    const box = this.choosePlace(label, size);
    if (!box) return;
    const { x, y, width, height, point } = box;
    if (this.hasColourScale || !this.ink.isEmpty(box)) {
      // Translucent, so that what is behind the label can still be followed.
      this.markup += `<rect x="${x - 1}" y="${y}" width="${width + 2}" height="${height}" rx="2" opacity="0.8" style="fill: ${this.background}"/>`;
    }
    if (point) {
      const end = nearestIn(box, point);
      this.ink.addLine([point.x, end.x], [point.y, end.y], InkGrid.SEVERAL);
      this.markup += `<path d="M${point.x} ${point.y}L${end.x} ${end.y}" stroke="${this.font.color}" stroke-width="0.6"/>`;
    }
    const transform = `translate(${x + width / 2} ${y + height / 2}) rotate(${box.turned ? -90 : 0})`;
    lines.forEach((line, index) => {
      const baseline = (index - (lines.length - 1) / 2) * this.lineHeight + 0.35 * this.font.size;
      this.markup += `<text transform="${transform}" y="${baseline}">${escapedText(line)}</text>`;
    });
    this.ink.addBox({ x: x - 2, y, width: width + 4, height }, InkGrid.TEXT);
  }
}

function finishPlot(plot, labels, background) {
  // A chart may be removed before plotly has finished it.
  if (!plot._fullLayout) return;
  writeTickUnits(plot);
  thinTicks(plot);
  PlotLabels.write(plot, labels, background);
}
