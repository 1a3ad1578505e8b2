// Measures a drawn chart from its SVG alone, with none of the code that places its labels.
async function drawChart(figure, width) {
  // One view draws every chart, as it does when a reader moves a slider or turns a phone.
  document.body.style.width = `${width}px`;
  window.chart ??= new ChartView(document.body);
  chart.refresh();
  await chart.show(figure);
  await chart.draw();
  return measureChart();
}

function measureChart() {
  const all = (selector) => [...chart.plot.querySelectorAll(selector)].filter((node) => node.checkVisibility({ visibilityProperty: true }));
  const box = (node) => node.getBoundingClientRect();
  const isIn = (area) => ({ x, y }) => x > area.left && x < area.right && y > area.top && y < area.bottom;
  const meet = (one, other) => one.left < other.right && other.left < one.right && one.top < other.bottom - 2 && other.top < one.bottom - 2;
  const touching = (nodes) => nodes.filter((node) => nodes.some((other) => other !== node && meet(box(node), box(other))));
  const texts = (nodes) => nodes.map((node) => node.textContent);
  const ink = all(".js-line, .layer-above .shapelayer path").flatMap((path) => {
    const toScreen = path.getScreenCTM();
    return Array.from({ length: path.getTotalLength() / 3 }, (_, step) => path.getPointAtLength(3 * step).matrixTransform(toScreen));
  });
  const area = box(chart.plot.querySelector(".nsewdrag"));
  const isCut = ({ left, right, top, bottom }) => left < area.left - 2 || right > area.right + 2 || top < area.top - 2 || bottom > area.bottom + 2;
  const labels = all(".rfh-plot-labels text");
  return {
    labels: texts(labels),
    crossed: texts(labels.filter((label) => ink.some(isIn(box(label))))),
    cut: texts(labels.filter((label) => isCut(box(label)))),
    backed: all(".rfh-plot-labels rect").map((patch) => getComputedStyle(patch).fill),
    ticks: texts(all(".xtick text")),
    touching: texts([...touching(labels), ...touching(all(".xtick text"))]),
    area: area.toJSON(),
    barTitles: texts(all(".colorbar text")).filter((text) => /[a-z]/i.test(text)),
    bar: all(".cbfill").map((bar) => box(bar).toJSON())[0],
  };
}
