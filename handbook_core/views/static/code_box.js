// The text box of a cell. It starts as a clear text area over the book's own listing, so that it takes a tap or a key
// at once. The editor is fetched when a box is first touched, and then takes that box's place.

// The editor's kinds of token, and the classes that colour them in the book's listings.
const TOKEN_CLASSES = { keyword: "k", string: "s2", number: "mi", comment: "c1", operator: "o", bool: "kc" };

class CodeBox {
  // Where the editor is, if this copy of the book has one.
  static address;

  static load() {
    return (CodeBox.loading ??= (async () => {
      const library = await import(CodeBox.address);
      const python = await library.languages.find(({ name }) => name === "Python").load();
      // The library exports its kinds of token only inside its styles.
      const tags = [library.defaultHighlightStyle, library.oneDarkHighlightStyle].flatMap(({ specs }) =>
        specs.flatMap(({ tag }) => tag),
      );
      const colours = library.HighlightStyle.define(
        [...new Set(tags)].filter((tag) => tag in TOKEN_CLASSES).map((tag) => ({ tag, class: TOKEN_CLASSES[tag] })),
      );
      return { library, language: [python, library.syntaxHighlighting(colours), library.indentUnit.of("    ")] };
    })());
  }

  constructor(text, listing, { onEdit, onRun }) {
    this.onEdit = onEdit;
    this.root = element("div", "rfh-code");
    this.listing = element("pre", "highlight", listing ? "" : `${text}\n`);
    this.listing.append(...(listing?.childNodes ?? []));
    this.listing.setAttribute("aria-hidden", "true");
    this.area = Object.assign(element("textarea", ""), { value: text, rows: 1, spellcheck: false });
    const attributes = { "aria-label": "Code", autocapitalize: "off", autocomplete: "off", autocorrect: "off" };
    for (const [name, value] of Object.entries(attributes)) this.area.setAttribute(name, value);
    this.root.append(this.listing, this.area);
    this.area.addEventListener("input", () => this.mirror());
    // Not on focus, which comes before the pointer has placed the caret.
    for (const type of ["click", "keyup"]) this.area.addEventListener(type, () => this.useEditor());
    this.area.addEventListener("compositionstart", () => (this.composing = true));
    this.area.addEventListener("compositionend", () => (this.composing = false));
    const runOnShiftEnter = (event) => {
      if (event.key !== "Enter" || !event.shiftKey || event.isComposing) return;
      event.preventDefault();
      event.stopPropagation();
      onRun();
    };
    this.root.addEventListener("keydown", runOnShiftEnter, true);
    // The theme turns pages with the arrow keys, and opens its search with others.
    this.root.addEventListener("keydown", (event) => event.stopPropagation());
  }

  get text() {
    return this.view ? this.view.state.doc.toString() : this.area.value;
  }

  set text(text) {
    if (text === this.text) return;
    if (this.view) this.view.dispatch({ changes: { from: 0, to: this.view.state.doc.length, insert: text } });
    else {
      this.area.value = text;
      this.mirror();
    }
  }

  mirror() {
    this.listing.textContent = `${this.area.value}\n`;
    this.onEdit();
  }

  // If the editor cannot be loaded, the text area goes on working.
  async useEditor() {
    const loaded = CodeBox.address && (await CodeBox.load().catch(() => undefined));
    if (!loaded || this.view || this.composing) return;
    const { EditorView, bracketMatching, defaultKeymap, history, historyKeymap, indentOnInput, keymap } = loaded.library;
    const hadFocus = document.activeElement === this.area;
    this.view = new EditorView({
      doc: this.area.value,
      selection: { anchor: this.area.selectionStart, head: this.area.selectionEnd },
      parent: this.root,
      extensions: [
        loaded.language,
        history(),
        indentOnInput(),
        bracketMatching(),
        // Tab is left to the browser, so that it moves on to the buttons.
        keymap.of([...defaultKeymap, ...historyKeymap]),
        EditorView.lineWrapping,
        EditorView.editorAttributes.of({ class: "highlight" }),
        EditorView.contentAttributes.of({ "aria-label": "Code" }),
        EditorView.updateListener.of(({ docChanged }) => docChanged && this.onEdit()),
      ],
    });
    if (hadFocus) this.view.focus();
    this.listing.remove();
    this.area.remove();
  }
}
