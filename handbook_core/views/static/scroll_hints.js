// Marks each table, listing, picture and box of controls that is larger than its frame, so that the page can say that it scrolls.
{
  const frames =
    ".pst-scrollable-table-container, .output > .rfh-table, .output > div > .rfh-table, .highlight pre, .cell_output:has(> img), .rfh-controls";
  const paddingOf = (frame) => parseFloat(getComputedStyle(frame).paddingRight);
  const watcher = new ResizeObserver((entries) => {
    for (const { target } of entries) {
      if (target.matches(".rfh-controls")) target.classList.toggle("rfh-scrolls-down", target.scrollHeight > target.clientHeight + 1);
      else target.classList.toggle("rfh-scrolls", target.scrollWidth > target.clientWidth + paddingOf(target) + 1);
    }
  });
  for (const frame of document.querySelector("article")?.querySelectorAll(frames) ?? []) watcher.observe(frame);
}
