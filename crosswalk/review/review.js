const field = (id) => document.getElementById(id);
// A search finds a word with or without its accents and vowel points.
const folded = (text) => text.normalize("NFKD").replace(/[\p{M}\u02B9-\u02BF]/gu, "").toLowerCase();
const records = [...document.querySelectorAll("article")].map((article) => ({
  article,
  text: folded([...article.querySelectorAll("h3, h3 + p, .value div, .value a, .finding")].map((part) => part.textContent).join(" ")),
}));

function filter() {
  const words = folded(field("search").value).split(/\s+/);
  const has = (list, id) => !field(id).value || list.split(" ").includes(field(id).value);
  let shown = 0;
  for (const { article, text } of records) {
    const { warnings, elements, changed } = article.dataset;
    const fits = words.every((word) => text.includes(word)) && has(warnings, "warning") && has(elements, "element");
    article.hidden = !fits || (Boolean(field("only-changed")?.checked) && changed === undefined);
    shown += !article.hidden;
  }
  field("count").value = `${shown} of ${records.length} shown`;
  document.body.classList.toggle("plain", !field("sources").checked);
}

field("filters").addEventListener("input", filter);
field("filters").addEventListener("submit", (event) => event.preventDefault());
addEventListener("beforeprint", () => {
  const closed = document.querySelectorAll("details:not([open])");
  closed.forEach((details) => (details.open = true));
  addEventListener("afterprint", () => closed.forEach((details) => (details.open = false)), { once: true });
});
filter();
