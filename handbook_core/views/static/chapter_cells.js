// A chapter's cells: starts them, keeps the reader's edits, and puts those in the notebook that is downloaded.

// An edit is kept with the book's own text of its cell, so it never lands in a cell that has since changed.
const savedEdits = {
  key: `rf-handbook.cells:${location.pathname}`,
  version: 1,

  read() {
    try {
      const { version, edits } = JSON.parse(localStorage.getItem(this.key));
      const isWhole = (edit) => typeof edit?.original === "string" && typeof edit.text === "string";
      return version === this.version ? edits.filter(isWhole) : [];
    } catch {
      return [];
    }
  },

  write(edits) {
    if (edits.length) localStorage.setItem(this.key, JSON.stringify({ version: this.version, edits }));
    else localStorage.removeItem(this.key);
  },

  // `repeat` tells apart cells with the same text.
  belongsTo: (edit, cell) => edit.original === cell.original && edit.repeat === cell.repeat,

  keep(cell) {
    const { original, repeat, source: text } = cell;
    const others = this.read().filter((edit) => !this.belongsTo(edit, cell));
    try {
      this.write(text === original ? others : [...others, { original, repeat, text }]);
    } catch {
      if (text !== original) cell.status.say("This browser will not keep your edit. Download the notebook to keep it.");
    }
  },
};

class ChapterCells {
  constructor({ cells, editor }) {
    CodeBox.address = editor && new URL(editor, location.href).href;
    const inputs = [...document.querySelectorAll("article .cell_input")];
    this.cells = [];
    for (const { label, source, shown } of cells) {
      this.cells.push(shown ? this.startCell(label, source, inputs.shift()) : { label, source });
    }
    this.shown = this.cells.filter((cell) => cell instanceof CodeCell);
    this.restoreEdits();
    this.acceptDrops();
    this.link = document.querySelector('a[href*="_sources/"][href$=".ipynb"]');
    this.link?.addEventListener("click", (event) => {
      if (this.shown.every((cell) => cell.source === cell.original)) return;
      event.preventDefault();
      this.download(this.shown[0]);
    });
  }

  startCell(label, source, input) {
    const cell = new CodeCell({
      label,
      source,
      input,
      cells: this.cells,
      listing: input.querySelector("pre"),
      output: input.parentElement.querySelector(".cell_output"),
      onEdit: (edited) => savedEdits.keep(edited),
    });
    cell.repeat = this.cells.filter(({ original }) => original === source).length;
    cell.extras.append(button("Download notebook", () => this.download(cell)));
    return cell;
  }

  restoreEdits() {
    for (const edit of savedEdits.read()) {
      const cell = this.shown.find((each) => savedEdits.belongsTo(edit, each));
      if (cell) cell.box.text = edit.text;
      else this.offerOldEdit(edit);
    }
  }

  offerOldEdit(edit) {
    const fold = element("details", "rfh-old-edit");
    const forget = () => {
      savedEdits.write(savedEdits.read().filter((other) => !savedEdits.belongsTo(other, edit)));
      fold.remove();
    };
    const summary = element("summary", "", "You edited a cell that the book has since changed. Your code is here.");
    fold.append(summary, element("pre", "", edit.text), button("Forget it", forget));
    document.querySelector("article h1").after(fold);
  }

  // A calculator that takes files has taken its own drops already.
  acceptDrops() {
    const isOurs = (event) => !event.defaultPrevented && event.dataTransfer.types.includes("Files");
    addEventListener("dragover", (event) => this.shown.length && isOurs(event) && event.preventDefault());
    addEventListener("drop", (event) => {
      if (!this.shown.length || !isOurs(event)) return;
      event.preventDefault();
      const distance = ({ tools }) => Math.abs(tools.getBoundingClientRect().top - event.clientY);
      const [nearest] = [...this.shown].sort((one, other) => distance(one) - distance(other));
      nearest.tools.scrollIntoView({ block: "nearest" });
      nearest.takeFiles([...event.dataTransfer.files]);
    });
  }

  async download(asker) {
    try {
      const notebook = await (await fetch(this.link.href)).json();
      const stored = notebook.cells.filter((cell) => cell.cell_type === "code");
      const isSame = (cell, index) => [stored[index].source].flat().join("") === (cell.original ?? cell.source);
      if (stored.length !== this.cells.length || !this.cells.every(isSame)) {
        throw new Error("the book has changed since this page was loaded. Reload the page");
      }
      let afterEdit = false;
      this.cells.forEach((cell, index) => {
        afterEdit ||= cell instanceof CodeCell && cell.source !== cell.original;
        // From the first edit on, the stored output may not be what the code gives.
        if (afterEdit) Object.assign(stored[index], { source: cell.source, outputs: [], execution_count: null });
      });
      saveText(this.link.pathname.split("/").pop(), `${JSON.stringify(notebook, null, 1)}\n`);
    } catch (error) {
      asker.tools.scrollIntoView({ block: "nearest" });
      asker.status.say(`The notebook was not saved: ${error.message}.`);
    }
  }
}
