// Finds parcels and wells by any part of their name, whatever its case and accents.
const MOST_MATCHES = 8;
const NAMED_BY = {
  parcels: "parcel_id",
  observation_wells: "well_id",
  pumping_wells: "well_id",
  proposed_wells: "well_id",
};

const plainly = (text) =>
  text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase().replace(/\s+/g, " ").trim();

const namesOf = once(async (layer) => {
  const values = fieldOf(layer, NAMED_BY[layer])?.values;
  if (!values) return [];
  const column = await unpack(values);
  return Array.from({ length: values.count }, (_, row) => {
    const text = column(row) ?? "";
    return { layer, row, text, key: plainly(text) };
  });
});

/** Return the names that are the query, then those that start with it, then those that hold it. */
async function matching(query) {
  const ranks = [[], [], []];
  for (const names of await Promise.all(Object.keys(NAMED_BY).map(namesOf))) {
    for (const name of names) {
      const at = name.key.indexOf(query);
      if (at >= 0) ranks[name.key === query ? 0 : at === 0 ? 1 : 2].push(name);
    }
  }
  return ranks.flat();
}

function startSearch(choose) {
  const input = byId("search"),
    list = byId("matches");
  let shown = [],
    active = 0,
    listing;

  function reveal(open) {
    byId("found").hidden = !open;
    input.setAttribute("aria-expanded", open);
  }

  function activate(place) {
    active = place;
    [...list.children].forEach((item, i) => item.setAttribute("aria-selected", i === place));
    input.setAttribute("aria-activedescendant", list.children[place]?.id ?? "");
  }

  function pick(match) {
    input.value = match.text;
    reveal(false);
    choose(match.layer, match.row);
  }

  async function suggest() {
    const query = plainly(input.value),
      found = query ? await matching(query) : [];
    if (query !== plainly(input.value)) return;
    shown = found.slice(0, MOST_MATCHES);
    list.replaceChildren();
    shown.forEach((match, i) => {
      const item = add(list, "li");
      item.id = "match-" + i;
      item.setAttribute("role", "option");
      add(item, "span", match.text);
      add(item, "small", plan.layers[match.layer].label);
      item.onclick = () => pick(match);
    });
    const count = found.length - shown.length;
    byId("more").textContent = count
      ? fill(words.moreMatches, { count })
      : found.length
        ? ""
        : words.noMatch;
    activate(0);
    reveal(query !== "" && document.activeElement === input);
  }

  input.oninput = () => (listing = suggest());
  input.onfocus = () => input.select();
  input.onblur = () => reveal(false);
  byId("found").onmousedown = (event) => event.preventDefault(); // or the input loses the focus
  input.onkeydown = async (event) => {
    const move = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (move && shown.length) {
      event.preventDefault();
      reveal(true);
      activate((active + move + shown.length) % shown.length);
    } else if (event.key === "Enter") {
      await listing;
      if (shown.length) pick(shown[active]);
    } else if (event.key === "Escape") {
      reveal(false);
    }
  };
}
