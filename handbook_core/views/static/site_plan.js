// The site editor's plan and side view: what is in view, and what the pointer and the keys do there.

const ARROW_KEYS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };
const PLAN_HINTS = {
  plan: "Drag an antenna or a point, or select it and press the arrow keys. Drag the end of an antenna's line to turn it.",
  side: "Drag an antenna, a point or the foot of a mast up or down. Everything is projected onto this one plane.",
  roof: "Drag a corner to move it, or the middle of an edge to add a corner. The Delete key removes the selected corner.",
  drawing: "Click each corner of the roof in turn. Click the first corner again to finish, or press Escape to cancel.",
};

class SitePlan {
  items = [];
  maps = {};
  pictures = {};
  cameras = {};
  view = "plan";

  // `editor` is told of a selection by `select(item)`, and of edits by `change(...changes)`.
  constructor(editor) {
    this.editor = editor;
    this.title = element("p", "rfh-chart-title");
    this.viewButton = button("Side view", () => this.setView(this.isSide ? "plan" : "side"));
    const tools = element("span", "rfh-chart-tools");
    tools.append(
      this.viewButton,
      button("Fit all", () => this.fit(true)),
      button("Fit zones", () => this.fit(false)),
      Object.assign(button("+", () => this.zoom(1.5)), { ariaLabel: "Zoom in" }),
      Object.assign(button("−", () => this.zoom(1 / 1.5)), { ariaLabel: "Zoom out" }),
    );
    const head = element("div", "rfh-chart-head");
    head.append(this.title, tools);
    this.svg = svgElement("svg", { "aria-hidden": true });
    this.area = Object.assign(element("div", "rfh-plan"), { tabIndex: 0, role: "application" });
    this.area.append(this.svg);
    this.legend = element("p", "rfh-legend");
    this.hint = element("p", "rfh-plan-hint");
    this.root = element("div", "rfh-site-plan");
    this.root.append(head, this.area, this.legend, this.hint);
    this.listen();
  }

  listen() {
    const on = (type, handler) => this.area.addEventListener(type, handler.bind(this), { passive: false });
    on("pointerdown", this.press);
    on("pointermove", this.move);
    on("pointerup", this.release);
    on("pointercancel", this.cancelDrag);
    on("keydown", this.pressKey);
    // A finger on a handle drags it. Anywhere else it scrolls the page.
    on("touchstart", (event) => this.drag?.handle && event.preventDefault());
    this.resizes = new ResizeObserver(() => {
      [this.width, this.height] = [this.area.clientWidth, this.area.clientHeight];
      if (!this.drag && this.camera?.fitted !== undefined) this.fit(this.camera.fitted);
      else this.draw();
    });
    this.resizes.observe(this.area);
  }

  get isSide() {
    return this.view === "side";
  }

  get camera() {
    return this.cameras[this.view];
  }

  get picture() {
    return this.pictures[this.view];
  }

  get roof() {
    return this.items.find((item) => item.table === "roof");
  }

  get exposures() {
    return this.maps.points?.length === this.counts.point ? this.maps.points : [];
  }

  // From the site's x, y, z to metres across and up the view.
  project([x, y, z]) {
    if (!this.isSide) return [x, y];
    const { origin = [0, 0], along = [1, 0] } = this.maps.side ?? {};
    return [(x - origin[0]) * along[0] + (y - origin[1]) * along[1], z];
  }

  pixel([across, up]) {
    const { centre, scale } = this.camera;
    return [this.width / 2 + (across - centre[0]) * scale, this.height / 2 - (up - centre[1]) * scale];
  }

  place([x, y]) {
    const { centre, scale } = this.camera;
    return [centre[0] + (x - this.width / 2) / scale, centre[1] - (y - this.height / 2) / scale];
  }

  // A drag gives round numbers: no finer than about one pixel.
  get step() {
    return 10 ** Math.ceil(Math.log10(0.7 / this.camera.scale));
  }

  snapped(metres) {
    return tidyNumber(Math.round(metres / this.step) * this.step);
  }

  roofPlaces() {
    const { corners = [], height } = this.roof ?? {};
    return this.isSide && height === null ? [] : corners.map((corner) => this.project([...corner, height]));
  }

  // The ends of a deck's wires, in pairs.
  wirePlaces({ table, index, position }) {
    const isCurrent = table === "antenna" && this.maps.wires?.length === this.counts.antenna;
    return (isCurrent ? this.maps.wires[index] : []).map((ends) => ends.map((end) => this.project(end.map((metres, axis) => metres + position[axis]))));
  }

  // Where a new item goes: near the middle of the plan, and not on top of another.
  freePlace() {
    this.setView("plan");
    const others = this.items.filter((item) => item.position).map((item) => this.pixel(item.position));
    const places = [0, 1, -1, 2, -2, 3, -3].map((n) => [this.width / 2 + 35 * n, this.height * 0.7]);
    const free = places.find(([x, y]) => others.every((other) => Math.hypot(other[0] - x, other[1] - y) > 25));
    return this.place(free ?? places[0]).map((metres) => this.snapped(metres));
  }

  showItems(items, selected) {
    // The answer to an earlier edit may arrive during a drag, which goes on with the same item.
    const held = this.drag?.handle;
    if (held) held.item = sameItem(items, held.item);
    if (held && !held.item) this.drag = undefined;
    if (selected?.table !== "roof") this.corner = undefined;
    [this.items, this.selected] = [items, selected];
    this.counts = Object.fromEntries(["antenna", "point"].map((name) => [name, items.filter(({ table }) => table === name).length]));
    if (this.drag?.changes) this.dragTo(this.drag.last);
    if (!this.drag && this.camera && selected?.position && !this.isInView(selected.position)) this.fit(true);
    else this.draw();
  }

  isInView(position) {
    const [x, y] = this.pixel(this.project(position));
    return x >= 0 && x <= this.width && y >= 0 && y <= this.height;
  }

  showMaps(maps) {
    const isFirst = !this.maps.plan;
    this.maps = maps;
    this.pictures = maps.plan ? { plan: zonePicture(maps.plan), side: zonePicture(maps.side) } : {};
    const swatches = (maps.plan?.zones ?? []).map(([name, color, opacity]) => {
      const entry = element("span", "", name);
      entry.prepend(element("i", "rfh-swatch-zone"));
      Object.assign(entry.firstChild.style, { color, opacity });
      return entry;
    });
    this.legend.replaceChildren(...swatches, element("span", "", "No colour: not calculated"));
    // The view stays still after a drag, so that the item stays under the pointer.
    if (this.drag || !this.camera) this.draw();
    else if (this.camera.fitted !== undefined || isFirst) this.fit(this.camera.fitted ?? true);
    else this.draw();
  }

  forget() {
    this.cameras = {};
    this.newCorners = undefined;
  }

  setView(view) {
    if (view === this.view) return;
    this.view = view;
    this.newCorners = undefined;
    this.viewButton.textContent = this.isSide ? "Plan view" : "Side view";
    this.fit(this.camera?.fitted ?? true);
    this.editor.showButtons();
  }

  // Fits the antennas and the zones round them, and with `everything` also the roof, the masts and the points.
  fit(everything) {
    if (!this.width) return;
    const shown = this.items.filter((item) => item.position && (everything || item.table === "antenna"));
    const places = shown.flatMap((item) => [this.project(item.position), ...this.wirePlaces(item).flat()]).concat(this.picture?.overLimit ?? []);
    if (everything) {
      const masts = shown.filter((item) => typeof item.base === "number");
      places.push(...this.roofPlaces(), ...masts.map(({ position: [x, y], base }) => this.project([x, y, base])));
    }
    const spans = [0, 1].map((axis) => {
      const values = places.length ? places.map((place) => place[axis]) : [0];
      return [Math.min(...values), Math.max(...values)];
    });
    // One antenna alone has no size, so room is left to draw a roof round it.
    const least = everything && !this.roofPlaces().length ? 20 : 2;
    const [wide, high] = spans.map(([low, top]) => Math.max(top - low, least));
    const margin = Math.min(ARROW_PX + 8, this.height / 8);
    const scale = Math.min((this.width - 4 * margin) / wide, (this.height - 2 * margin) / high);
    this.cameras[this.view] = { centre: spans.map(([low, top]) => (low + top) / 2), scale, fitted: everything };
    this.draw();
  }

  zoom(factor) {
    const centre = this.selected?.position && factor > 1 ? this.project(this.selected.position) : this.camera.centre;
    this.cameras[this.view] = { centre, scale: Math.min(Math.max(this.camera.scale * factor, 1e-3), 2000) };
    this.draw();
  }

  draw() {
    if (!this.width) return;
    if (!this.camera) return this.fit(true);
    const { shapes, handles } = new SiteDrawing(this);
    this.handles = handles;
    this.svg.replaceChildren(...shapes);
    this.title.textContent = this.maps[this.view]?.title ?? (this.isSide ? "The site from the side" : "The site from above");
    const onRoof = this.selected === this.roof && this.roof?.corners.length && !this.isSide;
    this.hint.textContent = PLAN_HINTS[this.newCorners ? "drawing" : onRoof ? "roof" : this.view];
    this.area.ariaLabel = `${this.title.textContent}. The arrow keys move ${this.selected?.name ?? "the selected item"}.`;
    this.root.classList.toggle("rfh-drawing-roof", Boolean(this.newCorners));
  }

  pointer(event) {
    const { left, top } = this.svg.getBoundingClientRect();
    return [event.clientX - left, event.clientY - top];
  }

  // The nearest handle. Of several at one place, it is the one that was drawn last.
  handleAt(event) {
    const [x, y] = this.pointer(event);
    let [nearest, reach] = [undefined, event.pointerType === "touch" ? 22 : 12];
    for (const handle of this.handles) {
      const distance = Math.hypot(handle.at[0] - x, handle.at[1] - y);
      if (distance <= reach) [nearest, reach] = [handle, distance];
    }
    return nearest;
  }

  press(event) {
    if (event.button || !event.isPrimary) return;
    // First, so that a value being typed is entered for the item that it was typed for.
    this.area.focus({ preventScroll: true });
    const handle = this.newCorners ? undefined : this.handleAt(event);
    this.drag = { handle, start: this.pointer(event), centre: this.camera.centre };
    this.area.setPointerCapture(event.pointerId);
    if (!handle) return;
    this.corner = handle.kind === "corner" ? handle.number : undefined;
    this.drag.corners = handle.item.corners;
    this.editor.select(handle.item);
  }

  move(event) {
    const { drag } = this;
    if (!drag) return void this.area.classList.toggle("rfh-over-handle", Boolean(this.handleAt(event)));
    if (!event.isPrimary) return;
    drag.last = this.pointer(event);
    const [right, down] = [0, 1].map((axis) => drag.last[axis] - drag.start[axis]);
    drag.hasMoved ||= Math.hypot(right, down) > 4;
    if (!drag.hasMoved) return;
    if (drag.handle) this.dragTo(drag.last);
    else if (event.pointerType !== "touch") {
      const { scale } = this.camera;
      this.cameras[this.view] = { centre: [drag.centre[0] - right / scale, drag.centre[1] + down / scale], scale };
    }
    this.editor.showBusy();
    this.draw();
  }

  dragTo([x, y]) {
    const { handle, start, corners } = this.drag;
    const inside = [Math.min(Math.max(x, 0), this.width), Math.min(Math.max(y, 0), this.height)];
    const place = this.place([0, 1].map((axis) => handle.at[axis] + inside[axis] - start[axis]));
    const { item, kind, number } = handle;
    if (kind === "azimuth") {
      const degrees = (Math.atan2(place[0] - item.position[0], place[1] - item.position[1]) * 180) / Math.PI;
      item.azimuth = (Math.round(degrees / 5) * 5 + 360) % 360;
      this.drag.changes = [changeTo(item, "type", { key: "azimuth_deg", text: String(item.azimuth) })];
      return;
    }
    const to = place.map((metres) => this.snapped(metres));
    if (kind === "position") this.drag.changes = this.moveItem(item, to, (this.drag.together ??= this.sameMast(item)));
    else if (kind === "base") {
      item.base = to[1];
      this.drag.changes = [changeTo(item, "type", { key: "mast_base_m", text: String(item.base) })];
    } else {
      this.corner = kind === "edge" ? number + 1 : number;
      this.drag.changes = [this.outline(corners.toSpliced(this.corner, kind === "edge" ? 0 : 1, to))];
    }
  }

  // The indices of the other antennas that move with this one.
  sameMast(item) {
    return this.editor.form.movesTogether && !this.isSide ? onSameMast(this.items, item).map(({ index }) => index) : [];
  }

  moveItem(item, [across, up], together) {
    const to = this.isSide ? [null, null, up] : [across, up, null];
    const moved = this.items.filter((other) => other === item || (other.table === "antenna" && together.includes(other.index)));
    for (const each of moved) each.position = to.map((value, axis) => value ?? each.position[axis]);
    return moved.map((each) => changeTo(each, "move", { to }));
  }

  outline(corners) {
    this.roof.corners = corners;
    return changeTo(this.roof, "outline", { corners });
  }

  release(event) {
    const { drag } = this;
    if (!drag || !event.isPrimary) return;
    this.drag = undefined;
    if (drag.changes) this.commit(drag.changes);
    else if (this.newCorners && !drag.hasMoved) this.addCorner(event);
  }

  commit(changes) {
    delete this.camera.fitted;
    this.editor.change(...changes);
    this.draw();
  }

  cancelDrag() {
    const hadChanges = this.drag?.changes;
    this.drag = undefined;
    if (hadChanges) this.editor.request({ do: "describe" });
  }

  startRoof() {
    this.setView("plan");
    this.newCorners = [];
    delete this.camera.fitted;
    this.area.focus({ preventScroll: true });
    this.editor.select(this.roof);
  }

  addCorner(event) {
    const handle = this.handleAt(event);
    if (handle?.kind !== "corner") this.newCorners.push(this.place(this.pointer(event)).map((metres) => this.snapped(metres)));
    else if (this.newCorners.length > 2) return this.finishRoof();
    this.draw();
  }

  finishRoof() {
    const corners = this.newCorners;
    this.newCorners = undefined;
    if (corners.length > 2) this.commit([this.outline(corners)]);
    else if (corners.length) this.editor.say("The roof is not changed, because it needs three or more corners.");
    this.editor.select(this.roof);
  }

  pressKey(event) {
    const { selected, corner, newCorners } = this;
    const direction = ARROW_KEYS[event.key];
    const corners = corner === undefined || this.isSide ? undefined : this.roof.corners;
    const nudged = (place) => place.map((metres, axis) => tidyNumber(metres + direction[axis] * (event.shiftKey ? 1 : 0.1)));
    if (newCorners && ["Enter", "Escape"].includes(event.key)) {
      if (event.key === "Escape") this.newCorners = [];
      this.finishRoof();
    } else if (this.drag && event.key === "Escape") this.cancelDrag();
    else if (direction && selected?.position) {
      this.commit(this.moveItem(selected, nudged(this.project(selected.position)), this.sameMast(selected)));
    } else if (direction && corners?.[corner]) this.commit([this.outline(corners.with(corner, nudged(corners[corner])))]);
    else if (["Delete", "Backspace"].includes(event.key) && corners?.[corner]) {
      this.corner = undefined;
      if (corners.length > 3) this.commit([this.outline(corners.toSpliced(corner, 1))]);
      else this.editor.say("The corner is not removed, because a roof needs three or more corners.");
    } else return;
    event.preventDefault();
    event.stopPropagation();
  }
}

function changeTo({ table, index }, action, details = {}) {
  return { do: action, table, index, ...details };
}

function sameItem(items, { table, index }) {
  return items.find((item) => item.table === table && item.index === index);
}

function onSameMast(items, item) {
  const isThere = ({ position }) => position && [0, 1].every((axis) => position[axis] === item.position?.[axis]);
  return item.table === "antenna" ? items.filter((other) => other !== item && other.table === "antenna" && isThere(other)) : [];
}
