// The form of one antenna, point or other part of a site. Python lists its fields.

function option(value, label) {
  return Object.assign(element("option", "", label), { value });
}

function labelled(text, box) {
  box.id = `rfh-site-box-${Math.random().toString(36).slice(2)}`;
  const cell = element("div", "rfh-site-cell");
  cell.append(Object.assign(element("label", "", text.replace(/ (°|m)$/, "\u00a0$1")), { htmlFor: box.id }), box);
  return cell;
}

// Calls `enter` once for each new value. JupyterLab keeps the Enter key from making a "change" event.
function whenEntered(box, enter) {
  const finish = () => {
    if (!box.dataset.typing) return;
    delete box.dataset.typing;
    enter();
  };
  box.addEventListener("input", () => (box.dataset.typing = "yes"));
  box.addEventListener("change", finish);
  box.addEventListener("blur", finish);
  if (box.type === "text") box.addEventListener("keydown", (event) => event.key === "Enter" && finish());
}

// Puts Python's value in a box, unless the reader is in the middle of typing there.
function fillBox(box, value) {
  if (box !== document.activeElement || !box.dataset.typing) box.value = value;
}

// One row of the form. Several fields share it where the site has one of their keys: power, erp or eirp.
class SiteRow {
  constructor(fields, change) {
    this.change = change;
    this.fields = fields;
    const [field] = fields;
    this.field = field;
    this.root = element("div", `rfh-site-row rfh-kind-${field.kind}`);
    this.root.dataset.siteKey = field.key;
    this.error = Object.assign(element("p", "rfh-error"), { role: "alert" });
    const cells = element("div", "rfh-site-cells");
    this.boxes = (field.parts.length ? field.parts : [field.label]).map((label, part) => {
      const box = this.makeBox(field.parts.length ? part : undefined);
      cells.append(labelled(label, box));
      return box;
    });
    if (field.kind === "quantity" && fields.length > 1) cells.prepend(this.makeKeyList());
    this.error.id = `${this.boxes[0].id}-error`;
    for (const box of this.boxes) box.setAttribute("aria-describedby", this.error.id);
    this.keyName = Object.assign(element("span", "rfh-site-key"), { title: "The name of this value in the site file and in warnings" });
    const help = element("p", "rfh-help", field.help);
    help.prepend(this.keyName);
    this.root.append(cells, this.error, help);
    this.isWide = cells.children.length > 1 || Boolean(field.help) || !["number", "quantity"].includes(field.kind);
  }

  makeBox(part) {
    const { kind, empty } = this.field;
    const tag = { choice: "select", file: "select", outline: "textarea" }[kind] ?? "input";
    const box = Object.assign(element(tag, ""), { spellcheck: false, autocomplete: "off" });
    if (tag === "input") Object.assign(box, { type: "text", placeholder: empty, autocapitalize: "off" });
    if (tag === "textarea") box.rows = 5;
    whenEntered(box, () => {
      if (kind === "file") this.change("choose", { key: box.selectedOptions[0].dataset.key, file: box.value });
      else this.change("type", { key: this.field.key, part, text: box.value });
    });
    return box;
  }

  makeKeyList() {
    this.keyList = element("select", "");
    this.keyList.append(...this.fields.map(({ key, options }) => option(key, options[key])));
    this.keyList.addEventListener("change", () => {
      const { key } = this.field;
      this.useField(this.fields[this.keyList.selectedIndex]);
      this.change("rename", { key, to: this.field.key });
    });
    return labelled("Kind of power", this.keyList);
  }

  useField(field) {
    this.field = field;
    // Warnings name a value by its key, which is shown unless the label already contains it.
    this.keyName.textContent = field.label.toLowerCase().includes(field.key) ? "" : field.key;
    if (this.keyList) this.keyList.value = field.key;
  }

  show(values, problems, files) {
    this.useField(this.fields.find(({ key }) => key in values) ?? this.field);
    const { key, kind, needs, hidden_by: hiddenBy, options } = this.field;
    const value = values[key] ?? "";
    if (kind === "file") this.listFiles(files, value);
    if (kind === "choice") this.boxes[0].replaceChildren(...Object.entries({ ...options, [value]: options[value] ?? value }).map((entry) => option(...entry)));
    this.boxes.forEach((box, part) => fillBox(box, Array.isArray(value) ? value[part] : value));
    const error = problems.find((problem) => this.fields.some((field) => field.key === problem.key))?.message ?? "";
    if (this.error.textContent !== error) this.error.textContent = error;
    for (const box of this.boxes) box.setAttribute("aria-invalid", Boolean(error));
    if (error) this.root.closest("details")?.setAttribute("open", "");
    this.root.classList.toggle("rfh-wide-row", this.isWide);
    const has = (other) => other in values;
    this.root.hidden = !error && !has(key) && (!needs.every(has) || hiddenBy.some(has));
  }

  listFiles(files, named) {
    const isListed = !named || files.some(({ name }) => name === named);
    const entries = [{ name: "", key: "gain" }, ...files, ...(isListed ? [] : [{ name: named, key: this.field.key }])];
    this.boxes[0].replaceChildren(
      ...entries.map(({ name, key }) => {
        const made = option(name, name || "No file: type the gain");
        made.dataset.key = key;
        return made;
      }),
    );
  }
}

class SiteForm {
  constructor(editor) {
    this.editor = editor;
    this.root = element("div", "rfh-site-form");
    this.together = Object.assign(element("input", ""), { type: "checkbox", checked: true });
    this.togetherRow = element("label", "rfh-wide-row rfh-together", "Drag the antennas on this mast together");
    this.togetherRow.prepend(this.together);
  }

  get movesTogether() {
    return this.together.checked;
  }

  show(item, { items, fields, problems, files }) {
    const wanted = (fields[item?.table] ?? []).filter(({ key, kind }) => kind !== "toml" || key in item.values);
    // The rows stay while they can, so that the box which has the focus keeps it.
    const shape = JSON.stringify([item?.table, item?.index, wanted]);
    if (shape !== this.shape) this.makeRows(item, wanted);
    this.shape = shape;
    const own = problems.filter(({ table, number }) => table === item?.table && number === item.index);
    for (const row of this.rows) row.show(item.values, own, files);
    this.togetherRow.hidden = !item || !onSameMast(items, item).length;
    const foldedKeys = this.rows.filter((row) => row.field.advanced && !row.root.hidden).map((row) => row.field.key);
    this.more.hidden = !foldedKeys.length;
    this.more.querySelector("summary").textContent = `More values: ${foldedKeys.join(", ")}`;
  }

  makeRows(item, fields) {
    const change = (action, details) => this.editor.change(changeTo(item, action, details));
    const groups = new Map();
    for (const field of fields) groups.set(field.row || field.key, [...(groups.get(field.row || field.key) ?? []), field]);
    this.rows = [...groups.values()].map((group) => new SiteRow(group, change));
    const [main, folded] = [false, true].map((advanced) => {
      const grid = element("div", "rfh-site-grid");
      grid.append(...this.rows.filter((row) => row.field.advanced === advanced).map((row) => row.root));
      return grid;
    });
    main.querySelector('[data-site-key="position_m"]')?.after(this.togetherRow);
    this.more = element("details", "");
    this.more.append(element("summary", ""), folded);
    this.root.replaceChildren(main, this.more);
  }
}
