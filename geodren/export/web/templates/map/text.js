// Text only ever enters the page through textContent, so it cannot become markup.
const words = plan.words;
const byId = (id) => document.getElementById(id);

function add(parent, tag, text = "", className = "") {
  const node = document.createElement(tag);
  node.textContent = text;
  if (className) node.className = className;
  parent.append(node);
  return node;
}

function fill(template, values) {
  return template.replace(/\{(\w+)\}/g, (_, name) => values[name]);
}

/** Write a number with a space between thousands, which no country reads as a decimal mark. */
function figure(number, decimals) {
  const [whole, part] = Math.abs(number).toFixed(decimals).split(".");
  const grouped = whole.length > 4 ? whole.replace(/\B(?=(\d{3})+$)/g, "\u202F") : whole;
  return (number < 0 ? "−" : "") + grouped + (part ? "." + part : "");
}
