// A chapter's exercises in the book.

class Exercises {
  // The page already holds this seed's problems, perhaps with a solution open.
  seed = 0;

  constructor(root) {
    this.root = root;
    this.chapter = root.dataset.chapter;
    this.status = new Status(root);
    this.problems = root.querySelector(".rfh-problems");
    this.seedBox = root.querySelector(".rfh-seed input");
    this.seedBox.addEventListener("change", () => this.draw(this.seedBox.value));
    root.querySelector(".rfh-seed button").addEventListener("click", () => this.draw(1 + Math.random() * 9998));
    root.addEventListener("submit", (event) => {
      event.preventDefault();
      this.mark(event.target);
    });
    this.draw(new URLSearchParams(location.search).get("seed"));
  }

  // Resolves to nothing if Python did not answer, and says why.
  async ask(request) {
    if (sharedPython.progress < 1) this.status.wait(sharedPython, "You can type your answers now.");
    try {
      const reply = await sharedPython.ask({ ...request, chapter: this.chapter });
      this.status.say("");
      this.root.dataset.state = "ready";
      return reply;
    } catch (error) {
      if (this.root.dataset.state) this.status.say(`It failed: ${error.message}.`);
      else this.status.switchOff(error);
      return undefined;
    }
  }

  async draw(wanted) {
    const seed = Math.min(Math.max(Math.trunc(wanted) || 0, 0), 1e9);
    this.seedBox.value = seed;
    const html = await this.ask({ action: "problems", seed });
    if (!html || seed === this.seed) return;
    this.problems.innerHTML = html;
    this.seed = seed;
    writeAddress([["seed", seed || undefined]]);
  }

  async mark(form) {
    const feedback = form.querySelector(".rfh-feedback");
    if (sharedPython.progress < 1) {
      Object.assign(feedback, { className: "rfh-feedback", textContent: "It will be checked when Python has started." });
    }
    const index = [...this.problems.children].indexOf(form);
    const reply = await this.ask({ action: "mark", seed: this.seed, index, typed: form.querySelector("input").value });
    feedback.textContent = reply?.message ?? "";
    feedback.className = `rfh-feedback ${reply?.correct ? "rfh-right" : "rfh-wrong"}`;
  }
}
