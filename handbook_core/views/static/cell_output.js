// Draws one item of a cell's output. The charts that it makes are added to `charts`.

function drawOutput({ kind, text, html, figure }, parent, charts) {
  const isText = kind !== "html" && kind !== "chart";
  const item = element(isText ? "pre" : "div", `rfh-output rfh-output-${kind}`, isText ? text : "");
  item.dataset.text = isText ? "" : text;
  parent.append(item);
  const drawChart = (wanted, holder) => {
    charts.push(new ChartView(holder));
    charts.at(-1).show(wanted);
  };
  if (kind === "chart") drawChart(figure, item);
  if (kind !== "html") return;

  item.innerHTML = html;
  const setup = (block) => JSON.parse(block.querySelector("script").textContent);
  for (const block of item.querySelectorAll(".rfh-fixed-chart")) drawChart(setup(block), block);
  for (const block of item.querySelectorAll(".rfh-exercises")) new Exercises(block);
  // Only its result: a second set of controls would share the first one's link and files.
  for (const block of item.querySelectorAll(".rfh-calculator")) {
    const [title, answers, notes, details] = ["title", "answers", "notes", "details"].map((part) =>
      block.querySelector(`.rfh-${part}`),
    );
    const holder = element("div", "");
    const advice = element("p", "rfh-sources", "To change an input, give it in the call and run the cell again.");
    block.replaceWith(element("p", "rfh-title", title.textContent), answers, notes, holder, details, advice);
    for (const each of setup(block).view.charts) drawChart(each, holder);
  }
}
