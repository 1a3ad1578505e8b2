// The site editor, for the book and for JupyterLab. It holds the reader's files, the site's text and their history.

// JupyterLab's connection to its kernel takes no more than 10 MB at once.
const MOST_SITE_BYTES = 8e6;
const DRAFT_KEY = "rf-handbook-unsaved-site";

// A state is `{files, text}`, where an empty text means that the site is as it was opened.
// `host.edit(state, edit)` resolves to Python's answer. `host.calculate()` resolves when the result is on show,
// and `host.clear()` removes the result.
class SiteEditor {
  past = [];
  future = [];
  queue = Promise.resolve();
  pending = 0;
  calculating = 0;
  // Counts the edits after which an index may mean another item.
  numbering = 0;
  chosen = { table: "antenna", index: 0 };

  constructor(root, calculator, host, { files, text, form }) {
    Object.assign(this, { root, calculator, host, state: { files, text }, savedTexts: new Set(["", text]) });
    calculator.classList.add("rfh-has-editor");
    this.plan = new SitePlan(this);
    this.form = new SiteForm(this);
    this.notice = Object.assign(element("p", "rfh-site-notice"), { role: "status" });
    this.plan.root.append(this.notice);
    this.makeControls();
    this.listen();
    this.described = form;
    this.show();
    this.offerDraft();
  }

  makeControls() {
    const row = (...parts) => {
      const made = element("div", "rfh-site-buttons");
      made.append(...parts);
      return made;
    };
    const onSite = (label, action) => button(label, () => this.described.items.length && action());
    const add = (table) => this.change(changeTo({ table, index: null }, "add", { at: this.plan.freePlace() }));
    this.picker = Object.assign(element("input", ""), { type: "file", multiple: true, hidden: true });
    this.buttons = {
      open: button("Open files", () => this.picker.click()),
      undo: button("Undo", () => this.travel(this.past, this.future)),
      redo: button("Redo", () => this.travel(this.future, this.past)),
      roof: onSite("Draw roof", () => (this.plan.newCorners ? this.plan.finishRoof() : this.plan.startRoof())),
      duplicate: onSite("Duplicate", () => this.change(changeTo(this.selected, "duplicate"))),
      remove: onSite("Remove", () => this.change(changeTo(this.selected, "remove"))),
    };
    const { open, undo, redo, roof, duplicate, remove } = this.buttons;
    this.fileNames = element("p", "rfh-site-files");
    this.list = Object.assign(element("select", ""), { ariaLabel: "Part of the site to edit" });
    this.otherProblems = Object.assign(element("div", "rfh-site-problems"), { role: "alert" });
    this.source = Object.assign(element("textarea", ""), { rows: 8, spellcheck: false, wrap: "off", ariaLabel: "The site file as text" });
    this.sourceFold = element("details", "rfh-site-source");
    this.sourceFold.append(element("summary", "", "Edit the site file as text"), this.source, element("p", "rfh-help", "The text is used when you leave the box."));
    this.parts = element("div", "");
    this.parts.append(
      row(onSite("Add antenna", () => add("antenna")), onSite("Add point", () => add("point")), roof),
      row(this.list, duplicate, remove),
    );
    this.root.append(
      this.picker,
      row(open, button("New site", () => this.request({ do: "empty" })), button("Sample", () => this.request({ do: "sample" }))),
      row(button("Save site", () => this.save()), undo, redo),
      this.fileNames,
      this.parts,
      this.otherProblems,
      this.form.root,
      this.sourceFold,
    );
  }

  listen() {
    this.picker.addEventListener("change", () => {
      this.open([...this.picker.files]);
      this.picker.value = "";
    });
    this.list.addEventListener("change", () => this.select(this.described.items[this.list.value]));
    whenEntered(this.source, () => this.request({ do: "text", text: this.source.value }));
    this.root.addEventListener("input", () => this.showBusy());
    // A report that is asked for during an edit must describe the edited site, so its button waits.
    const postpone = (event) => {
      if (!this.isBusy || !event.target.matches(".rfh-needs-python")) return;
      event.stopPropagation();
      this.postponedButton = event.target;
    };
    this.calculator.addEventListener("click", postpone, { capture: true });
    for (const part of [this.root, this.plan.root]) {
      part.dataset.lmSuppressShortcuts = "true";
      part.addEventListener("keydown", (event) => {
        // JupyterLab would take Enter and the arrow keys for its notebook.
        if (event.key === "Enter" || event.key in ARROW_KEYS) event.stopPropagation();
        const key = (event.ctrlKey || event.metaKey) && event.key.toLowerCase();
        // A box that is being typed in has its own undo.
        if (!["z", "y"].includes(key) || event.target.dataset.typing) return;
        event.preventDefault();
        this.buttons[key === "y" || event.shiftKey ? "redo" : "undo"].click();
      });
    }
  }

  get selected() {
    return sameItem(this.described.items, this.chosen);
  }

  get isBusy() {
    return Boolean(this.pending || this.calculating);
  }

  get isUnsaved() {
    return !this.savedTexts.has(this.state.text);
  }

  // The first problem in the form's own words, for the line over the result.
  get problem() {
    const [first] = this.described.problems;
    return first && `${this.whereIs(first)}${first.message}`;
  }

  itemWith({ table, number }) {
    return sameItem(this.described.items, { table, index: number });
  }

  whereIs(problem) {
    const item = problem.table || problem.key ? this.itemWith(problem) : undefined;
    const field = this.described.fields[problem.table].find(({ key }) => key === problem.key);
    return item ? `${item.name}${field ? `, “${field.label}”` : ""}: ` : "";
  }

  select(item) {
    this.chosen = item;
    this.showItem();
  }

  say(text) {
    this.notice.textContent = text;
  }

  change(...changes) {
    const { shownNumbering } = this;
    this.enqueue(async () => {
      if (shownNumbering !== this.numbering) return this.say("Your last change was not made, because the site had just changed. Make it again.");
      await this.apply({ do: "change", changes });
      const [{ do: action, table }] = changes;
      const count = this.described.items.filter((item) => item.table === table).length;
      if (["add", "duplicate", "remove"].includes(action) && table !== "roof") this.chosen = { table, index: count - 1 };
      if (action === "remove") this.numbering++;
    });
  }

  request(edit, state) {
    this.enqueue(() => this.apply(edit, state));
  }

  open(chosen) {
    if (!chosen.length) return;
    this.enqueue(async () => {
      const { files, text } = this.state;
      const bytes = [...chosen.map((file) => file.size), ...files.map((file) => file.data.byteLength)].reduce((sum, size) => sum + size);
      if (bytes > MOST_SITE_BYTES) {
        return this.say(`Nothing is opened: a site's files may be ${MOST_SITE_BYTES / 1e6} MB in total. Choose only the site, its patterns and its decks.`);
      }
      const read = await Promise.all(chosen.map(async (file) => ({ name: file.name, data: new Uint8Array(await file.arrayBuffer()) })));
      await this.apply({ do: "open", count: read.length }, { files: [...files, ...read], text });
    });
  }

  // Edits are made one after another, and the result is calculated when the last is done.
  enqueue(step) {
    this.pending++;
    this.showBusy();
    this.queue = this.queue
      .then(step)
      .catch((error) => this.say(`The change was not made: ${error.message.replace(/\.$/, "")}.`))
      .then(() => void (--this.pending || this.finish()));
  }

  async finish() {
    this.show();
    this.keepDraft();
    this.calculating++;
    await this.host.calculate();
    this.calculating--;
    this.showBusy();
    if (this.isBusy) return;
    if (this.postponedButton?.isConnected && !this.calculator.matches(".rfh-stale")) this.postponedButton.click();
    this.postponedButton = undefined;
  }

  async apply(edit, state = this.state) {
    const [before, wasUnsaved] = [this.state, this.isUnsaved];
    const { text, kept, form, notice, replaced } = await this.host.edit(state, edit.do === "restore" ? { do: "describe" } : edit);
    const files = kept.map((index) => state.files[index]);
    const hasSameFiles = files.length === before.files.length && files.every((file, index) => file === before.files[index]);
    // A worker gets each list of files once, so a list that it must get again is a new one.
    this.state = { files: hasSameFiles && state === before ? before.files : files, text };
    this.described = form;
    const isAnother = replaced || edit.do === "restore";
    if (edit.do === "empty") this.savedTexts.add(text);
    if (!hasSameFiles || text !== before.text) {
      this.past.push({ ...before, chosen: this.chosen, isAnother });
      this.future.length = 0;
    }
    if (isAnother || edit.do === "text") this.numbering++;
    if (isAnother) this.startAfresh();
    this.say(`${notice} ${isAnother && wasUnsaved ? "The site that you were editing was not saved. Undo brings it back." : ""}`.trim());
  }

  // Takes a state that was edited and calculated elsewhere.
  follow({ files, text, form }) {
    if (this.isBusy) return;
    [this.state, this.described] = [{ files, text }, form];
    this.past.length = this.future.length = 0;
    this.numbering++;
    this.show();
  }

  startAfresh() {
    this.chosen = { table: "antenna", index: 0 };
    this.plan.forget();
    this.host.clear();
  }

  travel(from, to) {
    this.enqueue(async () => {
      if (!from.length) return;
      const { files, text, chosen, isAnother } = from.at(-1);
      const state = { files: [...files], text };
      this.described = (await this.host.edit(state, { do: "describe" })).form;
      from.pop();
      to.push({ ...this.state, chosen: this.chosen, isAnother });
      this.state = state;
      this.numbering++;
      if (isAnother) this.startAfresh();
      this.chosen = chosen;
      this.say("");
    });
  }

  async save() {
    await this.queue;
    const { files, text } = this.state;
    const { name, problems } = this.described;
    saveText(name, text || (files.find((file) => file.name === name)?.data ?? this.described.text));
    this.savedTexts.add(text);
    this.keepDraft();
    this.showButtons();
    const advice = problems.length ? "It still has an error." : "Keep it in one folder with any pattern files and decks that it names.";
    this.say(`${name} is saved with your downloads. ${advice}`);
  }

  // Running the cell again, or loading the page again, makes a new editor. The tab remembers what was not saved.
  keepDraft() {
    try {
      if (this.isUnsaved) sessionStorage.setItem(DRAFT_KEY, this.state.text);
      else if (this.savedTexts.has(sessionStorage.getItem(DRAFT_KEY))) sessionStorage.removeItem(DRAFT_KEY);
    } catch {
      // The browser keeps no site data. It still asks before the page is left.
    }
  }

  offerDraft() {
    let text;
    try {
      text = sessionStorage.getItem(DRAFT_KEY);
    } catch {
      return;
    }
    // After the page is loaded again, JupyterLab's kernel still has the text, and it is still not saved.
    if (text && text === this.state.text) this.savedTexts.delete(text);
    else if (text) {
      this.say("You edited a site in this tab and did not save it. ");
      this.notice.append(button("Restore it", () => this.request({ do: "restore" }, { files: [...this.state.files], text })));
    }
    this.showButtons();
  }

  // Without `maps`, the last ones stay. `error` is why a site that could be read could not be calculated.
  showResult(maps, error = "") {
    if (maps) this.plan.showMaps(maps);
    this.calculationError = error;
    if (!this.pending) this.showProblems();
  }

  showBusy() {
    const unfinishedEdit = this.plan.drag?.changes || this.root.querySelector("[data-typing]");
    this.calculator.classList.toggle("rfh-editing", this.isBusy || Boolean(unfinishedEdit));
  }

  show() {
    const { items, text } = this.described;
    this.shownNumbering = this.numbering;
    this.calculationError = "";
    // The plan moves its own copies, so that an item returns to its place if the edit fails.
    this.planItems = structuredClone(items);
    if (!this.selected && items.length) [this.chosen] = items;
    const groups = { antenna: "Antennas", point: "Points" };
    this.list.replaceChildren(
      ...["Antennas", "Points", "Site"].map((label) => {
        const group = Object.assign(element("optgroup", ""), { label });
        items.forEach((item, number) => (groups[item.table] ?? "Site") === label && group.append(option(number, item.name)));
        return group;
      }),
    );
    this.parts.hidden = !items.length;
    if (!items.length) this.sourceFold.open = true;
    fillBox(this.source, text);
    this.showItem();
  }

  showItem() {
    const { selected, described } = this;
    this.list.value = described.items.indexOf(selected);
    this.form.show(selected, described);
    this.plan.showItems(this.planItems, sameItem(this.planItems, this.chosen));
    this.showProblems();
    this.showButtons();
  }

  // Those that are not beside a box of the form on show.
  showProblems() {
    const { problems } = this.described;
    const elsewhere = problems.filter((problem) => !problem.key || this.itemWith(problem) !== this.selected);
    const lines = elsewhere.slice(0, 2).map((problem) => {
      const line = element("p", "rfh-error", `${this.whereIs(problem)}${problem.message} `);
      const item = this.whereIs(problem) && this.itemWith(problem);
      if (item && item !== this.selected) line.append(button("Show", () => this.select(item)));
      return line;
    });
    this.otherProblems.replaceChildren(...(problems.length ? lines : [element("p", "rfh-error", this.calculationError)]));
  }

  showButtons() {
    const { undo, redo, roof, duplicate, remove } = this.buttons;
    const { selected, described, state } = this;
    undo.ariaDisabled = !this.past.length;
    redo.ariaDisabled = !this.future.length;
    roof.textContent = this.plan.newCorners ? "Finish roof" : "Draw roof";
    duplicate.hidden = !["antenna", "point"].includes(selected?.table);
    remove.hidden = duplicate.hidden && !(selected?.table === "roof" && Object.keys(selected.values).length);
    const others = state.files.map(({ name }) => name).filter((name) => name !== described.name);
    const rest = others.length ? `Also open: ${others.join(", ")}.` : "You can drop files here. They stay on your computer.";
    this.fileNames.textContent = `${described.name}${this.isUnsaved ? ", not saved" : ""}. ${rest}`;
  }
}
