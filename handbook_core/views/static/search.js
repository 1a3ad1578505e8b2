// Puts the book's own index ahead of Sphinx's full-text results, which know no numbers, synonyms or Spanish plurals.

const SAME_AS = { anexo: "annex", apendice: "appendix", cuadro: "table", tabla: "table", nota: "note" };
const IGNORED = new Set(
  `a an and are at do doe for from how i in is it my of on the to what which clause section itu rec recommendation
   apartado de del el en la las los mi para por punto recomendacion seccion un una y`.split(/\s+/).map(singular),
);

// Not grammar: it only has to give a word and its plural the same stem, in English and in Spanish.
function singular(word) {
  return word.length > 3 ? word.replace(/ies?$/, "y").replace(/ces?$/, "z").replace(/(?<=...)(es|s|e)$/, "") : word;
}

function searchWords(text) {
  const plain = text
    .toLowerCase()
    .normalize("NFD")
    .replace(/\p{M}/gu, "")
    .replace(/\b(?:[a-z]\.){2,}[a-z]?\b|\b(?:[a-z]\.){2,}/g, (initials) => initials.replaceAll(".", ""))
    .replace(/[a-z]+/g, (word) => (Object.hasOwn(SAME_AS, word) ? SAME_AS[word] : word));
  // "Annex 2" is one word, or it would find Annex 1, § 2.
  const words = plain.match(/(?:annex|appendix|table|note)\s*(?:i\.)?(?:\d+|i\b)|(?:\bi\.)?\d+(?:\.\d+)*|\p{L}+/gu) ?? [];
  return words.map((word) => singular(word.replace(/\s/g, ""))).filter((word) => !IGNORED.has(word));
}

// From 0 to 1: every word must be found, and a phrase that has few other words is the better match.
function closeness(wanted, { phrases, context }) {
  const isIn = (words) => (word) => words.some((other) => other === word || other.startsWith(`${word}.`));
  const listed = phrases.map(searchWords);
  const own = wanted.filter((word) => !isIn(searchWords(context))(word) || isIn(listed.flat())(word));
  if (!own.length || !own.every(isIn(listed.flat()))) return 0;
  const exactness = (words) => own.filter((word) => words.includes(word)).length / Math.max(words.length, own.length);
  return Math.max(0.01, ...listed.map(exactness));
}

function indexResults(query) {
  const wanted = searchWords(query);
  const asHtml = (text) => Object.assign(document.createElement("span"), { textContent: text }).innerHTML;
  const best = new Map();
  const scored = SEARCH_INDEX.map((entry) => [closeness(wanted, entry), entry]).filter(([score]) => score);
  for (const [score, { page, anchor, title, note }] of scored.sort(([one], [other]) => other - one)) {
    const result = [page, asHtml(title), anchor && `#${anchor}`, asHtml(note), 100 + score, page];
    if (!best.has(page + result[2])) best.set(page + result[2], result);
  }
  return [...best.values()];
}

// The theme follows links to a page's sections, and takes the results' anchors for those.
document.body.removeAttribute("data-bs-spy");

const searchFullText = Search._performSearch;
Search._performSearch = (query, ...terms) => {
  const first = indexResults(query);
  const isNew = ([page, , anchor]) => !first.some((found) => found[0] === page && found[2] === anchor);
  // Sphinx shows the last result first.
  return [...searchFullText(query, ...terms).filter(isNew), ...first.reverse()];
};
