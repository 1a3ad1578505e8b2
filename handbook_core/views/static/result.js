// Draws results. Shared by the book and the JupyterLab widget, and a classic script so that it runs from file://.

function element(tag, className, text = "") {
  return Object.assign(document.createElement(tag), { className, textContent: text });
}

function escapedText(text) {
  return element("span", "", text).innerHTML;
}

function button(label, onClick) {
  const made = Object.assign(element("button", "", label), { type: "button" });
  made.addEventListener("click", onClick);
  return made;
}

function saveAs(filename, address) {
  Object.assign(document.createElement("a"), { href: address, download: filename }).click();
}

function saveText(filename, text) {
  const address = URL.createObjectURL(new Blob([text]));
  saveAs(filename, address);
  setTimeout(() => URL.revokeObjectURL(address), 60000);
}

// `fetchFile(wanted)` asks Python for a file and resolves to its filename and text, or to nothing.
class ResultView {
  constructor(root, fetchFile) {
    this.root = root;
    this.fetchFile = fetchFile;
    this.charts = [];
    this.shown = {};
    this.banner = element("p", "rfh-stale-banner");
    this.banner.setAttribute("role", "alert");
    this.part("answers").before(this.banner);
    this.downloads = element("span", "rfh-downloads");
    this.part("actions").append(
      this.downloads,
      this.fileButton("Save report", async () => ({
        kind: "report",
        pictures: await Promise.all(this.charts.map((chart) => chart.picture())),
      })),
    );
    if (document.fullscreenEnabled) this.part("actions").append(button("Full screen", () => this.toggleFullScreen()));
  }

  part(name) {
    return this.root.querySelector(`.rfh-${name}`);
  }

  // The site editor's plan takes the first chart's place, beside the controls.
  showPlan(plan) {
    this.hasPlan = true;
    this.part("first-chart").append(plan);
  }

  fileButton(label, wanted) {
    const made = button(label, async () => {
      const file = await this.fetchFile(await wanted());
      if (file) saveText(file.filename, file.text);
    });
    made.className = "rfh-needs-python";
    return made;
  }

  toggleFullScreen() {
    return document.fullscreenElement ? document.exitFullscreen() : this.root.closest(".rfh-calculator").requestFullscreen();
  }

  async show(view) {
    for (const name of ["answers", "notes", "details"]) {
      if (name in view && view[name] !== this.shown[name]) this.part(name).innerHTML = view[name];
    }
    if (String(view.downloads) !== String(this.shown.downloads)) {
      this.downloads.replaceChildren(
        ...view.downloads.map((label, index) => this.fileButton(label, () => ({ kind: "download", index }))),
      );
    }
    this.shown = view;
    while (this.charts.length > view.charts.length) this.charts.pop().remove();
    while (this.charts.length < view.charts.length) {
      const index = this.charts.length;
      const chart = new ChartView(this.part(index || this.hasPlan ? "charts" : "first-chart"));
      chart.tools.append(this.fileButton("CSV", () => ({ kind: "data", index })));
      this.charts.push(chart);
    }
    await Promise.all(view.charts.map((figure, index) => this.charts[index].show(figure)));
    this.root.dispatchEvent(new CustomEvent("rfh-drawn", { bubbles: true }));
  }

  clear() {
    return this.show({ answers: "", notes: "", charts: [], details: "", downloads: [] });
  }

  // After a pause, draws the charts that are off the screen, unless `isBusy()` by then.
  async drawAll(isBusy) {
    if (!this.charts.some((chart) => chart.outdated)) return;
    await new Promise((resolve) => setTimeout(resolve, PAUSE_MS));
    if (!isBusy()) await Promise.all(this.charts.map((chart) => chart.draw()));
  }

  markStale(problem) {
    this.root.classList.toggle("rfh-stale", Boolean(problem));
    const text = problem && this.charts.length ? `The result below is for earlier values. ${problem}` : problem ?? "";
    if (this.banner.textContent !== text) this.banner.textContent = text;
  }
}
